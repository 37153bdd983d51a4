// Goes through the proofs of a ProbLog goal on the box debugger. The answer does not come from them.
import type { Probabilities } from '../../debugger/box-debugger.js';
import { Debugger } from '../../debugger/debugger.js';
import { marginals } from '../../inference/marginals.js';
import { showGoalTerm } from '../../problog/operators.js';
import type { Context, Results } from '../../query/context.js';
import { conjecturesOf } from '../../query/probability.js';
import type { State } from '../../query/state.js';
import { probabilityOf } from '../../results/probability.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { variantKey } from '../../terms/summary.js';
import { renamed, variablesOf, type Term } from '../../terms/term.js';
import { counted } from '../../text/words.js';
import type { Task } from '../../util/task.js';
import { debuggerOn, goBack, type Asked } from '../prolog/trace.js';
import { groundFor, queryFor, type Grounded } from './answer.js';
import { asWritten } from './as-written.js';

/** Proofs can be far too many to go through, even where the answer is quick. */
const MOST_UNSEEN = 1_000_000;

/** The last goal that a network was made for. */
function askedIn(context: Context, grounded: Grounded): Asked {
  const { model, asked } = grounded.program;
  const term = renamed(asked.at(-1)!);
  const at = { source: { text: `${showGoalTerm(term)}.` }, offset: 0 };
  const evidence = grounded.findings.flat();
  const known = new Map<string, string>();
  const probabilityText = async (goal: Term): Promise<string> => {
    try {
      const question = { goals: [goal], given: [], at };
      const { queries, given } = await groundFor(context, model, question, evidence);
      const [{ node }] = queries;
      const engine = context.state.engineFor(given.network);
      const weights = await context.drive(marginals(engine, given.evidence, [node]));
      if (!weights) return 'none, since the evidence is impossible';
      const { text } = probabilityOf(weights[node][0]);
      return `${text}, by all its proofs${evidence.length > 0 ? ', given the evidence' : ''}`;
    } catch (error) {
      if (error instanceof Refusal) return `not known: ${error.diagnostics[0].message}`;
      throw error;
    }
  };
  const probabilities: Probabilities = {
    async of(goal) {
      const key = variantKey(goal);
      return known.get(key) ?? known.set(key, await probabilityText(goal)).get(key)!;
    },
    figure: () =>
      Debugger.start(
        grounded.queries.flatMap(({ node }) => conjecturesOf(context, queryFor(grounded, node))),
        context.state.spies,
        false,
      ),
  };
  const query = { ...at, term, variables: variablesOf(term) };
  return { query, asItWas: () => asWritten(model), probabilities };
}

/** Lets `back.` open at the last goal's first proof, or else at its furthest failure. */
export function allowBack(state: State, grounded: Grounded): void {
  const back = (context: Context): Results => goBack(context, askedIn(context, grounded), 1);
  if (state.last) state.last = { ...state.last, back };
}

/** Lets a person steer until there is no proof left. */
export async function* traceProofs(context: Context, grounded: Grounded): Results {
  const { state, host } = context;
  const asked = askedIn(context, grounded);
  const tracer = debuggerOn(context, asked.asItWas(), asked);
  const { live } = tracer.history;
  /** False if there is no port to stop at. */
  function* arrive(): Task<boolean> {
    for (const limit = live.count + MOST_UNSEEN; live.m.status !== 'failure'; live.resume()) {
      const task = tracer.advance();
      let step = task.next();
      for (; !step.done && live.count < limit; step = task.next()) yield;
      // What the goal prints was shown when it was grounded.
      live.m.world.takeOutput();
      if (step.value === true) return true;
      if (live.count >= limit) break;
      yield;
    }
    return false;
  }
  tracer.setOut(state.mode === 'debug');
  try {
    while (!tracer.isOver && (await context.drive(arrive())))
      await context.wait(() => host.debug!(tracer, (task) => context.drive(task)));
  } finally {
    // The steps stay in the scrollback however the trace ends.
    yield* tracer.takeSteps();
  }
  if (live.uncaught)
    yield { kind: 'info', text: 'the trace ends at a goal that only grounding can run' };
  else if (!tracer.isOver && live.m.status !== 'failure')
    yield {
      kind: 'info',
      text: `the trace ends after ${counted(MOST_UNSEEN, 'step')} with no pause; the answer is still exact`,
    };
  if (tracer.dismissed) {
    state.mode = 'normal';
    yield { kind: 'info', text: 'tracing is off; trace. turns it on' };
  }
}
