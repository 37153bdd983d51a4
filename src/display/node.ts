// A node with its table as a grid, and lists of nodes.
import { showName, spellName } from '../terms/atom.js';
import { weight } from '../logic/weight.js';
import type { NodeResult, NodesResult } from '../results/diagnosis.js';
import { clip, padTo, widthOf } from '../text/width.js';
import { counted, few } from '../text/words.js';
import { drawCharts } from './bars.js';
import { rounded, widest, widthsOf } from './grid.js';
import { fold, remark, remarkLines } from './remarks.js';
import { clipLine, type Line, type Page } from './style.js';

/** The rows of a screen of 24 that the query and the next prompt leave. */
const ROWS = 20;
/** With more values than this, the belief is a row of the grid and not a chart. */
const MOST_BARS = 5;

export function nodeLines(node: NodeResult, page: Page): Line[] {
  const { name, values, belief, parents, children, rows } = node;
  const listed = (label: string, names: readonly string[]): Line[] =>
    fold(few(names.map(showName), page.screen ? 10 : Infinity) || 'none', {
      ...page,
      columns: page.columns - 10,
    }).map((line, at): Line => [['dim', (at === 0 ? label : '').padEnd(10)], line]);
  const charted = belief && values.length <= MOST_BARS;
  const above = [
    ...(charted
      ? drawCharts(
          [{ nodes: [node], weights: belief.map((p) => weight(p)), observed: false }],
          false,
          page,
        )
      : [[['bold', showName(name)]] as Line]),
    ...(belief
      ? remarkLines(node, page)
      : remark('its belief is too large for exact inference', page)),
    ...listed('parents', parents),
    ...listed('children', children),
  ];
  const example = rows[0].parents.map(
    (value, at) => `${showName(parents[at])}=${spellName(value)}`,
  );
  const setting = `set(${showName(name)}=${spellName(values[0])}, 0.5${example.length > 0 ? ` | ${example.slice(0, 2).join(', ')}${example.length > 2 ? ', …' : ''}` : ''}).`;
  const hint = page.screen ? remark(`to change a number: ${setting}`, page) : [];
  const gridOf = (count: number): Line[] =>
    tableLines(node, rows.slice(0, count), charted ? null : belief, page);
  const fits = (count: number, notes: number): boolean =>
    above.length + gridOf(count).length + hint.length + notes <= ROWS;
  if (
    !page.screen ||
    node.whole ||
    rows.length === 1 ||
    (rows.length < ROWS && fits(rows.length, 0))
  )
    return [...above, ...gridOf(Infinity), ...hint];
  const more = (count: number): Line[] =>
    remark(
      `${counted(rows.length - count, 'more row')}: show(${showName(name)} | ${example[0]}). picks some, and show(${showName(name)}, all). has them all`,
      page,
    );
  let count = Math.min(ROWS, rows.length - 1);
  while (count > 1 && !fits(count, more(count).length)) count--;
  return [...above, ...gridOf(count), ...more(count), ...hint];
}

/** The parents' columns, then one for each value. Values that do not fit beside them go on in another grid below. */
function tableLines(
  { parents, values }: NodeResult,
  rows: NodeResult['rows'],
  belief: NodeResult['belief'],
  page: Page,
): Line[] {
  const labels = [parents.map(showName), ...rows.map((row) => row.parents.map(spellName))].map(
    (row) => (row.length === 0 && belief ? [''] : row),
  );
  const numbers = [
    values.map(spellName),
    ...rows.map((row) => row.probabilities.map((p) => rounded(p, 3))),
  ];
  if (belief) {
    labels.push(labels[0].map((_, at) => (at === 0 ? 'belief' : '')));
    numbers.push(belief.map((p) => rounded(p, 3)));
  }
  const widths = widthsOf(numbers).map((width) => width + 2);
  const wanted = widths.reduce((sum, width) => sum + width, 2);
  const left =
    labels[0].length === 0
      ? labels.map(() => '')
      : labelLines(labels, page.screen ? page.columns - wanted : Infinity);
  const room = page.screen ? page.columns - widthOf(left[0]) : Infinity;
  const lines: Line[] = [];
  for (let from = 0, to = 1; from < values.length; from = to++) {
    for (let used = widths[from]; to < values.length && (used += widths[to]) <= room;) to++;
    numbers.forEach((row, at) => {
      const text = `${left[at]}${row
        .slice(from, to)
        .map((cell, place) => ` ${padTo(cell, widths[from + place] - 1)}`)
        .join('')}`.trimEnd();
      const line: Line = [[at === 0 ? 'bold' : at > rows.length ? 'cyan' : 'plain', text]];
      lines.push(page.screen ? clipLine(line, page.columns) : line);
    });
  }
  return lines;
}

/**
 * The parents' names over their values. To fit, names are cut first, since they are listed above,
 * and then values, for as long as they can still be told apart.
 */
function labelLines(labels: readonly (readonly string[])[], room: number): string[] {
  const widths = widthsOf(labels);
  const whole = widthsOf(labels.slice(1));
  const telling = whole.map((most, at) => {
    const values = [...new Set(labels.slice(1).map((row) => row[at]))];
    let width = Math.min(most, 5);
    while (new Set(values.map((it) => clip(it, width))).size < values.length) width++;
    return width;
  });
  const gap = widths.reduce((sum, it) => sum + it + 2, -2) <= room ? '  ' : ' ';
  let over = widths.reduce((sum, it) => sum + it + gap.length, -gap.length) - room;
  for (const least of [whole, telling]) {
    for (; over > 0; over--) {
      const spare = widths.map((width, at) => width - Math.max(least[at], 5));
      if (Math.max(...spare) <= 0) break;
      widths[spare.indexOf(Math.max(...spare))]--;
    }
  }
  return labels.map(
    (row) => `${row.map((cell, at) => padTo(clip(cell, widths[at]), widths[at])).join(gap)} │`,
  );
}

/** A few nodes come with their values; many are only named, in columns. */
export function nodesLines({ nodes }: NodesResult, page: Page): Line[] {
  const names = nodes.map(({ name }) => showName(name));
  const width = widest(names) + 2;
  if (!page.screen || nodes.length <= ROWS)
    return nodes.map(({ values }, at): Line => {
      const text = values.map(spellName).join(', ');
      return [
        ['bold', padTo(names[at], width)],
        page.screen ? clip(text, page.columns - width - 1) : text,
      ];
    });
  const across = Math.max(1, Math.floor((page.columns + 1) / width));
  const height = Math.ceil(names.length / across);
  const columns = Array.from({ length: height }, (_, row) =>
    names
      .filter((_, at) => at % height === row)
      .map((name) => padTo(name, width))
      .join('')
      .trimEnd(),
  );
  const lines = height < ROWS ? columns : fold(names.join(', '), page);
  const shown = lines.slice(0, ROWS - 1);
  const size = `${counted(nodes.length, 'node')}${shown.length < lines.length ? ', not all shown' : ''}`;
  return [
    ...shown.map((line) => [line]),
    ...remark(`${size}; nodes(text). finds some, and show(node). shows one`, page),
  ];
}
