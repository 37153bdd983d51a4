// What is left of a table once some of its variables have values.
import { scramble } from '../util/scramble.js';
import { cellsAmong, rowsSumToOne } from '../network/network.js';

/**
 * A table with some of its variables fixed. Assignments that leave the same function of the same
 * variables share one.
 */
export interface Residual {
  readonly hash: number;
  /** One of those assignments, encoded as `Residuals.strides` says. */
  readonly state: number;
  /** A bit for the place of each variable that it still depends on. */
  readonly live: number;
  /** Its value, once it depends on no variable; 0 is a conflict. */
  readonly constant: number;
  /** A place and the only value that it allows there, if it has one. */
  readonly forced: readonly [place: number, value: number] | null;
  /** What each further value leaves, once that is known: place 0's values, then place 1's, … */
  readonly next: (Residual | null)[];
}

/** Stands in for a table that has been dropped. */
export const DROPPED: Residual = {
  hash: 0,
  state: 0,
  live: 0,
  constant: 1,
  forced: null,
  next: [],
};

/** A table over the values still allowed, the last variable fastest. Nodes with equal tables share one. */
export class Residuals {
  /** A state has a digit per variable: 0 while it is open, and else one more than its value. */
  private readonly strides: number[] = [];
  /** Whether it sums to 1 over its last variable. */
  readonly normalised: boolean;
  /** With every variable open. */
  readonly whole: Residual;
  private readonly known = new Map<string, Residual>();

  constructor(
    private readonly cells: Float64Array,
    private readonly sizes: readonly number[],
  ) {
    sizes.reduce((stride, size) => (this.strides.push(stride), stride * (size + 1)), 1);
    this.normalised = rowsSumToOne({ weights: cells }, sizes.at(-1) ?? 1, 1e-13);
    this.whole = this.find(0);
  }

  /** What is left when a variable that it depends on gets a value. */
  after({ state }: Residual, place: number, value: number): Residual {
    return this.find(state + (value + 1) * this.strides[place]);
  }

  private find(state: number): Residual {
    const { cells, sizes, strides } = this;
    const steps = sizes.map((_, place) => sizes.slice(place + 1).reduce((a, b) => a * b, 1));
    const digits = sizes.map((size, place) => Math.floor(state / strides[place]) % (size + 1));
    const open = [...sizes.keys()].filter((place) => digits[place] === 0);
    /** The cells in which these places vary, and any other open place has its first value. */
    const cellsOver = (places: readonly number[]): number[] =>
      cellsAmong(
        sizes,
        digits.map((digit, place) =>
          places.includes(place)
            ? [...new Array<number>(sizes[place]).keys()]
            : [Math.max(0, digit - 1)],
        ),
      );
    const valueAt = (cell: number, place: number): number =>
      Math.floor(cell / steps[place]) % sizes[place];
    const all = cellsOver(open);
    const live = open.filter((place) =>
      all.some((cell) => cells[cell] !== cells[cell - valueAt(cell, place) * steps[place]]),
    );
    const possible = all.filter((cell) => cells[cell] !== 0);
    const sole = live.find((place) =>
      possible.every((cell) => valueAt(cell, place) === valueAt(possible[0], place)),
    );
    const key =
      all.length > 4096
        ? String(state)
        : `${live.join()} ${cellsOver(live)
            .map((cell) => cells[cell])
            .join()}`;
    if (!this.known.has(key)) {
      this.known.set(key, {
        hash: scramble(~this.known.size),
        state,
        live: live.reduce((bits, place) => bits | (1 << place), 0),
        constant: cells[all[0]],
        forced: sole === undefined ? null : [sole, valueAt(possible[0], sole)],
        next: new Array<Residual | null>(sizes.reduce((a, b) => a + b, 0)).fill(null),
      });
    }
    return this.known.get(key)!;
  }
}
