// Answers a Prolog query.
import { ONE } from '../../logic/weight.js';
import { pendingDifs } from '../../prolog/dif.js';
import { PrologMachine, Uncaught } from '../../prolog/machine.js';
import { reportOf } from '../../prolog/messages.js';
import type { Context, Results } from '../../query/context.js';
import { wantsMore } from '../../query/goals.js';
import { probabilityOf } from '../../results/probability.js';
import type { AnswerResult } from '../../results/results.js';
import type { Sentence } from '../../syntax/sentences.js';
import { RELATION } from '../../terms/operators.js';
import { listOf, substitute, variablesOf, type Term, type Var } from '../../terms/term.js';
import { showProlog } from '../../terms/write-prolog.js';
import { namer } from '../../first-order/answers.js';
import { Loader } from './consult.js';
import { programIn } from './program.js';
import { deriveAgain } from './replay.js';
import { nextAnswer } from './run.js';

/** The goal is there to be read, and the bindings hold the values in full. */
const LONGEST_GOAL = 10_000;

const GUARDS_ONLY = 'built-ins, libraries and negation are guards, and guards are no steps';

function answerOf(m: PrologMachine, goal: Term, values: readonly Var[]): AnswerResult {
  const options = { quoted: true, spacing: true, numberVars: true, ...namer() };
  const show = (term: Term, more: object): string =>
    showProlog(term, m.world.dialect.operators, { ...options, ...more });
  const shown = values.filter(({ name, value }) => name[0] !== '_' && value !== null);
  const bindings = Object.fromEntries(
    shown.map((it) => [it.name, show(it, { priority: RELATION - 1, named: shown })]),
  );
  const constraints = m.hasWatchers ? pendingDifs(m, listOf(values)).map((it) => show(it, {})) : [];
  return {
    kind: 'answer',
    goal: show(goal, { longest: LONGEST_GOAL }),
    ...probabilityOf(ONE),
    bindings,
    ...(constraints.length > 0 && { constraints }),
  };
}

export async function* askProlog(context: Context, query: Sentence): Results {
  const { state } = context;
  const { database, loaded } = programIn(context);
  const load = new Loader(context, database, loaded).loadFrom(query);
  const asItWas = database.snapshot();
  const m = new PrologMachine(database);
  const values = m.start(query.term, query);
  const places = new Map(variablesOf(query.term).map((it, at) => [it, values[at]]));
  const goal = substitute(query.term, (it) => places.get(it)!);
  state.last = { note: 'the query had no answer' };
  try {
    let count = 0;
    while (yield* nextAnswer(context, m, load)) {
      const nth = ++count;
      state.last = { attempts: () => deriveAgain(asItWas(), query, nth), note: GUARDS_ONLY };
      yield answerOf(m, goal, values);
      if (!m.hasChoice || !(await wantsMore(context))) return;
    }
    // A person who asked for another answer is told that there is none. A script just gets no more.
    if (count === 0 || context.host.more) yield { kind: 'failure', reason: '' };
  } catch (error) {
    if (!(error instanceof Uncaught)) throw error;
    yield reportOf(error, database, query);
  }
}
