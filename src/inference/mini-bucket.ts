// Mini-bucket elimination, which limits the size of a bucket. Its messages are the proposal for
// importance.ts.
import type { Task } from '../util/task.js';
import type { Cells } from '../network/network.js';
import { offsetsIn, sizeOf } from './plan.js';
import { STRIDE, type Problem } from './reduce.js';

/** Logarithms over some variables, which are in ascending order. The first varies fastest. */
export interface LogTable {
  readonly scope: readonly number[];
  logs: Float64Array;
}

/** Some tables that are multiplied, and the message that is left when their first variable goes. */
interface MiniBucket {
  scope: readonly number[];
  readonly tables: LogTable[];
  readonly message: { scope: readonly number[]; logs: Float64Array };
}

/** A problem whose variables are numbered in the order of their elimination. */
export interface Ordered {
  readonly problem: Problem;
  /** Per variable, its node and how many values it has left. */
  readonly variables: readonly number[];
  readonly sizes: readonly number[];
  /** Per variable, the nodes' tables whose first variable it is. */
  readonly tables: readonly (readonly LogTable[])[];
}

const UNFILLED = new Float64Array(0);

export function* inOrder(problem: Problem, variables: readonly number[]): Task<Ordered> {
  const { network, nodes, domains } = problem;
  const numbers = new Map(variables.map((id, at) => [id, at]));
  const sizes = variables.map((id) => domains[id].length);
  const tables = variables.map((): LogTable[] => []);
  for (const id of nodes) {
    const { parents, cells } = network.nodes[id];
    const family = [...parents, id];
    const open = family.filter((it) => numbers.has(it)).map((it) => numbers.get(it)!);
    if (open.length === 0) continue;
    const scope = open.sort(ascending);
    // Per cell of the new table, its place in the node's.
    const places = new Int32Array(sizeOf(scope, sizes));
    places[0] = network.cellOf(id, (it) => domains[it][0]);
    let length = 1;
    for (const variable of scope) {
      const member = variables[variable];
      const values = domains[member];
      const stride = network.cellOf(id, (it) => +(it === member));
      for (let at = 1; at < values.length; at++) {
        const step = stride * (values[at] - values[0]);
        for (let cell = 0; cell < length; cell++) places[at * length + cell] = places[cell] + step;
      }
      length *= values.length;
    }
    const table = { scope, logs: logsOf(cells, places) };
    tables[scope[0]].push(table);
    yield;
  }
  return { problem, variables, sizes, tables };
}

function logsOf({ weights, exponents }: Cells, places: Int32Array): Float64Array {
  const logs = new Float64Array(places.length);
  for (let at = 0; at < places.length; at++)
    logs[at] = Math.log(weights[places[at]]) + (exponents ? Math.LN10 * exponents[places[at]] : 0);
  return logs;
}

const ascending = (a: number, b: number): number => a - b;

/** The buckets of an elimination. Making them is cheap, and tells what `fill` would cost. */
export class MiniBuckets {
  /** Per variable, the messages that reach its bucket. */
  readonly messages: LogTable[][];
  /** Whether no bucket had to be split, so that the messages are exact. */
  isWhole = true;
  private readonly parts: MiniBucket[][] = [];

  /** No product has more than `most` cells, unless one table has. With 0 there are no messages. */
  constructor(
    readonly ordered: Ordered,
    private readonly most: number,
  ) {
    this.messages = ordered.sizes.map(() => []);
    this.isWhole = most > 0;
  }

  /**
   * Splits each bucket into mini-buckets. Returns false if filling them would pass the limit; the
   * object is then of no use.
   */
  *split(limit: { work: number; cells: number }): Task<boolean> {
    const { sizes, tables } = this.ordered;
    let [work, kept, largest] = [0, 0, 0];
    for (let variable = 0; variable < sizes.length && this.most > 0; variable++) {
      const [own, received] = [tables[variable], this.messages[variable]];
      // A node with nothing observed below it says nothing about its parents.
      if (received.length === 0 && own.length === 1 && sumsToOne(own[0], sizes[variable])) continue;
      const parts = partition([...own, ...received], sizes, this.most);
      let cells = 0;
      for (const { scope, message } of parts) {
        message.scope = scope.slice(1);
        if (scope.length > 1) this.messages[scope[1]].push(message);
        cells += sizeOf(scope, sizes);
      }
      this.parts.push(parts);
      work += cells * (parts.length > 1 ? 2 : 1);
      kept += cells / sizes[variable];
      largest = Math.max(largest, cells);
      this.isWhole &&= parts.length === 1;
      if (work > limit.work || kept + largest > limit.cells) return false;
      if (variable % 64 === 63) yield;
    }
    return true;
  }

  /**
   * Computes the messages. If `weighted`, the n parts of a bucket are first made to agree on its
   * variable, and each then sends (Σ tableⁿ)^(1/n): see Liu and Ihler, "Bounding the partition
   * function using Hölder's inequality", 2011. Returns false if it finds that every world weighs 0.
   */
  *fill(weighted: boolean): Task<boolean> {
    const { sizes } = this.ordered;
    for (const parts of this.parts) {
      const size = sizes[parts[0].scope[0]];
      const power = weighted ? parts.length : 1;
      const products: Float64Array[] = [];
      for (const { scope, tables } of parts) {
        const product = { scope, logs: new Float64Array(sizeOf(scope, sizes)) };
        for (const table of tables) yield* addInto(product, table, sizes);
        products.push(product.logs);
      }
      if (power > 1) yield* matchMarginals(products, size);
      for (const [at, { message }] of parts.entries()) {
        const logs = (message.logs = new Float64Array(products[at].length / size));
        for (let from = 0; from < logs.length; from += STRIDE) {
          sumRows(products[at], size, power, logs, from);
          yield;
        }
        if (logs.every((it) => it === -Infinity)) return false;
      }
    }
    return true;
  }
}

function sumsToOne({ logs }: LogTable, size: number): boolean {
  for (let start = 0; start < logs.length; start += size)
    if (!(Math.abs(powerSum(logs, start, start + size, 1, 1)) < 1e-13)) return false;
  return true;
}

/** Puts each table, the largest first, in the first part that has room for it. */
function partition(tables: LogTable[], sizes: readonly number[], most: number): MiniBucket[] {
  const parts: MiniBucket[] = [];
  for (const table of tables.sort((a, b) => sizeOf(b.scope, sizes) - sizeOf(a.scope, sizes))) {
    const missing = ({ scope }: MiniBucket): number[] =>
      table.scope.filter((it) => !scope.includes(it));
    const part = parts.find((it) => {
      const growth = sizeOf(missing(it), sizes);
      return growth === 1 || growth * sizeOf(it.scope, sizes) <= most;
    });
    if (part) {
      part.scope = [...part.scope, ...missing(part)].sort(ascending);
      part.tables.push(table);
    } else
      parts.push({ scope: table.scope, tables: [table], message: { scope: [], logs: UNFILLED } });
  }
  return parts;
}

/** Multiplies a table into one that has all of its variables. */
function* addInto(whole: LogTable, part: LogTable, sizes: readonly number[]): Task<void> {
  const half = (whole.scope.length + 1) >> 1;
  const inner = offsetsIn(part.scope, whole.scope.slice(0, half), sizes);
  const outer = offsetsIn(part.scope, whole.scope.slice(half), sizes);
  for (let block = 0; block < outer.length; block++) {
    addBlock(whole.logs, block * inner.length, part.logs, outer[block], inner);
    if (block % 64 === 63) yield;
  }
}

function addBlock(
  to: Float64Array,
  start: number,
  from: Float64Array,
  base: number,
  offsets: Int32Array,
): void {
  for (let at = 0; at < offsets.length; at++) to[start + at] += from[base + offsets[at]];
}

/** (Σ cell^power)^(1/power) over every `step`th cell, in logarithms. */
function powerSum(
  logs: Float64Array,
  start: number,
  end: number,
  step: number,
  power: number,
): number {
  let top = -Infinity;
  for (let cell = start; cell < end; cell += step) if (logs[cell] > top) top = logs[cell];
  if (top === -Infinity) return top;
  let sum = 0;
  for (let cell = start; cell < end; cell += step) {
    const gap = power * (logs[cell] - top);
    if (gap > -40) sum += gap === 0 ? 1 : Math.exp(gap);
  }
  return sum === 1 ? top : top + Math.log(sum) / power;
}

function sumRows(
  logs: Float64Array,
  size: number,
  power: number,
  sums: Float64Array,
  from: number,
): void {
  for (let row = from; row < Math.min(sums.length, from + STRIDE); row++)
    sums[row] = powerSum(logs, row * size, (row + 1) * size, 1, power);
}

/** Moves weight between the products, so that they agree on their first variable. Together they stay the same. */
function* matchMarginals(products: readonly Float64Array[], size: number): Task<void> {
  for (let value = 0; value < size; value++) {
    const own = products.map((logs) => powerSum(logs, value, logs.length, size, products.length));
    const mean = own.reduce((sum, it) => sum + it) / own.length;
    products.forEach((logs, at) => {
      const shift = mean === -Infinity ? mean : mean - own[at];
      for (let cell = value; cell < logs.length; cell += size) logs[cell] += shift;
    });
    yield;
  }
}
