// The greatest expected utility, by variable elimination on probabilities and utilities side by side
// (after Jensen, Jensen and Dittmer). Chance is summed out and decisions are maximised, latest first.
import type { Task } from '../util/task.js';
import { findOrder } from './order.js';
import { sizeOf } from './plan.js';
import { combine, perRow, type Potential } from './potential.js';

export interface Options {
  /** The values that may be chosen. A tie goes to the first. */
  readonly values: readonly number[];
  /** Whether the choice can change the probability of the evidence. */
  readonly movesEvidence?: boolean;
}

export interface DecisionProblem {
  readonly sizes: readonly number[];
  /** Per variable: it is eliminated after those of a lower stage, and so is known before them. */
  readonly stages: readonly number[];
  readonly decisions: ReadonlyMap<number, Options>;
  /** These are multiplied, and the utilities are added. */
  readonly probabilities: readonly Potential[];
  readonly utilities: readonly Potential[];
}

/** The best value of a decision, for each row of what it depends on. */
export interface Policy extends Potential {
  readonly decision: number;
}

export interface Solution {
  readonly utility: number;
  /** Each depends only on variables that are not decisions, or that come before it here. */
  readonly policies: readonly Policy[];
}

/** Thrown before any work starts: dealing with `variable` needs a table over `scope`. */
export class TooWide extends Error {
  constructor(
    readonly variable: number,
    readonly scope: readonly number[],
    readonly rows: number,
    readonly limit: number,
  ) {
    super('too wide');
  }
}

/** Potentials are named by number: the problem's own, and then those of each step. */
interface Step {
  readonly variable: number;
  readonly probabilities: readonly number[];
  readonly utilities: readonly number[];
  /** The scopes of the probability and of the utility that it leaves. */
  readonly narrow: readonly number[];
  readonly wide: readonly number[];
}

/** A step holds up to three tables of doubles, beside those that are waiting. */
const BYTES_PER_CELL = 40;
/** Utilities that differ by less than this share are equal but for rounding. */
const TIE = 1e-12;

/** `mostRows` limits a policy's table. Null if the evidence is impossible whatever is decided. */
export function* maximise(
  problem: DecisionProblem,
  memory: number,
  mostRows = Infinity,
): Task<Solution | null> {
  const steps = yield* planSteps(problem, Math.floor(memory / BYTES_PER_CELL), mostRows);
  if (![...problem.decisions.values()].some((it) => it.movesEvidence))
    return yield* runSteps(problem, steps, 0);
  // The utility given the evidence is then a ratio. Dinkelbach's method finds its maximum: each
  // round maximises P(evidence) × (utility − the best so far), starting below every utility.
  const least = problem.utilities.reduce(
    (sum, { cells }) => sum + cells.reduce((a, b) => Math.min(a, b)),
    0,
  );
  let best = yield* runSteps(problem, steps, least - Math.abs(least) - 1);
  while (best) {
    const next = yield* runSteps(problem, steps, best.utility);
    if (!next || !isBetter(next.utility, best.utility))
      return next && !isBetter(best.utility, next.utility) ? next : best;
    best = next;
  }
  return null;
}

const isBetter = (a: number, b: number): boolean => a - b > TIE * Math.abs(a);

function* planSteps(problem: DecisionProblem, mostCells: number, mostRows: number): Task<Step[]> {
  const { sizes, stages, decisions, probabilities, utilities } = problem;
  const scopes = [...probabilities, ...utilities].map(({ scope }) => scope);
  const found = yield* findOrder({ sizes, scopes, kept: 0, stages }, 1);
  // With no order in reach, any will show what is too wide. Sorting makes sure of the stages.
  const order = [...(found.order ?? sizes.keys())].sort((a, b) => stages[a] - stages[b]);
  const ranks = new Int32Array(order.length);
  order.forEach((variable, rank) => (ranks[variable] = rank));
  // A potential waits for its first variable; one that has none waits in the last bucket.
  const [chances, worths] = [0, 1].map(() => [...order, -1].map((): number[] => []));
  const put = (buckets: number[][], id: number): void =>
    void buckets[Math.min(order.length, ...scopes[id].map((it) => ranks[it]))].push(id);
  scopes.forEach((_, id) => put(id < probabilities.length ? chances : worths, id));
  // The number that Dinkelbach's method subtracts.
  put(worths, scopes.push([]) - 1);
  const steps: Step[] = [];
  for (const [rank, variable] of [...order, -1].entries()) {
    const options = decisions.get(variable);
    const others = (ids: readonly number[]): number[] =>
      [...new Set(ids.flatMap((id) => scopes[id]))].filter((it) => it !== variable);
    const taken = options?.movesEvidence
      ? worths.flatMap((it) => it.splice(0))
      : worths[rank].splice(0);
    const wide = others(options && !options.movesEvidence ? taken : [...chances[rank], ...taken]);
    const narrow = options?.movesEvidence ? wide : others(chances[rank]);
    for (const scope of variable < 0 ? [] : [wide, narrow]) {
      const most = Math.floor(mostCells / sizes[variable]);
      const limit = options && scope === wide ? Math.min(most, mostRows) : most;
      if (sizeOf(scope, sizes) > limit)
        throw new TooWide(variable, scope, sizeOf(scope, sizes), limit);
    }
    steps.push({ variable, probabilities: chances[rank], utilities: taken, narrow, wide });
    if (variable < 0) break;
    put(chances, scopes.push(narrow) - 1);
    scopes.push(wide);
    if (taken.length > 0) put(worths, scopes.length - 1);
    if (rank % 256 === 0) yield;
  }
  return steps;
}

function* runSteps(
  problem: DecisionProblem,
  steps: readonly Step[],
  baseline: number,
): Task<Solution | null> {
  const { sizes, decisions, probabilities, utilities } = problem;
  const NOTHING = { scope: [], cells: Float64Array.of(0) };
  const potentials: Potential[] = [
    ...probabilities,
    ...utilities,
    { scope: [], cells: Float64Array.of(-baseline) },
  ];
  /** Each is used once, and its memory is then let go. */
  const take = (id: number): Potential => potentials.splice(id, 1, NOTHING)[0];
  const policies: Policy[] = [];
  for (const [done, step] of steps.slice(0, -1).entries()) {
    const { variable, narrow, wide } = step;
    const [chances, worths] = [step.probabilities.map(take), step.utilities.map(take)];
    const [options, width] = [decisions.get(variable), sizes[variable]];
    const p = yield* combine(chances, 'product', [...narrow, variable], sizes);
    let [left, worth]: Float64Array[] = [NOTHING.cells, NOTHING.cells];
    if (options) {
      const u = yield* combine(worths, 'sum', [...wide, variable], sizes);
      const score = options.movesEvidence
        ? (cell: number) => p[cell] * u[cell]
        : (cell: number) => u[cell];
      const cells = yield* perRow(u.length, width, (start) =>
        options.values.reduce((best, it) =>
          isBetter(score(start + it), score(start + best)) ? it : best,
        ),
      );
      policies.push({ decision: variable, scope: wide, cells });
      const chosen = (table: Float64Array): Task<Float64Array> =>
        perRow(table.length, width, (start) => table[start + cells[start / width]]);
      worth = yield* chosen(u);
      // Otherwise the probabilities are the same for every choice, in each row that can occur.
      left = yield* options.movesEvidence
        ? chosen(p)
        : perRow(p.length, width, (start) => p[start + options.values[0]]);
    } else {
      left = yield* rowSums(p, width);
      if (worths.length > 0) {
        const scope = [...wide, variable];
        const u = { scope, cells: yield* combine(worths, 'sum', scope, sizes) };
        for (let cell = 0; cell < p.length; cell++)
          p[cell] &&= p[cell] / left[Math.floor(cell / width)];
        const given = { scope: [...narrow, variable], cells: p };
        worth = yield* rowSums(yield* combine([u, given], 'product', scope, sizes), width);
      }
    }
    // Only ratios matter, and scaling keeps unlikely evidence from underflowing.
    const most = left.reduce((a, b) => Math.max(a, b));
    if (most === 0) return null;
    for (let row = 0; row < left.length; row++) left[row] /= most;
    potentials.push({ scope: narrow, cells: left }, { scope: wide, cells: worth });
    yield done / steps.length;
  }
  const last = steps.at(-1)!;
  const utility = last.utilities.reduce((sum, id) => sum + take(id).cells[0], baseline);
  if (utility === -Infinity || last.probabilities.some((id) => take(id).cells[0] === 0))
    return null;
  return { utility, policies: policies.reverse() };
}

function rowSums(cells: Float64Array, width: number): Task<Float64Array> {
  return perRow(cells.length, width, (start) => {
    let sum = 0;
    for (let at = start; at < start + width; at++) sum += cells[at];
    return sum;
  });
}
