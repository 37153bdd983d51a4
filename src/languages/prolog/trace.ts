// Runs a Prolog query under the debugger, and opens the debugger on one that has ended.
import { Furthest, type Failure } from '../../debugger/furthest.js';
import { BoxDebugger, type Probabilities } from '../../debugger/box-debugger.js';
import { History, refuseConsult } from '../../debugger/history.js';
import { Run, type PortTest } from '../../debugger/run.js';
import type { Database } from '../../prolog/database.js';
import type { Context, Results } from '../../query/context.js';
import { refuse } from '../../syntax/diagnostic.js';
import type { Sentence } from '../../syntax/sentences.js';
import { counted } from '../../text/words.js';
import type { Task } from '../../util/task.js';
import { printed, serve, type Load } from './run.js';

/** A query that has been started, with the means to make the program as it was before. */
export interface Asked {
  readonly query: Sentence;
  readonly asItWas: () => Database;
  readonly probabilities?: Probabilities;
}

export const isTracing = ({ state, host }: Context): boolean =>
  state.mode === 'trace' || (state.mode === 'debug' && !!host.debug);

export function debuggerOn(
  { state }: Context,
  database: Database,
  { query, asItWas, probabilities }: Asked,
): BoxDebugger {
  const history = new History(new Run(database, query), asItWas, query);
  return new BoxDebugger(history, state.spies, probabilities);
}

/** Takes the user's keys until the query has to run on. Without a terminal, it creeps one port. */
async function steer(context: Context, tracer: BoxDebugger): Promise<void> {
  const { host } = context;
  if (host.debug) await context.wait(() => host.debug!(tracer, (task) => context.drive(task)));
  else await context.drive(tracer.act('creep'));
}

/** Like `nextAnswer`. */
export async function* nextTracedAnswer(
  context: Context,
  tracer: BoxDebugger,
  load: Load,
): Results<boolean> {
  const { state, host } = context;
  const { original } = tracer.history;
  const { m, database } = original;
  original.resume();
  if (!tracer.dismissed) tracer.requestPort(state.mode === 'debug');
  try {
    for (;;) {
      await context.breathe();
      if (!tracer.done) {
        if (!host.debug) yield* tracer.takeSteps();
        await steer(context, tracer);
        continue;
      }
      const hasArrived = await context.drive(tracer.advance());
      if (!hasArrived || m.io.output !== '') yield* tracer.takeSteps(hasArrived);
      yield* printed(m);
      if (hasArrived || m.status === 'running') continue;
      if (original.uncaught) throw original.uncaught;
      if (m.status !== 'waiting') return m.status === 'answer';
      // The directives of a file are queries of their own.
      const isConsult = m.request!.kind === 'consult';
      if (isConsult) database.watchWith(null);
      yield* serve(context, m, load);
      if (isConsult) database.watchWith(original);
      original.resume();
    }
  } finally {
    // The steps stay in the scrollback however the trace ends.
    yield* tracer.takeSteps();
    if (tracer.dismissed && state.mode !== 'normal') {
      state.mode = 'normal';
      yield { kind: 'info', text: 'tracing is off; trace. turns it on' };
    }
  }
}

/** Runs a copy of a query past some answers. Gives the port of the last, or else of its exception or its furthest failure. */
export function* endOf(
  run: Run,
  answers: number,
): Task<{ end: number; failures: readonly Failure[] }> {
  const { m } = run;
  const furthest = new Furthest();
  let raised = 0;
  const note: PortTest = (name, box, number) => {
    if (name === 'exception') raised = number;
    if (answers === Infinity) furthest.note(name, box, number, m.steps);
    return false;
  };
  for (; m.status !== 'failure'; run.resume()) {
    yield* run.until(note);
    m.io.takeOutput();
    if (m.status === 'answer' && --answers === 0) return { end: run.count, failures: [] };
    refuseConsult(m);
  }
  const { failures } = furthest;
  return { end: (run.uncaught ? raised : failures.at(0)?.port) || run.count, failures };
}

/** `back.`: the query has given this many answers, or with `Infinity` has failed or raised an exception. */
export async function* goBack(context: Context, asked: Asked, answers: number): Results {
  const tracer = debuggerOn(context, asked.asItWas(), asked);
  const { end } = await context.drive(endOf(tracer.history.original, answers));
  if (end === 0) refuse('the query made no call');
  await context.drive(tracer.stopAt(end));
  tracer.notice = 'this is a replay: ← goes back, o asks where a value came from, and a leaves';
  if (!context.host.debug) return yield* tracer.takeSteps();
  await steer(context, tracer);
  yield { kind: 'info', text: 'that was the end of the query' };
}

/**
 * A trace ends after this many ports without a pause. A goal can have far too many proofs to go
 * through, even where its probability is quick to find.
 */
const MOST_UNSEEN = 1_000_000;

/**
 * Traces a probabilistic goal's proofs on a copy of the program. The caller computes the answer
 * itself. `atError` is the message if an exception ends the trace.
 */
export async function* traceProofs(
  context: Context,
  asked: Asked,
  atError = 'the trace ends at an error',
): Results {
  const { state, host } = context;
  const tracer = debuggerOn(context, asked.asItWas(), asked);
  const { original } = tracer.history;
  /** False if there is no port to stop at. */
  function* arrive(): Task<boolean> {
    for (
      const limit = original.count + MOST_UNSEEN;
      original.m.status !== 'failure';
      original.resume()
    ) {
      const task = tracer.advance();
      let step = task.next();
      for (; !step.done && original.count < limit; step = task.next()) yield;
      // What the goal prints is shown when it is answered.
      original.m.io.takeOutput();
      if (step.value === true) return true;
      if (original.count >= limit) break;
      yield;
    }
    return false;
  }
  tracer.requestPort(state.mode === 'debug');
  try {
    while (!tracer.isOver && (!tracer.done || (await context.drive(arrive())))) {
      if (!host.debug) yield* tracer.takeSteps();
      await steer(context, tracer);
    }
  } finally {
    // The steps stay in the scrollback however the trace ends.
    yield* tracer.takeSteps();
  }
  if (original.uncaught) yield { kind: 'info', text: atError };
  else if (!tracer.isOver && original.m.status !== 'failure')
    yield {
      kind: 'info',
      text: `the trace ends after ${counted(MOST_UNSEEN, 'step')} with no pause; the answer is still exact`,
    };
  if (tracer.dismissed) {
    state.mode = 'normal';
    yield { kind: 'info', text: 'tracing is off; trace. turns it on' };
  }
}
