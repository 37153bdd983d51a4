// Records what is done to a search, so that it can be replayed.
import type { Move } from '../logic/rules.js';
import type { Task } from '../util/task.js';
import { Search, type Step } from '../search/search.js';
import type { EndSequent } from '../search/attempt.js';
import { hasBoxes, portsOf, type BoxPort } from './calls.js';

/** One thing that can be done to a search. Each makes one step. */
type Act = 'advance' | 'skip' | 'abandon' | Move;

/** The acts that led to a step. A run of advances is one link, so a long leap takes no memory. */
export interface ReplayLog {
  readonly before: ReplayLog | null;
  readonly act: Act;
  /** The number of the step reached. The first step, before any act, is number 1. */
  readonly reached: number;
}

/** The log as it was at an earlier step. */
export function rewind(log: ReplayLog | null, step: number): ReplayLog | null {
  while (log && (log.before?.reached ?? 1) >= step) log = log.before;
  return log && { ...log, reached: step };
}

/** A search that records what is done to it. Search is deterministic, so a log brings it back. */
export class Timeline {
  readonly search: Search;
  log: ReplayLog | null = null;
  /** The last step that tried a move, or was failed by hand. */
  private latest: Step;

  constructor(readonly endSequent: EndSequent) {
    this.search = new Search(endSequent.root, endSequent.guide());
    this.latest = this.search.step;
  }

  /** The ports that the current step passes, if the goal has boxes. */
  get ports(): BoxPort[] {
    const { step } = this.search;
    return hasBoxes(step) ? portsOf(step, this.latest) : [];
  }

  /** `visit` sees each step before the last. */
  static *replay(
    endSequent: EndSequent,
    log: ReplayLog | null,
    visit?: (timeline: Timeline) => void,
  ): Task<Timeline> {
    const timeline = new Timeline(endSequent);
    const links: ReplayLog[] = [];
    for (let link = log; link; link = link.before) links.push(link);
    for (const { act, reached } of links.reverse()) {
      while (timeline.search.count < reached) {
        visit?.(timeline);
        if (act === 'skip') yield* timeline.skip();
        else timeline.perform(act);
        if (timeline.search.count % 512 === 0) yield timeline.search.count / log!.reached;
      }
    }
    timeline.log = log;
    return timeline;
  }

  perform(act: Exclude<Act, 'skip'>): void {
    if (act === 'advance') this.search.advance();
    else if (act === 'abandon') this.search.abandon();
    else this.search.impose(act);
    this.record(act);
  }

  /** Goes from a call straight to its exit, if the guide knows the weight. */
  *skip(): Task<boolean> {
    const work = this.search.shortcut();
    if (!work) return false;
    this.search.skip(yield* work);
    this.record('skip');
    return true;
  }

  private record(act: Act): void {
    const { log } = this;
    const { step } = this.search;
    if (act === 'abandon' || step.port === 'call' || step.port === 'redo') this.latest = step;
    const before = act === 'advance' && log?.act === act ? log.before : log;
    this.log = { before, act, reached: this.search.count };
  }
}
