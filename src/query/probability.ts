// Answers a question about the probability of some events.
import { known } from '../util/task.js';
import { divide, isZero, ONE, ZERO, type Weight } from '../logic/weight.js';
import type { Evidence } from '../network/network.js';
import { probabilityOf } from '../results/probability.js';
import { attemptAll, type Attempt, type LazyEndSequent } from '../search/attempt.js';
import { backTo } from './back.js';
import { casesWithin, weighCases } from './chance.js';
import { endSequentOfEvents, titleOf } from './end-sequents.js';
import type { Context, Results } from './context.js';
import { showEvidence } from './events.js';
import { refuseImpossible } from './impossible.js';
import { influenceOn } from './influence.js';
import { failedByHand, mustSearch, Prover } from './prover.js';
import type { ProbabilityQuery } from './query.js';
import type { Outcome } from './state.js';

/**
 * P(events | evidence): the sum of the events' weights with the evidence, over the weight of the
 * evidence.
 */
export async function* answerProbability(context: Context, query: ProbabilityQuery): Results {
  const { state } = context;
  const { network, evidence, completed } = query;
  const engine = state.engineFor(network);
  const cases = casesWithin(query.events, query.evidence);
  let attempts: readonly Attempt[] | undefined;
  let weights: Weight[];
  if (mustSearch(context)) {
    attempts = yield* new Prover(context, endSequentsOf(context, query)).next();
    if (attempts.some(({ found }) => !found)) return yield failedByHand(context, attempts);
    weights = [...(cases.length > 0 ? [] : [ZERO]), ...attempts.map(({ found }) => found!.weight)];
  } else weights = await context.drive(weighCases(engine, cases, evidence));
  const [joint, total = ONE] = weights;
  if (isZero(total)) return await refuseImpossible(context, query);

  state.last = {
    ...outcomeOf(context, query, attempts),
    impossible: isZero(joint) ? cases[0] : undefined,
  };
  yield {
    kind: 'answer',
    ...probabilityOf(divide(joint, total)),
    ...(completed.length > 0 && { completed }),
    ...query.remarks,
  };
}

export function endSequentsOf({ state }: Context, query: ProbabilityQuery): LazyEndSequent[] {
  const { network, evidence } = query;
  const [engine, strategy, cases] = [
    state.engineFor(network),
    state.strategy,
    casesWithin(query.events, query.evidence),
  ];
  if (evidence.size === 0) return [endSequentOfEvents(cases, { engine, strategy })];
  const titled = (role: string, all: Evidence[]): LazyEndSequent => {
    const title = `${role}: ${all.map((it) => titleOf(network, it)).join(' or ')}`;
    return endSequentOfEvents(all, { engine, strategy, title });
  };
  const denominator = titled('denominator', [evidence]);
  return cases.length > 0 ? [titled('numerator', cases), denominator] : [denominator];
}

/** What `proof` and `why` need of the query. Its derivations are made only when they are asked for. */
export function outcomeOf(
  context: Context,
  query: ProbabilityQuery,
  attempts?: readonly Attempt[],
): Outcome {
  const { network, evidence, events } = query;
  if (casesWithin(query.events, query.evidence).length === 0)
    return {
      given: query,
      note: `${showEvidence(network, events[0]).join(', ')} contradicts the evidence`,
    };
  return {
    given: query,
    ratio: evidence.size > 0,
    back: backTo(() => endSequentsOf(context, query)),
    ...(query.findings.size > 0 && {
      influence: () => influenceOn(query, events, context.state.resources),
    }),
    attempts: () => (attempts ? known(attempts) : attemptAll(endSequentsOf(context, query))),
  };
}
