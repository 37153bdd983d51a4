// Shortens very long units before they are parsed.
import type { Task } from '../util/task.js';
import type { Question, Unit } from './ast.js';
import { Refusal, refuse } from './diagnostic.js';
import type { Token } from './lexer.js';
import { parseUnit } from './parser.js';
import { readQuestion } from './read.js';
import type { TermTree } from './trees.js';

const LONG = 2000;
const STRUCTURE = new Set(['(', ')', '[', ']', '|']);

/**
 * A very long query with each run of plain formulas folded into one token. nearley keeps a
 * kilobyte per token until it is done, so those formulas are parsed one at a time instead.
 */
export function* foldLists(unit: Unit): Task<Unit> {
  if (unit.tokens.length < LONG) return unit;
  if (unit.tokens.some(({ type }) => type === 'functor' || type === 'guard'))
    return yield* foldItems(unit);
  const { source } = unit;
  const tokens: Token[] = [];
  const folded = new Map<Token, Question[]>();
  /** The tokens since the last comma; null if they are not a plain formula. */
  let item = null as Token[] | null;
  let run: Question[] | null = null;
  for (const [index, token] of unit.tokens.entries()) {
    if (item && token.text === ',') {
      const piece = { source, tokens: [...item, { ...token, text: '.' }] };
      if (item[0]?.text === '?-') return unit;
      try {
        const question = readQuestion(piece, yield* parseUnit('typed', piece));
        if (!run) {
          tokens.push({ type: 'name', text: 'folded', offset: question.offset }, token);
          folded.set(tokens[tokens.length - 2], (run = []));
        }
        run.push(question);
      } catch (error) {
        // The whole query gives the better message.
        if (error instanceof Refusal) return unit;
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
  return { ...unit, tokens: tokens.concat(item ?? []), folded };
}

/** The same for the items of a very long list in a term. */
export function* foldItems(unit: Unit): Task<Unit> {
  if (unit.tokens.length < LONG || !unit.marked) return unit;
  const tokens: Token[] = [];
  const foldedItems = new Map<Token, { unit: Unit; tree: TermTree }[]>();
  /** Per open bracket: whether it is in a term, and for a list, where its latest item starts. */
  const open: { inTerm: boolean; start: number | null; run?: Token }[] = [];
  let inGuard = false;
  for (const [index, token] of unit.tokens.entries()) {
    const top = open.at(-1);
    const { type, text } = token;
    if (index % LONG === 0) yield;
    if (text === ',' && type === 'sign' && top?.start) {
      const piece = { ...unit, foldedItems, tokens: tokens.splice(top.start) };
      try {
        const item = { unit: piece, tree: yield* parseUnit('term', piece) };
        if (top.run) foldedItems.get(top.run)!.push(item);
        else {
          top.run = { type: 'name', text: 'folded', offset: token.offset };
          foldedItems.set(top.run, [item]);
          top.start = tokens.push(top.run, token);
        }
      } catch (error) {
        if (!(error instanceof Refusal) || piece.tokens.length > 0) throw error;
        refuse('expected a term before this comma', { source: unit.source, offset: token.offset });
      }
      continue;
    }
    tokens.push(token);
    if (type === 'guard' || (text === ',' && !top?.inTerm)) inGuard = type === 'guard';
    if (type !== 'sign') continue;
    if (text === '(' || text === '[') {
      const inTerm = inGuard || !!top?.inTerm || unit.tokens[index - 1]?.type === 'functor';
      open.push({ inTerm, start: inTerm && text === '[' ? tokens.length : null });
    } else if (text === ')' || text === ']') open.pop();
    else if (text === '|' && top) top.start = null;
  }
  return { ...unit, tokens, foldedItems };
}
