// What differs between the syntaxes of terms, and probLO's own choices.
import { numberOf, type Numeric, type Term } from '../terms/term.js';
import { PLO_NOTATION, type Notation } from '../terms/write.js';
import { counted } from '../text/words.js';
import { QUOTED, termRules, type Rules } from './lexer.js';
import { LIMITS } from './limits.js';
import { unquoted } from './read-name.js';

/** What a dialect throws if a token spells nothing. The reader adds where it stands. */
export class BadToken extends Error {}

/** How terms are read. It is a `Notation` too, so the same value says how they are written. */
export interface Dialect extends Notation {
  readonly rules: Rules;
  /** The value of a `number` token. */
  readonly number: (text: string) => Numeric;
  /** The name that a `quoted` token spells. */
  readonly unquote: (text: string) => string;
  /** The term for a `text` token, if the rules do not take "text" for a quoted name. */
  readonly text?: (text: string) => Term;
  /** How deeply brackets and operators may nest, and the error for going past that. */
  readonly nesting?: { readonly limit: number; readonly message: string };
  /** Whether `f (a)` is `f(a)`. */
  readonly spacedArguments?: boolean;
  /** Whether a symbol is a name anywhere, as in `+(1, 2)`, or only as a whole argument: `f(+)`. */
  readonly symbolsAreNames?: boolean;
  /** Whether `f(a :- b ; c)` needs no further brackets. Such operators all group to the right. */
  readonly looseArguments?: boolean;
  /** Whether `tag{…}`, which is a dict in SWI-Prolog, is read as `{…}`. */
  readonly dropsTags?: boolean;
  /**
   * Whether `-2 ** 2` is `-(2 ** 2)`. Even so, `-2` and `- 2` on their own are negative numbers.
   */
  readonly minusIsOperator?: boolean;
  /** Whether `{a}` is a term. */
  readonly braces?: boolean;
  /** Another name for the functor of lists. */
  readonly cons?: string;
}

export const PLO: Dialect = {
  ...PLO_NOTATION,
  rules: termRules((letter) => ({
    number: new RegExp(String.raw`[0-9]+(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?(?!${letter})`, 'u'),
    quoted: QUOTED.map((match) => ({ match })),
    symbol:
      /=:=|=\\=|\\==|==|=<|>=|\\=|<<|>>|\*\*|\/\/|\/\\|\\\/|:(?!-)|<(?!=)|[-+*/^>=]|\\(?!\+)/u,
    foreign: /\\\+|<=|!=|:-/u,
  })),
  number: numberOf,
  unquote: unquoted,
  nesting: {
    // The reader counts brackets too, and they have a limit of their own.
    limit: LIMITS.operators + LIMITS.nesting,
    message: `operators are nested past the limit of ${counted(LIMITS.operators, 'level')}`,
  },
  spacedArguments: true,
};
