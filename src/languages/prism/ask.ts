// Answers a PRISM query as Prolog does, but lets the tracer and `proof` see the explanations behind `prob` and `viterbi`.
import { showWeight } from '../../logic/weight.js';
import { WrittenDatabase } from '../../prism/as-written.js';
import type { PrismDatabase } from '../../prism/database.js';
import type { Graph } from '../../prism/search.js';
import { probabilityIn } from '../../prism/weigh.js';
import { arityOf, isCallable, nameOf } from '../../prolog/clause.js';
import { Uncaught } from '../../prolog/machine.js';
import { reportOf } from '../../prolog/messages.js';
import type { Context, Results } from '../../query/context.js';
import { showRounds } from '../../query/learn.js';
import { probabilityOf } from '../../results/probability.js';
import { diagnostic, refuse } from '../../syntax/diagnostic.js';
import type { Sentence } from '../../syntax/sentences.js';
import { PrologError } from '../../terms/errors.js';
import { argumentsOf, isCompound, variablesOf, type Term } from '../../terms/term.js';
import { askProlog } from '../prolog/ask.js';
import { programIn } from '../prolog/program.js';
import { goBack, isTracing, traceProofs, type Asked } from '../prolog/trace.js';
import { heaviestDerivation } from './proof.js';

export const databaseIn = (context: Context): PrismDatabase =>
  programIn(context).database as PrismDatabase;

const EXPLAINS = /^(total|(log_)?prob|probf|viterbi[fgt]?|c?hindsight(_agg)?)$/;

/** In a query such as `prob(Goal, P)`, the goal. */
export function explainedIn(database: PrismDatabase, query: Sentence): Sentence | null {
  const { term } = query;
  if (!isCallable(term) || database.find(nameOf(term), arityOf(term))) return null;
  const goal = argumentsOf(term).at(0);
  if (!EXPLAINS.test(nameOf(term)) || goal === undefined || !isCallable(goal)) return null;
  return { ...query, term: goal, variables: variablesOf(goal) };
}

/** The goal, on a copy of the program in which `msw` tries every outcome. */
function asWritten(context: Context, query: Sentence): Asked {
  const asItWas = databaseIn(context).snapshot(WrittenDatabase);
  let copy: PrismDatabase | undefined;
  const of = async (goal: Term): Promise<string> => {
    try {
      const graph = await context.drive((copy ??= asItWas()).explain(goal));
      return `${showWeight(await context.drive(probabilityIn(graph)))}, by all its explanations`;
    } catch (error) {
      if (error instanceof PrologError || error instanceof Uncaught) return 'not known';
      throw error;
    }
  };
  return { query, asItWas, probabilities: { of } };
}

async function* total(context: Context, query: Sentence): Results {
  const database = databaseIn(context);
  const { io } = database;
  try {
    const graph = await context.drive(database.explain(query.term));
    const sum = await context.drive(probabilityIn(graph));
    if (graph.root.rules.length > 0) database.explained = graph;
    context.state.last = { note: 'the goal has no explanation' };
    if (io.output !== '') yield { kind: 'output', text: io.takeOutput() };
    yield { kind: 'total', ...probabilityOf(sum) };
  } catch (error) {
    io.takeOutput();
    if (error instanceof Uncaught) yield reportOf(error, database, query);
    else if (error instanceof PrologError) yield diagnostic('error', error.message, query);
    else throw error;
  }
}

export async function* askPrism(context: Context, query: Sentence): Results {
  const { state } = context;
  const database = databaseIn(context);
  const isBuiltin = (name: string, arity: number): boolean =>
    isCompound(query.term, name, arity) && !database.find(name, arity);
  const inner = explainedIn(database, query);
  if (inner && isTracing(context)) yield* traceProofs(context, asWritten(context, inner));
  database.explained = null;
  database.onRound = showRounds(context);
  const results = isBuiltin('total', 1)
    ? total(context, inner ?? refuse('total needs a goal, as in total(word([a, b])).', query))
    : askProlog(context, query, { isTraced: !inner, wantsAll: isBuiltin('sample', 2) });
  for await (const result of results) {
    const graph = database.explained as Graph | null;
    const { operators } = database.io.dialect;
    if (graph && state.last && (result.kind === 'answer' || result.kind === 'total'))
      state.last = { ...state.last, attempts: () => heaviestDerivation(graph, operators) };
    if (inner && state.last)
      state.last = { ...state.last, back: (now: Context) => goBack(now, asWritten(now, inner), 1) };
    yield result;
  }
}
