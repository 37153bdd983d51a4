// A policy, as a table for each decision that depends on something, and a line for each other.
import type { DecisionResult, PolicyRow } from '../results/decision.js';
import { printable } from '../terms/atom.js';
import { clip, padTo } from '../text/width.js';
import { counted } from '../text/words.js';
import { gridLines, rounded, widest } from './grid.js';
import { remark, remarkLines } from './remarks.js';
import { clipLine, type Line, type Page } from './style.js';

/** On a screen, a longer table is cut. */
const MOST_ROWS = 64;

export function decisionLines(result: DecisionResult, page: Page): Line[] {
  const decisions = Object.entries(result.policy).map(([name, rows]) => ({
    name: printable(name),
    rows,
    isPlain: Object.keys(rows[0].given).length === 0,
  }));
  const names = widest(decisions.flatMap(({ name, isPlain }) => (isPlain ? name : [])));
  const width = page.screen ? Math.min(names, page.columns >> 1) : names;
  const lines = decisions.flatMap(({ name, rows, isPlain }, at): Line[] => {
    const gap = decisions[at + 1]?.isPlain && isPlain ? [] : [[]];
    if (!isPlain) return [...tableLines(name, rows, page), ...gap];
    return [
      [
        ['bold', padTo(clip(name, width), width + 2)],
        ['cyan', printable(rows[0].choice)],
      ],
      ...gap,
    ];
  });
  return [
    ...(page.screen ? lines.map((line) => clipLine(line, page.columns)) : lines),
    ['expected utility  ', ['bold', String(Number(result.utility.toPrecision(10)))]],
    ...remarkLines(result, page),
  ];
}

function tableLines(name: string, all: readonly PolicyRow[], page: Page): Line[] {
  const rows = page.screen ? all.slice(0, MOST_ROWS) : all;
  const choices = [name, ...rows.map(({ choice }) => printable(choice))];
  const width = Math.min(widest(choices), page.screen ? page.columns >> 2 : Infinity);
  const known = gridLines(
    [Object.keys(rows[0].given), ...rows.map(({ given }) => Object.values(given))].map((row) =>
      row.map(printable),
    ),
    page,
    width + 15,
  );
  return [
    ...known.map((text, at): Line => [
      [at === 0 ? 'bold' : 'plain', `${text} │ `],
      [at === 0 ? 'bold' : 'cyan', padTo(clip(choices[at], width), width + 2)],
      ['dim', at === 0 ? 'how often' : rounded(rows[at - 1].probability, 3)],
    ]),
    ...(rows.length < all.length
      ? remark(
          `${counted(all.length - rows.length, 'more row')}: observe(…). picks some, and --json has them all`,
          page,
        )
      : []),
  ];
}
