import { spellName } from '../terms/atom.js';
import { digitsOf } from '../network/network.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { counted } from '../text/words.js';
import { rowName, type Draft, type Family } from './draft.js';
import type { Scanner } from './scanner.js';

/** A table that is given a row at a time, as in BIF and DSC. */
export class Rows {
  readonly weights: Float64Array;
  /** Per row, where it was given; 0 if it was not. */
  readonly given: Int32Array;
  /** Rows for several cases, where a null is any value. They cover what no exact row does. */
  private readonly general: { digits: readonly (number | null)[]; row: number[]; at: Span }[] = [];
  private readonly width: number;

  constructor(
    private readonly draft: Draft,
    private readonly family: Family,
  ) {
    this.width = family.node.values.length;
    this.weights = new Float64Array(family.size);
    this.given = new Int32Array(family.size / this.width);
  }

  get areIncomplete(): boolean {
    return this.general.length === 0 && this.given.includes(0);
  }

  numbers(scanner: Scanner, count: number, at: Span): number[] {
    const found = scanner.numbers();
    scanner.expect(';');
    this.draft.expectCount(this.family, found.length, count, at);
    return found;
  }

  /** Reads the row for these values of the parents, or with null the default row. */
  read(scanner: Scanner, given: readonly (number | null)[] | null, at: Span): void {
    const { node, parents, sizes } = this.family;
    const digits = given ?? parents.map(() => null);
    if (digits.length !== parents.length)
      refuse(
        `${spellName(node.name)} has ${counted(parents.length, 'parent')}, and this row names ${digits.length}`,
        at,
      );
    if (given && !given.includes(null)) {
      const row = digits.reduce<number>((sum, digit, place) => sum * sizes[place] + digit!, 0);
      this.claim(row, at);
      this.weights.set(this.numbers(scanner, this.width, at), row * this.width);
      return;
    }
    if (this.general.some((it) => it.digits.join() === digits.join()))
      refuse(`${spellName(node.name)} has two default rows`, at);
    this.general.push({ digits, row: this.numbers(scanner, this.width, at), at });
  }

  setAll(weights: Float64Array, at: Span): void {
    this.weights.set(weights);
    this.given.forEach((_, row) => this.claim(row, at));
  }

  /** Of the general rows, the one that names most values wins, and among equals the last. */
  finish(): void {
    const { family, given, weights } = this;
    const { node, parents, sizes, at } = family;
    const named = ({ digits }: Rows['general'][number]): number =>
      digits.filter((it) => it !== null).length;
    const general = this.general.toSorted((a, b) => named(a) - named(b));
    for (let row = given.indexOf(0); row >= 0; row = given.indexOf(0, row + 1)) {
      const values = digitsOf(row, sizes.slice(0, -1));
      const match =
        general.findLast(({ digits }) =>
          digits.every((digit, place) => digit === null || digit === values[place]),
        ) ?? refuse(`${spellName(node.name)} has no row${rowName(parents, row)}`, at);
      weights.set(match.row, row * this.width);
      given[row] = match.at.offset;
    }
    this.draft.define(family, weights, (row) => ({ source: at.source, offset: given[row] }));
  }

  private claim(row: number, at: Span): void {
    const { node, parents } = this.family;
    if (this.given[row]) refuse(`${spellName(node.name)} has two rows${rowName(parents, row)}`, at);
    this.given[row] = at.offset;
  }
}
