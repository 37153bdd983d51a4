// The tracer's outline, its title and its line of keys.
import type { TreeRow, View } from '../debugger/view.js';
import { showName } from '../terms/atom.js';
import { showFormula } from '../logic/goal.js';
import { sidesOf } from '../logic/method.js';
import { writtenOf, type Move } from '../logic/rules.js';
import { counted } from '../text/words.js';
import { showKnown } from './sequent.js';
import { clipLine, ruled, spread, type Line, type Piece } from './style.js';

/** A move in one line, with the head in red and the body in blue. */
export function moveLine(move: Move): Line {
  const rule: Piece = ['bold', move.rule];
  if (move.rule === 'bra') return [rule, ` ${showFormula(move.formula)}`];
  const { weight } = writtenOf(move);
  const [head, body] = sidesOf(writtenOf(move));
  const rest: Line = body ? [' :- ', ['blue', body]] : [];
  return [rule, ` ${showName(move.table.name)}  ${showKnown(weight)} :: `, ['red', head], ...rest];
}

function rowLine({ state, sides, opens, move, branch, weight }: TreeRow, columns: number): Line {
  const shown = sides.slice(-Math.floor(columns / 8));
  const rails = shown.map((side, at) =>
    opens && at === shown.length - 1 ? (side ? '└─' : '├─') : side ? '  ' : '│ ',
  );
  const mark: Piece =
    state === 'current' ? ['cyan', '▶ '] : state === 'done' ? ['green', '✓ '] : '  ';
  const body: Line = move
    ? moveLine(move)
    : [[state === 'pending' ? 'dim' : 'plain', branch ?? 'dead end']];
  const isReused = !!move && move.rule !== 'bra' && move.table.reusable;
  const value: Piece = [
    state === 'current' ? 'bold' : 'dim',
    state === 'pending' || (isReused && !weight) ? '' : showKnown(weight),
  ];
  return spread(
    [mark, ['dim', rails.join('') + (opens ? ' ' : shown.length > 0 ? ' ' : '')], ...body],
    [value],
    columns,
  );
}

/** The derivation around the current step, in at most `height` lines. */
export function treeLines({ tree, depth }: View, columns: number, height: number): Line[] {
  const current = tree.findIndex(({ state }) => state === 'current');
  const below = Math.min(
    tree.length - current - 1,
    Math.max(2, height - current - 1),
    Math.max(0, height - 2),
  );
  const end = current + 1 + below;
  const ancestors = (from: number): number =>
    tree.slice(from, current).filter(({ state }) => state === 'above').length;
  let start = Math.max(0, end - height);
  const hidden = (): number => depth - 1 - ancestors(start);
  if (hidden() > 0 && end - start === height && start < current) start++;
  const rows = tree.slice(start, end);
  const common = Math.max(0, Math.min(...rows.map(({ sides }) => sides.length)) - 1);
  const lines = rows.map((row) => rowLine({ ...row, sides: row.sides.slice(common) }, columns));
  const note: Line = [['dim', `  ⋮ ${counted(hidden(), 'step')} back to the root`]];
  return hidden() > 0 && lines.length < height ? [note, ...lines] : lines;
}

export function titleLine({ title, position }: View, columns: number): Line {
  const { behind, ahead, number, count } = position;
  const name =
    title === null ? 'derivation' : `${title}${count > 1 ? ` (${number} of ${count})` : ''}`;
  const where = `stop ${behind + 1}${ahead > 0 ? ` of ${behind + ahead + 1}` : ''}`;
  return ruled([['bold', name]], where, columns);
}

export type Keys = readonly (readonly [key: string, meaning: string])[];

/** Keys with their meanings, as many as fit; the last is always kept. */
export function keysLine(keys: Keys, columns: number): Line {
  const width = (list: typeof keys): number =>
    list.reduce((sum, [key, meaning]) => sum + key.length + meaning.length + 3, -2);
  let kept = keys;
  while (kept.length > 1 && width(kept) > columns) kept = kept.toSpliced(-2, 1);
  return clipLine(
    kept.flatMap(([key, meaning], at): Line => [
      at > 0 ? '  ' : '',
      ['bold', key],
      ['dim', ` ${meaning}`],
    ]),
    columns,
  );
}
