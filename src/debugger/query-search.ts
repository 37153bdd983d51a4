// Moves the search of a traced query: forwards through its end sequents, or back to a stop.
import {
  attemptOf,
  type Attempt,
  type EndSequent,
  type LazyEndSequent,
} from '../search/attempt.js';
import { pathTo, sequentAt } from '../search/node.js';
import type { Search, Step } from '../search/search.js';
import type { Task } from '../util/task.js';
import { isSpiedStep } from './method-spies.js';
import type { Spies } from './spies.js';
import type { Stop } from './stops.js';
import { rewind, Timeline } from './timeline.js';

export class QuerySearch {
  /** The search of the current end sequent. A conditional query has two, one after the other. */
  timeline: Timeline;
  /** How the searches before it ended. */
  earlier: readonly Attempt[] = [];
  /** Set when the query has its answer, or has failed. */
  done = false;

  constructor(
    readonly endSequents: readonly LazyEndSequent[],
    first: EndSequent,
  ) {
    this.timeline = new Timeline(first);
  }

  get search(): Search {
    return this.timeline.search;
  }

  get attempts(): readonly Attempt[] {
    return [...this.earlier, attemptOf(this.timeline.endSequent, this.search)];
  }

  /** Makes one step, which may be to the next end sequent. */
  *creep(): Task<void> {
    const { search } = this;
    if (!search.settled) return this.timeline.perform('advance');
    if (!search.step.found || this.earlier.length + 1 === this.endSequents.length) {
      this.done = true;
      return;
    }
    this.earlier = this.attempts;
    this.timeline = new Timeline(yield* this.endSequents[this.earlier.length]());
  }

  /** Makes at least one step. With `maySkip`, a call whose weight the guide knows goes straight to its exit. */
  *runUntil(arrived: (step: Step) => boolean, maySkip = (): boolean => true): Task<void> {
    do {
      const { timeline, search } = this;
      if (search.shortcut() && maySkip()) yield* timeline.skip();
      else if (search.settled) yield* this.creep();
      else timeline.perform('advance');
      if (search.count % 512 === 0) yield;
    } while (!arrived(this.search.step) && !this.done);
  }

  /** Runs to the next spy point, and skips nothing that may have one in it. */
  leap(spies: Spies): Task<void> {
    const spiedAhead = (): boolean =>
      spies.size > 0 &&
      ([...spies.values()].some(({ kind }) => kind !== 'name') ||
        sequentAt(this.search.step.node).tables.some(({ name }) => spies.has(name)));
    return this.runUntil(
      (step) => isSpiedStep(spies, step),
      () => !spiedAhead(),
    );
  }

  /** Brings the search to a stop, or to step number `step` on the way there. */
  *restore({ endSequent, earlier, snapshot, ...stop }: Stop, step?: number): Task<void> {
    const log = step === undefined ? stop.log : rewind(stop.log, step);
    this.earlier = earlier;
    if (this.timeline.endSequent === endSequent && this.timeline.log === log && !step) return;
    this.timeline = yield* Timeline.replay(endSequent, log);
    // The weights that were worked out along the path are still true.
    const before = pathTo(snapshot.step.node);
    for (const [at, node] of pathTo(this.search.step.node).entries())
      if (before[at]?.called === node.called) node.known = before[at].known;
  }
}
