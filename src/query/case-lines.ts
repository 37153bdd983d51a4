// Reads the values in a simple line of CSV without cutting it into strings, which is several times as fast.
import { UNKNOWN, type Columns } from './case-columns.js';

/** The spellings met so far take up to this many states. Others are looked up each time. */
const MOST_STATES = 1 << 13;

/** A trie of each column's spellings, over ASCII. State 0 is the dead end, and column `c` starts at `c + 1`. */
export class LineReader {
  private readonly next: Int32Array;
  /** Per state, the value of the spelling that ends there. */
  private readonly values: Int32Array;
  private states: number;
  /** Per cell of a row, its place among the known columns, or -1. */
  private readonly columnAt: Int32Array;

  constructor(
    private readonly columns: Columns,
    private readonly delimiter: string,
  ) {
    this.states = columns.known.length + 1;
    this.values = new Int32Array(this.states + MOST_STATES).fill(UNKNOWN);
    this.next = new Int32Array(this.values.length << 7);
    this.columnAt = new Int32Array(columns.width).fill(-1);
    columns.known.forEach(({ place }, column) => (this.columnAt[place] = column));
  }

  /** Puts the line's values in place. False unless it is as wide as the header, is all known, and observes something. */
  read(line: string, into: Int32Array, start: number): boolean {
    const { next, values, columnAt, delimiter } = this;
    const [stop, { length }] = [delimiter.charCodeAt(0), line];
    let observes = false;
    for (let place = 0, at = 0; place < columnAt.length; place++, at++) {
      const column = columnAt[place];
      if (column >= 0) {
        const from = at;
        let state = column + 1;
        for (let code; at < length && (code = line.charCodeAt(at)) !== stop; at++)
          state = code < 128 ? next[(state << 7) | code] : 0;
        let value = values[state];
        if (value === UNKNOWN) value = this.meet(column, line.slice(from, at));
        if (value === UNKNOWN) return false;
        observes ||= value >= 0;
        into[start + column] = value;
      } else at = line.indexOf(delimiter, at);
      if (at < 0 || at === length) return observes && place === columnAt.length - 1;
    }
    return false;
  }

  private meet(column: number, text: string): number {
    const value = this.columns.known[column].valueOfCell(
      text[0] === '"' ? text.slice(1, -1) : text,
    );
    const fits = this.states + text.length <= this.values.length && /^[ -~]*$/.test(text);
    if (value === UNKNOWN || !fits) return value;
    let state = column + 1;
    for (let at = 0; at < text.length; at++)
      state = this.next[(state << 7) | text.charCodeAt(at)] ||= this.states++;
    return (this.values[state] = value);
  }
}
