// Shortens very long queries before they are parsed.
import type { Task } from '../util/task.js';
import type { Question, TokenList } from './ast.js';
import { Refusal } from './diagnostic.js';
import type { Token } from './lexer.js';
import { parseTokens } from './parser.js';
import { readQuestion } from './read.js';

const LONG = 2000;
const STRUCTURE = new Set(['(', ')', '[', ']', '|']);

/**
 * A very long query with each run of plain formulas folded into one token. nearley keeps a
 * kilobyte per token until it is done, so those formulas are parsed one at a time instead.
 */
export function* foldLists(tokenList: TokenList): Task<TokenList> {
  if (tokenList.tokens.length < LONG) return tokenList;
  if (
    tokenList.tokens.some(
      ({ type }) => type === 'compound' || type === 'guard' || type === 'braces',
    )
  )
    return tokenList;
  const { source } = tokenList;
  const tokens: Token[] = [];
  const folded = new Map<Token, Question[]>();
  /** The tokens since the last comma; null if they are not a plain formula. */
  let item = null as Token[] | null;
  let run: Question[] | null = null;
  for (const [index, token] of tokenList.tokens.entries()) {
    if (item && token.text === ',') {
      const piece = { source, tokens: [...item, { ...token, text: '.' }] };
      if (item[0]?.text === '?-') return tokenList;
      try {
        const question = readQuestion(piece, yield* parseTokens('typed', piece));
        if (!run) {
          tokens.push({ type: 'name', text: 'folded', offset: question.offset }, token);
          folded.set(tokens[tokens.length - 2], (run = []));
        }
        run.push(question);
      } catch (error) {
        // The whole query gives the better message.
        if (error instanceof Refusal) return tokenList;
        throw error;
      }
      item = [];
    } else if (item && !STRUCTURE.has(token.text)) item.push(token);
    else {
      for (const passed of item ?? []) tokens.push(passed);
      tokens.push(token);
      [item, run] = [token.text === ',' ? [] : null, null];
    }
    if (index % LONG === 0) yield;
  }
  return { ...tokenList, tokens: tokens.concat(item ?? []), folded };
}
