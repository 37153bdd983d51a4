// Reads BIF rows of the usual form, `(a, b) 0.25, 0.75;`, without patterns or arrays. They are most of a large file.
import { readDecimal } from './decimal.js';
import type { Family, ReadNode } from './draft.js';
import type { Rows } from './labelled-rows.js';
import type { Scanner } from './scanner.js';

const [NEWLINE, SPACE, OPEN, CLOSE, COMMA, SEMICOLON] = [10, 32, 40, 41, 44, 59];
/** Rows between two chances to stop. */
const BATCH = 2048;

/** A value that no dialect would split, unquote or take for "any value". */
const PLAIN = /^[\w.+\-<>=/]+$/;

export const hasPlainValues = ({ values }: ReadNode): boolean =>
  !values.includes('') && PLAIN.test(values.join(''));

/**
 * Reads up to a batch of rows, and says whether more may follow. It stops before any row that is
 * unusual or wrong, and leaves that to the general reader. The parents' values must all be plain.
 */
export function readPlainRows(scanner: Scanner, { parents, node }: Family, rows: Rows): boolean {
  const { text } = scanner;
  const { weights, given } = rows;
  const width = node.values.length;
  const digits = parents.map(() => 0);
  for (let count = 0; count < BATCH; count++) {
    let at = pastSpaces(text, scanner.offset);
    const start = at;
    if (text.charCodeAt(at) !== OPEN) return false;
    let row = 0;
    for (let place = 0; place < parents.length; place++) {
      const { values } = parents[place];
      at = pastSpaces(text, at + 1);
      const digit = valueAt(text, at, values, digits[place]);
      if (digit < 0) return false;
      at += values[digit].length;
      if (text.charCodeAt(at) !== (place === parents.length - 1 ? CLOSE : COMMA)) return false;
      digits[place] = digit;
      row = row * values.length + digit;
    }
    if (given[row] !== 0) return false;
    for (let value = 0; value < width; value++) {
      at = readDecimal(text, pastSpaces(text, at + 1), weights, row * width + value);
      if (text.charCodeAt(at) !== (value === width - 1 ? SEMICOLON : COMMA)) return false;
    }
    given[row] = start;
    scanner.offset = at + 1;
  }
  return true;
}

function pastSpaces(text: string, at: number): number {
  for (let code = text.charCodeAt(at); code === SPACE || code === NEWLINE;)
    code = text.charCodeAt(++at);
  return at;
}

/** Which value is written here, or -1. Rows come in order, so the search starts at the previous row's. */
function valueAt(text: string, at: number, values: readonly string[], previous: number): number {
  for (let turn = 0, digit = previous; turn < values.length; turn++) {
    const value = values[digit];
    const next = text.charCodeAt(at + value.length);
    if (next === COMMA || next === CLOSE) {
      let same = 0;
      while (same < value.length && text.charCodeAt(at + same) === value.charCodeAt(same)) same++;
      if (same === value.length) return digit;
    }
    if (++digit === values.length) digit = 0;
  }
  return -1;
}
