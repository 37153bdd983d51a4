// The parameters that a probability depends on, as bars. On a screen it fits 24 rows.
import type { SensitivityResult } from '../results/sensitivity.js';
import { spellName } from '../terms/atom.js';
import { clip, padTo, widthOf } from '../text/width.js';
import { counted } from '../text/words.js';
import { bar } from './bars.js';
import { rounded, widest, widthsOf } from './grid.js';
import { fold, remark, remarkLines } from './remarks.js';
import type { Line, Page } from './style.js';

/** The rows that are left once the query and the next prompt have theirs. */
const ROWS = 21;
const BAR = 14;
const LONGEST_VALUE = 12;

const signed = (change: number): string =>
  change === 0 ? '0' : `${change < 0 ? '-' : '+'}${rounded(Math.abs(change), 3)}`;

export function sensitivityLines(result: SensitivityResult, page: Page): Line[] {
  let count = result.parameters.length;
  let lines = linesFor(result, count, page);
  while (page.screen && !result.whole && lines.length > ROWS && count > 1)
    lines = linesFor(result, --count, page);
  return lines;
}

function linesFor(result: SensitivityResult, count: number, page: Page): Line[] {
  const { query, probability, likeliest, parameters } = result;
  const heading = fold(`${query}  ${rounded(probability)}`, page).map((it): Line => [['bold', it]]);
  if (count === 0)
    return [
      ...heading,
      ...remark('no small change to one parameter moves it', page, 'plain'),
      ...remarkLines(result, page),
    ];
  const shown = parameters.slice(0, count);
  const [head, ...rows] = [
    ['value', 'derivative', 'to flip'],
    ...shown.map(({ value, derivative, flip }) => [
      rounded(value, 3),
      signed(derivative),
      flip ? `${signed(flip.move)} → ${clip(spellName(flip.to), LONGEST_VALUE)}` : 'never',
    ]),
  ];
  const widths = widthsOf([head, ...rows]);
  const numbers = (cells: string[]): string =>
    cells.map((cell, at) => `  ${padTo(cell, widths[at])}`).join('');
  const room = page.columns - widthOf(numbers(head)) - BAR - 3;
  const names = shown.map(({ parameter }) => parameter);
  const width = widest(['parameter', ...names.filter((it) => widthOf(it) <= room)]);
  const [first] = shown;
  const most = Math.abs(first.derivative);
  const rest = parameters.length - count + result.more;
  return [
    ...heading,
    [['dim', (padTo('parameter', width) + numbers(head)).trimEnd()]],
    ...shown.flatMap(({ parameter, derivative }, at): Line[] => {
      // A name is never cut, so that it can be given to set. A long one has lines of its own.
      const isLong = widthOf(parameter) > width;
      const drawn = bar(Math.abs(derivative) / most, BAR);
      const text = `${padTo(isLong ? '' : parameter, width)}${numbers(rows[at])}  `;
      return [
        ...(isLong ? fold(parameter, page).map((it): Line => [it]) : []),
        drawn ? [text, [derivative < 0 ? 'red' : 'green', drawn]] : [text.trimEnd()],
      ];
    }),
    ...remark(
      `the likeliest value is ${spellName(likeliest)}; "to flip" is the least move that changes it`,
      page,
    ),
    ...(rest > 0
      ? remark(`${counted(rest, 'more parameter')}; sensitivity(query, n). lists n`, page)
      : []),
    ...remarkLines(result, page),
  ];
}
