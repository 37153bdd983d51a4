import { weigh, type Engine } from '../inference/infer.js';
import { known, type Task } from '../logic/task.js';
import { divide, isZero, ONE, plus, ZERO, type Weight } from '../logic/weight.js';
import type { Evidence } from '../network/network.js';
import { probabilityOf } from '../results/probability.js';
import { attemptAll, type Attempt, type LazyConjecture } from '../search/attempt.js';
import { conjectureOfEvents, titleOf } from './conjectures.js';
import type { Context, Results } from './context.js';
import { givenField, showEvidence, within } from './events.js';
import { refuseImpossible } from './impossible.js';
import { failedByHand, mustSearch, Prover } from './prover.js';
import type { ProbabilityQuery } from './query.js';
import type { Outcome } from './state.js';

/** The weight of some events' sum, over that of the evidence if there is any. */
export async function* answerProbability(context: Context, query: ProbabilityQuery): Results {
  const { state } = context;
  const { network, evidence, completed } = query;
  const engine = state.engineFor(network);
  const cases = casesWithin(query);
  let attempts: readonly Attempt[] | undefined;
  let weights: Weight[];
  if (mustSearch(context)) {
    attempts = yield* new Prover(context, conjecturesOf(context, query)).next();
    if (attempts.some(({ found }) => !found)) return yield failedByHand(context, attempts);
    weights = [...(cases.length > 0 ? [] : [ZERO]), ...attempts.map(({ found }) => found!.weight)];
  } else weights = await context.drive(eliminate(engine, cases, evidence));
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
    ...givenField(network, state.evidence),
  };
}

function casesWithin({ events, evidence }: ProbabilityQuery): Evidence[] {
  return events.map((event) => within(event, evidence)).filter((it) => it !== null);
}

function conjecturesOf({ state }: Context, query: ProbabilityQuery): LazyConjecture[] {
  const { network, evidence } = query;
  const [engine, strategy, cases] = [state.engineFor(network), state.strategy, casesWithin(query)];
  if (evidence.size === 0) return [conjectureOfEvents(cases, { engine, strategy })];
  const titled = (role: string, all: Evidence[]): LazyConjecture => {
    const title = `${role}: ${all.map((it) => titleOf(network, it)).join(' or ')}`;
    return conjectureOfEvents(all, { engine, strategy, title });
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
  if (casesWithin(query).length === 0)
    return { note: `${showEvidence(network, events[0]).join(', ')} contradicts the evidence` };
  return {
    ratio: evidence.size > 0,
    attempts: () => (attempts ? known(attempts) : attemptAll(conjecturesOf(context, query))),
  };
}

function* eliminate(
  engine: Engine,
  cases: readonly Evidence[],
  evidence: Evidence,
): Task<Weight[]> {
  const total = evidence.size > 0 ? yield* weigh(engine, evidence) : ONE;
  let joint = ZERO;
  for (const event of isZero(total) ? [] : cases) {
    // An event that adds nothing to the evidence must give exactly 1, whatever the rounding.
    const same = [...event].every(([id, values]) => values.length === evidence.get(id)?.length);
    joint = plus(joint, same ? total : yield* weigh(engine, event));
    yield;
  }
  return [joint, total];
}
