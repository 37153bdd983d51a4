// Queries about every node at once.
import { divide, toNumber } from '../logic/weight.js';
import { weigh } from '../inference/infer.js';
import { marginals as propagate } from '../inference/marginals.js';
import { mostProbable } from '../inference/mpe.js';
import { refuse } from '../syntax/diagnostic.js';
import { charts } from '../results/charts.js';
import type { Call } from '../commands/arguments.js';
import type { Context, Results } from './context.js';
import type { MarginalsResult } from '../results/results.js';
import { combine, readEvidence, USE_A_COMMA } from './events.js';
import { eventPart, refuseImpossible, type Inquiry } from './conjectures.js';
import { attemptAll, known, probabilityOf } from '../search/attempt.js';

function inquiryOf(
  context: Context,
  { name, argument, at }: Call,
): Inquiry & { shown: number[]; observed: string[] } {
  const engine = context.state.needEngine(name, at);
  const { network } = engine;
  const stated = argument
    ? (readEvidence(network, argument) ?? refuse(USE_A_COMMA, argument))
    : new Map();
  const evidence = combine(network, [stated, context.state.evidence, network.fixed], at);
  const shown = [...network.nodes.keys()].filter((id) => !network.nodes[id].helper);
  const observed = shown.filter((id) => evidence.has(id)).map((id) => network.nodes[id].name);
  return { context, engine, evidence, at, shown, observed };
}

export async function* marginals(context: Context, call: Call): Results {
  const inquiry = inquiryOf(context, call);
  const { engine, evidence, shown, observed } = inquiry;
  const { nodes } = engine.network;
  const weights =
    (await context.drive(propagate(engine, evidence))) ?? (await refuseImpossible(inquiry));
  const note = 'marginals has a derivation for every value of every node; ask about one node';
  context.state.last = { subject: 'program', ratio: false, attempts: () => known([]), note };
  const byValue = (id: number): Record<string, number> =>
    Object.fromEntries(nodes[id].values.map((value, at) => [value, toNumber(weights[id][at])]));
  const result: MarginalsResult = {
    kind: 'marginals',
    nodes: Object.fromEntries(shown.map((id) => [nodes[id].name, byValue(id)])),
    observed,
  };
  charts.set(result, () =>
    shown.map((id) => ({ nodes: [nodes[id]], weights: weights[id], observed: evidence.has(id) })),
  );
  yield result;
}

export async function* mpe(context: Context, call: Call): Results {
  const inquiry = inquiryOf(context, call);
  const { engine, evidence, shown, observed } = inquiry;
  const { nodes, fixed } = engine.network;
  const { values, weight } =
    (await context.drive(mostProbable(engine, evidence))) ?? (await refuseImpossible(inquiry));
  // A Markov network's weights are probabilities only once they are divided by their total.
  const ratio = fixed.size > 0;
  const p = ratio ? divide(weight, await context.drive(weigh(engine, fixed))) : weight;
  const world = new Map(values.map((value, id) => [id, [value]]));
  const parts = [
    eventPart(inquiry, world, ratio ? 'numerator' : null),
    ...(ratio ? [eventPart(inquiry, fixed, 'denominator')] : []),
  ];
  const guided = parts.map((part) => ({ ...part, strategy: 'guided' as const }));
  context.state.last = { subject: 'program', ratio, attempts: () => attemptAll(guided) };
  const assignment = Object.fromEntries(
    shown.map((id) => [nodes[id].name, nodes[id].values[values[id]]]),
  );
  yield { kind: 'mpe', assignment, ...probabilityOf(p), observed };
}
