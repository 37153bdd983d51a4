// What grounding gives: atoms, the rules that derive them, and the choices that those rest on.
import { keyOfHash } from '../first-order/sequent-hash.js';
import { summarise } from '../terms/summary.js';
import { Compound, substitute, Var, type Term } from '../terms/term.js';
import type { Rule } from './model.js';

/** One ground instance of a probabilistic clause. At most one of its heads is chosen. */
export interface Toss {
  readonly id: number;
  readonly rule: Rule;
  readonly heads: readonly Term[];
  readonly weights: readonly number[];
  /** The values of the variables that no head shows, as `Y=2`. */
  readonly others: readonly string[];
}

export type Condition =
  | { readonly toss: Toss; readonly head: number }
  | { readonly atom: GroundAtom; readonly holds: boolean };

export interface GroundRule {
  /** Null where the atom only sums others up. */
  readonly rule: Rule | null;
  readonly conditions: readonly Condition[];
}

export interface GroundAtom {
  readonly id: number;
  /** It has variables only if it holds for all their values, or stands for some answer of a goal. */
  readonly term: Term;
  rules: GroundRule[];
  /** It is known to hold in every world. */
  certain: boolean;
}

export function conditionKey(condition: Condition): string {
  return 'toss' in condition
    ? `${condition.toss.id}:${condition.head}`
    : `${condition.holds ? '' : '-'}${condition.atom.id}`;
}

export function atomsIn({ rules }: GroundAtom): GroundAtom[] {
  return rules.flatMap(({ conditions }) =>
    conditions.flatMap((it) => ('atom' in it ? [it.atom] : [])),
  );
}

export const isGround = (term: Term): boolean =>
  term instanceof Compound ? term.ground : !(term instanceof Var);

/** How many of their compounds have variables. Each use copies those, and shares the rest. */
export function openPartsOf(terms: readonly Term[]): number {
  const parts = new Set(terms.filter(isOpenCompound));
  for (const { args } of parts) for (const arg of args) if (isOpenCompound(arg)) parts.add(arg);
  return parts.size;
}

const isOpenCompound = (term: Term): term is Compound => term instanceof Compound && !term.ground;

/** A text that two terms share if they differ only in the names of their variables. */
export function variantKey(term: Term): string {
  const numbers = new Map<Var, Term>();
  const numbered = isGround(term)
    ? term
    : substitute(
        term,
        (it) => numbers.get(it) ?? numbers.set(it, new Compound('', [numbers.size])).get(it)!,
      );
  return keyOfHash(
    summarise(numbered instanceof Compound ? numbered : new Compound('\0', [numbered])),
  );
}

/** A copy whose variables are new, or with `numbered` are numbered like a clause's. */
export function renamed(term: Term, numbered?: Var[]): Term {
  const copies = new Map<Var, Var>();
  return substitute(term, (it) => {
    if (!copies.has(it)) {
      copies.set(it, new Var(it.name, numbered ? copies.size : 1));
      numbered?.push(copies.get(it)!);
    }
    return copies.get(it)!;
  });
}

export function addRule(atom: GroundAtom, rule: Rule | null, conditions: Condition[]): void {
  if (!atom.certain) atom.rules.push({ rule, conditions });
  atom.certain ||= conditions.length === 0;
}
