// Ends a naive search that is too long to finish.
import { heapCeiling } from '../util/heap-use.js';
import { isAtom, optionsOf, type Goal } from '../logic/goal.js';
import { refuse } from '../syntax/diagnostic.js';
import { counted } from '../text/words.js';

const MOST_STEPS = 10_000_000;
/** A search that cannot succeed within the limit still gets this many steps, in which it may fail. */
const FEW_STEPS = 200_000;

/** How many goals are left once `bra` has opened every `&`. */
function branchesOf(goal: Goal): number {
  let product = 1;
  for (const { item, copies } of goal) {
    if (isAtom(item)) continue;
    product *= optionsOf(item).reduce((sum, option) => sum + branchesOf(option), 0) ** copies;
  }
  return product;
}

/** A check to make before each step, with the steps so far. It refuses the query once they are too many. */
export function naiveLimit(goal: Goal, tables: number): (steps: number) => void {
  // Every branch spends every table, which takes a call and an exit.
  const hopeless = 2 * tables * branchesOf(goal) > MOST_STEPS;
  const ceiling = heapCeiling();
  let checks = 0;
  const stop = (cause: string): never =>
    refuse(
      `the naive search ${cause}; try the guided strategy, with strategy(guided). or --strategy guided`,
    );
  return (steps) => {
    if (steps > (hopeless ? FEW_STEPS : MOST_STEPS))
      stop(`needs more than the limit of ${counted(MOST_STEPS, 'step')}`);
    if (++checks % 16384 === 0 && ceiling.isPassed()) stop('outgrew its memory');
  };
}
