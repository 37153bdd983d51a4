// Reads CSV as people save it, some rows at a time, and writes it so that a spreadsheet runs nothing.
import { isAscii, isUtf8 } from 'node:buffer';
import { createReadStream, statSync } from 'node:fs';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { cutRow, simpleLines, splitPlain, type CsvDialect } from './csv-row.js';
import { fromWindows, utf16In } from './decode.js';

export interface CsvRow {
  readonly cells: readonly string[];
  /** As it stands in the file, from this line on. */
  readonly raw: string;
  readonly line: number;
  /** Set if the quote that opens this cell is not closed. The row is then one line, cut as if it had no quotes there. */
  readonly unclosed?: number;
}

/** A line that `simpleLines` matches. It is cut only if its cells are asked for. */
export class SimpleRow implements CsvRow {
  private cut: string[] | null = null;

  constructor(
    readonly raw: string,
    readonly line: number,
    private readonly dialect: CsvDialect,
  ) {}

  get cells(): readonly string[] {
    return (this.cut ??= cutRow(this.raw, 0, this.dialect).cells);
  }
}

/** Whether some cells are a row of the table that is wanted, with something in it. */
export type RowTest = (cells: readonly string[]) => boolean;

/** The header is looked for in this many lines. */
export const TITLE_LINES = 50;
/** A longer row is taken to have a quote that is never closed. */
const LONGEST_ROW = 1 << 20;

export class CsvFile implements CsvDialect {
  delimiter = ',';
  escapes = false;
  /** Whether it is other than plain UTF-8, so that its own spreadsheet needs a mark to read UTF-8. */
  marked = false;
  /** Set if the encoding had to be guessed. */
  guessed = false;
  /** The share of it that has been read. */
  fraction = 0;

  constructor(
    readonly path: string,
    private readonly encoding: string | undefined,
  ) {}

  /** The first lines: those that may be the header, and as many again. */
  async top(): Promise<string[]> {
    let start = '';
    for await (const text of this.texts(0))
      if ((start += text).split('\n').length > 2 * TITLE_LINES || start.length > LONGEST_ROW) break;
    if (start.includes('\0'))
      refuse('this is not a text file; save the sheet as CSV', this.spanOf({ raw: '', line: 1 }));
    return start.split('\n', 2 * TITLE_LINES);
  }

  /** The rows after this one, empty ones too, a piece of the file at a time. */
  async *rowsAfter(header: CsvRow, isRow: RowTest): AsyncGenerator<CsvRow[]> {
    let line = header.line + header.raw.split('\n').length;
    let text = '';
    const simple = simpleLines(this.delimiter);
    const take = (isAll: boolean): CsvRow[] => {
      const rows: CsvRow[] = [];
      const whole = isAll ? text : text.slice(0, text.lastIndexOf('\n') + 1);
      let at = 0;
      while (at < whole.length) {
        const end = whole.indexOf('\n', at);
        const first = whole.slice(at, end < 0 ? undefined : end);
        const isSimple =
          (this.delimiter !== ' ' && !first.includes('"')) ||
          (first.length < LONGEST_ROW && simple.test(first));
        const row = isSimple
          ? new SimpleRow(first, line, this)
          : this.rowAt(whole.slice(at), first, line, isAll, isRow);
        if (!row) break;
        rows.push(row);
        at += row.raw.length + 1;
        line += isSimple ? 1 : row.raw.split('\n').length;
      }
      text = text.slice(at);
      return rows;
    };
    for await (const piece of this.texts(line - 1)) {
      text += piece;
      if (piece.includes('\n')) yield take(false);
    }
    yield take(true);
  }

  /** Where a row, or one of its cells, starts. */
  spanOf({ raw, line }: Pick<CsvRow, 'raw' | 'line'>, cell = 0): Span {
    const offset = cutRow(raw, 0, this).starts[cell] ?? raw.length;
    return { source: { file: this.path, text: raw, firstLine: line }, offset };
  }

  /** A line of output with this file's delimiter. A cell that would be run as a formula gets a `'` in front. */
  lineOf(cells: readonly string[]): string {
    const written = cells.map((cell) => {
      const text =
        /^\s*[-+=@]|^[\t\r]/.test(cell) && !/^\s*[-+]?[\d.,]*(e[-+]?\d+)?\s*$/i.test(cell)
          ? `'${cell}`
          : cell;
      const isPlain =
        !/["\n\r,;\t|]/.test(text) && (this.delimiter !== ' ' || /^[^ '#]+$/.test(text));
      return isPlain ? text : `"${text.replaceAll('"', this.delimiter === ' ' ? '\\"' : '""')}"`;
    });
    return `${written.join(this.delimiter)}\n`;
  }

  /** The row at the start of a text, whose first line is given. Null if it takes more of the file to tell where it ends. */
  private rowAt(
    text: string,
    first: string,
    line: number,
    isAll: boolean,
    isRow: RowTest,
  ): CsvRow | null {
    const alone = cutRow(first, 0, this);
    if (!alone.open) return { cells: alone.cells, raw: first, line };
    const { cells, end, open } = cutRow(text, 0, this);
    if (open === 'so far' && !isAll && text.length <= LONGEST_ROW) return null;
    const raw = text.slice(0, end);
    if (!open && !this.swallowsRows(raw, cells, isRow)) return { cells, raw, line };
    const unclosed = alone.cells.length;
    const rest = splitPlain(first.slice(alone.starts[unclosed]), this.delimiter);
    return { cells: [...alone.cells, ...rest], raw: first, line, unclosed };
  }

  /**
   * Two stray quotes look like a cell with a line break, as in `"Ada,yes` and `Bo",no`. They differ
   * in that the lines, taken one by one, make more good rows than they do together.
   */
  private swallowsRows(raw: string, cells: readonly string[], isRow: RowTest): boolean {
    const apart = raw.split('\n').filter((line) => {
      const cut = cutRow(line, 0, this);
      const rest = cut.open ? splitPlain(line.slice(cut.starts.at(-1)), this.delimiter) : [];
      return isRow([...cut.cells, ...rest].map((cell) => cell.replaceAll('"', '')));
    });
    return apart.length > (isRow(cells) ? 1 : 0);
  }

  /** The text in pieces, past some lines, with every line ending as `\n`. */
  private async *texts(skipped: number): AsyncGenerator<string> {
    let afterReturn = false;
    for await (const piece of this.decoded()) {
      let text = afterReturn ? piece.replace(/^\n/, '') : piece;
      if (text.includes('\r')) text = text.replace(/\r\n?/g, '\n');
      afterReturn = piece.endsWith('\r');
      for (let end; skipped > 0 && text !== ''; skipped -= +(end >= 0))
        text = (end = text.indexOf('\n')) < 0 ? '' : text.slice(end + 1);
      if (text !== '') yield text;
    }
  }

  private async *decoded(): AsyncGenerator<string> {
    const { size } = statSync(this.path);
    let [decode, read] = [null as ((bytes: Buffer) => string) | null, 0];
    for await (const bytes of createReadStream(this.path) as AsyncIterable<Buffer>) {
      decode ??= this.decoderFor(bytes, read === 0);
      this.fraction = (read += bytes.length) / size;
      yield decode ? decode(bytes) : bytes.toString('latin1');
    }
  }

  /** Null while all is ASCII, which tells nothing. */
  private decoderFor(bytes: Buffer, isFirst: boolean): ((bytes: Buffer) => string) | null {
    const hasMark = isFirst && bytes[0] === 0xef && bytes[1] === 0xbb;
    let encoding = (isFirst && utf16In(bytes)) || (hasMark ? 'utf-8' : this.encoding);
    if (!encoding && isAscii(bytes)) return null;
    this.marked ||= encoding !== undefined;
    // The piece may end inside a character.
    const cuts = bytes.length < 1 << 16 ? [0] : [0, 1, 2, 3];
    if (!encoding && cuts.some((cut) => isUtf8(bytes.subarray(0, bytes.length - cut))))
      encoding = 'utf-8';
    if (!encoding) this.guessed = this.marked = true;
    if (!encoding || encoding === 'windows-1252') return fromWindows;
    const decoder = new TextDecoder(encoding, { fatal: true });
    return (piece) => {
      try {
        return decoder.decode(piece, { stream: true });
      } catch {
        return refuse(
          `the file is not all in the encoding ${encoding}; --encoding names another`,
          this.spanOf({ raw: '', line: 1 }),
        );
      }
    };
  }
}
