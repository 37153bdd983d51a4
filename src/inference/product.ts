// Multiplies two factors and sums variables out, a block at a time.
import { Block, MOST_HELD, type Kernel } from './kernel.js';
import { jointSize, sizeOf, type Factor } from './plan.js';
import type { Schedule } from './schedule.js';

/** A block stops growing at this many cells, so that its offsets stay in the first-level cache. */
const BLOCK = 256;

/** How many rows a held row meets in one block. */
const PARTNERS = 64;
/** A product with less work than this is not worth a choice of method. */
const SMALL = 1500;

/**
 * Which factor `sumWithRowHeld` should copy its rows from; null if that kernel would gain nothing.
 */
export function factorToHold(
  { left, right, scope }: Factor,
  { sizes, plan }: Schedule,
): Factor | null {
  const work = jointSize(left!, right!, sizes);
  if (work < SMALL) return null;
  const row = work / sizeOf(scope, sizes);
  // Per multiplication: reading the row, setting up each sum, and the cells that are not zero.
  const cost = ({ scope, node }: Factor): number => {
    const partners = Math.min(PARTNERS, work / sizeOf(scope, sizes));
    const density = node < 0 ? 1 : plan.problem.network.traits[node].density;
    return (2 + 20 / row) / partners + 1 / row + 0.5 * density;
  };
  const held = cost(left!) <= cost(right!) ? left! : right!;
  return cost(held) < 1 ? held : null;
}

/** Walks over the product of two factors a block at a time, so that it can pause anywhere. */
export class Product {
  readonly block = new Block();
  /** The blocks still to do. */
  remaining = 0;
  /** How many cells are summed into each cell of the result. */
  fanIn = 1;
  private places = 0;
  // An odometer over the variables outside the block: per place, its digit, size and strides.
  private readonly digits = new Int32Array(64);
  private readonly sizes = new Int32Array(64);
  private readonly leftStrides = new Int32Array(64);
  private readonly rightStrides = new Int32Array(64);
  private readonly outStrides = new Int32Array(64);
  private left = 0;
  private right = 0;
  private out = 0;
  /** The sum of the summed variables' digits: at 0, a block of the result is met for the first time. */
  private revisits = 0;

  /**
   * Merges the two sorted scopes, and gives each variable its stride in the left, the right and
   * the result, or 0 where it is absent. For C(y) = Σx A(x, y) B(x) over two values each, x has
   * strides 1, 1, 0 and y has 2, 0, 1. With a `held` factor the blocks suit `sumWithRowHeld`.
   */
  start(factor: Factor, { sizes, offsets }: Schedule, held: Factor | null): void {
    const { block } = this;
    const first = held ?? factor.left!;
    const second = first === factor.left ? factor.right! : factor.left!;
    const a = first.scope;
    const b = second.scope;
    const c = factor.scope;
    block.reset();
    this.left = offsets[first.id];
    this.right = offsets[second.id];
    this.out = offsets[factor.id];
    this.places = this.revisits = 0;
    this.remaining = this.fanIn = 1;
    let strideA = 1;
    let strideB = 1;
    let strideC = 1;
    for (let i = 0, j = 0, k = 0; i < a.length || j < b.length;) {
      const variable = j === b.length || (i < a.length && a[i] <= b[j]) ? a[i] : b[j];
      const size = sizes[variable];
      const left = i < a.length && a[i] === variable ? strideA : 0;
      const right = j < b.length && b[j] === variable ? strideB : 0;
      const out = k < c.length && c[k] === variable ? strideC : 0;
      if (left > 0) i++;
      if (right > 0) j++;
      if (out > 0) k++;
      if (size === 1) continue;
      if (left > 0) strideA *= size;
      if (right > 0) strideB *= size;
      if (out > 0) strideC *= size;
      else this.fanIn *= size;
      let inBlock = block.kept * block.summed < BLOCK;
      if (held) {
        inBlock =
          out > 0
            ? left === 0 && block.kept < PARTNERS
            : block.summed < 32 && block.summed * size <= MOST_HELD;
      }
      if (inBlock) {
        block.extend(size, held && out > 0 ? out : left, right, out > 0);
        continue;
      }
      const place = this.places++;
      this.digits[place] = 0;
      this.sizes[place] = size;
      this.leftStrides[place] = left;
      this.rightStrides[place] = right;
      this.outStrides[place] = out;
      this.remaining *= size;
    }
  }

  /** Does about this many multiplications, and returns how many it did. */
  run(memory: Float64Array, kernel: Kernel, quota: number): number {
    const { block, digits, sizes, leftStrides, rightStrides, outStrides, places } = this;
    const cells = block.kept * block.summed;
    const blocks = Math.min(this.remaining, Math.ceil(quota / cells));
    let left = this.left | 0;
    let right = this.right | 0;
    let out = this.out | 0;
    let { revisits } = this;
    for (let done = 0; done < blocks; done++) {
      kernel(memory, block, out, left, right, revisits === 0);
      for (let place = 0; place < places; place++) {
        const step = digits[place] + 1 < sizes[place] ? 1 : -digits[place];
        digits[place] += step;
        // A plain product could be -0, which would turn the offsets into doubles.
        left += Math.imul(step, leftStrides[place]);
        right += Math.imul(step, rightStrides[place]);
        out += Math.imul(step, outStrides[place]);
        if (outStrides[place] === 0) revisits += step;
        if (step > 0) break;
      }
    }
    this.left = left;
    this.right = right;
    this.out = out;
    this.revisits = revisits;
    this.remaining -= blocks;
    return blocks * cells;
  }
}
