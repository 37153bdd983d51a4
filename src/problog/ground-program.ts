// What grounding gives: an explanation graph whose choices are the instances of probabilistic clauses.
import type * as graph from '../explanation/graph.js';
import type { Span } from '../syntax/diagnostic.js';
import { isGround } from '../terms/summary.js';
import { Compound, type Term, type Var } from '../terms/term.js';
import type { Parameter, Tunable } from './tunable.js';

/** A clause as it was written. */
export interface Rule extends Span {
  readonly variables: readonly Var[];
  /** Several only in an annotated disjunction. */
  readonly heads: readonly Term[];
  /** One for each head, if the clause is probabilistic. */
  readonly weights: readonly Term[] | null;
  /** Set if some weight is a `t(…)`. `weights` then has its start. */
  readonly tunable?: Tunable;
  readonly body: Term;
  readonly inLibrary: boolean;
  /** Its weights were written as `?`. */
  readonly isDecision?: boolean;
}

/**
 * A random choice: one ground instance of a probabilistic clause. At most one of its heads is
 * chosen.
 */
export interface Toss {
  readonly id: number;
  readonly rule: Rule;
  readonly heads: readonly Term[];
  readonly weights: readonly number[];
  /** The values of the variables that no head shows, as `Y=2`. */
  readonly others: readonly string[];
  /** Set if its rule is tunable. */
  readonly parameter?: Parameter;
}

export type Condition = graph.Condition<Toss, Rule>;
export type GroundRule = graph.GroundRule<Toss, Rule>;
export type GroundAtom = graph.GroundAtom<Toss, Rule>;

export function conditionKey(condition: Condition): string {
  return 'toss' in condition
    ? `${condition.toss.id}:${condition.head}`
    : `${condition.holds ? '' : '-'}${condition.atom.id}`;
}

/** How many of their compounds have variables. Each use copies those, and shares the rest. */
export function openPartsOf(terms: readonly Term[]): number {
  const parts = new Set(terms.filter(isOpenCompound));
  for (const { args } of parts) for (const arg of args) if (isOpenCompound(arg)) parts.add(arg);
  return parts.size;
}

const isOpenCompound = (term: Term): term is Compound =>
  term instanceof Compound && !isGround(term);

export function addRule(atom: GroundAtom, rule: Rule | null, conditions: Condition[]): void {
  if (!atom.certain) atom.rules.push({ rule, conditions });
  atom.certain ||= conditions.length === 0;
}

/** In a cycle, an atom can be used before it is known to be certain. */
export function settleCertainty(atoms: readonly GroundAtom[]): void {
  const isSure = (it: Condition): boolean => 'atom' in it && it.holds && it.atom.certain;
  for (let changed = atoms.some(({ certain }) => certain); changed;) {
    changed = false;
    for (const atom of atoms) {
      if (!atom.certain && atom.rules.some(({ conditions }) => conditions.every(isSure)))
        changed = atom.certain = true;
    }
  }
}
