// Finds the step of a search that the debugger is to go to: its end, the one before, or a value's
// origin.
import { Fault } from '../first-order/guards.js';
import type { EndSequent } from '../search/attempt.js';
import { pathTo } from '../search/node.js';
import type { Step } from '../search/search.js';
import { deref, Var } from '../terms/term.js';
import type { Task } from '../util/task.js';
import { CallView } from './call-view.js';
import { hasBoxes, resolutionOf, type BoxPort, type FirstOrderExpansion } from './calls.js';
import { isSpiedPort, isSpiedStep } from './method-spies.js';
import type { Spies } from './spies.js';
import { Timeline, type ReplayLog } from './timeline.js';

/** Runs a search to its `answers`th answer. Gives the number of that step, or else of its deepest failure or its error. */
export function* endOf(timeline: Timeline, answers: number): Task<number> {
  const { search } = timeline;
  let [tried, failed, deepest] = [1, 0, 0];
  try {
    for (;;) {
      const { port, node, move, reenters } = search.step;
      if ((port === 'call' || port === 'redo') && !reenters) tried = search.count;
      if (port === 'fail' && !move && node.depth > deepest)
        [failed, deepest] = [search.count, node.depth];
      if (search.settled && port === 'fail') return failed || search.count;
      if (search.settled && --answers === 0) return hasBoxes(search.step) ? tried : search.count;
      if (!(yield* timeline.skip())) timeline.perform('advance');
      if (search.count % 512 === 0) yield;
    }
  } catch (error) {
    if (error instanceof Fault) return tried;
    throw error;
  }
}

/**
 * Replays a log to find where to go back to. With `passed`, that is the last port before port
 * number `passed` of the log's last step. With null, it is the step before that step. Given
 * `spies`, only spy points count.
 */
export function* lastBefore(
  endSequent: EndSequent,
  log: ReplayLog | null,
  passed: number | null,
  spies: Spies | null,
): Task<[step: number, passed: number] | undefined> {
  let found: [number, number] | undefined;
  const visitPorts = ({ search, ports }: Timeline, end?: number): void => {
    const at = ports
      .slice(0, end)
      .findLastIndex((it) => !spies || isSpiedPort(spies, search.step, it));
    if (at >= 0) found = [search.count, at];
  };
  const visitStep = ({ search }: Timeline): void => {
    if (!spies || isSpiedStep(spies, search.step)) found = [search.count, 0];
  };
  const timeline = yield* Timeline.replay(
    endSequent,
    log,
    passed === null ? visitStep : visitPorts,
  );
  if (passed !== null) visitPorts(timeline, passed);
  return found;
}

/** The number of the step that gave a variable of the method on screen its value. `now` is that of the step shown. */
export function originOf(step: Step, now: number, at: BoxPort, name: string): number {
  const view = new CallView(step, at);
  const [, value] = view.ownVariables().find(([it]) => it === name)!;
  const moves = pathTo(step.node).slice(1);
  const made = moves.findIndex(
    ({ via }) => (via as FirstOrderExpansion).made.frame === view.site.frame,
  );
  if (made < 0 && view.site.clause) return now;
  const bound = moves.slice(Math.max(0, made)).find(({ via }) => {
    resolutionOf(step).trail.goTo((via as FirstOrderExpansion).after.trail);
    return !(deref(value) instanceof Var);
  });
  // A premise is called in the step after its move.
  return bound ? bound.called - 1 : now;
}
