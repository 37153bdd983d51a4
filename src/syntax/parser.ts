// Runs nearley's parser of grammar.ne on the tokens of one clause or question.
import nearley from 'nearley';
import compiled from './grammar.generated.js';
import type { Task } from '../util/task.js';
import type { TokenList } from './ast.js';
import { refuse } from './diagnostic.js';
import { explain } from './explain.js';
import type { Token, TokenType } from './lexer.js';
import { LIMITS } from './limits.js';
import type { ClauseTree, MethodTree, QuestionTree, RowTree, Terminal } from './trees.js';

interface Trees {
  clause: ClauseTree;
  method: MethodTree;
  row: RowTree;
  typed: QuestionTree;
}

type Start = keyof Trees;

/** The part of nearley's state that says what may come next. */
interface Chart {
  current: number;
  table: {
    scannable: { dot: number; rule: { symbols: { type?: string; literal?: string }[] } }[];
  }[];
}

const grammars: Partial<Record<Start, nearley.Grammar>> = {};

/**
 * A cache of trees by the kinds of their tokens: `a :- b.` and `c :- d.` are parsed once. Most
 * clauses of a large file repeat a few shapes.
 */
const shapes = new Map<string, Trees[Start]>();
const MOST_SHAPES = 5000;
const LONGEST_SHAPE = 2000;
const CHUNK = 1000;

function signOf({ text }: Token): string {
  if (text.length === 1 || text === '::') return text;
  return text[0] === '[' ? '[.]' : `${text[0]}-`;
}

const SHORT: Partial<Record<TokenType, string>> = { name: 'a', number: '1', compound: 'f' };

function shapeOf(start: Start, { tokens }: TokenList): string {
  let shape: string = start;
  for (const { type, text } of tokens) {
    if (type === 'sign') shape += text.length === 1 ? text : `<${text}>`;
    else shape += SHORT[type] ?? `<${type}>`;
  }
  return shape;
}

/** The tree of a token list, or a refusal that says what was expected. */
export function* parseTokens<S extends Start>(start: S, tokenList: TokenList): Task<Trees[S]> {
  const shape = tokenList.tokens.length <= LONGEST_SHAPE ? shapeOf(start, tokenList) : null;
  let tree = shape === null ? undefined : shapes.get(shape);
  if (!tree) {
    const trees = yield* allParses(start, tokenList);
    if (trees.length > 1) throw new Error('the grammar is ambiguous');
    tree = trees[0] as Trees[S];
    if (shapes.size >= MOST_SHAPES) shapes.clear();
    if (shape !== null) shapes.set(shape, tree);
  }
  return tree as Trees[S];
}

class ParseFailed extends Error {}

class QuietParser extends nearley.Parser {
  // nearley's own report is long, and slow to build.
  reportError(): never {
    throw new ParseFailed();
  }
}

function checkNesting({ source, tokens }: TokenList): void {
  let depth = 0;
  for (const { text, offset } of tokens) {
    depth += text === '(' || text === '[' ? 1 : text === ')' || text === ']' ? -1 : 0;
    if (depth > LIMITS.nesting) {
      refuse(`brackets are nested past the limit of ${LIMITS.nesting}`, { source, offset });
    }
  }
}

function* allParses(start: Start, tokenList: TokenList): Task<unknown[]> {
  const { tokens } = tokenList;
  checkNesting(tokenList);
  let [position, end] = [0, 0];
  const next = (): Terminal | undefined => {
    if (position === end) return undefined;
    const token = tokens[position];
    const text = token.type === 'sign' ? signOf(token) : '';
    return { type: token.type, text, position: position++ };
  };
  const lexer = { next, reset: () => {}, save: () => ({}), formatError: () => '' };
  const grammar = (grammars[start] ??= nearley.Grammar.fromCompiled({
    ...compiled,
    ParserStart: start,
  }));
  const parser = new QuietParser(grammar, { lexer: lexer as unknown as nearley.Lexer });
  try {
    while (end < tokens.length) {
      if (end > 0) yield;
      end = Math.min(tokens.length, end + CHUNK);
      parser.feed('');
    }
    if (parser.results.length > 0) return parser.results as unknown[];
  } catch (error) {
    if (!(error instanceof ParseFailed)) throw error;
    position--;
  }
  const { table, current } = parser as unknown as Chart;
  const expected = table[current].scannable.map(({ rule, dot }) => rule.symbols[dot]);
  const names = new Set(expected.map((symbol) => symbol.literal ?? symbol.type ?? ''));
  return explain(tokenList, position, names, start === 'typed');
}
