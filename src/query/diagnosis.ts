// What to observe next, and what the evidence has moved.
import { marginals } from '../inference/marginals.js';
import { Repeater } from '../inference/repeat.js';
import type { Task } from '../util/task.js';
import { toNumber, type Weight } from '../logic/weight.js';
import type { ChangesResult, SuggestionResult } from '../results/diagnosis.js';
import type { Context } from './context.js';
import { refuseImpossible } from './impossible.js';
import { mostMoved } from './influence.js';
import type { Given } from './query.js';

/** A smaller change is only rounding error. */
const EPSILON = 1e-12;

/** The nodes that could still be observed. In a ProbLog program those are its atoms, and not their gates. */
function openNodes({ state }: Context, { base, findings }: Given): number[] {
  const all = [...(state.program?.atoms ?? base.nodes).keys()];
  const isSettled = (id: number): boolean => {
    const finding = findings.get(id);
    return finding?.kind === 'do' || (finding?.kind === 'seen' && finding.values.length === 1);
  };
  return all.filter((id) => !base.nodes[id].helper && !isSettled(id));
}

const entropyOf = (ps: ArrayLike<number>): number =>
  Array.from(ps).reduce((sum, p) => (p > 0 ? sum - p * Math.log2(p) : sum), 0);

export async function suggestionFor(
  context: Context,
  given: Given,
  target: number,
): Promise<SuggestionResult> {
  const { network, evidence, remarks } = given;
  const engine = context.state.engineFor(network);
  const belief =
    (await context.drive(marginals(engine, evidence, [target]))) ??
    (await refuseImpossible(context, given));
  const chances = belief[target].map(toNumber);
  const candidates = openNodes(context, given).filter((id) => id !== target);
  // I(X; T) = H(X) - Σt P(t) H(X | t), so one pass over all the nodes for each t gives them all.
  const mixed = candidates.map((id) => new Float64Array(network.domains[id].length));
  const bits = candidates.map(() => 0);
  const repeater = new Repeater(engine, candidates, evidence);
  function* addUp(): Task<void> {
    for (const [value, chance] of chances.entries()) {
      const found = chance > 0 && (yield* repeater.marginals(new Map([[target, [value]]])));
      if (!found) continue;
      candidates.forEach((id, at) => {
        const ps = found[id].map(toNumber);
        bits[at] -= chance * entropyOf(ps);
        ps.forEach((p, own) => (mixed[at][own] += chance * p));
      });
    }
  }
  await context.drive(addUp());
  const nodes = candidates.map((id, at) => {
    const information = bits[at] + entropyOf(mixed[at]);
    return { node: network.nodes[id].name, bits: information < EPSILON ? 0 : information };
  });
  return {
    kind: 'suggestion',
    target: network.nodes[target].name,
    entropy: entropyOf(chances),
    nodes: nodes.sort((a, b) => b.bits - a.bits),
    ...remarks,
  };
}

export async function changesUnder(context: Context, given: Given): Promise<ChangesResult> {
  const { base, network, evidence, remarks } = given;
  const ids = openNodes(context, given);
  const found = async (task: Task<Weight[][] | null>): Promise<Weight[][]> =>
    (await context.drive(task)) ?? refuseImpossible(context, given);
  const after = await found(marginals(context.state.engineFor(network), evidence, ids));
  const before = await found(marginals(context.state.engineFor(base), base.fixed, ids));
  const moves = ids.map((id) => {
    const { name, values } = base.nodes[id];
    const value = mostMoved(before[id], after[id]);
    return {
      node: name,
      value: values[value],
      before: toNumber(before[id][value]),
      after: toNumber(after[id][value]),
    };
  });
  const size = (it: (typeof moves)[number]): number => Math.abs(it.after - it.before);
  return {
    kind: 'changes',
    nodes: moves.filter((it) => size(it) > EPSILON).sort((a, b) => size(b) - size(a)),
    ...remarks,
  };
}
