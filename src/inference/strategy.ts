// The best of the decisions that are all made at once, before anything is seen, as ProbLog's are.
// Ordinary inference gives each utility's table over the decisions, and their sum is maximised.
import { divide, isZero, plus, toNumber } from '../logic/weight.js';
import { ancestorsOf } from '../network/graph.js';
import type { Evidence } from '../network/network.js';
import type { Task } from '../util/task.js';
import { MOST_ROWS } from './diagram.js';
import { distribution, type Engine } from './infer.js';
import { maximise, TooWide, type Options } from './maximise.js';
import { sizeOf } from './plan.js';
import { perRow, type Potential } from './potential.js';

/** What is gained if a node with two values has its first. */
export interface Reward {
  readonly node: number;
  readonly utility: number;
}

export interface Strategy {
  readonly utility: number;
  readonly choices: ReadonlyMap<number, number>;
}

/** Each decision is a root with no weight of 0. Null if no strategy allows the evidence. */
export function* bestStrategy(
  engine: Engine,
  evidence: Evidence,
  decisions: ReadonlyMap<number, Options>,
  rewards: readonly Reward[],
): Task<Strategy | null> {
  const { nodes, domains } = engine.network;
  const sizes = domains.map(({ length }) => length);
  const parents = nodes.map((node) => node.parents);
  const above = new Map([...evidence.keys()].map((id) => [id, [...ancestorsOf(id, parents)]]));
  /** Once the decisions are made, only evidence that shares some other ancestor bears on a node. */
  const partFor = (node: number): { scope: number[]; given: Evidence } => {
    const [reached, given] = [ancestorsOf(node, parents), new Map<number, readonly number[]>()];
    for (let before = -1; before < given.size;) {
      before = given.size;
      for (const [id, ancestors] of above) {
        if (given.has(id)) continue;
        if (id !== node && !ancestors.some((it) => reached.has(it) && !decisions.has(it))) continue;
        given.set(id, evidence.get(id)!);
        for (const it of ancestors) reached.add(it);
      }
    }
    const scope = [...reached].filter((id) => decisions.has(id)).sort((a, b) => a - b);
    if (sizeOf(scope, sizes) > MOST_ROWS)
      throw new TooWide(node, scope, sizeOf(scope, sizes), MOST_ROWS);
    return { scope, given };
  };
  // Each finding is a reward of 0, whose table rules out the strategies that make it impossible.
  const parts = [];
  for (const reward of [
    ...rewards,
    ...[...evidence.keys()].map((node) => ({ node, utility: 0 })),
  ]) {
    parts.push({ ...reward, ...partFor(reward.node) });
    yield;
  }
  const utilities: Potential[] = [];
  for (const { node, utility, scope, given } of parts) {
    const isDecision = decisions.has(node);
    const joint = yield* distribution(engine, isDecision ? scope : [...scope, node], given);
    if (!joint) return null;
    const cells = yield* perRow(joint.length, isDecision ? 1 : 2, (start) => {
      const total = isDecision ? joint[start] : plus(joint[start], joint[start + 1]);
      if (isZero(total)) return -Infinity;
      if (!isDecision) return utility * toNumber(divide(joint[start], total));
      const stride = sizeOf(scope.slice(scope.indexOf(node) + 1), sizes);
      return Math.floor(start / stride) % sizes[node] === 0 ? utility : 0;
    });
    utilities.push({ scope, cells });
  }
  const stages = sizes.map(() => 0);
  const best = yield* maximise(
    { sizes, stages, decisions, probabilities: [], utilities },
    engine.memory,
  );
  if (!best) return null;
  const choices = new Map<number, number>();
  for (const { decision, scope, cells } of best.policies)
    choices.set(decision, cells[scope.reduce((row, id) => row * sizes[id] + choices.get(id)!, 0)]);
  return { utility: best.utility, choices };
}
