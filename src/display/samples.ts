// Samples as the rows of a table.
import { sampleRows, type SampleResult, type SampleTable } from '../results/samples.js';
import { spellName } from '../terms/atom.js';
import { padTo } from '../text/width.js';
import { widest } from './grid.js';
import { fold, remarkLines } from './remarks.js';
import type { Line, Page } from './style.js';

const knownWidths = new WeakMap<SampleTable, number[]>();

function widthsOf(table: SampleTable): number[] {
  if (!knownWidths.has(table))
    knownWidths.set(
      table,
      table.columns.map(({ heading, values }) => widest([heading, ...values.map(spellName)])),
    );
  return knownWidths.get(table)!;
}

/** One row, under the headings if it is the first. Where the screen is too narrow, a paragraph. */
export function sampleLines(result: SampleResult, page: Page): Line[] {
  const { table, row } = sampleRows.get(result)!;
  const { columns, count, remarks } = table;
  const widths = widthsOf(table);
  const cells = columns.map(({ name }) => spellName(result.assignment[name]));
  const number = `${String(row).padStart(String(count).length)}  `;
  const margin = ' '.repeat(number.length);
  const ending = row === count ? remarkLines(remarks, page) : [];
  if (page.screen && widths.reduce((sum, it) => sum + it + 2, number.length) > page.columns) {
    const pairs = columns.map(({ heading }, at) => `${heading}=${cells[at]}`).join(', ');
    const lines = fold(pairs, { ...page, columns: page.columns - number.length });
    return [...lines.map((line, at): Line => [['dim', at > 0 ? margin : number], line]), ...ending];
  }
  const aligned = (texts: readonly string[]): string =>
    texts.map((text, at) => (at < texts.length - 1 ? padTo(text, widths[at]) : text)).join('  ');
  const headings: Line[] =
    row === 1 ? [[margin, ['bold', aligned(columns.map(({ heading }) => heading))]]] : [];
  return [...headings, [['dim', number], aligned(cells)], ...ending];
}

/** Puts the number of its sample before an answer, where a sample may have several. */
export function numbered(lines: Line[], sample: number | undefined): Line[] {
  return sample === undefined ? lines : lines.with(0, [['dim', `${sample}  `], ...lines[0]]);
}
