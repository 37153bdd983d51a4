// The explanation graph: the answers of tabled calls, each with the ways in which it was derived.
// ProbLog makes a network of it. PRISM and `total` sum it, as a derivation at a time would, but sharing the work.
import type { Term } from '../terms/term.js';

/**
 * What a derivation rests on: outcome number `head` of the weighted choice `toss`, or another
 * answer.
 */
export type Condition<C, R> =
  | { readonly toss: C; readonly head: number }
  | { readonly atom: GroundAtom<C, R>; readonly holds: boolean };

/** One way to derive an answer, by a clause `R`. */
export interface GroundRule<C, R> {
  /** Null if no clause is recorded, as for an atom that only collects a goal's answers. */
  readonly rule: R | null;
  readonly conditions: readonly Condition<C, R>[];
}

export interface GroundAtom<C, R> {
  readonly id: number;
  /** It has variables only if it holds for all their values, or stands for some answer of a goal. */
  readonly term: Term;
  rules: GroundRule<C, R>[];
  /** In ProbLog: it is known to hold in every world. */
  certain: boolean;
}

export function atomsIn<C, R>({ rules }: GroundAtom<C, R>): GroundAtom<C, R>[] {
  const atoms = [];
  for (const { conditions } of rules)
    for (const it of conditions) if ('atom' in it) atoms.push(it.atom);
  return atoms;
}
