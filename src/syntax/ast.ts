// What the parser gives: statements and questions.
import type { Method } from '../logic/method.js';
import type { Weight } from '../logic/weight.js';
import type { Span } from './diagnostic.js';

export interface Name extends Span {
  /** Without its quotes, and in Unicode's composed form. */
  readonly text: string;
  /** Without its quotes, but otherwise as typed: what a file is called. */
  readonly raw: string;
  readonly form: 'bare' | 'quoted' | 'path';
}

/** A query or a command, not yet told apart. */
export type Question = Span &
  (
    | { readonly kind: 'atom'; readonly name: Name; readonly value: Name | null }
    | { readonly kind: 'copies'; readonly of: Question; readonly count: number }
    | { readonly kind: 'and' | 'with' | 'list'; readonly parts: readonly Question[] }
    | { readonly kind: 'given'; readonly goal: Question; readonly evidence: Question }
    | { readonly kind: 'call'; readonly name: Name; readonly argument: Question }
  );

export interface Row extends Span {
  /** The parents' values; a bare `_` is any value. */
  readonly labels: readonly Name[];
  readonly weights: readonly Weight[];
  /** Whether a count that is off could be due to numbers like `0,5`. */
  readonly decimalComma: boolean;
}

export interface TableStatement extends Span {
  readonly kind: 'table';
  readonly name: string;
  readonly methods: Method[];
  /** A method on its own. */
  readonly lone: boolean;
}

export interface NodeStatement extends Span {
  readonly kind: 'node';
  readonly name: string;
  readonly values: readonly Name[] | null;
  readonly parents: readonly Name[];
  readonly rows: Row[];
  /** Set by `:- helpers(…).` */
  readonly helper?: boolean;
}

export interface QuestionStatement extends Span {
  readonly kind: 'directive' | 'query';
  readonly question: Question;
  /** As written, from after `?-` to the full stop. */
  readonly text: string;
}

export type Statement = TableStatement | NodeStatement | QuestionStatement;
