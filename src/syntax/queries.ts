// Splits typed text into questions, and parses them.
import type { Task } from '../util/task.js';
import type { Question, TokenList } from './ast.js';
import type { Source } from './diagnostic.js';
import { foldLists } from './fold.js';
import { Lexer, type Rules, type Token } from './lexer.js';
import { markTerms, type IsCommand } from './marking.js';
import { parseTokens } from './parser.js';
import { readQuestion } from './read.js';

/** Typed text, taken one query at a time. The last query need not have its full stop. */
export class Queries {
  private lexer!: Lexer;
  private rules?: Rules | null = null;

  constructor(
    private readonly source: Source,
    private offset = 0,
    private readonly end = source.text.length,
  ) {}

  /** The rules are those of the program's language, which the query before may have changed. */
  next(rules?: Rules): TokenList | null {
    if (rules !== this.rules)
      this.lexer = new Lexer(this.source.text.slice(this.offset, this.end), rules, this.offset);
    this.rules = rules;
    const tokens: Token[] = [];
    for (let token = this.lexer.next(); token; token = this.lexer.next()) {
      tokens.push(token);
      this.offset = token.offset + token.text.length;
      if (token.text === '.') return { source: this.source, tokens };
    }
    if (tokens.length === 0) return null;
    return {
      source: this.source,
      tokens: [...tokens, { type: 'sign', text: '.', offset: this.offset }],
    };
  }

  /** Takes the text up to `end_of_file.`, or else all that is left, as clauses for `[user]`. */
  takeClauses(): { text: string; ended: boolean } {
    const start = this.offset;
    const { text } = this.source;
    this.offset = text.length;
    for (let token = this.lexer.next(); token; token = this.lexer.next()) {
      if (token.text !== 'end_of_file') continue;
      this.offset = (this.lexer.next()?.offset ?? text.length) + 1;
      return { text: text.slice(start, token.offset), ended: true };
    }
    return { text: text.slice(start), ended: false };
  }
}

export function* parseQuery(whole: TokenList, isCommand: IsCommand): Task<Question> {
  const tokenList = yield* foldLists(markTerms(whole, isCommand));
  return readQuestion(tokenList, yield* parseTokens('typed', tokenList));
}

/** Whether it is Prolog's `trace, goal`. */
export function startsTracing({ tokens }: TokenList): boolean {
  return tokens[0].text === 'trace' && tokens[1].text === ',';
}

/**
 * The clause in `name(clause).` or `name((clause)).`, padded with blanks to keep its offsets. Null
 * if there is none.
 */
export function clauseIn({ source, tokens }: TokenList): Source | null {
  let [first, last] = [1, tokens.length - 2];
  const closes = (): boolean => {
    let depth = 0;
    const end = tokens.findIndex(
      ({ text }, at) => at >= first && (depth += text === '(' ? 1 : text === ')' ? -1 : 0) === 0,
    );
    return tokens[first].text === '(' && end === last;
  };
  while (first < last && closes()) [first, last] = [first + 1, last - 1];
  if (first === 1 || first > last) return null;
  const [start, end] = [tokens[first].offset, tokens[last + 1].offset];
  return {
    ...source,
    text: `${source.text.slice(0, start).replace(/[^\n]/g, ' ')}${source.text.slice(start, end)}.`,
  };
}
