// Finds an elimination order, by greedy heuristics with random restarts.
import type { Task } from '../util/task.js';
import { packed } from '../network/packed.js';
import { Triangulation, type Heuristic, type Structure } from './triangulate.js';

export interface Ordering {
  /**
   * The variables to eliminate, in turn; null if every order tried took more work than `ABSURD`.
   */
  readonly order: readonly number[] | null;
  /** The sum of the cliques' sizes; with no order, a lower bound for those tried. */
  readonly work: number;
}

/** An order is abandoned at this much work. */
const ABSURD = 1e24;
/** A step of ordering takes about as long as this many multiplications. */
const EFFORT_COST = 8;
/**
 * The most effort spent on ordering. It is less if the plan will be annealed, which is a better use
 * of the time.
 */
const MOST_EFFORT = { annealed: 3e5, alone: 1e8 };
const ROTATION: readonly Heuristic[] = ['weighted fill', 'fill', 'weighted fill', 'size'];

/**
 * Makes one cheap greedy pass, and then passes with better heuristics and random noise, for as long
 * as they cost a small part of the work that they might save. `passes` is how often the order will
 * be used. The noise is seeded, so a query always gets the same order.
 */
export function* findOrder(structure: Structure, passes: number): Task<Ordering> {
  let best: Ordering = { order: null, work: ABSURD };
  let spent = 0;
  let seed = 1;
  const random = (): number => (seed = (seed * 48271) % 2147483647) / 2147483647;
  for (let round = 0; ; round++) {
    const heuristic = round === 0 ? 'size' : ROTATION[(round - 1) % ROTATION.length];
    const amplitude = (heuristic === 'size' ? 0.3 : 2) * random();
    const noise =
      round <= 2
        ? null
        : new Float64Array(structure.sizes.length).map(() => 1 + amplitude * random());
    const attempt = new Triangulation(structure, heuristic, noise);
    yield* attempt.run(best.work);
    if (attempt.work < best.work) best = { order: attempt.order, work: attempt.work };
    spent += attempt.effort;
    const next = round === 0 ? fillEffort(structure) : attempt.effort;
    const worthwhile = (spent + next) * EFFORT_COST < 0.5 * passes * best.work;
    const most =
      MOST_EFFORT[
        structure.late || (round < 2 && best.work > 1e9) || best.work > 1e15 ? 'alone' : 'annealed'
      ];
    const hopeless = round >= 2 && best.work > 1e17;
    if (!worthwhile || hopeless || spent + next > most) return best;
    yield;
  }
}

/** Counting fill is quadratic in a vertex's degree, which a hub makes ruinous. */
function fillEffort({ sizes, scopes }: Structure): number {
  const degrees = packed(sizes, () => 0);
  for (const scope of scopes) for (const variable of scope) degrees[variable] += scope.length - 1;
  return degrees.reduce((sum, degree) => sum + 60 + (degree * degree) / 2, 0);
}
