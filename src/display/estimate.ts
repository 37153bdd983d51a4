// An estimate, drawn so that nobody takes it for an exact answer.
import { printable, showName, spellName } from '../terms/atom.js';
import type { EstimateResult, EstimateRow } from '../results/estimate.js';
import { clip, padTo } from '../text/width.js';
import { counted } from '../text/words.js';
import { widest } from './grid.js';
import { remark, remarkLines } from './remarks.js';
import type { Line, Page } from './style.js';

const LONGEST_BAR = 24;

/** To the digits that the interval's width warrants. Its ends are rounded outwards. */
function figuresOf({ probability, low, high }: EstimateRow): [string, string] {
  // A small probability is shown as a multiple of its power of ten.
  const power = probability > 0 && high < 1e-3 ? Math.max(-300, Math.floor(Math.log10(high))) : 0;
  const unit = 10 ** power;
  const warranted = Math.ceil(-Math.log10((high - low) / unit / 3));
  const places = power < 0 ? 1 : Math.min(4, Math.max(2, warranted));
  const show = (value: number, round: (it: number) => number): string =>
    (round((value / unit) * 10 ** places) / 10 ** places).toFixed(places) +
    (power < 0 ? `e${power}` : '');
  return [
    `≈ ${show(probability, Math.round)}`,
    `${show(low, Math.floor)} to ${show(high, Math.ceil)}`,
  ];
}

/** Solid up to the interval, and shaded across it. */
function barOf({ low, high }: EstimateRow, width: number): string {
  const solid = Math.min(width - 1, Math.floor(low * width));
  return '█'.repeat(solid) + '░'.repeat(Math.max(1, Math.ceil(high * width) - solid));
}

export function estimateLines(result: EstimateResult, page: Page): Line[] {
  const { rows, nodes, samples, effective, doubt, settled } = result;
  const labels = rows.map(({ value }) =>
    nodes?.length === 1 ? `${showName(nodes[0])}=${spellName(value)}` : printable(value),
  );
  const figures = rows.map(figuresOf);
  const [points, ranges] = [0, 1].map((at) => widest(figures.map((it) => it[at])));
  const left = page.columns - points - ranges - 7;
  const width = Math.min(widest(labels), page.screen ? Math.max(8, left - 4) : Infinity);
  const room = Math.max(4, Math.min(LONGEST_BAR, left - width));
  const basis = settled
    ? 'an estimate; the query is narrow enough to ask exactly'
    : `95% interval from ${counted(samples, 'sample')}, worth ${effective.toLocaleString('en-US')} of equal weight`;
  return [
    ...(nodes && nodes.length > 1 ? remark(nodes.map(showName).join(', '), page) : []),
    ...rows.map((row, at): Line => [
      `${padTo(clip(labels[at], width), width)}  `,
      ['bold', padTo(figures[at][0], points + 2)],
      padTo(figures[at][1], ranges + 2),
      [doubt ? 'magenta' : 'cyan', barOf(row, room)],
    ]),
    ...remark(basis, page),
    ...(doubt ? remark(`not to be trusted: ${doubt}; try more seconds`, page, 'magenta') : []),
    ...remarkLines(result, page),
  ];
}
