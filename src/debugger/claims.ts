// The tree that `blame` asks about, in any language. Each node claims something of one call: that
// an answer is right, or that none is missing.
import type { Span } from '../syntax/diagnostic.js';
import type { Term, Var } from '../terms/term.js';
import type { Task } from '../util/task.js';

/** A clause, as `blame` names it. */
export interface Suspect {
  readonly args: readonly Term[];
  /** Shared by clauses that differ only in the names of their variables. */
  readonly key: string;
  /** An asserted clause has no place. */
  readonly at: Span | undefined;
  readonly hasCut: boolean;
  readonly text: () => string;
}

/** That a call has this `answer`, or that these are `all` of its answers. */
export interface Claim {
  readonly kind: 'answer' | 'all';
  /** `name/arity`. */
  readonly predicate: string;
  /** Copies of the goal: as it was called, and as it was answered. */
  call(): Term;
  answers(): readonly Term[];
  argumentsOf(goal: Term): readonly Term[];
  /** The claims that this one rests on. */
  premises(): readonly Claim[];
  /** Works out the premises, where that is put off until the claim is known to be wrong. */
  expand?(): Task<void>;
  /** The clauses of its predicate, and the place among them of the one that gave the answer, or -1. */
  clauses(): { readonly all: readonly Suspect[]; readonly used: number };
}

/** The claims that a query's answer, or its failure, rests on. */
export interface Claims {
  readonly premises: readonly Claim[];
  /** If the query is one call, the claim that is the same as its outcome. */
  readonly whole: Claim | undefined;
  show(term: Term, nameOf: Namer): string;
}

export type Namer = (variable: Var) => string;

/** A program that is taken to be right. */
export interface Model {
  defines(predicate: string): boolean;
  /** Whether it has a clause with this key for the predicate of a goal. */
  has(goal: Term, key: string): boolean;
  /** The first answer that is wanted. `none` if there is none, and `unknown` after an error or too many steps. */
  find(
    goal: Term,
    isWanted: (answer: Term) => boolean,
  ): Task<{ answer: Term } | 'none' | 'unknown'>;
}
