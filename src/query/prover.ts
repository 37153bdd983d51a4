// Runs a query's searches over sequents, with or without the tracer.
import { Debugger } from '../debugger/debugger.js';
import { snapshotOf, stepResult } from '../debugger/snapshot.js';
import { known } from '../util/task.js';
import type { Result } from '../results/results.js';
import {
  attemptOf,
  type Attempt,
  type EndSequent,
  type LazyEndSequent,
} from '../search/attempt.js';
import { Search } from '../search/search.js';
import { settle } from '../search/solve.js';
import type { Context, Drive, Results } from './context.js';
import { drawEnding } from './drawing.js';

/** Whether steps are printed, or a debugger may pause at them. */
export function isTracing({ state, host }: Context): boolean {
  return state.mode === 'trace' || (state.mode === 'debug' && !!host.debug);
}

/** Whether a query on a network is answered by a search over sequents, and not by inference. */
export function mustSearch(context: Context): boolean {
  return context.state.strategy === 'naive' || isTracing(context);
}

/**
 * The result when the user pressed `f` in the tracer. Nothing else can make an event on a network
 * fail.
 */
export function failedByHand({ state }: Context, attempts: readonly Attempt[]): Result {
  const reason = 'it was failed by hand';
  state.last = { attempts: () => known(attempts), note: reason };
  return { kind: 'failure', reason };
}

/** Searches the end sequents of one query: silently, printing each step, or under the debugger. */
export class Prover {
  private tracer: Debugger | null = null;
  private latest: { endSequent: EndSequent; search: Search } | null = null;

  constructor(
    private readonly context: Context,
    private readonly endSequents: readonly LazyEndSequent[],
  ) {}

  /** After an answer to a query of one end sequent, whether it may have another. */
  get mayRedo(): boolean {
    return (this.tracer ?? this.latest?.search)?.mayRedo ?? false;
  }

  /** The search that gave the latest attempt. */
  get search(): Search {
    return (this.tracer ?? this.latest!).search;
  }

  /** The first answer of each end sequent; called again, the next answer of the only one. */
  async *next(): Results<readonly Attempt[]> {
    const { context } = this;
    if (this.tracer || (context.host.debug && context.state.mode !== 'normal' && !this.latest)) {
      return yield* this.debug();
    }
    if (this.latest) {
      this.latest.search.advance();
      return [yield* this.finish(this.latest)];
    }
    const attempts: Attempt[] = [];
    for (const build of this.endSequents) {
      const endSequent = await context.drive(build());
      this.latest = { endSequent, search: new Search(endSequent.root, endSequent.guide()) };
      attempts.push(yield* this.finish(this.latest));
    }
    return attempts;
  }

  private async *finish({
    endSequent,
    search,
  }: {
    endSequent: EndSequent;
    search: Search;
  }): Results<Attempt> {
    const { context } = this;
    if (context.state.mode === 'trace') {
      for (; ; search.advance()) {
        yield stepResult(await context.drive(snapshotOf(search, endSequent.title)));
        await context.breathe();
        if (search.settled) break;
      }
    } else if (!search.settled) await context.drive(settle(search));
    await context.breathe();
    return attemptOf(endSequent, search);
  }

  private async *debug(): Results<readonly Attempt[]> {
    const { context } = this;
    const { state, host } = context;
    const drive: Drive = (task) => context.drive(task);
    if (this.tracer) await drive(this.tracer.redo());
    const tracer = (this.tracer ??= await drive(
      Debugger.start(this.endSequents, state.spies, state.mode === 'debug'),
    ));
    try {
      if (!tracer.done) await context.wait(() => host.debug!(tracer, drive));
    } finally {
      // The steps stay in the scrollback however the trace ends.
      yield* tracer.takeSteps();
    }
    for (const attempt of tracer.done && !tracer.dismissed && tracer.stopped && !tracer.inBoxes
      ? tracer.attempts
      : []) {
      const lines = await drive(drawEnding(attempt, context.columns));
      if (lines.length > 0) yield { kind: 'figure', text: lines.join('\n') };
    }
    if (tracer.dismissed && state.mode !== 'normal') {
      state.mode = 'normal';
      yield { kind: 'info', text: 'tracing is off; trace. turns it on' };
    }
    return tracer.attempts;
  }
}
