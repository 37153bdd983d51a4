// Shows the proofs of a ProbLog goal in the box debugger. The probability still comes from the
// network.
import type { Probabilities } from '../../debugger/box-debugger.js';
import { Debugger } from '../../debugger/debugger.js';
import { marginals } from '../../inference/marginals.js';
import { showGoalTerm } from '../../problog/operators.js';
import type { Context, Results } from '../../query/context.js';
import { endSequentsOf } from '../../query/probability.js';
import type { State } from '../../query/state.js';
import { probabilityOf } from '../../results/probability.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { variantKey } from '../../terms/summary.js';
import { renamed, variablesOf, type Term } from '../../terms/term.js';
import { goBack, traceProofs, type Asked } from '../prolog/trace.js';
import { groundFor, queryFor, type Grounded } from './answer.js';
import { asWritten } from './as-written.js';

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
        grounded.queries.flatMap(({ node }) => endSequentsOf(context, queryFor(grounded, node))),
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

export const traceGoal = (context: Context, grounded: Grounded): Results =>
  traceProofs(
    context,
    askedIn(context, grounded),
    'the trace ends at a goal that only grounding can run',
  );
