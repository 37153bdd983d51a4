// The tracer's panel as lines.
import type { TreeRow, View } from '../debugger/view.js';
import { showName } from '../logic/atom.js';
import { showEntry, showFormula, type Goal } from '../logic/goal.js';
import { showMethod, sidesOf } from '../logic/method.js';
import { methodOf, writtenOf, type Move } from '../logic/rules.js';
import { showWeight, type Weight } from '../logic/weight.js';
import { wrap } from '../text/width.js';
import { counted } from '../text/words.js';
import { portPiece } from './results.js';
import {
  consumedPiece,
  flow,
  flowAround,
  goalPieces,
  producedPiece,
  showBindings,
  tablePieces,
} from './sequent.js';
import { clipLine, spread, type Line, type Piece } from './style.js';

const MARGIN = 9;
const DIGITS = 6;

export const showKnown = (p: Weight | null): string => (p ? showWeight(p, DIGITS) : '?');

function labelled(label: string, lines: readonly Line[]): Line[] {
  return lines.map((line, at) => [['dim', (at === 0 ? label : '').padEnd(MARGIN)], ...line]);
}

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
  const value: Piece = [
    state === 'current' ? 'bold' : 'dim',
    state === 'pending' ? '' : showKnown(weight),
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
  const where = ` stop ${behind + 1}${ahead > 0 ? ` of ${behind + ahead + 1}` : ''} ──`;
  return spread([['dim', '── '], ['bold', name], ' '], [['dim', where]], columns, ['dim', '─']);
}

/** The port, the rule and the weighted sequent. `height` is the lines that each long part may take. */
export function stepLines(view: View, columns: number, height: number): Line[] {
  const { port, depth, move, weight, tables, goal, consumed, produced, product, remark, spied } =
    view;
  const room = columns - MARGIN;
  const spent = move && move.rule !== 'bra' ? move.table : null;
  const subject = spent ? ` ${showName(spent.name)}` : '';
  const heading: Line = [
    portPiece(port),
    ` (${depth}) `,
    ['bold', move?.rule ?? 'dead end'],
    subject,
    ['magenta', spied ? '  * spy point ' : ' '],
  ];
  const marks = (part: Goal, mark: typeof consumedPiece): Piece[] =>
    part.map((entry) => mark(showEntry(entry)));
  const lines: Line[] = [spread([['dim', '── '], ...heading], [], columns, ['dim', '─'])];
  if (move && move.rule !== 'bra' && writtenOf(move).schema?.variables.length) {
    const folded = (text: string): Line[] =>
      wrap(text, room)
        .slice(0, height + 1)
        .map((line) => [line]);
    lines.push(
      ...labelled('method', folded(showMethod(writtenOf(move)))),
      ...labelled('', folded(showBindings(view.bindings!))),
    );
  } else if (move && move.rule !== 'bra') {
    const head = flow(
      [`${showWeight(methodOf(move).weight)} :: `],
      marks(consumed, consumedPiece),
      Infinity,
    )[0];
    const method =
      produced.length > 0
        ? flowAround([...head, ' :- '], marks(produced, producedPiece), room, height)
        : [head];
    lines.push(...labelled('method', method));
  }
  lines.push(
    ...labelled('sequent', [
      ...flowAround(
        [['bold', weight ? showWeight(weight) : '?'], ' :: '],
        tablePieces(tables, spent),
        room,
        Math.ceil(height / 2),
      ),
      ...flowAround(['; '], goalPieces(goal, consumed), room, height),
    ]),
  );
  const entering = port === 'call' || port === 'redo';
  if (move?.rule === 'bra' && entering) {
    const { left, right } = move.formula;
    const side = (name: string, part: Goal): Line[] =>
      labelled(name, flowAround(['; '], goalPieces(goal, consumed, part), room, 1));
    lines.push(...side('left', left), ...side('right', right));
  } else if (move && move.rule !== 'term' && entering) {
    lines.push(
      ...labelled(
        'premise',
        flowAround(['; '], goalPieces(goal, consumed, produced), room, height),
      ),
    );
  }
  lines.push(
    ...labelled('path', [
      [
        `product so far ${showKnown(product)}, with ${counted(tables.filter((it) => !it.reusable).length, 'table')} left`,
      ],
    ]),
  );
  const said =
    remark ??
    (port === 'redo' ? 'backtracking into this sequent, for another way to derive it' : null);
  const tone = port === 'exit' ? 'green' : port === 'redo' ? 'magenta' : 'red';
  if (said !== null)
    lines.push(
      ...labelled(
        port === 'exit' ? 'weight' : 'why',
        wrap(said, room)
          .slice(0, 2)
          .map((line) => [[tone, line]]),
      ),
    );
  return lines.map((line) => clipLine(line, columns));
}

/** The sequent with nothing left out. */
export function wholeSequent(
  { weight, tables, goal, consumed, move }: View,
  columns: number,
): Line[] {
  const spent = move && move.rule !== 'bra' ? move.table : null;
  return [
    ...flow(
      [['bold', weight ? showWeight(weight) : '?'], ' :: '],
      tablePieces(tables, spent),
      columns,
    ),
    ...flow(['; '], goalPieces(goal, consumed), columns),
  ];
}

/** Keys with their meanings, as many as fit; the last is always kept. */
export function keysLine(
  keys: readonly (readonly [key: string, meaning: string])[],
  columns: number,
): Line {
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
