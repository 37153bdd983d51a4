// The entry to exact inference. Each function goes: reduce, plan (eliminate.ts), fit (schedule.ts),
// execute.
import type { Task } from '../util/task.js';
import { divide, isZero, plus, times, weight, ZERO, type Weight } from '../logic/weight.js';
import { digitsOf, type Evidence, type Network } from '../network/network.js';
import { scheduleOrCount } from './choose.js';
import { planElimination } from './eliminate.js';
import { execute, type Run } from './execute.js';
import type { Factor, Resources } from './plan.js';
import { connectedPart, reduce, STRIDE, type Problem } from './reduce.js';
import { fit, type Schedule } from './schedule.js';

/** A network, with the memory and threads that inference on it may use. */
export interface Engine extends Resources {
  readonly network: Network;
}

/**
 * The probability of the evidence, which is the weight of its completed goal. Any `spent` tables
 * are left out.
 */
export function* weigh(engine: Engine, evidence: Evidence, spent?: Uint8Array): Task<Weight> {
  const { network } = engine;
  const problem = yield* reduce(network, evidence, [], spent);
  if (!problem) return ZERO;
  const schedule = yield* scheduleOrCount(problem, [], engine, (resources) =>
    scheduleOf(problem, [], resources),
  );
  if ('weight' in schedule) return schedule.weight;
  let total = ZERO;
  yield* execute(schedule, ({ store, constant }) => {
    total = plus(total, times(constant, store.read(schedule.plan.outputs[0], 0)));
  });
  return total;
}

function* scheduleOf(
  problem: Problem,
  kept: readonly number[],
  resources: Resources,
): Task<Schedule> {
  return yield* fit(yield* planElimination(problem, kept, resources), resources.memory);
}

/** The schedule for the targets' joint distribution; null if the evidence is plainly impossible. */
export function* scheduleFor(
  engine: Engine,
  targets: readonly number[],
  evidence: Evidence,
): Task<Schedule | null> {
  const problem = yield* reduce(engine.network, evidence, targets);
  return problem && (yield* scheduleOf(connectedPart(problem, targets), targets, engine));
}

/** The targets' joint distribution, the last varying fastest; null if the evidence is impossible. */
export function* distribution(
  engine: Engine,
  targets: readonly number[],
  evidence: Evidence,
): Task<Weight[] | null> {
  const { network } = engine;
  const problem = yield* reduce(network, evidence, targets);
  if (!problem) return null;
  const schedule = yield* scheduleOrCount(problem, targets, engine, (resources) =>
    scheduleOf(connectedPart(problem, targets), targets, resources),
  );
  const sizes = targets.map((id) => network.domains[id].length);
  const rows = sizes.reduce((count, size) => count * size, 1);
  if ('weight' in schedule) {
    if (isZero(schedule.weight)) return null;
    if (targets.length === 1) return schedule.distributions.get(targets[0])!.map((p) => weight(p));
    // Branching gives each target on its own, so a joint table is weighed a row at a time.
    const weights: Weight[] = [];
    while (weights.length < rows) {
      const row = digitsOf(weights.length, sizes).map(
        (value, at) =>
          [targets[at], problem.domains[targets[at]].filter((it) => it === value)] as const,
      );
      weights.push(yield* weigh(engine, new Map([...evidence, ...row])));
    }
    return yield* normalise(weights);
  }
  const sums = new Array<Weight>(rows).fill(ZERO);
  yield* execute(schedule, (run) => addUp(run, schedule.plan.outputs[0], targets, sums));
  return yield* normalise(sums);
}

/**
 * Adds one run's output factor into `sums`, the targets' joint table. The factor has only the
 * values that are still allowed.
 */
export function* addUp(
  run: Run,
  output: Factor,
  targets: readonly number[],
  sums: Weight[],
): Task<void> {
  const { network } = run.store.schedule.plan.problem;
  let rows = [0];
  for (const id of targets) {
    const longer: number[] = [];
    const size = network.domains[id].length;
    for (const row of rows) for (const value of run.domains[id]) longer.push(row * size + value);
    rows = longer;
    if (rows.length > STRIDE) yield;
  }
  for (let cell = 0; cell < rows.length; cell++) {
    sums[rows[cell]] = plus(sums[rows[cell]], run.store.read(output, cell));
    if (cell % STRIDE === STRIDE - 1) yield;
  }
}

/** Divides the sums by their total, in place; null if that is 0. */
export function* normalise(sums: Weight[]): Task<Weight[] | null> {
  const total = sums.reduce(plus);
  if (isZero(total)) return null;
  for (let at = 0; at < sums.length; at++) {
    sums[at] = divide(sums[at], total);
    if (at % STRIDE === STRIDE - 1) yield;
  }
  return sums;
}
