// Reads a CSV file of cases as a stream of value indexes, for `cases` and `learn`.
import { CsvFile, SimpleRow, type CsvRow } from '../formats/csv.js';
import { ENDINGS } from '../formats/detect.js';
import type { Evidence, Network } from '../network/network.js';
import { diagnostic, Refusal, refuse, type Diagnostic, type Span } from '../syntax/diagnostic.js';
import { didYouMean, nearest } from '../syntax/suggest.js';
import { showName, spellName } from '../terms/atom.js';
import { counted, few } from '../text/words.js';
import {
  Columns,
  MISSING,
  tidy,
  UNKNOWN,
  variableNamed,
  type CaseVariables,
} from './case-columns.js';
import { findLayout, type Layout } from './case-header.js';
import { LineReader } from './case-lines.js';
import type { Context, Results } from './context.js';
import { networkNames } from './names.js';

export { MISSING, type CaseVariables };

/** The cases in one piece of the file. Empty rows are left out, and counted by the reader. */
export interface CaseBatch {
  readonly rows: readonly CsvRow[];
  /** Row after row, for each of the reader's `nodes`, the index of its value or `MISSING`. */
  readonly values: Int32Array;
  /** By place in `rows`, why a row cannot be read. All its values are `MISSING`. */
  readonly errors: ReadonlyMap<number, Refusal>;
}

export function variablesOf(network: Network): CaseVariables {
  const names = networkNames(network);
  return {
    all: network.nodes,
    noun: 'node',
    find: (name) => {
      const meaning = names.find(name);
      return meaning?.value === null && !network.nodes[meaning.node].helper
        ? meaning.node
        : undefined;
    },
  };
}

/** Finds the header, and warns of columns that look misspelt. `at` is where the file was named. */
export async function* openCases(
  context: Context,
  variables: CaseVariables,
  path: string,
  at: Span,
): Results<CaseReader> {
  const file = new CsvFile(path, context.state.encoding);
  const names = variables.all.map(({ name }) => name);
  const one = `${/^[aeiou]/.test(variables.noun) ? 'an' : 'a'} ${variables.noun}`;
  const top = await file.top();
  if (top.every((line) => line.trim() === '')) refuse(`${path} is empty`, at);
  const found = findLayout(top, variables);
  // A program names its nodes too, but never in a row of nothing else. The ending alone may mislead.
  if (!found?.header.cells.every((it) => variableNamed(variables, it) !== undefined)) {
    const ending = /\.(\w+)(\.gz)?$/.exec(path.toLowerCase())?.[1] ?? '';
    const wanted = `cases are a CSV file, whose header has columns such as ${few(names, 3)}`;
    if (ending === 'ev') refuse(`${path} has examples for a ProbLog program; here, ${wanted}`, at);
    if (ENDINGS.has(ending) || /^(pl|pro|psm|cpl)$/.test(ending))
      refuse(`${path} is a program, which consult loads; ${wanted}`, at);
  }
  const layout =
    found ??
    refuse(
      `no row near the top of ${path} names ${one}; the header needs a column such as ${few(names, 3)}`,
      at,
    );
  [file.delimiter, file.escapes] = [layout.delimiter, layout.escapes];
  const reader = new CaseReader(file, layout, variables);
  yield* reader.misspelt();
  return reader;
}

export class CaseReader {
  readonly header: CsvRow;
  /** The variables that have a column, in the file's order. */
  readonly nodes: readonly number[];
  private readonly columns: Columns;
  /** The rows that were skipped as empty, and those that go on over a line break. */
  private empty = noRows();
  private broken = noRows();

  constructor(
    readonly file: CsvFile,
    private readonly layout: Layout,
    private readonly variables: CaseVariables,
  ) {
    this.header = layout.header;
    this.columns = new Columns(variables, this.header, file.delimiter === ' ');
    this.nodes = this.columns.known.map((it) => it.variable);
    const twin = this.columns.known.find((it, at) => this.nodes.indexOf(it.variable) < at);
    if (twin)
      refuse(
        `two columns are both the ${variables.noun} ${showName(variables.all[twin.variable].name)}`,
        this.headingAt(twin.place),
      );
  }

  /** Each call reads the file anew. The caller lets the context breathe, with `file.fraction`. */
  async *batches(): AsyncGenerator<CaseBatch> {
    const [empty, broken] = [(this.empty = noRows()), (this.broken = noRows())];
    // Blank lines count only once a row follows them, since many files end in some.
    let blank = noRows();
    const width = this.nodes.length;
    const lines = new LineReader(this.columns, this.file.delimiter);
    for await (const all of this.file.rowsAfter(this.header, (it) => this.columns.isCase(it))) {
      const rows: CsvRow[] = [];
      const values = new Int32Array(all.length * width);
      const errors = new Map<number, Refusal>();
      for (const row of all) {
        const start = rows.length * width;
        const isRead = row instanceof SimpleRow && lines.read(row.raw, values, start);
        if (!isRead && row.raw.trim() === '') {
          note(blank, row.line);
          continue;
        }
        if (blank.count > 0) {
          note(empty, blank.line, blank.count);
          blank = noRows();
        }
        if (!isRead && row.cells.every((cell) => cell.trim() === '')) {
          note(empty, row.line);
          continue;
        }
        if (!isRead && row.raw.includes('\n')) note(broken, row.line);
        const error = isRead ? null : this.read(row, values, start);
        if (error) {
          errors.set(rows.length, new Refusal([error]));
          values.fill(MISSING, start, start + width);
        }
        rows.push(row);
      }
      yield { rows, values: values.subarray(0, rows.length * width), errors };
    }
  }

  /** The same cases as evidence, for work that costs more than reading does. */
  async *oneByOne(): AsyncGenerator<{ row: CsvRow; observed: Evidence; error?: Refusal }> {
    for await (const { rows, values, errors } of this.batches()) {
      for (const [at, row] of rows.entries()) {
        const observed = new Map<number, readonly number[]>();
        this.nodes.forEach((node, column) => {
          const value = values[at * this.nodes.length + column];
          if (value !== MISSING) observed.set(node, [value]);
        });
        yield { row, observed, error: errors.get(at) };
      }
    }
  }

  /** Most columns that name no variable are meant so, but a misspelt one would lose its evidence in silence. */
  *misspelt(): Generator<Diagnostic> {
    const { all, noun } = this.variables;
    const used = new Set(this.nodes);
    const unused = all.filter((_, id) => !used.has(id)).map(({ name }) => name);
    for (const name of this.columns.others) {
      if (name.length > 2 && !name.includes('=') && nearest(name, unused).length > 0)
        yield diagnostic(
          'warning',
          `the column ${showName(name)} is no ${noun}, and is not used.${didYouMean(name, unused)}`,
          this.headingAt(this.header.cells.map(tidy).indexOf(name)),
        );
    }
  }

  /** What is known only once the file has been read. */
  *warnings(): Generator<Diagnostic> {
    if (this.file.guessed)
      yield diagnostic(
        'warning',
        `${this.file.path} is not UTF-8, and was read as Windows-1252; --encoding names another`,
      );
  }

  /** The end of a line that sums up the reading, such as `; skipped 1 empty row (line 3)`, or nothing. */
  remarks(): string {
    const { empty, broken } = this;
    const where = ({ count, line }: Rows): string =>
      `(${count > 1 ? 'first on ' : ''}line ${line})`;
    // Columns such as lung=yes are the answers of an earlier run.
    const others = this.columns.others.filter(
      (it) => !it.includes('=') || this.variables.find(it.slice(0, it.indexOf('='))) === undefined,
    );
    return [
      empty.count > 0 && `; skipped ${counted(empty.count, 'empty row')} ${where(empty)}`,
      broken.count > 0 &&
        `; ${counted(broken.count, 'row')} with a line break in quotes ${where(broken)}`,
      others.length > 0 && `; no ${this.variables.noun} is called ${few(others.map(showName), 4)}`,
    ]
      .filter(Boolean)
      .join('');
  }

  /** Puts a row's values in place, or says why not. */
  private read(row: CsvRow, values: Int32Array, start: number): Diagnostic | null {
    const { cells, unclosed } = row;
    const { known, width } = this.columns;
    const error = (message: string, place = 0): Diagnostic =>
      diagnostic('error', message, this.file.spanOf(row, place));
    if (unclosed !== undefined) return error('a quote in this row is never closed', unclosed);
    if (!this.columns.fits(cells)) {
      const wanted = this.layout.rowNames ? `${width - 1}, after the row's name` : width;
      return error(`this row has ${counted(cells.length, 'cell')}, and the header has ${wanted}`);
    }
    for (let column = 0; column < known.length; column++) {
      if ((values[start + column] = known[column].valueIn(cells)) !== UNKNOWN) continue;
      const { place, variable } = known[column];
      const [{ name, values: own }, text] = [this.variables.all[variable], tidy(cells[place])];
      return error(
        `${showName(name)} has no value ${spellName(text)}.${didYouMean(text, own)} Its values are ${few(own.map(spellName))}.`,
        place,
      );
    }
    return null;
  }

  private headingAt(place: number): Span {
    return this.file.spanOf(this.header, this.layout.rowNames ? place - 1 : place);
  }
}

/** How many rows there are of some kind, and the line of the first. */
interface Rows {
  count: number;
  line: number;
}

const noRows = (): Rows => ({ count: 0, line: 0 });

function note(rows: Rows, line: number, count = 1): void {
  rows.line ||= line;
  rows.count += count;
}
