// Fits a plan into the memory allowed.
import type { Task } from '../util/task.js';
import { packed } from '../network/packed.js';
import { jointSize, sizeOf, TooLarge, type Plan } from './plan.js';
import { STRIDE } from './reduce.js';

/** Where each factor of a plan will lie in one block of memory, and what running it costs. */
export interface Schedule {
  readonly plan: Plan;
  /** The variables that are conditioned on. The plan runs once per combination of their values. */
  readonly conditioned: readonly number[];
  /** Per variable, its size within one run. */
  readonly sizes: readonly number[];
  readonly offsets: readonly number[];
  /** The cells of memory needed. */
  readonly cells: number;
  /** Of those, the cells that conditioning could save. */
  readonly reducible: number;
  /** The multiplications in all the runs. */
  readonly work: number;
}

/** A plan with more multiplications than this, about twenty minutes' worth, is refused. */
export const HOPELESS = 2e12;
/** What setting up one product costs, in multiplications. */
const OVERHEAD = 200;
/**
 * Factors up to this many cells take less memory than their own bookkeeping, and are not counted.
 */
const NEGLIGIBLE = 8;
/** The share of the budget that factors may take; the rest is left to the process itself. */
const SHARE = 0.7;
/** WebAssembly has 4 GB. */
const MOST_CELLS = 5e8;
/** The system takes about as long to supply a cell of fresh memory as this many multiplications do. */
const FRESH = 20;
/** What going over one factor again costs, beside the products that WebAssembly does. */
const RERUN = 3000;
/** With fewer cells than this, there is little to save. */
const MODEST = 2e6;

/**
 * Fits a plan into a memory budget by cutset conditioning: the plan is run for each value of some
 * variables, and the results are added, as `bra` does. That is also done where it repeats so little
 * work that the memory saved is worth more.
 */
export function* fit(plan: Plan, bytes: number): Task<Schedule> {
  const budget = Math.min(MOST_CELLS, (bytes * SHARE) / 8);
  const whole = yield* layOut(plan, [], budget);
  let schedule = whole;
  const timeOf = ({ work, cells, conditioned }: Schedule): number =>
    work + FRESH * cells + RERUN * plan.factors.length * sizeOf(conditioned, plan.sizes);
  for (;;) {
    if (schedule.work > HOPELESS) throw new TooLarge(schedule.work, 8 * whole.cells);
    const fits = schedule.reducible <= budget;
    if (fits && schedule.reducible < MODEST) return schedule;
    yield;
    const cut = bestCut(schedule);
    const next = cut === null ? null : yield* layOut(plan, [...schedule.conditioned, cut], budget);
    if (fits && (!next || timeOf(next) >= timeOf(schedule))) return schedule;
    if (!next) throw new TooLarge(schedule.work, 8 * whole.cells);
    schedule = next;
  }
}

/** The variable whose conditioning shrinks the largest factors most, for the work that it repeats. */
function bestCut({ plan, sizes }: Schedule): number | null {
  // The runs of a maximum are compared, not added, so no summed variable can be split among them.
  const first = plan.maximised.variable === Infinity ? 0 : plan.maximised.variable;
  const gains = sizes.map(() => 0);
  /** Per variable, the work of the products that have it, which is shared out and not repeated. */
  const shared = sizes.map(() => 0);
  let total = 0;
  for (const { scope, left, right } of plan.factors) {
    total += OVERHEAD;
    if (!left || !right) continue;
    const [size, work] = [sizeOf(scope, sizes), jointSize(left, right, sizes)];
    total += work;
    if (work <= NEGLIGIBLE) continue;
    for (const variable of left.scope) shared[variable] += work;
    for (const variable of right.scope)
      if (!left.scope.includes(variable)) shared[variable] += work;
    const gain = size > NEGLIGIBLE ? size ** 1.5 : 0;
    for (const variable of scope) gains[variable] += gain * (1 - 1 / sizes[variable]);
  }
  const worth = gains.map((gain, variable) =>
    variable < first
      ? 0
      : gain / Math.log(1.2 + ((sizes[variable] - 1) * (total - shared[variable])) / total),
  );
  const cut = worth.reduce((best, it, variable) => (it > worth[best] ? variable : best), 0);
  return worth[cut] > 0 ? cut : null;
}

function* layOut(
  plan: Plan,
  conditioned: number[],

  budget: number,
): Task<Schedule> {
  const { factors } = plan;
  const sizes = plan.sizes.slice();
  for (const variable of conditioned) sizes[variable] = 1;
  const lengths = packed(factors, (factor) => sizeOf(factor.scope, sizes));
  const offsets = lengths.slice();
  let small = 0;
  let large = 0;
  let work = 0;
  for (const { id, left, right } of factors) {
    work += OVERHEAD + (left && right ? jointSize(left, right, sizes) : lengths[id]);
    offsets[id] = small + large;
    if (left && lengths[id] > NEGLIGIBLE) large += lengths[id];
    else small += lengths[id];
    if (id % STRIDE === STRIDE - 1) yield;
  }
  work *= sizeOf(conditioned, plan.sizes);
  // Reusing memory is worth planning once the factors outgrow the processor's cache.
  if (large > Math.min(budget, 100_000)) large = reuse(plan, lengths, offsets, small);
  return { plan, conditioned, sizes, offsets, cells: small + large, reducible: large, work };
}

/**
 * Allocates factors first-fit, reusing the memory of those no longer needed. Returns the cells
 * taken past `base`.
 */
function reuse(
  { factors, outputs, maximised }: Plan,
  lengths: number[],
  offsets: number[],
  base: number,
): number {
  const lastUse = packed(factors, () => 0);
  for (const { id, left, right } of factors) {
    // What a maximum was taken from is read again, to find where it lies.
    if (left && right) lastUse[left.id] = lastUse[right.id] = id < maximised.factor ? id : Infinity;
  }
  for (const { id } of outputs) lastUse[id] = Infinity;
  const holes = [{ start: base, end: Infinity }];
  const release = (id: number): void => {
    const [start, end] = [offsets[id], offsets[id] + lengths[id]];
    const at = holes.findIndex((hole) => hole.start >= end);
    if (holes[at].start === end) holes[at].start = start;
    else holes.splice(at, 0, { start, end });
    if (at > 0 && holes[at - 1].end === start) holes[at - 1].end = holes.splice(at, 1)[0].end;
  };
  let small = 0;
  let top = base;
  for (const { id, left, right } of factors) {
    if (!left || lengths[id] <= NEGLIGIBLE) {
      offsets[id] = small;
      small += lengths[id];
    } else {
      const at = holes.findIndex(({ start, end }) => end - start >= lengths[id]);
      offsets[id] = holes[at].start;
      top = Math.max(top, (holes[at].start += lengths[id]));
      if (holes[at].start === holes[at].end) holes.splice(at, 1);
    }
    // Past 2^53 the arithmetic on holes is inexact, and no budget is that large.
    if (top > 2 ** 52) return top;
    if (left && lastUse[left.id] === id && offsets[left.id] >= base) release(left.id);
    if (right && lastUse[right.id] === id && offsets[right.id] >= base) release(right.id);
  }
  return top - base;
}
