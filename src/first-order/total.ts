// Sums a goal's derivations: over its explanation graph, or one at a time where it has none.
import type { GroundRule } from '../explanation/graph.js';
import { groupsOf, insideOf, productOf } from '../explanation/sums.js';
import { ONE, plus, times, ZERO, type Weight } from '../logic/weight.js';
import { keyOfHash } from '../terms/summary.js';
import type { Task } from '../util/task.js';
import { DepthFirst } from './depth-first.js';
import { Fault, Guard } from './guards.js';
import type { Resolution } from './resolution.js';
import { hashOf } from './sequent-hash.js';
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

interface Ancestor {
  readonly key: string;
  readonly depth: number;
  isDerived: boolean;
  recurs: boolean;
}

/** The search cuts a sequent that repeats. If that sequent has a derivation, a sum would silently lack the rest. */
class Cycles {
  private readonly path: Ancestor[] = [];
  private readonly byKey = new Map<string, Ancestor>();

  /** Whether some sequent is now known both to recur and to have a derivation. */
  visit(state: SearchState): boolean {
    const { path, byKey } = this;
    while (path.length > 0 && path.at(-1)!.depth >= state.depth) byKey.delete(path.pop()!.key);
    if (state.ends === 'derivation') {
      for (let at = path.length - 1; at >= 0 && !path[at].isDerived; at--) {
        if (path[at].recurs) return true;
        path[at].isDerived = true;
      }
      return false;
    }
    const hash = hashOf(state);
    if (!hash) return false;
    const key = keyOfHash(hash);
    const known = byKey.get(key);
    if (known) known.recurs = true;
    else {
      path.push({ key, depth: state.depth, isDerived: false, recurs: false });
      byKey.set(key, path.at(-1)!);
    }
    return !!known?.isDerived;
  }
}

/** Visits the end of each derivation, with the trail at it. Reorderings of the same steps are one derivation. */
export function* eachDerivation(
  resolution: Resolution,
  visit: (end: SearchState) => void,
): Task<void> {
  const { linear, manyHeaded } = resolution.database;
  // Over Horn clauses the search has one order, so it meets each proof tree once.
  const isHorn = linear === 0 && !manyHeaded;
  const cycles = new Cycles();
  const search = new DepthFirst(resolution, 'guided', (state) => {
    if (cycles.visit(state))
      throw new Fault(
        'a derivation can come back to the same sequent, so there are endlessly many. Such a cycle is summed only where it can be tabled: over reusable methods with one head',
      );
    if (isHorn && state.ends === 'derivation') visit(state);
  });
  for (; !search.isOver; yield) {
    const end = search.run();
    if (!end || isHorn) continue;
    resolution.trail.goTo(end.trail);
    visit(end);
  }
}
