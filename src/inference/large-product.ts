// Multiplies large factors in WebAssembly, cut into blocks that any thread can do on its own.
import type { Task } from '../util/task.js';
import type { WorkerPool } from '../parallel/worker-pool.js';
import * as at from '../parallel/layout.js';
import type { Factor } from './plan.js';
import type { Store } from './store.js';

/** A variable's size, and its strides in bytes: in the left factor, the right and the result. 0 is absent. */
type Axis = [size: number, left: number, right: number, out: number];

/** The multiplications in a block, in a chunk, and at most in one block before a chance to stop. */
const BLOCK = 8192;
const CHUNK = 32_768;
const LONGEST = 2_000_000;
/** A result is made in at least about this many blocks, for threads to share. */
const SHARES = 16;

const sizeOfAll = (axes: readonly Axis[]): number => axes.reduce((size, axis) => size * axis[0], 1);

function axesOf({ schedule: { sizes } }: Store, factors: readonly Factor[]): Axis[] {
  const axes = new Map<number, Axis>();
  factors.forEach(({ scope }, side) => {
    let stride = 8;
    for (const variable of scope) {
      if (sizes[variable] === 1) continue;
      if (!axes.has(variable)) axes.set(variable, [sizes[variable], 0, 0, 0]);
      axes.get(variable)![side + 1] = stride;
      stride *= sizes[variable];
    }
  });
  return [...axes].sort((a, b) => a[0] - b[0]).map(([, axis]) => axis);
}

/** Takes the first axes out of a list, until they span this many cells. Those are the nearest in memory. */
function take(axes: Axis[], cells: number, most = at.MOST_ENTRIES): Axis[] {
  const taken: Axis[] = [];
  for (let place = 0, size = 1; place < axes.length && size < cells;) {
    if (size * axes[place][0] > most) place++;
    else size *= (taken[taken.length] = axes.splice(place, 1)[0])[0];
  }
  return taken;
}

/** A table of offsets, with an entry for each combination of some axes' values. */
class Offsets {
  length = 1;

  constructor(
    private readonly integers: Int32Array,
    private readonly table: number,
  ) {
    integers.fill(0, table >> 2, (table >> 2) + 8)[table >> 2] = 1;
  }

  over(axes: readonly Axis[]): this {
    const { integers } = this;
    const first = (this.table + at.ENTRY) >> 2;
    for (const [size, left, right, out] of axes) {
      const back = 4 * this.length;
      for (let entry = first + back; entry < first + back * size; entry += 4) {
        integers[entry + 1] = integers[entry + 1 - back] + left;
        integers[entry + 2] = integers[entry + 2 - back] + right;
        integers[entry + 3] = integers[entry + 3 - back] + out;
      }
      integers[this.table >> 2] = this.length *= size;
    }
    return this;
  }

  /**
   * Pads the table to a multiple of `tile` by repeating its last entry, whose cell is then just
   * computed again.
   */
  padded(tile: number): this {
    for (; this.length % tile !== 0; this.integers[this.table >> 2] = ++this.length) {
      const last = (this.table >> 2) + 4 * this.length;
      this.integers.copyWithin(last + 4, last, last + 4);
    }
    return this;
  }
}

/** Writes the tables for one block, and the odometers that lead from block to block. Returns the work in one. */
function describe(
  { integers }: WorkerPool,
  axes: readonly Axis[],
  maximise: boolean,
): { work: number; blocks: number; passes: number } {
  const summed = axes.filter((axis) => axis[3] === 0);
  const kept = axes.filter((axis) => axis[3] > 0);
  const sums = new Offsets(integers, at.SUMS).over(take(summed, 64));
  const [rows, columns] = [new Offsets(integers, at.ROWS), new Offsets(integers, at.COLUMNS)];
  const cells = Math.max(4, Math.min(BLOCK / sums.length, 1024, sizeOfAll(kept) / SHARES));
  const [own, other] = [2, 1].map((side) => kept.filter((axis) => axis[side] === 0));
  const tiled = !maximise && sums.length > 1 && other.length > 0 && sizeOfAll(own) >= 3;
  const first = tiled
    ? [take(own, 4, at.MOST_ENTRIES >> 1), take(other, Math.min(16, Math.max(2, cells / 4)))]
    : [[], []];
  const rest = kept.filter((axis) => !first[0].includes(axis) && !first[1].includes(axis));
  // The four rows of a tile must share their cells of the right factor, so those come first.
  if (tiled) rows.over(first[0]).padded(4);
  if (first[1].length > 0) columns.over(first[1]).padded(2);
  rows
    .over(take(rest, cells / rows.length / columns.length, at.MOST_ENTRIES / rows.length))
    .padded(4);
  integers.set(rest.flat(), (at.OUTER_KEPT + at.ENTRY) >> 2);
  integers.set(summed.flat(), (at.OUTER_SUMMED + at.ENTRY) >> 2);
  return {
    work: rows.length * columns.length * sums.length,
    blocks: sizeOfAll(rest),
    passes: sizeOfAll(summed),
  };
}

/** Computes a product that cannot overflow, with exact bounds on its cells, or on what they have lost. */
export function* multiplyLarge(
  pool: WorkerPool,
  store: Store,
  factor: Factor,
  maximise: boolean,
): Task<void> {
  const { integers, doubles } = pool;
  const { id } = factor;
  const [left, right] = [factor.left!, factor.right!].sort(
    (a, b) => store.lengthOf(b) - store.lengthOf(a),
  );
  const axes = axesOf(store, [left, right, factor]);
  const length = store.lengthOf(factor);
  // A small result has too few cells to share among threads, so each cell's sum is split into
  // parts.
  let parts = 1;
  for (const axis of axes.toReversed()) {
    const total = length * parts * axis[0];
    if (axis[3] > 0 || total > Math.min(at.MOST_PARTS, 32 * SHARES) || 64 * total > sizeOfAll(axes))
      continue;
    axis[3] = 8 * length * parts;
    parts *= axis[0];
  }
  const [a, b, out] = [left, right, factor].map(
    (it) => at.HEAP + 8 * store.schedule.offsets[it.id],
  );
  const { work, blocks, passes } = describe(pool, axes, maximise);
  // The largest cell is brought back towards 1 on the way, which spares a pass over the result.
  const safe = store.isSafe(left, right);
  const magnitude = Math.round(Math.log10(store.highs[left.id] * store.highs[right.id]));
  const shift = Math.max(-290, safe ? Math.min(0, magnitude) : magnitude);
  integers.set([0, a, b, parts > 1 ? at.PARTS : out], at.ORIGIN >> 2);
  doubles[at.SCALE >> 3] = 10 ** -shift;
  doubles.set([Infinity, 0], at.LOW >> 3);
  const together = Math.min(passes, Math.ceil(LONGEST / work));
  const perChunk = Math.ceil(CHUNK / (work * together));
  for (let pass = 0; pass < passes; pass += together) {
    integers.set(
      [+maximise, blocks, perChunk, pass, Math.min(passes, pass + together)],
      at.MAXIMISE >> 2,
    );
    yield* pool.run(at.PRODUCT, Math.ceil(blocks / perChunk));
  }
  for (let cell = 0; parts > 1 && cell < length; cell++) {
    let total = 0;
    for (let part = 0; part < parts; part++) {
      const value = doubles[(at.PARTS >> 3) + part * length + cell];
      total = maximise ? Math.max(total, value) : total + value;
    }
    doubles[out / 8 + cell] = total;
  }
  const allZero = doubles[at.HIGH >> 3] === 0;
  store.scales[id] = store.scales[left.id] + store.scales[right.id] + shift;
  store.lows[id] = allZero ? 1 : doubles[at.LOW >> 3];
  store.highs[id] = allZero ? 1 : doubles[at.HIGH >> 3] * parts;
  if (!safe) store.noteLoss(factor, sizeOfAll(axes) / length, 10 ** -shift);
}
