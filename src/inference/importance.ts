// Importance sampling, with mini-bucket elimination as the proposal distribution.
import type { Random } from '../util/random.js';
import type { LogTable, MiniBuckets } from './mini-bucket.js';
import { Tally } from './tally.js';

/** What is to be estimated: some probabilities, which are called rows. */
export interface Wanted {
  /** The nodes that the rows are about. */
  readonly targets: readonly number[];
  readonly rows: number;
  /** The rows that hold in a world. */
  rowsIn(valueOf: (node: number) => number): readonly number[];
}

export class ImportanceSampler {
  readonly tally: Tally;
  /** The cells that it has read, which stands for its time. */
  work = 0;
  /** Per variable, its value's place among those left to it. */
  private readonly values: Int32Array;
  /** Per variable, the random number that picks its value. All of a sample's worlds share these. */
  private readonly chances: Float64Array;
  private readonly isSummed: Uint8Array;
  /** Per value of the variable in hand: the logarithm of its own tables, and its odds of being drawn. */
  private readonly own: Float64Array;
  private readonly odds: Float64Array;
  private readonly valueOf: (node: number) => number;
  private worlds: { logWeight: number; rows: readonly number[] }[] = [];

  /**
   * The `summed` nodes are enumerated and not drawn (Rao-Blackwellisation), so a sample has a world
   * for each of their values.
   */
  constructor(
    readonly buckets: MiniBuckets,
    private readonly wanted: Wanted,
    summed: readonly number[],
    private readonly random: Random,
  ) {
    const { variables, sizes, problem } = buckets.ordered;
    const numbers = new Map(variables.map((id, at) => [id, at]));
    const widest = sizes.reduce((most, size) => Math.max(most, size), 1);
    this.tally = new Tally(wanted.rows);
    this.values = new Int32Array(sizes.length);
    this.chances = new Float64Array(sizes.length);
    this.isSummed = Uint8Array.from(variables, (id) => +summed.includes(id));
    this.own = new Float64Array(widest);
    this.odds = new Float64Array(widest);
    this.valueOf = (id) => problem.domains[id][numbers.has(id) ? this.values[numbers.get(id)!] : 0];
  }

  /** Adds one sample to the tally. */
  draw(): void {
    const { chances, random } = this;
    for (let at = 0; at < chances.length; at++) chances[at] = (random.bits() + 0.5) / 2 ** 32;
    this.work += 50 + chances.length;
    this.worlds = [];
    this.extend(chances.length - 1, 0);
    const top = this.worlds.reduce((most, it) => Math.max(most, it.logWeight), -Infinity);
    const sum = this.worlds.reduce((total, it) => total + Math.exp(it.logWeight - top), 0);
    const shares = new Map<number, number>();
    for (const { logWeight, rows } of this.worlds) {
      const share = Math.exp(logWeight - top) / sum;
      for (const row of rows) shares.set(row, (shares.get(row) ?? 0) + share);
    }
    this.tally.add(top + Math.log(sum), shares);
  }

  /** Gives values to the variables from this one down. A dead end adds no world. */
  private extend(first: number, logWeight: number): void {
    const { values, chances, own, odds } = this;
    const { messages, ordered } = this.buckets;
    const { sizes, tables } = ordered;
    // The chances of the values drawn are multiplied up, to save on logarithms.
    let drawn = 1;
    for (let variable = first; variable >= 0; variable--) {
      const size = sizes[variable];
      for (let value = 0; value < size; value++) own[value] = 0;
      this.addRows(tables[variable], size, own);
      for (let value = 0; value < size; value++) odds[value] = own[value];
      this.addRows(messages[variable], size, odds);
      if (this.isSummed[variable]) return this.branch(variable, logWeight - Math.log(drawn));
      const total = exponentiate(odds, size);
      if (total === 0) return;
      let value = 0;
      for (let left = chances[variable] * total; (left -= odds[value]) > 0;) value++;
      values[variable] = value;
      logWeight += own[value];
      drawn *= odds[value] / total;
      if (drawn < 1e-200) [logWeight, drawn] = [logWeight - Math.log(drawn), 1];
    }
    const rows = this.wanted.rowsIn(this.valueOf);
    this.worlds.push({ logWeight: logWeight - Math.log(drawn), rows });
  }

  private branch(variable: number, logWeight: number): void {
    const size = this.buckets.ordered.sizes[variable];
    const [own, odds] = [this.own.slice(0, size), this.odds.slice(0, size)];
    for (let value = 0; value < size; value++) {
      if (odds[value] === -Infinity) continue;
      this.values[variable] = value;
      this.extend(variable - 1, logWeight + own[value]);
    }
  }

  /** Adds each table's row for the values that its other variables have. */
  private addRows(tables: readonly LogTable[], size: number, sums: Float64Array): void {
    const { values } = this;
    const { sizes } = this.buckets.ordered;
    for (let at = 0; at < tables.length; at++) {
      const { scope, logs } = tables[at];
      let row = 0;
      for (let place = scope.length - 1; place > 0; place--)
        row = row * sizes[scope[place]] + values[scope[place]];
      for (let value = 0; value < size; value++) sums[value] += logs[row * size + value];
      this.work += scope.length + size;
    }
  }
}

/** Turns logarithms into numbers in the same ratios, and returns their sum. */
function exponentiate(logs: Float64Array, size: number): number {
  let top = -Infinity;
  for (let at = 0; at < size; at++) if (logs[at] > top) top = logs[at];
  if (top === -Infinity) return 0;
  let sum = 0;
  for (let at = 0; at < size; at++)
    sum += logs[at] = logs[at] === top ? 1 : logs[at] === -Infinity ? 0 : Math.exp(logs[at] - top);
  return sum;
}
