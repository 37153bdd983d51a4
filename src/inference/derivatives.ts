// The derivative of a problem's weight by every cell of its tables, from one pass back over the elimination.
// A cell times its derivative, over the weight, is the expected count that learning needs.
import {
  divide,
  isZero,
  plus,
  times,
  toNumber,
  weight,
  ZERO,
  type Weight,
} from '../logic/weight.js';
import type { Task } from '../util/task.js';
import { passBack } from './clique-tree.js';
import { planElimination } from './eliminate.js';
import { execute, type Run } from './execute.js';
import { sizeOf, type Factor, type Resources } from './plan.js';
import { STRIDE, type Problem } from './reduce.js';
import { fit, type Schedule } from './schedule.js';

/** Ready to run. The plan's last output is the weight. */
export interface Differentiation extends Schedule {
  /** The factor of each table that is wanted, with the message back to it. */
  readonly messages: readonly (readonly [table: Factor, message: Factor])[];
  readonly isWanted: (node: number) => boolean;
}

export interface Derivatives {
  readonly weight: Weight;
  /** Per node of the problem that is wanted, laid out as its cells: the derivative of the weight's logarithm. */
  readonly slopes: ReadonlyMap<number, Float64Array>;
}

export function* planDerivatives(
  problem: Problem,
  resources: Resources,
  isWanted: (node: number) => boolean = () => true,
): Task<Differentiation> {
  const plan = yield* planElimination(problem, [], resources, { passes: 3 });
  const [root] = plan.outputs;
  const wanted = Uint8Array.from(plan.factors, ({ node }) => +(node >= 0 && isWanted(node)));
  const messages: [Factor, Factor][] = [];
  yield* passBack(plan, wanted, (to, message) => to.node >= 0 && messages.push([to, message]));
  plan.outputs = [...new Set(messages.map(([, message]) => message)), root];
  return { ...(yield* fit(plan, resources.memory)), messages, isWanted };
}

/**
 * Null if the weight is 0. A value that `reduce` has ruled out counts as absent, so a cell that is 0 has
 * its true derivative only in a problem whose domains were not narrowed.
 */
export function* derivativesOf(
  schedule: Differentiation,
  domains = schedule.plan.problem.domains,
): Task<Derivatives | null> {
  const { plan, messages, conditioned, isWanted } = schedule;
  const { nodes } = plan.problem.network;
  const weightOf = ({ store, constant }: Run): Weight =>
    times(constant, store.read(plan.outputs.at(-1)!, 0));
  let weight = ZERO;
  // With several runs, each one's share is known only once all have been added up.
  if (conditioned.length > 0)
    yield* execute(schedule, (run) => void (weight = plus(weight, weightOf(run))), domains);
  const slopes = new Map<number, Float64Array>();
  const slopesOf = (id: number): Float64Array =>
    slopes.get(id) ?? slopes.set(id, new Float64Array(nodes[id].cells.weights.length)).get(id)!;
  yield* execute(
    schedule,
    function* (run) {
      if (conditioned.length === 0) weight = weightOf(run);
      if (isZero(weight)) return;
      const unit = divide(run.constant, weight);
      for (const [at, [table, message]] of messages.entries()) {
        addMessage(run, table, message, unit, slopesOf(table.node));
        if (at % (STRIDE >> 4) === 0) yield;
      }
      const share = toNumber(divide(weightOf(run), weight));
      for (const id of plan.constants.filter(isWanted)) {
        const cell = plan.problem.network.cellOf(id, (member) => run.domains[member][0]);
        slopesOf(id)[cell] += share / nodes[id].cells.weights[cell];
      }
    },
    domains,
  );
  return isZero(weight) ? null : { weight, slopes };
}

/** Spreads a message over the cells of its node's table that the run allows. */
function addMessage(
  { store, domains }: Run,
  table: Factor,
  message: Factor,
  unit: Weight,
  slopes: Float64Array,
): void {
  const { plan, sizes } = store.schedule;
  const { network } = plan.problem;
  const values = new Float64Array(sizeOf(message.scope, sizes));
  // Mostly one double scales every cell, which is far faster than making a weight of each.
  const scale = toNumber(times(unit, weight(1, store.scales[message.id])));
  const isPlain = !store.wide[message.id] && scale > 1e-290 && scale < 1e290;
  const offset = store.schedule.offsets[message.id];
  for (let at = 0; at < values.length; at++)
    values[at] = isPlain
      ? scale * store.memory[offset + at]
      : toNumber(times(unit, store.read(message, at)));
  // Per cell of the factor: its place in the table, and in the message.
  const [cells, places] = [[network.cellOf(table.node, (member) => domains[member][0])], [0]];
  let step = 1;
  for (const variable of table.scope) {
    const member = plan.variables[variable];
    const stride = network.strideOf(table.node, member);
    const [domain, length, varies] = [
      domains[member],
      cells.length,
      message.scope.includes(variable),
    ];
    for (let digit = 1; digit < domain.length; digit++)
      for (let at = 0; at < length; at++) {
        cells.push(cells[at] + (domain[digit] - domain[0]) * stride);
        places.push(places[at] + (varies ? digit * step : 0));
      }
    if (varies) step *= domain.length;
  }
  for (let at = 0; at < cells.length; at++) slopes[cells[at]] += values[places[at]];
}
