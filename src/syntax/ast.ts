// What the parser takes and gives: token lists, statements and questions.
import type { Method } from '../logic/method.js';
import type { Compound, Term, Var } from '../terms/term.js';
import type { Weight } from '../logic/weight.js';
import type { Source, Span } from './diagnostic.js';
import type { Token } from './lexer.js';
import type { Variables } from './variables.js';

export interface Name extends Span {
  /** Without its quotes, and in Unicode's composed form. */
  readonly text: string;
  /** Without its quotes, but otherwise as typed: what a file is called. */
  readonly raw: string;
  readonly form: 'bare' | 'quoted' | 'path' | 'term';
  /** A compound or a variable, which the text then spells. */
  readonly term?: Term;
}

/** A query or a command, not yet told apart. */
export type Question = Span &
  (
    | { readonly kind: 'atom'; readonly name: Name; readonly value: Name | null }
    | { readonly kind: 'guard'; readonly test: Compound }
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
  /** In a block, where each method starts. */
  readonly offsets?: number[];
  /** A method on its own. */
  readonly lone: boolean;
  readonly reusable?: boolean;
  /** The name of the bundled library that it was included from. */
  readonly library?: string;
  /** Set by `learn`, whose table takes the place of the one with its name and heads. */
  readonly learned?: boolean;
}

export interface NodeStatement extends Span {
  readonly kind: 'node';
  readonly name: string;
  readonly values: readonly Name[] | null;
  readonly parents: readonly Name[];
  readonly rows: Row[];
  /** The term that its name spells, if that is a compound. */
  readonly term?: Term;
  /** For a family, the goal after `for`, with the variables of the whole heading. */
  readonly family?: { readonly goal: Question; readonly variables: readonly Var[] };
  /** Set by `:- helpers(…).` */
  readonly helper?: boolean;
}

export interface QuestionStatement extends Span {
  readonly kind: 'directive' | 'query';
  /**
   * Null if it cannot be parsed until the program is loaded, which decides whether a `name(…)` in
   * it is a command.
   */
  readonly question: Question | null;
  readonly tokenList: TokenList;
  /** As written, from after `?-` to the full stop. */
  readonly text: string;
}

export type Statement = TableStatement | NodeStatement | QuestionStatement;

/** The tokens of one clause, row or query. */
export interface TokenList {
  readonly source: Source;
  readonly tokens: readonly Token[];
  /** Set once its terms have been read. */
  readonly variables?: Variables;
  /** Tokens that stand for formulas already read. */
  readonly folded?: ReadonlyMap<Token, readonly Question[]>;
}
