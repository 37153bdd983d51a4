// The most probable explanation, and marginal MAP.
import type { Task } from '../util/task.js';
import { exceeds, plus, times, ZERO, type Weight } from '../logic/weight.js';
import type { Evidence } from '../network/network.js';
import { planElimination } from './eliminate.js';
import { execute, type Run } from './execute.js';
import type { Engine } from './infer.js';
import type { Factor } from './plan.js';
import { reduce } from './reduce.js';
import { fit } from './schedule.js';

interface World {
  /** Per node, its value. */
  readonly values: readonly number[];
  readonly weight: Weight;
}

/**
 * The likeliest values of some nodes that agree with the evidence, by max-product; null if there
 * are none. Any other node is summed out, and its value in the result means nothing.
 */
export function* mostProbable(
  engine: Engine,
  evidence: Evidence,
  targets: readonly number[] = [...engine.network.nodes.keys()],
): Task<World | null> {
  const problem = yield* reduce(engine.network, evidence, targets);
  if (!problem) return null;
  const plan = yield* planElimination(problem, targets, engine, { maximise: true });
  let best = null as World | null;
  let total = ZERO;
  yield* execute(yield* fit(plan, engine.memory), function* (run) {
    const weight = times(run.constant, run.store.read(plan.outputs[0], 0));
    // If every target has only one value left, nothing is maximised, and the runs are added up.
    const whole = plan.maximised.factor === Infinity ? (total = plus(total, weight)) : weight;
    if (exceeds(whole, best?.weight ?? ZERO))
      best = { weight: whole, values: yield* traceBack(run) };
  });
  return best;
}

/** Goes back through the products, choosing for each the values that gave its maximum. */
function* traceBack({ store, domains }: Run): Task<number[]> {
  const { plan, sizes } = store.schedule;
  const digits = sizes.map(() => 0);
  const read = (factor: Factor): Weight =>
    store.read(
      factor,
      factor.scope.reduceRight((cell, variable) => cell * sizes[variable] + digits[variable], 0),
    );
  let steps = 0;
  for (const { scope, left, right } of plan.factors.slice(plan.maximised.factor).reverse()) {
    if (!left || !right) continue;
    const free = [...new Set([...left.scope, ...right.scope])].filter((it) => !scope.includes(it));
    let [most, chosen] = [ZERO, free.map(() => 0)];
    for (let more = free.length > 0; more;) {
      const product = times(read(left), read(right));
      if (exceeds(product, most)) [most, chosen] = [product, free.map((it) => digits[it])];
      more = free.some((it) => (digits[it] = (digits[it] + 1) % sizes[it]) > 0);
      if (++steps % 4096 === 0) yield;
    }
    free.forEach((variable, at) => (digits[variable] = chosen[at]));
  }
  const values = domains.map((domain) => domain[0]);
  plan.variables.forEach((id, variable) => (values[id] = domains[id][digits[variable]]));
  return values;
}
