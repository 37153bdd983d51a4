// Answers `marginals` and `mpe`.
import { weigh } from '../inference/infer.js';
import { marginals } from '../inference/marginals.js';
import { mostProbable } from '../inference/mpe.js';
import { divide, toNumber } from '../logic/weight.js';
import { showFindings } from '../network/findings.js';
import type { Evidence } from '../network/network.js';
import { charts } from '../results/charts.js';
import type { Remarks } from '../results/diagnosis.js';
import { probabilityOf } from '../results/probability.js';
import type { MarginalsResult } from '../results/results.js';
import { attemptAll, type LazyEndSequent } from '../search/attempt.js';
import { backTo } from './back.js';
import { endSequentOfEvents } from './end-sequents.js';
import type { Context, Results } from './context.js';
import { refuseImpossible } from './impossible.js';
import type { WorldsQuery } from './query.js';

/** The nodes that a result lists, and the names of those that are observed. */
function listed({ network, evidence, targets }: WorldsQuery): {
  shown: number[];
  observed: string[];
} {
  const shown = (targets ?? [...network.nodes.keys()]).filter((id) => !network.nodes[id].helper);
  const observed = shown.filter((id) => evidence.has(id)).map((id) => network.nodes[id].name);
  return { shown, observed };
}

const overriddenIn = ({ remarks: { overridden } }: WorldsQuery): Remarks =>
  overridden ? { overridden } : {};

export async function* answerMarginals(context: Context, query: WorldsQuery): Results {
  const { network, evidence } = query;
  const { nodes } = network;
  const { shown, observed } = listed(query);
  const weights =
    (await context.drive(marginals(context.state.engineFor(network), evidence, query.targets))) ??
    (await refuseImpossible(context, query));
  const note = 'marginals has a derivation for every value of every node; ask about one node';
  context.state.last = { note };
  const byValue = (id: number): Record<string, number> =>
    Object.fromEntries(nodes[id].values.map((value, at) => [value, toNumber(weights[id][at])]));
  const result: MarginalsResult = {
    kind: 'marginals',
    nodes: Object.fromEntries(shown.map((id) => [nodes[id].name, byValue(id)])),
    observed,
    ...overriddenIn(query),
  };
  charts.set(result, () =>
    shown.map((id) => ({ nodes: [nodes[id]], weights: weights[id], observed: evidence.has(id) })),
  );
  yield result;
}

export async function* answerMpe(context: Context, query: WorldsQuery): Results {
  const { network, evidence } = query;
  const { nodes, fixed } = network;
  const { shown, observed } = listed(query);
  const engine = context.state.engineFor(network);
  const { values, weight } =
    (await context.drive(mostProbable(engine, evidence, query.targets))) ??
    (await refuseImpossible(context, query));
  // With helper nodes (Markov factors, or `likely`), a weight must be divided by the total to be a
  // probability.
  const ratio = fixed.size > 0;
  const p = ratio ? divide(weight, await context.drive(weigh(engine, fixed))) : weight;
  const chosen = (query.targets ?? [...nodes.keys()]).map((id) => [id, [values[id]]] as const);
  const world = new Map([...(query.targets ? evidence : []), ...chosen]);
  const titled = (event: Evidence, title: string | null): LazyEndSequent =>
    endSequentOfEvents([event], { engine, strategy: 'guided', title });
  const endSequents = ratio
    ? [titled(world, 'numerator'), titled(fixed, 'denominator')]
    : [titled(world, null)];
  context.state.last = {
    given: query,
    ratio,
    attempts: () => attemptAll(endSequents),
    back: backTo(() => endSequents),
  };
  const assignment = Object.fromEntries(
    shown.map((id) => [nodes[id].name, nodes[id].values[values[id]]]),
  );
  // The probability is joint with the observations, but conditional on each `do` and `likely`.
  const changes = new Map([...query.findings].filter(([, { kind }]) => kind !== 'seen'));
  yield {
    kind: 'mpe',
    assignment,
    ...probabilityOf(p),
    observed,
    ...(query.targets && { summed: true }),
    ...(changes.size > 0 && { given: showFindings(query.base, changes) }),
    ...overriddenIn(query),
  };
}
