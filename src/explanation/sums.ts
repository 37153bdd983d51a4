// Weighs an explanation graph from the bottom up: the sum of each answer's derivations, or the heaviest of them.
import { exceeds, ONE, plus, times, ZERO, type Weight } from '../logic/weight.js';
import { componentsOf } from '../util/components.js';
import type { Task } from '../util/task.js';
import { solveCycle } from './cycle.js';
import { atomsIn, type GroundAtom, type GroundRule } from './graph.js';

export type Weigh<C> = (toss: C, head: number) => Weight;

/** Answers that rest on one another make a group. Each group comes after all that it rests on. */
export const groupsOf = <C, R>(roots: readonly GroundAtom<C, R>[]): GroundAtom<C, R>[][] =>
  componentsOf(roots, atomsIn);

export const isCycle = <C, R>(group: readonly GroundAtom<C, R>[]): boolean =>
  group.length > 1 || atomsIn(group[0]).includes(group[0]);

/** `values` has the weights of the answers, by their ids. */
export function productOf<C, R>(
  { conditions }: GroundRule<C, R>,
  weigh: Weigh<C>,
  values: readonly Weight[],
): Weight {
  let product = ONE;
  for (const it of conditions)
    product = times(product, 'atom' in it ? (values[it.atom.id] ?? ZERO) : weigh(it.toss, it.head));
  return product;
}

function emptyFor<T>(groups: readonly (readonly { id: number }[])[]): T[] {
  let most = -1;
  for (const group of groups) for (const { id } of group) most = Math.max(most, id);
  return new Array<T>(most + 1);
}

/** By id, the sum over each answer's derivations: PRISM's inside probability. It throws `EndlessSum`. */
export function* insideOf<C, R>(
  groups: readonly GroundAtom<C, R>[][],
  weigh: Weigh<C>,
): Task<Weight[]> {
  const values = emptyFor<Weight>(groups);
  const sumOf = ({ rules }: GroundAtom<C, R>): Weight =>
    rules.reduce((sum, rule) => plus(sum, productOf(rule, weigh, values)), ZERO);
  for (const [at, group] of groups.entries()) {
    if (isCycle(group))
      yield* solveCycle(group, values, sumOf, (rule) => productOf(rule, weigh, values));
    else values[group[0].id] = sumOf(group[0]);
    if (at % 1024 === 1023) yield at / groups.length;
  }
  return values;
}

/** By id, the weight of each answer's heaviest derivation and its first rule: Viterbi's algorithm. Of equals, the first. */
export function* heaviestOf<C, R>(
  groups: readonly GroundAtom<C, R>[][],
  weigh: Weigh<C>,
): Task<{ values: Weight[]; rules: GroundRule<C, R>[] }> {
  const [values, rules] = [emptyFor<Weight>(groups), emptyFor<GroundRule<C, R>>(groups)];
  const isKnown = ({ conditions }: GroundRule<C, R>): boolean =>
    conditions.every((it) => !('atom' in it) || it.atom.id in values);
  let turn = 0;
  for (const group of groups) {
    // No weight is above 1, so going round a cycle never gains, and a round for each member is enough.
    for (let round = 0, changed = true; changed && round < group.length; round++) {
      changed = false;
      for (const atom of group)
        for (const rule of atom.rules) {
          const product = isKnown(rule) && productOf(rule, weigh, values);
          if (product && (!values[atom.id] || exceeds(product, values[atom.id])))
            [values[atom.id], rules[atom.id], changed] = [product, rule, true];
        }
      if (++turn % 1024 === 0 || group.length > 1) yield;
    }
  }
  return { values, rules };
}
