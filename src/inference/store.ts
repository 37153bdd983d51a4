// The numbers of one run of a plan, kept from underflow.
import type { Task } from '../util/task.js';
import { exceeds, isZero, plus, times, weight, ZERO, type Weight } from '../logic/weight.js';
import type { Kernel } from './kernel.js';
import { sizeOf, type Factor } from './plan.js';
import type { Schedule } from './schedule.js';

/** Cells scanned between two chances to stop. */
const SCAN = 1 << 18;

/** An upper bound on what a single underflow can lose. */
const UNDERFLOW = 1e-305;

/** The logarithms of the least and the greatest cell that is not zero. */
function logRange(cells: Float64Array, powers?: ArrayLike<number>): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let cell = 0; cell < cells.length; cell++) {
    if (cells[cell] === 0) continue;
    const size = powers ? Math.log10(cells[cell]) + powers[cell] : cells[cell];
    if (size < low) low = size;
    if (size > high) high = size;
  }
  return powers || low === Infinity ? [low, high] : [Math.log10(low), Math.log10(high)];
}

/** Multiplies each cell by a power of ten, and by its own if it has one. */
function scale(cells: Float64Array, power: number, powers?: ArrayLike<number>): void {
  const common = 10 ** power;
  for (let cell = 0; cell < cells.length; cell++) {
    if (cells[cell] !== 0) cells[cell] *= powers ? 10 ** (powers[cell] + power) : common;
  }
}

/**
 * The numbers of a plan's factors. A factor is doubles times one power of ten, with bounds on its
 * non-zero cells that show when a product could underflow. Where no one power suits all its cells,
 * it is wide: each cell has its own.
 */
export class Store {
  readonly scales: number[];
  readonly lows: number[];
  readonly highs: number[];
  readonly wide: (Int32Array | Float64Array | null)[];
  /** For the factors in which cells may have underflowed, the most that any cell can have lost. */
  readonly losses = new Map<number, number>();

  constructor(
    readonly schedule: Schedule,
    readonly memory: Float64Array,
  ) {
    const count = schedule.plan.factors.length;
    this.scales = new Array<number>(count).fill(0);
    this.lows = new Array<number>(count).fill(0.5);
    this.highs = new Array<number>(count).fill(0.5);
    this.wide = new Array<null>(count).fill(null);
  }

  lengthOf(factor: Factor): number {
    return sizeOf(factor.scope, this.schedule.sizes);
  }

  read({ id }: Factor, cell: number): Weight {
    const exponent = this.scales[id] + (this.wide[id]?.[cell] ?? 0);
    return weight(this.memory[this.schedule.offsets[id] + cell], exponent);
  }

  /** Whether the product of two factors is sure to fit in doubles. */
  isSafe(left: Factor, right: Factor): boolean {
    return this.lows[left.id] * this.lows[right.id] > 1e-290 && this.cannotOverflow(left, right);
  }

  cannotOverflow(left: Factor, right: Factor): boolean {
    const { highs, wide } = this;
    return !wide[left.id] && !wide[right.id] && highs[left.id] * highs[right.id] < 1e200;
  }

  /**
   * Records a bound on each cell's error from underflow, where a cell sums `terms` products and is
   * then scaled. The factor counts as unsafe from here on.
   */
  noteLoss({ id, left, right }: Factor, terms: number, scale: number): void {
    const [a, b] = [left!, right!].map((it) => this.losses.get(it.id) ?? 0);
    const each = a * (this.highs[right!.id] + b) + b * this.highs[left!.id] + UNDERFLOW;
    this.losses.set(id, terms * (scale * each + UNDERFLOW));
    this.lows[id] = 0;
  }

  /** Whether the factor's error from underflow is below the last digit of every cell. */
  isExact(factor: Factor): boolean {
    const loss = this.losses.get(factor.id);
    const start = this.schedule.offsets[factor.id];
    return (
      !loss ||
      this.memory.subarray(start, start + this.lengthOf(factor)).every((cell) => cell > 1e17 * loss)
    );
  }

  /** Makes a factor's bounds exact and its largest cell about 1, or leaves it wide. */
  *rescale(factor: Factor): Task<void> {
    const { id } = factor;
    if (this.losses.has(id)) return;
    const start = this.schedule.offsets[id];
    const cells = this.memory.subarray(start, start + this.lengthOf(factor));
    const powers = this.wide[id];
    let [low, high] = [Infinity, -Infinity];
    for (let from = 0; from < cells.length; from += SCAN) {
      if (from > 0) yield;
      const [least, most] = logRange(cells.subarray(from, from + SCAN), powers?.subarray(from));
      [low, high] = [Math.min(low, least), Math.max(high, most)];
    }
    if (low === Infinity) low = high = 0;
    if (high - low > (powers ? 120 : 290) || (!powers && high < -290)) return;
    const shift = Math.round(high);
    for (let from = 0; from < cells.length && (shift !== 0 || powers); from += SCAN) {
      if (from > 0) yield;
      scale(cells.subarray(from, from + SCAN), -shift, powers?.subarray(from));
    }
    this.wide[id] = null;
    this.scales[id] += shift;
    this.lows[id] = 10 ** (low - shift);
    this.highs[id] = 10 ** (high - shift);
  }

  /** Makes a product wide, and gives the slow kernel that fills it without underflow. */
  widen(factor: Factor, maximise: boolean): Kernel {
    const { offsets } = this.schedule;
    const powers = (this.wide[factor.id] = new Int32Array(this.lengthOf(factor)));
    const reader = ({ id }: Factor) => {
      const own = this.wide[id];
      return (cell: number) => weight(this.memory[cell], own ? own[cell - offsets[id]] : 0);
    };
    const [left, right, sofar] = [reader(factor.left!), reader(factor.right!), reader(factor)];
    return (memory, block, out, a, b, fresh) => {
      for (let i = 0; i < block.kept; i++) {
        let total = fresh ? ZERO : sofar(out + i);
        for (let j = 0; j < block.summed; j++) {
          const p = left(a + block.keptLeft[i] + block.summedLeft[j]);
          if (isZero(p)) continue;
          const product = times(p, right(b + block.keptRight[i] + block.summedRight[j]));
          if (!maximise) total = plus(total, product);
          else if (exceeds(product, total)) total = product;
        }
        memory[out + i] = total.mantissa;
        powers[out + i - offsets[factor.id]] = total.exponent;
      }
    };
  }
}
