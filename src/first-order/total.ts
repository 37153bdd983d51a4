// Sums a goal's derivations: over its explanation graph, or one at a time where it has none.
import type { GroundRule } from '../explanation/graph.js';
import { groupsOf, insideOf, productOf } from '../explanation/sums.js';
import { ONE, plus, times, ZERO, type Weight } from '../logic/weight.js';
import type { Task } from '../util/task.js';
import { DepthFirst } from './depth-first.js';
import { Fault, Guard } from './guards.js';
import type { Resolution } from './resolution.js';
import type { OpenProblem, SearchState } from './state.js';
import type { Answer, Note } from './tabled.js';

export const weigh = (note: Note): Weight =>
  note === 'branch' || note instanceof Guard ? ONE : note.method.weight;

export const hasFork = ({ goal }: OpenProblem): boolean => goal.some((it) => !('term' in it));

/** It throws `EndlessSum`. */
export function* sumOf(answers: readonly Answer[], problem: OpenProblem): Task<Weight> {
  const groups = groupsOf(answers);
  const inside = yield* insideOf(groups, weigh);
  if (!hasFork(problem)) return answers.reduce((sum, { id }) => plus(sum, inside[id]), ZERO);
  // A derivation weighs the sum of its branches, so each branch counts once for each way to derive the others.
  const counts = yield* insideOf(groups, () => ONE);
  let total = ZERO;
  for (const rule of answers.flatMap(({ rules }) => rules)) {
    let [sum, count] = [ZERO, ONE];
    for (const branch of branchesIn(rule)) {
      const ways = productOf(branch, () => ONE, counts);
      sum = plus(times(sum, ways), times(count, productOf(branch, weigh, inside)));
      count = times(count, ways);
    }
    total = plus(total, sum);
  }
  return total;
}

function branchesIn({ conditions }: GroundRule<Note, never>): GroundRule<Note, never>[] {
  const branches: (typeof conditions)[number][][] = [];
  for (const it of conditions)
    if ('toss' in it && it.toss === 'branch') branches.push([]);
    else branches.at(-1)!.push(it);
  return branches.map((it) => ({ rule: null, conditions: it }));
}

/** Visits the end of each derivation, with the trail at it. Reorderings of the same steps are one derivation. */
export function* eachDerivation(
  resolution: Resolution,
  visit: (end: SearchState) => void,
): Task<void> {
  const { linear, manyHeaded } = resolution.database;
  // Over Horn clauses the search has one order, so it meets each proof tree once.
  const isHorn = linear === 0 && !manyHeaded;
  const search = new DepthFirst(resolution, 'guided', (state) => {
    if (isHorn && state.ends === 'derivation') visit(state);
  });
  for (; !search.isOver; yield) {
    const end = search.run();
    if (search.hasLiveLoop)
      throw new Fault(
        'a derivation can come back to the same sequent, so there are endlessly many. Such a cycle is summed only where it can be tabled: over reusable methods with one head',
      );
    if (!end || isHorn) continue;
    resolution.trail.goTo(end.trail);
    visit(end);
  }
}
