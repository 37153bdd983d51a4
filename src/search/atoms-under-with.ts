// Counts the atoms inside a goal's `&` formulas, which `bra` may yet add to the goal.
import { isAtom, optionsOf, soleFormula, type Goal, type With } from '../logic/goal.js';
import type { Numbering } from './numbering.js';

/**
 * A chain `A & B & …` with more options than this gets running totals. Otherwise each `bra` along
 * it would count the rest again, in quadratic time.
 */
const SHORT = 32;

/** A long chain from option number `place` on. */
interface Suffix {
  readonly place: number;
  /**
   * Per atom, the options that have it, last first, each with the copies in that option and all
   * later ones.
   */
  readonly totals: ReadonlyMap<number, readonly (readonly [place: number, copies: number])[]>;
}

export class AtomsUnderWith {
  private readonly counted: Float64Array;
  private readonly suffixes = new Map<With, Suffix>();
  /** The long chains that are in the goal, with their copies. */
  private readonly open = new Map<Suffix, number>();

  constructor(private readonly atoms: Numbering['atoms']) {
    this.counted = new Float64Array(atoms.size);
  }

  of(atom: number): number {
    let sum = this.counted[atom];
    if (this.open.size > 0)
      for (const [suffix, copies] of this.open) sum += copies * copiesFrom(suffix, atom);
    return sum;
  }

  /** Takes in the `&` of a goal when `sign` is 1, and takes them out when it is -1. */
  change(goal: Goal, sign: number): void {
    for (const { item, copies } of goal) {
      if (isAtom(item)) continue;
      const options = this.suffixes.has(item) ? [] : optionsOf(item);
      if (options.length > SHORT) this.index(item, options);
      const suffix = this.suffixes.get(item);
      if (!suffix)
        for (const option of options)
          this.visit(option, sign * copies, (atom, count) => (this.counted[atom] += count));
      else if (
        this.open.set(suffix, (this.open.get(suffix) ?? 0) + sign * copies).get(suffix) === 0
      )
        this.open.delete(suffix);
    }
  }

  private visit(goal: Goal, times: number, meet: (atom: number, copies: number) => void): void {
    for (const { item, copies } of goal) {
      if (!isAtom(item))
        for (const option of optionsOf(item)) this.visit(option, times * copies, meet);
      else if (this.atoms.has(item)) meet(this.atoms.get(item)!, times * copies);
    }
  }

  private index(chain: With, options: readonly Goal[]): void {
    const totals = new Map<number, [number, number][]>();
    for (let place = options.length - 1; place >= 0; place--) {
      this.visit(options[place], 1, (atom, copies) => {
        const own = totals.get(atom) ?? totals.set(atom, []).get(atom)!;
        own.push([place, copies + (own.at(-1)?.[1] ?? 0)]);
      });
    }
    for (
      let place = 0, link = chain;
      place < options.length - 1;
      place++, link = soleFormula(link.right) as With
    )
      if (!this.suffixes.has(link)) this.suffixes.set(link, { place, totals });
  }
}

function copiesFrom({ place, totals }: Suffix, atom: number): number {
  const own = totals.get(atom) ?? [];
  let [low, high] = [0, own.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (own[middle][0] >= place) low = middle + 1;
    else high = middle;
  }
  return low > 0 ? own[low - 1][1] : 0;
}
