// The names by which variables are shown.
import type { Var } from './term.js';

/** A variable's name in the source. The reader calls each `_` by its place, as in `_0`. */
export const writtenName = ({ name }: Var): string => (/^_\d+$/.test(name) ? '_' : name);

/** A, B, … Z, A1, B1, … */
export function letterFor(number: number | bigint): string {
  const round = BigInt(number) / 26n;
  return String.fromCharCode(65 + Number(BigInt(number) % 26n)) + (round > 0n ? round : '');
}

/** Distinct names for one screen. A second `X` becomes `X2`, and the unnamed are `_1`, `_2`, … */
export class ScreenNames {
  protected readonly given = new Map<Var | string, string>();
  private readonly taken = new Set<string>();

  constructor(
    private readonly isNamed: (variable: Var) => boolean,
    /** Variables with the same key get the same name. */
    private readonly keyOf: (variable: Var) => Var | string = (it) => it,
  ) {}

  /** Keeps a name from the others, and gives it to this variable unless that has one. */
  reserve(name: string, variable: Var | null): void {
    this.taken.add(name);
    if (variable && !this.given.has(this.keyOf(variable)))
      this.given.set(this.keyOf(variable), name);
  }

  readonly nameOf = (variable: Var): string => {
    if (!this.given.has(this.keyOf(variable))) {
      const stem = this.isNamed(variable) ? variable.name : '_';
      let name = stem === '_' ? '_1' : stem;
      for (let count = 2; this.taken.has(name); count++) name = `${stem}${count}`;
      this.reserve(name, variable);
    }
    return this.given.get(this.keyOf(variable))!;
  };
}
