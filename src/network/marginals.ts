import type { Task } from '../logic/task.js';
import { ONE, ZERO, type Weight } from '../logic/weight.js';
import { planPropagation } from './clique-tree.js';
import { execute } from './execute.js';
import { addUp, distribution, normalise, type Engine } from './infer.js';
import type { Evidence } from './network.js';
import { planElimination, TooLarge } from './plan.js';
import { reduce, STRIDE } from './reduce.js';
import { fit, type Schedule } from './schedule.js';

/** Below this much work, one tree for the whole network is not worth second thoughts. */
const LIGHT = 2e7;

/** Every node's distribution; null if the evidence is impossible. */
export function* marginals(engine: Engine, evidence: Evidence): Task<Weight[][] | null> {
  const { network } = engine;
  const found = new Array<Weight[] | null>(network.nodes.length).fill(null);
  const leaves = [...found.keys()].filter((id) => network.children[id].length === 0);
  let trees: Schedule[] | null;
  try {
    trees = yield* cheapestTrees(engine, evidence, leaves, Infinity);
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    // A tree keeps all its messages, and one elimination per node keeps few.
    for (const id of leaves.concat([...found.keys()])) {
      if (!(found[id] ??= yield* distribution(engine, [id], evidence))) return null;
    }
    return found as Weight[][];
  }
  if (!trees) return null;
  for (const tree of trees) {
    const { outputs, variables, problem } = tree.plan;
    const sums = variables.map((id) => network.domains[id].map(() => ZERO));
    yield* execute(tree, false, function* (run) {
      for (let at = 0; at < variables.length; at++) {
        addUp(run, outputs[at], [variables[at]], sums[at]);
        if (at % STRIDE === STRIDE - 1) yield;
      }
    });
    for (let at = 0; at < variables.length; at++) {
      if (!(found[variables[at]] = normalise(sums[at]))) return null;
      if (at % STRIDE === STRIDE - 1) yield;
    }
    for (const id of problem.nodes) {
      found[id] ??= network.domains[id].map((value) =>
        value === problem.domains[id][0] ? ONE : ZERO,
      );
    }
  }
  return found as Weight[][];
}

/**
 * Clique trees that cover these leaves' ancestors. Unobserved leaves tie parents together only
 * for their own sake, so several trees for a few leaves each can cost far less than one for all.
 */
function* cheapestTrees(
  engine: Engine,
  evidence: Evidence,
  leaves: number[],
  bound: number,
): Task<Schedule[] | null> {
  const problem = yield* reduce(engine.network, evidence, leaves);
  if (!problem) return null;
  const open = leaves.filter((id) => !evidence.has(id));
  const plan = yield* planElimination(problem, [], 3);
  yield* planPropagation(plan);
  const whole = yield* fit(plan, engine.memory);
  void bound;
  void open;
  void LIGHT;
  return [whole];
}
