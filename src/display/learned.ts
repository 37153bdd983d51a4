// What was learned: how well it fits, and then what moved most.
import type { LearnedResult } from '../results/learned.js';
import { counted } from '../text/words.js';
import { HALF_BAR, signedBar } from './diagnosis.js';
import { gridLines, rounded } from './grid.js';
import { remark } from './remarks.js';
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

function movedLines({ moved, changed }: LearnedResult, page: Page): Line[] {
  if (moved.length === 0) return remark('no weight moved', page);
  const moves = moved.map(({ before, after }) => after - before);
  const most = Math.max(...moves.map(Math.abs));
  const [head, ...rows] = gridLines(
    [
      ['', 'before', 'after'],
      ...moved.map((it) => [it.parameter, rounded(it.before, 3), rounded(it.after, 3)]),
    ],
    page,
    2 * HALF_BAR + 3,
  );
  const rest = changed - moved.length;
  const least = rounded(Math.abs(moves.at(-1)!), 2);
  return [
    [['dim', head]],
    ...rows.map((row, at): Line => [row, '  ', ...signedBar(moves[at], most)]),
    ...(rest > 0 ? remark(`${counted(rest, 'more row')} moved, by at most ${least}`, page) : []),
  ];
}

function unreachedLines({ unreached: { count, first } }: LearnedResult, page: Page): Line[] {
  if (count === 0) return [];
  const named = first.slice(0, page.screen ? 3 : Infinity);
  const rest = count > named.length ? [`… ${count - named.length} more`] : [];
  const keep = count > 1 ? 'keep their' : 'keeps its';
  return remark(
    `no case reaches ${counted(count, 'row')}, which ${keep} weights: ${[...named, ...rest].join('; ')}`,
    page,
    'magenta',
  );
}
