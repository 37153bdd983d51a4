import type { Question } from './ast.js';
import type { Source } from './diagnostic.js';
import type { Token } from './lexer.js';

/** The tokens of one clause, row or query. */
export interface Unit {
  readonly source: Source;
  readonly tokens: readonly Token[];
  /** Tokens that stand for formulas already read. */
  readonly folded?: ReadonlyMap<Token, readonly Question[]>;
}
