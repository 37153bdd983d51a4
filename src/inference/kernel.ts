// The inner loops of inference.

/** The longest row that `sumWithRowHeld` takes. */
export const MOST_HELD = 256;

/**
 * The inner loops of a product. The leading variables of the two factors make a block, whose
 * cells are reached through tables of offsets; each call fills `kept` consecutive cells.
 */
export class Block {
  kept = 1;
  summed = 1;
  keptLeft = new Int32Array(256);
  keptRight = new Int32Array(256);
  summedLeft = new Int32Array(256);
  summedRight = new Int32Array(256);

  reset(): void {
    this.kept = this.summed = 1;
  }

  /** Adds a variable with its stride in either factor. */
  extend(size: number, left: number, right: number, isKept: boolean): void {
    if (isKept) {
      this.keptLeft = repeat(this.keptLeft, this.kept, size, left);
      this.keptRight = repeat(this.keptRight, this.kept, size, right);
      this.kept *= size;
    } else {
      this.summedLeft = repeat(this.summedLeft, this.summed, size, left);
      this.summedRight = repeat(this.summedRight, this.summed, size, right);
      this.summed *= size;
    }
  }
}

function repeat(
  offsets: Int32Array<ArrayBuffer>,
  length: number,
  times: number,
  stride: number,
): Int32Array<ArrayBuffer> {
  const total = length * times;
  if (total > offsets.length) {
    const larger = new Int32Array(2 * total);
    larger.set(offsets);
    offsets = larger;
  }
  for (let at = length; at < total; at++) offsets[at] = offsets[at - length] + stride;
  return offsets;
}

/** Writes a block at `out` from the factors at `a` and `b`; `fresh` says that it holds nothing yet. */
export type Kernel = (
  m: Float64Array,
  block: Block,
  out: number,
  a: number,
  b: number,
  fresh: boolean,
) => void;

const sumOfOne: Kernel = (m, { kept, keptLeft, keptRight }, out, a, b, fresh) => {
  for (let i = 0; i < kept; i++) {
    const sum = m[a + keptLeft[i]] * m[b + keptRight[i]];
    m[out + i] = fresh ? sum : m[out + i] + sum;
  }
};

const sumOfTwo: Kernel = (m, block, out, a, b, fresh) => {
  const { kept, keptLeft, keptRight } = block;
  const a1 = block.summedLeft[1];
  const b1 = block.summedRight[1];
  for (let i = 0; i < kept; i++) {
    const p = a + keptLeft[i];
    const q = b + keptRight[i];
    const sum = m[p] * m[q] + m[p + a1] * m[q + b1];
    m[out + i] = fresh ? sum : m[out + i] + sum;
  }
};

const sumOfMany: Kernel = (m, block, out, a, b, fresh) => {
  const { kept, keptLeft, keptRight, summed, summedLeft, summedRight } = block;
  let i = 0;
  // Two cells at once share the offsets, and their additions overlap in the processor.
  for (; i + 1 < kept; i += 2) {
    const p = a + keptLeft[i];
    const q = b + keptRight[i];
    const r = a + keptLeft[i + 1];
    const s = b + keptRight[i + 1];
    let first = fresh ? 0 : m[out + i];
    let second = fresh ? 0 : m[out + i + 1];
    for (let j = 0; j < summed; j++) {
      const x = summedLeft[j];
      const y = summedRight[j];
      first += m[p + x] * m[q + y];
      second += m[r + x] * m[s + y];
    }
    m[out + i] = first;
    m[out + i + 1] = second;
  }
  if (i === kept) return;
  const p = a + keptLeft[i];
  const q = b + keptRight[i];
  let sum = fresh ? 0 : m[out + i];
  for (let j = 0; j < summed; j++) sum += m[p + summedLeft[j]] * m[q + summedRight[j]];
  m[out + i] = sum;
};

/** The non-zero cells of the held factor's row, and where each one's partner lies. */
const heldValues = new Float64Array(MOST_HELD);
const heldOffsets = new Int32Array(MOST_HELD);

/**
 * One row of the left factor against many rows of the right. The row is read once and its zeros
 * are skipped. In this block the kept variables are the right factor's alone, so `keptLeft` is free
 * to hold the offsets in the result.
 */
export const sumWithRowHeld: Kernel = (m, block, out, a, b, fresh) => {
  const { kept, keptLeft: keptOut, keptRight, summed, summedLeft, summedRight } = block;
  let count = 0;
  for (let j = 0; j < summed; j++) {
    heldValues[count] = m[a + summedLeft[j]];
    heldOffsets[count] = b + summedRight[j];
    if (heldValues[count] !== 0) count++;
  }
  if (count === 0 && !fresh) return;
  let i = 0;
  for (; i + 3 < kept; i += 4) {
    const p = keptRight[i];
    const q = keptRight[i + 1];
    const r = keptRight[i + 2];
    const s = keptRight[i + 3];
    let first = fresh ? 0 : m[out + keptOut[i]];
    let second = fresh ? 0 : m[out + keptOut[i + 1]];
    let third = fresh ? 0 : m[out + keptOut[i + 2]];
    let fourth = fresh ? 0 : m[out + keptOut[i + 3]];
    for (let j = 0; j < count; j++) {
      const value = heldValues[j];
      const at = heldOffsets[j];
      first += value * m[(at + p) | 0];
      second += value * m[(at + q) | 0];
      third += value * m[(at + r) | 0];
      fourth += value * m[(at + s) | 0];
    }
    m[out + keptOut[i]] = first;
    m[out + keptOut[i + 1]] = second;
    m[out + keptOut[i + 2]] = third;
    m[out + keptOut[i + 3]] = fourth;
  }
  for (; i < kept; i++) {
    const p = keptRight[i];
    let sum = fresh ? 0 : m[out + keptOut[i]];
    for (let j = 0; j < count; j++) sum += heldValues[j] * m[(heldOffsets[j] + p) | 0];
    m[out + keptOut[i]] = sum;
  }
};

const maximum: Kernel = (m, block, out, a, b, fresh) => {
  const { kept, keptLeft, keptRight, summed, summedLeft, summedRight } = block;
  for (let i = 0; i < kept; i++) {
    const p = a + keptLeft[i];
    const q = b + keptRight[i];
    let best = fresh ? 0 : m[out + i];
    for (let j = 0; j < summed; j++) {
      const product = m[p + summedLeft[j]] * m[q + summedRight[j]];
      if (product > best) best = product;
    }
    m[out + i] = best;
  }
};

export function kernelFor({ summed }: Block, maximise: boolean): Kernel {
  if (maximise) return maximum;
  return summed === 1 ? sumOfOne : summed === 2 ? sumOfTwo : sumOfMany;
}
