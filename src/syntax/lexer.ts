// Text as tokens, by moo.
import moo from 'moo';
import { LETTER, NUMBER, wordOf } from '../terms/atom.js';
import type { Term } from '../terms/term.js';

export type TokenType =
  | 'name'
  | 'number'
  /** A file name without quotes, such as `nets/asia.bif`. */
  | 'path'
  | 'sign'
  | 'comment'
  | 'space'
  /** Keywords. The parser marks them, and only where a declaration starts. */
  | 'table'
  | 'node'
  /** The keyword `for`. */
  | 'family'
  /** `markTerms` makes one token of each compound and guard, and a `flaw` follows a bad one. */
  | 'compound'
  | 'guard'
  /** A Prolog goal with its braces. If they are never closed, it stops short of the full stop. */
  | 'braces'
  | 'flaw'
  | 'variable'
  /** These are found only in terms. `end` is a full stop, and `foreign` another language's sign. */
  | 'quoted'
  | 'text'
  | 'symbol'
  | 'end'
  | 'foreign'
  | 'eof'
  | 'openComment'
  | 'openQuote'
  /** The rest of the text, from a token that overflows the stack of a regular expression. */
  | 'tooLong'
  | 'stray';

export interface Token {
  type: TokenType;
  readonly text: string;
  readonly offset: number;
  /** The name that a compound starts with. */
  readonly functor?: Token;
  /** What a compound, a guard or a variable was read as. */
  term?: Term;
  /** For a flaw, why the term before it could not be read. */
  readonly error?: Error;
}

const pattern = (source: string): RegExp => new RegExp(source, 'u');

// Curly quotes, odd spaces and dashes are what text pasted from a PDF has. The look-behinds keep a
// long run of quotes or slashes from being scanned again at each of them.
const BLANKS = {
  // moo finds a single character without a regular expression, if its rule comes before them all.
  space: [' ', '\n', /[\s\u00ad\u200b\u2060]+/u].map((match) => ({
    match,
    lineBreaks: match !== ' ',
  })),
  comment: [{ match: /%[^\n]*/u }, { match: /\/\*[^]*?\*\//u, lineBreaks: true }],
  openComment: { match: /\/\*[^]*/u, lineBreaks: true },
};

export const QUOTED = [
  /(?<!\\)'(?:[^'\\\n]|\\.|'')*'/u,
  /(?<!\\)"(?:[^"\\\n]|\\.)*"/u,
  /[‘’][^‘’\n]*’/u,
  /[“”][^“”\n]*”/u,
];

/** Gives a lexer for a text. */
export type Rules = (text: string) => moo.Lexer;

/** Most texts are ASCII, and the same rules without Unicode's letters compile far faster. */
function compiledOnDemand(rules: (letter: string, capital: string) => moo.Rules): Rules {
  let ascii: moo.Lexer | undefined;
  let unicode: moo.Lexer | undefined;
  return (text) => {
    const lexer = /[\u0080-\uffff]/.test(text)
      ? (unicode ??= moo.compile(rules(LETTER, String.raw`[\p{Lu}\p{Lt}_]`)))
      : (ascii ??= moo.compile(rules('\\w', '[A-Z_]')));
    // moo's types leave out clone(), which saves compiling the rules again.
    return (lexer as moo.Lexer & { clone(): moo.Lexer }).clone().reset(text);
  };
}

const FORMULAS = compiledOnDemand((letter) => ({
  sign: [',', '=', '^', '&', '|', '(', ')', ']', '{', '}', '!'],
  ...BLANKS,
  number: pattern(`${NUMBER}(?![-./]?${letter})`),
  name: [pattern(`${wordOf(letter)}(?:[./]${wordOf(letter)})*`), ...QUOTED].map((match) => ({
    match,
  })),
  path: pattern(String.raw`(?<!/)(?:\.{1,2}|~)?/(?!/?['"[])[^\s,()\]]*${letter}`),
  longSign: [/::|[:?][-−–]|:/u, /\[ *\. *\]/u, /[[.]/u].map((match) => ({ match })),
  openQuote: /['"‘“]/u,
  stray: { match: /\\\+|[^]/u, lineBreaks: true },
}));

/** The rules for terms, around a dialect's own. In a term, `-` and `/` are no part of a name. */
export function termRules(own: (letter: string) => moo.Rules): Rules {
  return compiledOnDemand((letter, capital) => ({
    sign: [',', '|', '(', ')', '[', ']', '{', '}'],
    ...BLANKS,
    ...own(letter),
    variable: pattern(`${capital}${letter}*`),
    name: pattern(`${letter}+`),
    openQuote: /['"‘“]/u,
    stray: { match: /[^]/u, lineBreaks: true },
  }));
}

const QUOTES = `'"‘’“”`;

export function isQuoted({ text }: Token): boolean {
  return QUOTES.includes(text[0]);
}

/** Signs after which `{` opens a goal. A block's `{` follows a name or a closing bracket. */
const BEFORE_GOAL = /^(?:[,&|([.]|[:?][-−–])?$/;

/** In Prolog's text: a brace, a full stop, and whatever may hide one. */
const IN_BRACES =
  /\b0'(?:\\[^]|''|[^])|\b\d+'\w|(['"`])(?:\\(?:x[\da-fA-F]+\\|[0-7]+\\|[^])|(?!\1)[^\\\n])*\1|%.*|\/\*[^]*?\*\/|[{}]|(?<![-+*/\\^<>=~:.?@#&$])\.(?=[\s%]|$)/g;

/** The end of the braces that open at `start`. */
function endOfBraces(text: string, start: number): number {
  IN_BRACES.lastIndex = start;
  for (let depth = 0, match = IN_BRACES.exec(text); match; match = IN_BRACES.exec(text)) {
    if (match[0] === '.') return match.index;
    if (match[0] === '{') depth++;
    else if (match[0] === '}' && --depth === 0) return IN_BRACES.lastIndex;
  }
  return text.length;
}

/** Reads tokens from a text, one at a time. Reading never fails: odd text is an odd token. */
export class Lexer {
  private readonly lexer: moo.Lexer;
  private end = 0;
  /** The offset in the text at which moo was last started. */
  private base = 0;
  /** The text of the last token that was no space or comment, and whether it is the keyword `for`. */
  private last = '';
  private afterFor = false;

  constructor(
    private readonly text: string,
    private readonly rules = FORMULAS,
    /** The offset of the text in its source. */
    private readonly start = 0,
  ) {
    this.lexer = rules(text);
  }

  /** The next token, be it a space or a comment. */
  any(): Token | undefined {
    let token;
    try {
      token = this.lexer.next();
      if (token?.text === '{' && this.opensGoal) return this.braces(this.base + token.offset);
    } catch {
      this.lexer.reset('');
      return { type: 'tooLong', text: this.text.slice(this.end), offset: this.start + this.end };
    }
    if (!token) return undefined;
    const { text } = token;
    const offset = this.start + this.base + token.offset;
    this.end = this.base + token.offset + text.length;
    if (token.type !== 'space' && token.type !== 'comment') {
      // In `node for {` and `node a | for {`, that word is a name.
      this.afterFor =
        text === 'for' && !this.afterFor && !/^(?:node|table|[,|&=])$/.test(this.last);
      this.last = text;
    }
    if (token.type === 'longSign') return { type: 'sign', text, offset };
    const dotted = token.type === 'name' && /[./]/.test(text) && !QUOTES.includes(text[0]);
    return { type: dotted ? 'path' : (token.type as TokenType), text, offset };
  }

  private get opensGoal(): boolean {
    return this.rules === FORMULAS && (this.afterFor || BEFORE_GOAL.test(this.last));
  }

  private braces(from: number): Token {
    this.base = this.end = endOfBraces(this.text, from);
    this.lexer.reset(this.text.slice(this.end));
    [this.last, this.afterFor] = ['}', false];
    return { type: 'braces', text: this.text.slice(from, this.end), offset: this.start + from };
  }

  next(): Token | undefined {
    let token = this.any();
    while (token?.type === 'space' || token?.type === 'comment') token = this.any();
    return token;
  }
}

/** Every token of a text, so that together they spell it. */
export function tokensOf(text: string, rules?: Rules): Token[] {
  const lexer = new Lexer(text, rules);
  const tokens: Token[] = [];
  for (let token = lexer.any(); token; token = lexer.any()) tokens.push(token);
  return tokens;
}

/**
 * Whether typed text is ready to run. An unclosed quote counts as complete, since no further line
 * could close it.
 */
export function stateOfInput(text: string, rules?: Rules): 'blank' | 'unfinished' | 'complete' {
  const tokens = tokensOf(text, rules).filter(({ type }) => type !== 'space' && type !== 'comment');
  if (tokens.length === 0) return 'blank';
  const last = tokens[tokens.length - 1];
  if (last.type === 'openComment') return 'unfinished';
  const ended = last.text === '.' || tokens.some(({ type }) => type === 'openQuote');
  return ended ? 'complete' : 'unfinished';
}
