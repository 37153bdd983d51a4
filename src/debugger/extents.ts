// Where each atom and guard of a method, or of a query, is written. The parser keeps only a table's start.
import type { Table } from '../logic/method.js';
import { placeOf } from '../program/program.js';
import type { Source, Span } from '../syntax/diagnostic.js';
import { Lexer } from '../syntax/lexer.js';

export type Range = [start: number, end: number];

export interface Extents {
  readonly source: Source;
  readonly whole: Range;
  /** A query has only this. */
  readonly head: readonly Range[];
  readonly body: readonly Range[];
}

const known = new WeakMap<Span, Extents[]>();

/** The methods of the table that starts here, or the one query. */
function scan({ source, offset }: Span): Extents[] {
  const lexer = new Lexer(source.text.slice(offset), undefined, offset);
  const all: Extents[] = [];
  let sides: Range[][] = [[]];
  let part: Range | null = null;
  let [start, depth, isBlock] = [-1, 0, false];
  for (let token = lexer.next(); ; token = lexer.next()) {
    const { text, offset: at } = token ?? { text: '.', offset: source.text.length };
    if (text === ')' || text === ']') depth--;
    if (start < 0) start = at;
    if (!token || depth < 0 || (depth === 0 && (text === '.' || text === '}'))) {
      const [head, body = []] = sides;
      if (head.length > 0) all.push({ source, whole: [start, at], head, body });
      if (!token || !isBlock || text === '}') return all;
      [sides, part, start] = [[[]], null, -1];
    } else if (depth === 0 && text === '{') [sides, part, start, isBlock] = [[[]], null, -1, true];
    else if (depth === 0 && (text === '::' || text === '!')) [sides, part] = [[[]], null];
    else if (depth === 0 && /^:[-−–]$/.test(text)) [sides, part] = [[sides[0], []], null];
    else if (depth === 0 && text === ',') part = null;
    else if (part) part[1] = at + text.length;
    else sides.at(-1)!.push((part = [at, at + text.length]));
    if (text === '(' || text === '[') depth++;
  }
}

export function extentsAt(at: Span | undefined, index = 0): Extents | null {
  if (at && !known.has(at)) known.set(at, scan(at));
  return (at && known.get(at)![index]) ?? null;
}

export const extentsOf = (table: Table, index: number): Extents | null =>
  extentsAt(placeOf(table), index);

/** The range of one of `count` goals. Equal atoms may have been read as one, with its copies. */
export function rangeOf({ source, whole, head, body }: Extents, at: number, count: number): Range {
  const parts = body.length > 0 ? body : head;
  if (parts.length === count) return parts[at];
  const texts = parts.map((it) => source.text.slice(...it).replace(/\s|\^\s*\d+$/g, ''));
  const distinct = parts.filter((_, place) => texts.indexOf(texts[place]) === place);
  return distinct.length === count ? distinct[at] : whole;
}
