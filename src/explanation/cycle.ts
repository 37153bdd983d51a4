// Sums answers that rest on one another. Their weights are the least solution of x = f(x), where f is a polynomial.
import {
  agree,
  divide,
  isZero,
  times,
  toNumber,
  weight,
  ZERO,
  type Weight,
} from '../logic/weight.js';
import type { Term } from '../terms/term.js';
import type { Task } from '../util/task.js';
import type { GroundAtom, GroundRule } from './graph.js';

/** An answer has endlessly many derivations, and their sum is infinite or could not be found. */
export class EndlessSum extends Error {
  constructor(
    readonly term: Term,
    readonly isInfinite: boolean,
  ) {
    super('endless sum');
  }
}

/** Newton's method takes cubic time. A larger group is only iterated. */
const MOST_FOR_NEWTON = 400;
const MOST_ROUNDS = 10_000;

/** A term of f: a number, times some of the unknowns. */
interface Monomial {
  readonly factor: number;
  readonly unknowns: readonly number[];
}

/** Fills in the group's `values`. */
export function* solveCycle<C, R>(
  group: readonly GroundAtom<C, R>[],
  values: Weight[],
  sumOf: (atom: GroundAtom<C, R>) => Weight,
  productOf: (rule: GroundRule<C, R>) => Weight,
): Task<void> {
  for (const { id } of group) values[id] = ZERO;
  for (
    let round = 0, hasMoved = true, hasNew = true;
    hasNew || group.length > MOST_FOR_NEWTON;
    round++
  ) {
    if (!hasMoved) return;
    if (round > MOST_ROUNDS + group.length) throw new EndlessSum(group[0].term, false);
    hasMoved = hasNew = false;
    for (const atom of group) {
      const [before, sum] = [values[atom.id], sumOf(atom)];
      if (sum.exponent > 1000) throw new EndlessSum(atom.term, true);
      hasMoved ||= !agree(before, sum, 1e-15);
      hasNew ||= isZero(before) && !isZero(sum);
      values[atom.id] = sum;
    }
    yield;
  }
  // Each unknown is taken as a multiple of its value so far, so that doubles suffice however small that is.
  const members = group.filter(({ id }) => !isZero(values[id]));
  const places = new Map(members.map((it, at) => [it, at]));
  const f = members.map(({ id, rules }) =>
    rules.map((rule) => ({
      factor: toNumber(divide(productOf(rule), values[id])),
      unknowns: rule.conditions.flatMap((it) => ('atom' in it ? (places.get(it.atom) ?? []) : [])),
    })),
  );
  const x = yield* newton(f);
  if (!x) throw new EndlessSum(members[0].term, true);
  members.forEach(({ id }, at) => (values[id] = times(values[id], weight(x[at]))));
}

/** From below, Newton's method rises to the least solution (Etessami and Yannakakis). Null if there is none. */
function* newton(f: readonly (readonly Monomial[])[]): Task<number[] | null> {
  let x = f.map(() => 1);
  for (let round = 0, last = Infinity; round < 200; round++) {
    const step = yield* solveLinear(linearise(f, x));
    if (!step) return null;
    const size = step.reduce((most, it, at) => Math.max(most, Math.abs(it) / x[at]), 0);
    // At a double root, as of s -> s s with weight 1/2, each step halves the error, and rounding would stop it early.
    const isDouble = size < 1e-5 && Math.abs(size / last - 0.5) < 1e-3;
    x = x.map((it, at) => it + (isDouble ? 2 : 1) * step[at]);
    if (isDouble || size < 1e-14 || (size < 1e-8 && size >= last)) return x;
    last = size;
  }
  return null;
}

/** The rows of (I - f'(x)) step = f(x) - x, each with its right side last. */
function linearise(f: readonly (readonly Monomial[])[], x: readonly number[]): Float64Array[] {
  return f.map((monomials, own) => {
    const row = new Float64Array(x.length + 1);
    [row[own], row[x.length]] = [1, -x[own]];
    for (const { factor, unknowns } of monomials) {
      const value = unknowns.reduce((product, at) => product * x[at], factor);
      row[x.length] += value;
      for (const at of unknowns) row[at] -= value / x[at];
    }
    return row;
  });
}

/** Null if a pivot is not positive, which for these matrices means that the series does not converge. */
function* solveLinear(rows: readonly Float64Array[]): Task<number[] | null> {
  for (const [at, pivot] of rows.entries()) {
    if (!(pivot[at] > 1e-13)) return null;
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[at] / pivot[at];
      if (factor !== 0)
        for (let column = at; column < row.length; column++) row[column] -= factor * pivot[column];
    }
    yield;
  }
  return rows.map((row, at) => row[rows.length] / row[at]);
}
