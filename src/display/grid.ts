// Rows of cells as aligned columns.
import { showWeight, weight } from '../logic/weight.js';
import { clip, padTo, widthOf } from '../text/width.js';
import type { Page } from './style.js';

export const rounded = (p: number, digits = 4): string => showWeight(weight(p), digits);

/** No column is cut below this, so numbers stay whole. */
const NARROWEST = 10;

export const widest = (texts: readonly string[]): number =>
  texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);

export function widthsOf(rows: readonly (readonly string[])[]): number[] {
  return rows[0].map((_, at) => widest(rows.map((row) => row[at])));
}

/** On a screen, the widest columns are cut until `spare` columns are left at the right. */
export function gridLines(
  rows: readonly (readonly string[])[],
  { columns, screen }: Page,
  spare = 1,
): string[] {
  const widths = widthsOf(rows);
  for (
    let over = widths.reduce((sum, it) => sum + it + 2, spare - 2) - columns;
    screen && over > 0;
    over--
  ) {
    const cut = widths.indexOf(Math.max(...widths));
    if (widths[cut] > NARROWEST) widths[cut]--;
  }
  return rows.map((row) =>
    row.map((cell, at) => padTo(clip(cell, widths[at]), widths[at])).join('  '),
  );
}
