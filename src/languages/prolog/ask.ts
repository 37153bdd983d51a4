// Answers a Prolog query.
import { COMMANDS } from '../../commands/all.js';
import { ONE } from '../../logic/weight.js';
import { arityOf, isCallable, nameOf } from '../../prolog/clause.js';
import { pendingDifs } from '../../prolog/dif.js';
import { PrologMachine, Uncaught } from '../../prolog/machine.js';
import { reportOf } from '../../prolog/messages.js';
import type { Context, Results } from '../../query/context.js';
import { wantsMore } from '../../query/goals.js';
import { probabilityOf } from '../../results/probability.js';
import type { AnswerResult } from '../../results/results.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import type { Sentence } from '../../syntax/sentences.js';
import { didYouMean } from '../../syntax/suggest.js';
import { RELATION } from '../../terms/operators.js';
import { listOf, substitute, variablesOf, type Term, type Var } from '../../terms/term.js';
import { showProlog } from '../../terms/write-prolog.js';
import { known, type Task } from '../../util/task.js';
import { equationsOf, namesFor } from './bindings.js';
import { claimsOf } from './claims.js';
import { Loader } from './consult.js';
import { programIn } from './program.js';
import { deriveAgain } from './replay.js';
import { nextAnswer } from './run.js';
import { debuggerOn, goBack, isTracing, nextTracedAnswer } from './trace.js';
import { whyFailed } from './why.js';

/** The answer's `goal` is cut at this length. Its bindings have the values in full. */
const LONGEST_GOAL = 10_000;

const GUARDS_ONLY =
  'the answer used no clause of the program, and built-ins and libraries are no steps';

const WHY_ANSWERED =
  'Nothing failed. proof. shows the clauses that gave the answer, and blame. finds the one at fault if it is wrong.';
const WHY_STOPPED = 'The query was stopped before it had an answer.';

const because = (text: string) => (): Task<string[]> => known([text]);

function answerOf(m: PrologMachine, goal: Term, values: readonly Var[]): AnswerResult {
  const options = { quoted: true, spacing: true, numberVars: true, nameOf: namesFor(values) };
  const show = (term: Term, more: object): string =>
    showProlog(term, m.io.dialect.operators, { ...options, ...more });
  const bindings = Object.fromEntries(
    equationsOf(values).map(([name, value]) => [name, show(value, { priority: RELATION - 1 })]),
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

/** A query that is no predicate may have been meant as a clause, or as a command. */
function withAdvice(report: Diagnostic, goal: Term): Diagnostic {
  const isUnknown = report.term?.startsWith('error(existence_error(procedure,') && !report.calls;
  if (!isUnknown || !isCallable(goal)) return report;
  const [name, arity] = [nameOf(goal), arityOf(goal)];
  const unknown = `there is no predicate ${name}/${arity}.`;
  if (!report.message.startsWith(unknown)) return report;
  if (name === ':-' || name === '-->') {
    const message =
      arity === 1
        ? 'this is a directive, and the prompt takes queries: leave out the :-'
        : 'this is a clause, and the prompt takes queries: type [user]. to enter clauses';
    return { ...report, message };
  }
  if (report.message.includes('Did you mean')) return report;
  const commands = COMMANDS.filter((it) => !it.filesOnly).map((it) => it.name);
  const hint = commands.includes(name)
    ? ` The command ${name} is not for Prolog programs: ask the goal itself.`
    : didYouMean(name, commands);
  return hint ? { ...report, message: unknown + hint } : report;
}

export async function* askProlog(
  context: Context,
  query: Sentence,
  { isTraced = true, wantsAll = false } = {},
): Results {
  const { state } = context;
  const { database, loaded } = programIn(context);
  const load = new Loader(context, database, loaded).loadFrom(query);
  const asItWas = database.snapshot();
  const asked = { query, asItWas };
  const tracer = isTraced && isTracing(context) && debuggerOn(context, database, asked);
  const m = tracer ? tracer.history.original.m : new PrologMachine(database);
  const values = tracer ? tracer.history.original.values : m.start(query.term, query);
  const backTo = (answers: number) => (now: Context) => goBack(now, asked, answers);
  const places = new Map(variablesOf(query.term).map((it, at) => [it, values[at]]));
  const goal = substitute(query.term, (it) => places.get(it)!);
  const unanswered = { note: 'the query had no answer' };
  state.last = { ...unanswered, reasons: because(WHY_STOPPED) };
  try {
    let count = 0;
    while (yield* tracer ? nextTracedAnswer(context, tracer, load) : nextAnswer(context, m, load)) {
      const nth = ++count;
      state.last = {
        attempts: () => deriveAgain(asItWas(), query, nth),
        reasons: because(WHY_ANSWERED),
        note: GUARDS_ONLY,
        back: backTo(nth),
        claims: () => claimsOf(asked, nth),
      };
      context.run.takeValues?.(values);
      yield answerOf(m, goal, values);
      if (!m.hasChoice || !(wantsAll || (await wantsMore(context)))) return;
    }
    if (count === 0)
      state.last = {
        ...unanswered,
        reasons: () => whyFailed(asked),
        back: backTo(Infinity),
        claims: () => claimsOf(asked, Infinity),
      };
    // A person who asked for another answer is told that there is none. A script just gets no more.
    if (count === 0 || context.host.more) yield { kind: 'failure', reason: '' };
  } catch (error) {
    if (!(error instanceof Uncaught)) throw error;
    state.last = { ...state.last, back: backTo(Infinity) };
    yield withAdvice(reportOf(error, database, query), query.term);
  } finally {
    if (tracer) database.watchWith(null);
  }
}
