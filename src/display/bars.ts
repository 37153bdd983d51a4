// Distributions as bars.
import { showName, spellName } from '../terms/atom.js';
import { showWeight, toNumber, type Weight } from '../logic/weight.js';
import { labelsOf } from '../network/network.js';
import type { Chart } from '../results/charts.js';
import { clip, padTo } from '../text/width.js';
import { counted } from '../text/words.js';
import { widest } from './grid.js';
import type { Line, Page } from './style.js';

const EIGHTHS = ' ▏▎▍▌▋▊▉';
const DIGITS = 6;
const LONGEST_BAR = 32;
/** A screen shows no more rows than this; a pipe gets them all. */
const MOST_ROWS = 600;

export function bar(fraction: number, width: number): string {
  const eighths = Math.round(fraction * width * 8);
  return '█'.repeat(eighths >> 3) + EIGHTHS[eighths & 7].trim();
}

interface Row {
  readonly labels: readonly string[];
  readonly weight: Weight;
  readonly observed: boolean;
}

function rowsOf({ nodes, weights, observed }: Chart, most: number, several: boolean): Row[] {
  const spelled = nodes.map(({ name, values }) => ({
    values: values.map((value) =>
      several ? spellName(value) : `${showName(name)}=${spellName(value)}`,
    ),
  }));
  return weights.slice(0, most).map((weight, row) => {
    const values = labelsOf(spelled, row);
    const labels = several ? [row === 0 ? showName(nodes[0].name) : '', values[0]] : values;
    return { labels, weight, observed: observed && weight.mantissa > 0 };
  });
}

/**
 * Distributions as aligned bars. With `several`, as for `marginals`, each node's name is a column
 * beside its values.
 */
export function drawCharts(
  charts: readonly Chart[],
  several: boolean,
  { columns, screen }: Page,
): Line[] {
  const most = screen ? MOST_ROWS : Infinity;
  const total = charts.reduce((sum, chart) => sum + chart.weights.length, 0);
  const rows = charts.flatMap((chart) => rowsOf(chart, most, several)).slice(0, most);
  if (rows.length === 0) return [];
  const cap = screen ? Math.max(8, Math.floor((columns - 28) / rows[0].labels.length)) : Infinity;
  // A joint table repeats a few labels very often, so each is measured and padded once.
  const distinct = rows[0].labels.map((_, at) => [
    ...new Set(rows.map(({ labels }) => labels[at])),
  ]);
  const widths = distinct.map((labels) => Math.min(cap, widest(labels)));
  const padded = distinct.map(
    (labels, at) =>
      new Map(labels.map((it) => [it, `${padTo(clip(it, widths[at]), widths[at])}  `])),
  );
  const numbers = rows.map(({ weight }) => showWeight(weight, DIGITS));
  const numberWidth = widest(numbers);
  const mark = rows.some(({ observed }) => observed) ? ' observed' : '';
  const used = widths.reduce((sum, width) => sum + width + 2, numberWidth + 3 + mark.length);
  const room = Math.max(4, Math.min(LONGEST_BAR, columns - used));
  const lines = rows.map(({ labels, weight, observed }, row): Line => {
    const cells = labels.map((label, at) => padded[at].get(label)!);
    const drawn = bar(toNumber(weight), room);
    return [
      [several ? 'bold' : 'plain', cells[0]],
      cells.slice(1).join(''),
      drawn ? padTo(numbers[row], numberWidth + 2) : numbers[row],
      [observed ? 'green' : 'cyan', drawn],
      ['green', observed ? mark : ''],
    ];
  });
  const rest = `% … ${counted(total - rows.length, 'more row')}; ask about fewer nodes, or run problo -g for all`;
  return total > rows.length ? [...lines, [['dim', rest]]] : lines;
}
