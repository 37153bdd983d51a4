// Draws nodes from their own tables, parents first: ancestral sampling, and rejection.
import { toNumber } from '../logic/weight.js';
import { weightIn, type Network } from '../network/network.js';
import type { Random } from '../util/random.js';
import type { Task } from '../util/task.js';

/** Some cases. Per node that is drawn, its value in each. */
export type Columns = readonly Int32Array[];

/** Draws between two chances to stop. */
export const DRAWS = 50_000;

/** A node's table with each row as running sums, in which a random number is looked up. */
export class RunningSums {
  private readonly sums: Float64Array;
  private readonly width: number;
  private readonly parents: readonly number[];
  private readonly sizes: readonly number[];

  /** Only the `allowed` values count, and the heaviest row is scaled to 1. */
  constructor(
    network: Network,
    readonly node: number,
    allowed: readonly number[],
  ) {
    const { cells, values, parents } = network.nodes[node];
    const width = (this.width = values.length);
    const sums = (this.sums = new Float64Array(cells.weights.length));
    this.parents = parents;
    this.sizes = parents.map((parent) => network.domains[parent].length);
    let most = 0;
    for (let row = 0; row < sums.length; row += width) {
      for (const value of allowed)
        sums[row + value] = cells.exponents
          ? toNumber(weightIn(cells, row + value))
          : cells.weights[row + value];
      for (let cell = row + 1; cell < row + width; cell++) sums[cell] += sums[cell - 1];
      most = Math.max(most, sums[row + width - 1]);
    }
    for (let cell = 0; most > 0 && cell < sums.length; cell++) sums[cell] /= most;
  }

  /** Draws the node in the first `count` cases. Its rows must sum to 1. */
  fill(columns: Columns, count: number, random: Random): void {
    const { sums, width, parents, sizes } = this;
    // The column first holds each case's row.
    const own = columns[this.node].fill(0);
    for (let place = 0; place < parents.length; place++) {
      const [column, size] = [columns[parents[place]], sizes[place]];
      for (let at = 0; at < count; at++) own[at] = Math.imul(own[at], size) + column[at];
    }
    for (let at = 0; at < count; at++) {
      const row = own[at] * width;
      own[at] = placeAmong(sums, row, width, random.next() * sums[row + width - 1]);
    }
  }

  /**
   * Draws the node in one case. Returns false, to reject the case, with probability 1 minus the
   * row's sum.
   */
  attempt(columns: Columns, at: number, random: Random): boolean {
    const { sums, width, parents, sizes } = this;
    let row = 0;
    for (let place = 0; place < parents.length; place++)
      row = row * sizes[place] + columns[parents[place]][at];
    const point = random.next();
    columns[this.node][at] = placeAmong(sums, row * width, width, point);
    return point < sums[row * width + width - 1];
  }
}

/** Which of `count` running sums, from `start` on, is the first to exceed `point`; or else the last. */
export function placeAmong(
  sums: Float64Array,
  start: number,
  count: number,
  point: number,
): number {
  let low = 0;
  let high = count - 1;
  while (high - low > 8) {
    const middle = (low + high) >> 1;
    if (sums[start + middle] > point) high = middle;
    else low = middle + 1;
  }
  // Counting avoids a branch, which the processor could not predict on random data.
  let place = low;
  for (let at = low; at < high; at++) place += +(sums[start + at] <= point);
  return place;
}

/** Draws cases again until `count` meet the evidence, or `mostDraws` nodes have been drawn in all. */
export function* reject(
  tables: readonly RunningSums[],
  columns: Columns,
  count: number,
  random: Random,
  mostDraws = Infinity,
): Task<{ kept: number; tries: number; draws: number }> {
  let [kept, tries, draws] = [0, 0, 0];
  for (let pause = DRAWS; kept < count && draws < mostDraws; tries++) {
    let place = 0;
    while (place < tables.length && tables[place].attempt(columns, kept, random)) place++;
    if (place === tables.length) kept++;
    draws += place + 1;
    if (draws > pause) pause = (yield, draws + DRAWS);
  }
  return { kept, tries, draws };
}
