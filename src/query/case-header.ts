// Finds the header of a CSV file of cases, and how its rows are laid out.
import { cutRow, type CsvDialect } from '../formats/csv-row.js';
import { TITLE_LINES, type CsvRow } from '../formats/csv.js';
import { Columns, tidy, variableNamed, type CaseVariables } from './case-columns.js';

export interface Layout extends CsvDialect {
  readonly header: CsvRow;
  /** Whether each row starts with a name that has no heading, as in R. The header then has a blank for it. */
  readonly rowNames: boolean;
}

const DELIMITERS = [',', ';', '\t', '|', ' '];
/** A quoted heading may go on over this many lines. */
const HEADING_LINES = 10;

/**
 * Each delimiter has its likeliest header. The one that is taken is that under which the lines below
 * hold most values, and failing that, the one with most names. Null if no line names a variable.
 */
export function findLayout(lines: readonly string[], variables: CaseVariables): Layout | null {
  let best: { layout: Layout; values: number; names: number } | null = null;
  for (const delimiter of DELIMITERS) {
    const spaced = delimiter === ' ';
    const dialect = { delimiter, escapes: spaced };
    const found = likeliestHeader(lines, dialect, variables);
    if (!found) continue;
    const { header, names } = found;
    const below = lines.slice(header.line - 1 + header.raw.split('\n').length);
    const named = { ...header, cells: ['', ...header.cells] };
    for (const layout of [
      { ...dialect, header, rowNames: false },
      { delimiter, escapes: true, header: named, rowNames: true },
    ]) {
      const rows = below.filter((it) => it.trim()).map((it) => cutRow(it, 0, layout).cells);
      if (layout.rowNames && !startWithNames(rows, new Columns(variables, header, true))) continue;
      const columns = new Columns(variables, layout.header, spaced);
      const values = rows.reduce((sum, cells) => sum + columns.observedIn(cells), 0);
      // Any title has spaces in it, so they part cells only where that gives values.
      const isBetter =
        !best || values > best.values || (values === best.values && !spaced && names > best.names);
      if (isBetter) best = { layout, values, names };
    }
  }
  return best?.layout ?? null;
}

/** The row near the top that has the most known names. */
function likeliestHeader(
  lines: readonly string[],
  dialect: CsvDialect,
  variables: CaseVariables,
): { header: CsvRow; names: number } | null {
  let best: { header: CsvRow; names: number } | null = null;
  for (let at = 0; at < Math.min(lines.length, TITLE_LINES); at++) {
    const text = lines.slice(at, at + HEADING_LINES).join('\n');
    const { cells, end, open } = cutRow(text, 0, dialect);
    const known = open ? [] : cells.filter((it) => variableNamed(variables, it) !== undefined);
    // Among equals, the widest: a title may be just the name of a node.
    const names = known.length && known.length + cells.filter(Boolean).length / 1e6;
    if (names > (best?.names ?? 0))
      best = { header: { cells, raw: text.slice(0, end), line: at + 1 }, names };
  }
  return best;
}

/** Whether most rows have one cell more than the header, and start with names that all differ. */
function startWithNames(rows: readonly string[][], { width, known }: Columns): boolean {
  const wide = rows.filter((cells) => cells.length === width + 1);
  const names = wide.map(([name]) => tidy(name));
  // A row that starts with the first column's value has its extra cell elsewhere. R's own names are numbers.
  const isValue = (cells: string[]): boolean =>
    known[0].place === 0 && known[0].valueIn(cells) >= 0 && !/^\d+$/.test(cells[0]);
  return (
    2 * wide.length > rows.length &&
    new Set(names).size === names.length &&
    !names.includes('') &&
    !wide.every(isValue)
  );
}
