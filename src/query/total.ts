// Answers `total`: the sum of the weights of all of a goal's derivations.
import { EndlessSum } from '../explanation/cycle.js';
import { atomNamed } from '../first-order/atoms.js';
import { namer } from '../first-order/answers.js';
import { databaseOf } from '../first-order/braces.js';
import { Fault } from '../first-order/guards.js';
import { heaviestEnd } from '../first-order/heaviest.js';
import { Resolution } from '../first-order/resolution.js';
import { endingOf, type Ending } from '../first-order/state.js';
import { explain } from '../first-order/tabled.js';
import { eachDerivation, sumOf } from '../first-order/total.js';
import { divide, exceeds, isZero, plus, showWeight, ZERO, type Weight } from '../logic/weight.js';
import { placeOf } from '../program/program.js';
import { probabilityOf } from '../results/probability.js';
import type { Attempt } from '../search/attempt.js';
import type { Question } from '../syntax/ast.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import type { Compound } from '../terms/term.js';
import { showAtom } from '../terms/write.js';
import { clip } from '../text/width.js';
import { known, type Task } from '../util/task.js';
import { answer } from './answer.js';
import type { Context, Results } from './context.js';
import { attemptAt } from './open-goals.js';
import type { OpenGoalQuery } from './query.js';
import { resolveOpen } from './resolve-open.js';
import { resolve } from './resolve.js';

interface Sum {
  readonly total: Weight;
  /** Finds the heaviest derivation. Null if there is none. */
  readonly heaviest: (() => Task<Ending | null>) | null;
}

export async function* answerTotal(context: Context, goal: Question): Results {
  const query = resolveOpen(goal, context.scope, true) ?? resolve(goal, context.scope);
  if (query.kind === 'open goal') return yield* totalOfOpen(context, query);
  if (query.kind === 'distribution' || query.kind === 'marginals')
    refuse('total takes a goal, so give each node a value, as in total(rain=true)', goal);
  // On a network a goal has one derivation at most.
  for await (const result of answer(context, query))
    if (result.kind === 'answer') yield { ...result, kind: 'total' };
    else yield result.kind === 'failure' ? { kind: 'total', ...probabilityOf(ZERO) } : result;
}

async function* totalOfOpen(context: Context, query: OpenGoalQuery): Results {
  const { state } = context;
  const { subject, hint, guardsOnly } = query;
  const database = await context.drive(databaseOf(query.tables, query.seenByBraces));
  const newResolution = (): Resolution => new Resolution(database, query);
  if (state.mode === 'trace')
    yield { kind: 'info', text: 'total works on many derivations at once, so it is not traced' };
  state.last = { note: 'the sum was not finished' };
  const { total, heaviest } = await context
    .drive(sumFor(newResolution))
    .catch((error: unknown) => refuseSum(error, query.at));
  if (!heaviest) state.last = { note: hint ?? 'the goal has no derivation, so the sum is 0' };
  else if (guardsOnly) state.last = { note: 'guards are no steps: each solution weighs 1' };
  else {
    const attempts = function* (): Task<Attempt[]> {
      const attempt = yield* attemptAt(newResolution, state.strategy, yield* heaviest());
      return [
        { ...attempt, title: `the heaviest derivation in the total of ${showWeight(total)}` },
      ];
    };
    const reasons = function* (): Task<string[]> {
      if (isZero(total)) return ['Every derivation uses a method of weight 0. proof. shows one.'];
      const { weight } = (yield* attempts())[0].found!;
      return [
        `The derivations together weigh ${showWeight(total)}.`,
        `The heaviest weighs ${showWeight(weight)}, a share of ${showWeight(divide(weight, total), 3)}; proof. shows it.`,
      ];
    };
    state.last = { subject, attempts, reasons };
  }
  yield { kind: 'total', ...probabilityOf(total) };
  if (!heaviest && hint) yield { kind: 'info', text: hint };
}

function* sumFor(newResolution: () => Resolution): Task<Sum> {
  const resolution = newResolution();
  const { database, problem } = resolution;
  const answers = yield* explain(database, problem);
  if (answers) {
    // The tables may be large, so they are made again if they are wanted, and not kept.
    const heaviest = function* (): Task<Ending | null> {
      return (yield* heaviestEnd(newResolution(), (yield* explain(database, problem))!)).end;
    };
    return {
      total: yield* sumOf(answers, problem),
      heaviest: answers.length > 0 ? heaviest : null,
    };
  }
  let [total, most, ending] = [ZERO, ZERO, null as Ending | null];
  yield* eachDerivation(resolution, (end) => {
    const { finished } = end.progress;
    total = plus(total, finished);
    if (!ending || exceeds(finished, most)) [most, ending] = [finished, endingOf(end)];
  });
  return { total, heaviest: ending && (() => known(ending)) };
}

/** Turns what stopped a sum into a refusal. Any other error is thrown on. */
export function refuseSum(error: unknown, at: Span): never {
  if (error instanceof Fault) refuse(error.message, error.at ?? placeOf(error.table) ?? at);
  if (!(error instanceof EndlessSum)) throw error;
  const atom = clip(showAtom(atomNamed(error.term as Compound), namer()), 80);
  return refuse(
    `${atom} rests on itself, and the sum over its endlessly many derivations ${error.isInfinite ? 'is infinite' : 'does not settle'}`,
    at,
  );
}
