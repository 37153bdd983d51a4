// Source text in colour.
import { commandNamed, commandsOf } from '../commands/all.js';
import { Refusal } from '../syntax/diagnostic.js';
import { isQuoted, Lexer, tokensOf, type Token } from '../syntax/lexer.js';
import { findTerms, partsOfToken } from '../syntax/marking.js';
import { markKeywords, nextTokenList } from '../syntax/program.js';
import { PROLOG_RULES } from '../syntax/prolog.js';
import { PLO_OPERATORS } from '../terms/operators.js';
import type { Line, Piece, Tone } from './style.js';

/** `text` is what a program reads, which may be anything. */
export type Syntax = 'plo' | 'prolog' | 'text';

function toneOf(token: Token, first: boolean): Tone {
  if (token.type === 'comment' || token.type === 'openComment') return 'dim';
  if (token.type === 'stray' || token.type === 'foreign') return 'red';
  if (token.type === 'number') return 'magenta';
  if (token.type === 'variable') return 'blue';
  if (['path', 'text', 'openQuote'].includes(token.type) || isQuoted(token)) return 'green';
  if (token.type === 'symbol' || token.type === 'family') return 'cyan';
  if (token.type === 'sign') return /[&|:?!]/.test(token.text) ? 'cyan' : 'plain';
  const keyword = token.type === 'table' || token.type === 'node';
  return keyword || (first && token.type === 'name' && commandNamed(token.text, null))
    ? 'bold'
    : 'plain';
}

/** The parts of a term, in which only an infix operator is left as a symbol. */
function withOperators(token: Token): Token[] {
  const parts = partsOfToken(token);
  if (token.type === 'braces') return parts;
  // A functor is never a command, so it is not shown as one.
  if (token.functor) parts[0] = { ...token.functor, type: 'compound' };
  let afterOperand = false;
  for (const part of parts.length > 1 ? parts : []) {
    const infix: boolean = afterOperand && PLO_OPERATORS.infix.has(part.text);
    if (infix || part.type === 'symbol') part.type = infix ? 'symbol' : 'name';
    afterOperand = !infix && !/^[-+\\,|([]$/.test(part.text);
  }
  return parts;
}

/** The text's tokens as the parser would see them, less spaces and comments. */
function markedTokens(text: string): Token[] {
  const lexer = new Lexer(text);
  const tokenLists: (readonly Token[])[] = [];
  for (let tokens = nextTokenList(lexer); tokens.length > 0; tokens = nextTokenList(lexer)) {
    const tokenList = { source: { text }, tokens };
    markKeywords(tokenList);
    try {
      tokenLists.push(findTerms(tokenList, commandsOf(null)).flatMap(withOperators));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      tokenLists.push(tokens);
    }
  }
  return tokenLists.flat();
}

/** Source text as coloured lines, by the lexer that the parser uses. */
export function highlight(text: string, syntax: Syntax = 'plo'): Line[] {
  if (syntax === 'text') return text.split('\n').map((line) => (line ? [line] : []));
  const tokens =
    syntax === 'prolog'
      ? tokensOf(text, PROLOG_RULES).filter(({ type }) => type !== 'space')
      : markedTokens(text);
  const lines: Piece[][] = [[]];
  const write = (tone: Tone, piece: string): void =>
    piece.split('\n').forEach((part, at) => {
      if (at > 0) lines.push([]);
      if (part) lines[lines.length - 1].push([tone, part]);
    });
  let [first, end] = [true, 0];
  const gapTo = (offset: number): void => {
    const gap = text.slice(end, offset);
    const spaces = gap.length - gap.trimStart().length;
    write('plain', gap.slice(0, spaces));
    write('dim', gap.slice(spaces));
  };
  for (const token of tokens) {
    gapTo(token.offset);
    write(toneOf(token, first), token.text);
    end = token.offset + token.text.length;
    first = ['.', '}', '?-', ':-'].includes(token.text);
  }
  gapTo(text.length);
  return lines;
}
