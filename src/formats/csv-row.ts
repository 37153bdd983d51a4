// Cuts one row of CSV into its cells.

export interface CsvDialect {
  /** A space stands for any run of spaces, as in R's tables. */
  readonly delimiter: string;
  /** Whether `\"` is a quote inside quotes, as R's write.table has it. */
  readonly escapes: boolean;
}

export interface Cut {
  readonly cells: string[];
  /** Where each cell starts. */
  readonly starts: number[];
  /** Where the row ends: at a line break, or at the end of the text. */
  readonly end: number;
  /** Set if the quote that opens a last cell is not closed: the text ran out, or a later line has a quote that cannot close it. */
  readonly open?: 'so far' | 'for good';
}

/** The cells of a line in which a quote means nothing. */
export function splitPlain(line: string, delimiter: string): string[] {
  return delimiter === ' ' ? line.trim().split(/ +/) : line.split(delimiter);
}

/** Matches a line in which every delimiter ends a cell, and quotes are only ever around a whole cell. */
export function simpleLines(delimiter: string): RegExp {
  const cell = `(?:"[^"\\\\${delimiter}]*"|[^"${delimiter}]${delimiter === ' ' ? '+' : '*'})`;
  return new RegExp(`^${cell}(?:[${delimiter}]${cell})*$`);
}

/** The row that starts at `from`. A quote counts only at the start of a cell, so `5" nail` is plain text. */
export function cutRow(text: string, from: number, { delimiter, escapes }: CsvDialect): Cut {
  const cells: string[] = [];
  const starts: number[] = [];
  const spaced = delimiter === ' ';
  const endsCell = (at: number): boolean =>
    at >= text.length || text[at] === delimiter || text[at] === '\n';
  const pastSpaces = (at: number): number => {
    while (text[at] === ' ') at++;
    return at;
  };
  for (let at = spaced ? pastSpaces(from) : from; ;) {
    starts.push(at);
    const opening = pastSpaces(at);
    let end = at;
    let cell: string | null = null;
    if (text[opening] === '"') {
      const closing = closingQuote(text, opening + 1, escapes);
      if (closing < 0) return { cells, starts, end: text.length, open: 'so far' };
      const inside = text.slice(opening + 1, closing);
      end = spaced ? closing + 1 : pastSpaces(closing + 1);
      if (endsCell(end))
        cell = inside.includes('"') ? inside.replace(escapes ? /["\\]"/g : /""/g, '"') : inside;
      else if (inside.includes('\n')) return { cells, starts, end, open: 'for good' };
    }
    // This takes in `"Big" Al` too, with its quotes.
    while (!endsCell(end)) end++;
    cells.push(cell ?? text.slice(at, end));
    at = spaced ? pastSpaces(end) : end;
    if (at >= text.length || text[at] === '\n') return { cells, starts, end: at };
    if (!spaced) at++;
  }
}

/** The next quote that is neither doubled nor escaped, or -1. */
function closingQuote(text: string, from: number, escapes: boolean): number {
  for (let at = text.indexOf('"', from); at >= 0; at = text.indexOf('"', at + 1)) {
    if (escapes && text[at - 1] === '\\') continue;
    if (text[at + 1] !== '"') return at;
    at++;
  }
  return -1;
}
