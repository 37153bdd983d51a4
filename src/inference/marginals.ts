// Many nodes' distributions at once: by a clique tree, by branching, or a node at a time.
import type { Task } from '../util/task.js';
import { isZero, ONE, weight, ZERO, type Weight } from '../logic/weight.js';
import type { Evidence } from '../network/network.js';
import { scheduleOrCount, suitsBranching } from './choose.js';
import { planPropagation } from './clique-tree.js';
import { planElimination } from './eliminate.js';
import { execute } from './execute.js';
import { addUp, distribution, normalise, scheduleFor, type Engine } from './infer.js';
import { TooLarge, type Resources } from './plan.js';
import { reduce, STRIDE, type Problem } from './reduce.js';
import { fit, HOPELESS, type Schedule } from './schedule.js';

/**
 * Below this much work, a few seconds' worth, the clique tree is used without costing the other
 * way.
 */
const LIGHT = 5e9;

/**
 * The targets' distributions, by node; null if the evidence is impossible.
 *
 * One clique tree usually beats an elimination per node. But it must keep all its messages, and
 * every unobserved leaf ties its parents together, so where it is heavy the other way is costed.
 */
export function* marginals(
  engine: Engine,
  evidence: Evidence,
  targets: readonly number[] = [...engine.network.nodes.keys()],
): Task<Weight[][] | null> {
  const { network } = engine;
  if (targets.length === 1) return yield* byNode(engine, evidence, targets);
  const problem = yield* reduce(network, evidence, targets);
  if (!problem) return null;
  const cheaper = (work: number): Task<boolean> => cheaperByNode(engine, evidence, targets, work);
  const tree = yield* scheduleOrCount(problem, targets, engine, function* (resources) {
    try {
      return yield* treeFor(problem, targets, resources);
    } catch (error) {
      if (
        error instanceof TooLarge &&
        (resources.moves ?? Infinity) === Infinity &&
        (yield* cheaper(suitsBranching(problem) ? 20 * LIGHT : HOPELESS))
      )
        return null;
      throw error;
    }
  });
  if (!tree) return yield* byNode(engine, evidence, targets);
  if ('weight' in tree) {
    const { distributions } = tree;
    return isZero(tree.weight)
      ? null
      : network.nodes.map((_, id) => distributions.get(id)?.map((p) => weight(p)) ?? []);
  }
  const heavy = tree.work > LIGHT && (yield* cheaper(tree.work));
  return yield* heavy ? byNode(engine, evidence, targets) : propagate(tree);
}

function* cheaperByNode(
  engine: Engine,
  evidence: Evidence,
  targets: readonly number[],
  work: number,
): Task<boolean> {
  try {
    // Later nodes tend to have more ancestors, so they show soonest that this way is no cheaper.
    for (let at = targets.length - 1; at >= 0 && work > 0; at--) {
      work -= (yield* scheduleFor(engine, [targets[at]], evidence))?.work ?? 0;
      yield;
    }
  } catch (error) {
    if (error instanceof TooLarge) return false;
    throw error;
  }
  return work > 0;
}

function* byNode(
  engine: Engine,
  evidence: Evidence,
  targets: readonly number[],
): Task<Weight[][] | null> {
  const found = engine.network.nodes.map((): Weight[] => []);
  for (const id of targets) {
    const weights = yield* distribution(engine, [id], evidence);
    if (!weights) return null;
    found[id] = weights;
    yield;
  }
  return found;
}

/** A clique tree, ready to run. */
export interface Tree extends Schedule {
  readonly targets: readonly number[];
  /** The target of each output. */
  readonly open: readonly number[];
}

export function* treeFor(
  problem: Problem,
  targets: readonly number[],
  resources: Resources,
): Task<Tree> {
  const plan = yield* planElimination(problem, [], resources, { passes: 3 });
  const open = yield* planPropagation(plan, targets);
  return { ...(yield* fit(plan, resources.memory)), targets, open };
}

export function* propagate(
  tree: Tree,
  domains = tree.plan.problem.domains,
): Task<Weight[][] | null> {
  const { outputs, problem } = tree.plan;
  const sums: Weight[][] = [];
  for (const id of tree.targets) {
    const certain = domains[id].length === 1 ? domains[id][0] : -1;
    sums[id] = problem.network.domains[id].map((value) => (value === certain ? ONE : ZERO));
  }
  let possible = false;
  yield* execute(
    tree,
    function* (run) {
      possible ||= !isZero(run.constant) && !isZero(run.store.read(outputs[outputs.length - 1], 0));
      for (const [at, id] of tree.open.entries()) {
        yield* addUp(run, outputs[at], [id], sums[id]);
        if (at % STRIDE === STRIDE - 1) yield;
      }
    },
    domains,
  );
  for (const [at, id] of tree.open.entries()) {
    yield* normalise(sums[id]);
    if (at % STRIDE === STRIDE - 1) yield;
  }
  return possible ? sums : null;
}
