// Stops a derivation that grows without end, and says what repeats.
import { Tally } from '../logic/bag.js';
import { heapCeiling } from '../util/heap-use.js';
import { showClause } from '../logic/method.js';
import { counted, few } from '../text/words.js';
import type { Clause } from './clause.js';
import { Fault } from './guards.js';
import type { SearchState } from './state.js';

export const MOST_STEPS = 10_000_000;

export const tooLong = (steps: number): string =>
  `the derivation grew past the limit of ${counted(steps, 'step')}`;

export const tooLarge = (steps: number): string =>
  `the search outgrew its memory, with a derivation of ${counted(steps, 'step')}`;

const WINDOW = 256;

export class Limit {
  /** The clauses of the latest steps, by their depth. */
  private readonly recent = new Array<Clause | null>(WINDOW).fill(null);
  private visits = 0;
  private readonly ceiling = heapCeiling();

  private most = MOST_STEPS;
  private cause = tooLong(MOST_STEPS);

  /**
   * The most atoms that a goal may have. It is lowered once a call is known to recur inside itself,
   * since a growing goal then means left recursion.
   */
  mostAtoms = Infinity;

  /** Lowers the limit, for a search that only has to confirm that the machine's did not end. */
  lower(most: number, cause: string): void {
    [this.most, this.cause] = [most, cause];
  }

  /** Notes a state that the search has reached, and raises its fault if it has one. */
  visit(state: SearchState): void {
    if (state.fault) throw state.fault;
    if (state.clause) this.recent[state.steps % WINDOW] = state.clause;
    if (state.steps > this.most) this.stop(this.cause);
    if (state.size > this.mostAtoms)
      this.stop(
        `a call recurs inside itself, and the goal grew past the limit of ${counted(this.mostAtoms, 'atom')}`,
      );
    if (++this.visits % 16384 === 0 && this.ceiling.isPassed()) this.stop(tooLarge(state.steps));
  }

  private stop(cause: string): never {
    const counts = new Tally(
      this.recent.filter((it) => it !== null).map((item) => ({ item, copies: 1 })),
    );
    const clauses = counts
      .toBag()
      .toSorted((a, b) => b.copies - a.copies || a.item.order - b.item.order);
    const shown = clauses.map(({ item }) => `${showClause(item.method)}.`);
    const repeats = shown.length === 1 ? 'This method repeats' : 'These methods repeat';
    throw new Fault(
      `${cause}. ${repeats}: ${few(shown, 4, '  ')}`,
      clauses[0]?.item.group.tables[0],
    );
  }
}
