// Reads the values in a simple line of CSV without cutting it into strings, which is several times as fast.
import { UNKNOWN, type Columns } from './case-columns.js';

/** The spellings met so far take up to this many states. Others are looked up each time. */
const MOST_STATES = 1 << 13;

/** A trie of each column's spellings, over UTF-8. State 0 is the dead end, and column `c` starts at `c + 1`. */
export class LineReader {
  private readonly next: Int32Array;
  /** Per state, the value of the spelling that ends there. */
  private readonly values: Int32Array;
  private states: number;
  private readonly stop: number;
  private bytes = Buffer.alloc(0);
  /** Per cell of a row, its place among the known columns, or -1. */
  private readonly columnAt: Int32Array;

  constructor(
    private readonly columns: Columns,
    delimiter: string,
  ) {
    this.stop = delimiter.charCodeAt(0);
    this.states = columns.known.length + 1;
    this.values = new Int32Array(this.states + MOST_STATES).fill(UNKNOWN);
    this.next = new Int32Array(this.values.length << 8);
    this.columnAt = new Int32Array(columns.width).fill(-1);
    columns.known.forEach(({ place }, column) => (this.columnAt[place] = column));
  }

  /** Puts the line's values in place. False unless it is as wide as the header, is all known, and observes something. */
  read(line: string, into: Int32Array, start: number): boolean {
    if (this.bytes.length <= 3 * line.length) this.bytes = Buffer.alloc(6 * line.length + 1);
    const { next, values, columnAt, bytes, stop } = this;
    const length = bytes.write(line);
    // With a delimiter after the last cell, the inner loops need no other test.
    bytes[length] = stop;
    let observes = false;
    for (let place = 0, at = 0; place < columnAt.length; place++, at++) {
      const column = columnAt[place];
      if (column >= 0) {
        const from = at;
        let state = column + 1;
        for (let byte; (byte = bytes[at]) !== stop; at++) state = next[(state << 8) | byte];
        let value = values[state];
        if (value === UNKNOWN) value = this.meet(column, bytes.subarray(from, at));
        if (value === UNKNOWN) return false;
        observes ||= value >= 0;
        into[start + column] = value;
      } else while (bytes[at] !== stop) at++;
      if (at === length) return observes && place === columnAt.length - 1;
    }
    return false;
  }

  private meet(column: number, spelling: Buffer): number {
    const text = spelling.toString();
    const value = this.columns.known[column].valueOfCell(
      text[0] === '"' ? text.slice(1, -1) : text,
    );
    if (value === UNKNOWN || this.states + spelling.length > this.values.length) return value;
    let state = column + 1;
    for (const byte of spelling) state = this.next[(state << 8) | byte] ||= this.states++;
    return (this.values[state] = value);
  }
}
