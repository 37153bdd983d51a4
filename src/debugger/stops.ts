// The steps that the debugger over sequents has shown, along which ← and → move.
import type { Result } from '../results/results.js';
import type { Attempt, EndSequent } from '../search/attempt.js';
import { MOST_KEPT } from './box-view.js';
import { CallView } from './call-view.js';
import { hasBoxes, nearestPort, type BoxPort } from './calls.js';
import { stepResult, withOwnNames, type Snapshot } from './snapshot.js';
import type { ReplayLog } from './timeline.js';

/** A step that was shown, with all that is needed to go on from it. */
export interface Stop {
  readonly snapshot: Snapshot;
  readonly endSequent: EndSequent;
  readonly log: ReplayLog | null;
  /** The end sequents of the query that came before this one. */
  readonly earlier: readonly Attempt[];
  /** The ports of boxes that the step passes, and which of them is shown. */
  readonly ports: readonly BoxPort[];
  readonly passed: number;
  readonly note?: string;
}

export function boxAt({ snapshot: { step }, ports, passed }: Stop): BoxPort | null {
  return hasBoxes(step) ? (ports[passed] ?? nearestPort(step)) : null;
}

export class Stops {
  readonly all: Stop[] = [];
  /** The index of the one on screen. */
  cursor = -1;
  /** The stops before this index have gone to the scrollback. */
  taken = 0;

  get current(): Stop {
    return this.all[this.cursor];
  }

  /** Adds a stop after the current one, in place of any that followed it. */
  push(stop: Stop): void {
    this.all.length = ++this.cursor;
    this.taken = Math.min(this.taken, this.cursor);
    this.all.push(stop);
  }

  /** Makes the current stop the first, with these after it. */
  restartWith(later: readonly Stop[]): void {
    this.all.splice(0, Infinity, this.current, ...later);
    this.cursor = this.taken = 0;
  }

  /** The steps that led here and are not yet in the scrollback. */
  *takeSteps(): Generator<Result> {
    const stops = this.all.slice(this.taken, this.cursor + 1);
    this.taken = this.cursor + 1;
    if (stops.length > MOST_KEPT)
      yield { kind: 'info', text: `… ${stops.length - MOST_KEPT} earlier steps` };
    for (const stop of stops.slice(-MOST_KEPT)) {
      const [{ snapshot }, box] = [stop, boxAt(stop)];
      yield box ? new CallView(snapshot.step, box).result() : stepResult(withOwnNames(snapshot));
    }
  }
}
