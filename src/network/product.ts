import { Block, type Kernel } from './kernel.js';
import type { Factor } from './plan.js';

/** A block stops growing at this many cells, so that its offsets stay in the first-level cache. */
const BLOCK = 256;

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

  start(factor: Factor, sizes: readonly number[], offsets: readonly number[]): void {
    const { block } = this;
    const a = factor.left!.scope;
    const b = factor.right!.scope;
    const c = factor.scope;
    block.reset();
    this.left = offsets[factor.left!.id];
    this.right = offsets[factor.right!.id];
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
      if (block.kept * block.summed < BLOCK) {
        block.extend(size, left, right, out > 0);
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
    let { left, right, out, revisits } = this;
    for (let done = 0; done < blocks; done++) {
      kernel(memory, block, out, left, right, revisits === 0);
      for (let place = 0; place < places; place++) {
        const step = digits[place] + 1 < sizes[place] ? 1 : -digits[place];
        digits[place] += step;
        left += step * leftStrides[place];
        right += step * rightStrides[place];
        out += step * outStrides[place];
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
