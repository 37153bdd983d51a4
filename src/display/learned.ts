// What was learned: how well it fits, and then what moved most.
import type { LearnedResult } from '../results/learned.js';
import { padTo, widthOf } from '../text/width.js';
import { counted } from '../text/words.js';
import { HALF_BAR, signedBar } from './diagnosis.js';
import { gridLines, rounded, widest } from './grid.js';
import { fold, remark } from './remarks.js';
import type { Line, Page } from './style.js';

export function learnedLines(result: LearnedResult, page: Page): Line[] {
  const { cases, iterations, logLikelihood, converged } = result;
  const rounds = iterations > 1 ? ` in ${counted(iterations, 'round')}` : '';
  return [
    [
      `learned from ${counted(cases, 'case')}${rounds}: log likelihood `,
      ['bold', String(Number(logLikelihood.toFixed(4)))],
    ],
    ...movedLines(result, page),
    ...unreachedLines(result, page),
    ...(converged
      ? []
      : remark('the likelihood was still rising; learn again to go on from here', page, 'magenta')),
  ];
}

/** What a screen of 24 rows has left for them. */
const ROWS = 13;

function movedLines({ moved, changed }: LearnedResult, page: Page): Line[] {
  if (moved.length === 0) return remark('no weight moved', page);
  const moves = moved.map(({ before, after }) => after - before);
  const [head, ...numbers] = gridLines(
    [['before', 'after'], ...moved.map((it) => [rounded(it.before, 3), rounded(it.after, 3)])],
    page,
  );
  const room = page.screen
    ? Math.max(0, page.columns - widthOf(head) - 2 * HALF_BAR - 6)
    : Infinity;
  const width = Math.min(room, widest(moved.map(({ parameter }) => parameter)));
  const rows = moved.map(({ parameter }, at): Line[] => {
    // Names differ at their ends, so a long one is not cut, and has lines of its own.
    const isLong = widthOf(parameter) > width;
    const text = `${padTo(isLong ? '' : parameter, width)}  ${numbers[at]}  `;
    return [
      ...(isLong ? fold(parameter, page).map((it): Line => [it]) : []),
      [text, ...signedBar(moves[at], Math.abs(moves[0]))],
    ];
  });
  while (page.screen && rows.length > 1 && rows.flat().length > ROWS) rows.pop();
  const rest = changed - rows.length;
  const least = rounded(Math.abs(moves[rows.length - 1]), 2);
  return [
    [['dim', `${padTo('', width)}  ${head.trimEnd()}`]],
    ...rows.flat(),
    ...(rest > 0 ? remark(`${counted(rest, 'more row')} moved, by at most ${least}`, page) : []),
  ];
}

function unreachedLines({ unreached: { count, first } }: LearnedResult, page: Page): Line[] {
  if (count === 0) return [];
  const named = first.slice(0, page.screen ? 2 : Infinity);
  const rest = count > named.length ? [`… ${count - named.length} more`] : [];
  const keep = count > 1 ? 'keep their' : 'keeps its';
  return remark(
    `no case reaches ${counted(count, 'row')}, which ${keep} weights: ${[...named, ...rest].join('; ')}`,
    page,
    'magenta',
  );
}
