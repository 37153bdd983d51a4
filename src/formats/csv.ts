// Reads CSV as people save it, a row at a time, and writes it so that a spreadsheet runs nothing.
import { isAscii, isUtf8 } from 'node:buffer';
import { createReadStream, statSync } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import { parse as parseWhole } from 'csv-parse/sync';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { fromWindows, utf16In } from './decode.js';

export interface CsvRow {
  readonly cells: readonly string[];
  /** As it stands in the file, from this line on. */
  readonly raw: string;
  readonly line: number;
  /** Set if a quote in it is never closed. It is then one line, in one cell. */
  readonly unclosed?: boolean;
}

const DELIMITERS = [',', ';', '\t', '|'];
const LENIENT = { relax_column_count: true, relax_quotes: true, record_delimiter: '\n' };
/** The header is looked for in this many lines. */
const TITLE_LINES = 50;
/** A longer row is taken to have a quote that is never closed. */
const LONGEST_ROW = 1 << 20;

export class CsvFile {
  delimiter = ',';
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

  /** The row near the top that has the most known names, under whichever delimiter gives most. */
  async findHeader(isKnown: (cell: string) => boolean): Promise<CsvRow | null> {
    let start = '';
    for await (const text of this.texts(0))
      if ((start += text).split('\n').length > TITLE_LINES || start.length > LONGEST_ROW) break;
    if (start.includes('\0'))
      refuse('this is not a text file; save the sheet as CSV', this.spanOf({ raw: '', line: 1 }));
    let [best, most] = [null as CsvRow | null, 0];
    const lines = start.split('\n', TITLE_LINES);
    for (const delimiter of DELIMITERS) {
      for (let at = 0, span = 1; at < lines.length; at++, span = 1) {
        // A quoted heading may go on over a few lines.
        const cellsOf = (): string[] | null =>
          this.cellsIn(lines.slice(at, at + span).join('\n'), delimiter);
        while (!cellsOf() && span < 10) span++;
        const cells = cellsOf() ?? [];
        // Among equals, the widest: a title may be just the name of a node.
        const score =
          cells.filter(isKnown).length &&
          cells.filter(isKnown).length + cells.filter(Boolean).length / 1e6;
        if (score <= most) continue;
        [best, most] = [{ cells, raw: lines.slice(at, at + span).join('\n'), line: at + 1 }, score];
        this.delimiter = delimiter;
      }
    }
    return best;
  }

  /** The rows after this one, empty ones too. */
  async *rowsAfter(header: CsvRow): AsyncGenerator<CsvRow> {
    for (let line = header.line + header.raw.split('\n').length; ; line++) {
      let unclosed = false;
      const parser = parse({
        ...LENIENT,
        delimiter: this.delimiter,
        raw: true,
        max_record_size: LONGEST_ROW,
        // An error in the stream would drop the rows that are still on their way.
        skip_records_with_error: true,
        on_skip: (): undefined => {
          if (!unclosed) parser.push(null);
          unclosed = true;
        },
      });
      parser.on('error', () => {});
      const records = pipeline(Readable.from(this.texts(line - 1)), parser, () => {});
      for await (const { record, raw } of records as AsyncIterable<{
        record: string[];
        raw: string;
      }>) {
        yield { cells: record, raw, line };
        for (let at = raw.indexOf('\n'); at >= 0; at = raw.indexOf('\n', at + 1)) line++;
      }
      if (!unclosed) return;
      // That row swallowed the rest, so reading starts again on the line after it.
      for await (const text of this.texts(line - 1)) {
        const [raw] = text.split('\n', 1);
        yield { cells: [raw], raw, line, unclosed };
        break;
      }
    }
  }

  /** Where a row, or one of its cells, starts. */
  spanOf({ raw, line }: Pick<CsvRow, 'raw' | 'line'>, cell = 0): Span {
    let offset = 0;
    for (let quoted = false; cell > 0 && offset < raw.length; offset++) {
      if (raw[offset] === '"') quoted = !quoted;
      else if (raw[offset] === this.delimiter && !quoted) cell--;
    }
    return { source: { file: this.path, text: raw, firstLine: line }, offset };
  }

  /** A line of output with this file's delimiter. A cell that would be run as a formula gets a `'` in front. */
  lineOf(cells: readonly string[]): string {
    const written = cells.map((cell) => {
      const text =
        /^\s*[-+=@]|^[\t\r]/.test(cell) && !/^\s*[-+]?[\d.,]*(e[-+]?\d+)?\s*$/i.test(cell)
          ? `'${cell}`
          : cell;
      return /["\n\r,;\t|]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
    });
    return `${written.join(this.delimiter)}\n`;
  }

  private cellsIn(text: string, delimiter: string): string[] | null {
    try {
      return parseWhole(text, { ...LENIENT, delimiter })[0] ?? [];
    } catch (error) {
      if (error instanceof CsvError) return null;
      throw error;
    }
  }

  /** The text in pieces, past some lines, with every line ending as `\n`. */
  private async *texts(skipped: number): AsyncGenerator<string> {
    let afterReturn = false;
    for await (const piece of this.decoded()) {
      let text = (afterReturn ? piece.replace(/^\n/, '') : piece).replace(/\r\n?/g, '\n');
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
