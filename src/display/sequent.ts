// Sequents as marked pieces that flow over lines.
import { showName } from '../terms/atom.js';
import { Tally } from '../logic/bag.js';
import { showEntry, type Goal } from '../logic/goal.js';
import { REUSABLE, type Table } from '../logic/method.js';
import { showWeight, type Weight } from '../logic/weight.js';
import type { MadeBindings } from '../search/substitution.js';
import { widthOf } from '../text/width.js';
import { lineWidth, textOf, type Line, type Piece, type Tone } from './style.js';

// The paper colours heads red and bodies blue. The brackets say the same without colour.
const consumedPiece = (text: string): Piece => ['red', `[-${text}]`];
export const producedPiece = (text: string): Piece => ['blue', `[+${text}]`];

export function tablePieces(tables: readonly Table[], spent: Table | null): Piece[] {
  const pieces = tables.flatMap((table) =>
    table.reusable
      ? []
      : [table === spent ? consumedPiece(showName(table.name)) : showName(table.name)],
  );
  return pieces.length < tables.length ? [...pieces, REUSABLE] : pieces;
}

export const showKnown = (p: Weight | null): string => (p ? showWeight(p, 6) : '?');

/**
 * The `0.4 :: ` before a sequent's tables. An unknown weight is left out if every table is
 * reusable.
 */
export function weightLead(weight: Weight | null, tables: readonly Table[], tone: Tone): Line {
  const isIdle = !weight && tables.length > 0 && tables.every(({ reusable }) => reusable);
  return isIdle ? [] : [[tone, showKnown(weight)], ' :: '];
}

/** The goal with a part of it marked. */
export function goalPieces(goal: Goal, part: Goal, mark = consumedPiece): Piece[] {
  const marked = new Tally(part);
  return goal.flatMap(({ item, copies }) => {
    const count = Math.min(copies, marked.count(item));
    const pieces: Piece[] = count < copies ? [showEntry({ item, copies: copies - count })] : [];
    return count === 0 ? pieces : [...pieces, mark(showEntry({ item, copies: count }))];
  });
}

/** Items with commas, over as many lines as they need. The lead is kept with the first item. */
export function flow(lead: Line, items: readonly Piece[], columns: number): Line[] {
  const lines: Piece[][] = [[...lead]];
  let used = lineWidth(lead);
  (items.length > 0 ? items : ['·']).forEach((item, at) => {
    const width = widthOf(textOf(item));
    if (at > 0) {
      const fits = used + 2 + width < columns;
      lines[lines.length - 1].push(fits ? ', ' : ',');
      if (!fits) lines.push(['  ']);
      used = fits ? used + 2 : 2;
    }
    lines[lines.length - 1].push(item);
    used += width;
  });
  return lines;
}

/** Like `flow`, in at most `height` lines: the items far from any marked one are only counted. */
export function flowAround(
  lead: Line,
  items: readonly Piece[],
  columns: number,
  height: number,
): Line[] {
  const marked = [...items.keys()].filter((at) => typeof items[at] !== 'string');
  const centres = marked.length > 0 ? marked : [0];
  const around = (reach: number): Piece[] => {
    const kept: Piece[] = [];
    let next = 0;
    const skipTo = (end: number): void => {
      if (end > next) kept.push(['dim', `…${end - next} more`]);
      next = Math.max(next, end);
    };
    for (const centre of centres) {
      skipTo(centre - (reach >> 1));
      for (; next < Math.min(items.length, centre + ((reach + 1) >> 1) + 1); next++)
        kept.push(items[next]);
    }
    skipTo(items.length);
    return kept;
  };
  const most = (columns * height) / 3;
  const whole = items.length <= most ? flow(lead, items, columns) : null;
  if (whole && whole.length <= height) return whole;
  let best = flow(lead, around(0), columns);
  if (best.length > height) {
    // Not even the marked items fit between their counts, so they come first.
    const rest: Piece[] =
      items.length > centres.length ? [['dim', `…${items.length - centres.length} more`]] : [];
    const lines = flow(lead, [...centres.map((at) => items[at]), ...rest], columns);
    return [...lines.slice(0, height - 1), lines.slice(height - 1).flat()];
  }
  for (let reach = 1; reach < most; reach++) {
    const wider = flow(lead, around(reach), columns);
    if (wider.length > height) break;
    best = wider;
  }
  return best;
}

/** `with X = ann, Y = Who; binds Who = bob`: the method's variables, and then the goal's. */
export function showBindings({ method, goal }: MadeBindings): string {
  const part = (word: string, pairs: MadeBindings['goal']): string[] =>
    pairs.length > 0 ? [`${word} ${pairs.map((pair) => pair.join(' = ')).join(', ')}`] : [];
  return [...part('with', method), ...part('binds', goal)].join('; ');
}
