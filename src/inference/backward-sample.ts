// Draws cases given evidence, by going back through the products of an elimination.
import { divide, exceeds, isZero, plus, times, toNumber, ZERO } from '../logic/weight.js';
import type { Random } from '../util/random.js';
import type { Task } from '../util/task.js';
import { planElimination } from './eliminate.js';
import { execute, type Run } from './execute.js';
import { DRAWS, placeAmong, type Columns } from './forward-sample.js';
import { offsetsIn, type Factor, type Resources } from './plan.js';
import type { Problem } from './reduce.js';
import { fit, type Schedule } from './schedule.js';
import type { Store } from './store.js';

/**
 * A schedule that sums every node out, and reuses no memory, so that every factor can be read
 * afterwards.
 */
export function* scheduleKeepingAll(problem: Problem, resources: Resources): Task<Schedule> {
  const plan = yield* planElimination(problem, [], resources);
  const { maximised } = plan;
  // `fit` keeps the factors of a maximum, since those too are read again.
  plan.maximised = { ...maximised, factor: 0 };
  const schedule = yield* fit(plan, resources.memory);
  plan.maximised = maximised;
  return schedule;
}

/** Draws the problem's nodes in `count` cases. False if the evidence is impossible. */
export function* drawBackward(
  schedule: Schedule,
  columns: Columns,
  count: number,
  random: Random,
): Task<boolean> {
  let total = ZERO;
  yield* execute(schedule, function* (run) {
    const weight = times(run.constant, run.store.read(schedule.plan.outputs[0], 0));
    if (isZero(weight)) return;
    // A conditioned plan has several runs. Each redraws a case with probability its weight over the
    // total so far, as in reservoir sampling.
    const share = toNumber(divide(weight, (total = plus(total, weight))));
    const cases: number[] = [];
    for (let at = 0; at < count; at++) if (share === 1 || random.next() < share) cases.push(at);
    if (cases.length > 0) yield* drawFromRun(run, columns, cases, random);
  });
  return !isZero(total);
}

function* drawFromRun(
  { store, domains }: Run,
  columns: Columns,
  cases: readonly number[],
  random: Random,
): Task<void> {
  const { plan } = store.schedule;
  // Until the end, a column holds places among the values that its node has left.
  for (const id of plan.problem.nodes) for (const at of cases) columns[id][at] = 0;
  const digits = plan.variables.map((id) => columns[id]);
  for (const factor of plan.factors.toReversed())
    if (factor.left) yield* drawSummed(store, factor, digits, cases, random);
  for (const id of plan.problem.nodes)
    for (const at of cases) columns[id][at] = domains[id][columns[id][at]];
}

/** Draws the variables that one product summed out, given those that it kept. */
function* drawSummed(
  store: Store,
  factor: Factor,
  digits: Columns,
  cases: readonly number[],
  random: Random,
): Task<void> {
  const { sizes } = store.schedule;
  const [left, right] = [factor.left!, factor.right!];
  const summed = [...new Set([...left.scope, ...right.scope])].filter(
    (it) => sizes[it] > 1 && !factor.scope.includes(it),
  );
  if (summed.length === 0) return;
  const cellOf = ({ scope }: Factor, at: number): number => {
    let cell = 0;
    for (let place = scope.length - 1; place >= 0; place--)
      cell = cell * sizes[scope[place]] + digits[scope[place]][at];
    return cell;
  };
  // Cases that agree on what was kept draw from the same terms, so no term is computed twice.
  const groups = new Map<number, number[]>();
  for (const at of cases) {
    const cell = cellOf(factor, at);
    if (!groups.get(cell)?.push(at)) groups.set(cell, [at]);
  }
  const terms = new Terms(store, left, right, summed);
  let work = 0;
  for (const group of groups.values()) {
    const sums = terms.sumsFrom(cellOf(left, group[0]), cellOf(right, group[0]));
    for (const at of group) {
      let term = placeAmong(sums, 0, sums.length, random.next() * sums[sums.length - 1]);
      for (const variable of summed) {
        digits[variable][at] = term % sizes[variable];
        term = Math.floor(term / sizes[variable]);
      }
    }
    if ((work += sums.length + group.length) > DRAWS) work = (yield, 0);
  }
  yield;
}

/** Below this, a sum of doubles may have lost terms to underflow. */
const LEAST_SUM = 1e-250;

/** The terms that are added into one cell of a product. The first summed variable varies fastest. */
class Terms {
  private readonly leftShifts: Int32Array;
  private readonly rightShifts: Int32Array;
  private readonly sums: Float64Array;

  constructor(
    private readonly store: Store,
    private readonly left: Factor,
    private readonly right: Factor,
    summed: readonly number[],
  ) {
    this.leftShifts = offsetsIn(left.scope, summed, store.schedule.sizes);
    this.rightShifts = offsetsIn(right.scope, summed, store.schedule.sizes);
    this.sums = new Float64Array(this.leftShifts.length);
  }

  /** Their running sums, to some scale, for the terms that start at these two cells. */
  sumsFrom(leftCell: number, rightCell: number): Float64Array {
    const { store, left, right, leftShifts, rightShifts, sums } = this;
    const { memory, wide, schedule } = store;
    const a = schedule.offsets[left.id] + leftCell;
    const b = schedule.offsets[right.id] + rightCell;
    let sum = 0;
    for (let term = 0; term < sums.length; term++)
      sums[term] = sum += memory[a + leftShifts[term]] * memory[b + rightShifts[term]];
    if (sum > LEAST_SUM && sum < Infinity && !wide[left.id] && !wide[right.id]) return sums;
    const weights = Array.from(leftShifts, (shift, term) =>
      times(store.read(left, leftCell + shift), store.read(right, rightCell + rightShifts[term])),
    );
    const most = weights.reduce((best, it) => (exceeds(it, best) ? it : best));
    sum = 0;
    weights.forEach((it, term) => (sums[term] = sum += toNumber(divide(it, most))));
    return sums;
  }
}
