// The current step of a trace as lines: its rule, its sequents, its arithmetic, and what it is doing.
import type { FigureNode } from '../debugger/figure.js';
import type { View } from '../debugger/view.js';
import { showName } from '../terms/atom.js';
import { itemsOf } from '../logic/bag.js';
import { showGoal } from '../logic/goal.js';
import { showMethod, type Table } from '../logic/method.js';
import { writtenOf, type Expansion, type Move } from '../logic/rules.js';
import { showWeight } from '../logic/weight.js';
import { wrap } from '../text/width.js';
import { portPiece } from './boxes.js';
import {
  flow,
  flowAround,
  goalPieces,
  producedPiece,
  showBindings,
  showKnown,
  tablePieces,
  weightLead,
} from './sequent.js';
import { clipLine, lineWidth, spread, type Line, type Tone } from './style.js';

const MARGIN = 9;

function labelled(label: string, lines: readonly Line[]): Line[] {
  return lines.map((line, at) => [['dim', (at === 0 ? label : '').padEnd(MARGIN)], ...line]);
}

function wrapped(tone: Tone, text: string, columns: number, height: number): Line[] {
  const lines = wrap(text, columns).slice(0, height);
  return lines.map((line) => [[tone, line]]);
}

const spentBy = (move: Move | null): Table | null =>
  move && move.rule !== 'bra' ? move.table : null;

function sentenceOn(move: Move): string {
  if (move.rule === 'bra')
    return 'bra proves each side of the & with all the tables, and adds the two weights.';
  const table = `${move.table.reusable ? 'reuses' : 'spends'} ${showName(move.table.name)}`;
  if (move.rule === 'exp')
    return `exp ${table}: the body takes the head's place, and the weights multiply.`;
  if (move.rule === 'term') return `term ${table}: the goal is just its head, so the branch ends.`;
  return `exp^mix ${table}: the head leaves the goal, and the weights multiply.`;
}

/** The step's arithmetic, such as `? = 0.8 × ?`. Null while none of it is known. */
function arithmeticOn({ move, weight, premises }: FigureNode): string | null {
  if (!move || (move.rule !== 'term' && premises.length === 0)) return null;
  const sides = premises.map((premise) => showKnown(premise.weight));
  if (move.rule === 'bra') return weight && `${showKnown(weight)} = ${sides.join(' + ')}`;
  const p = showKnown(writtenOf(move).weight);
  if (move.rule !== 'term' && !weight && p === '1') return null;
  return move.rule === 'term'
    ? `${p}, the method's weight`
    : `${showKnown(weight)} = ${p} × ${sides[0]}`;
}

function methodLines(move: Expansion, { bindings }: View, room: number, height: number): Line[] {
  const method = writtenOf(move);
  const made = showBindings(bindings!);
  const folded = (text: string): Line[] => wrapped('plain', text, room, height);
  if (made || method.schema?.variables.length)
    return [...folded(showMethod(method)), ...(made ? folded(made) : [])];
  const [head] = flow(
    [`${showWeight(method.weight)} :: `],
    goalPieces(method.head, method.head),
    Infinity,
  );
  if (method.body.length === 0) return [head];
  return flowAround(
    [...head, ' :- '],
    goalPieces(method.body, method.body, producedPiece),
    room,
    height,
  );
}

/** A weighted sequent, whose tables and goal each take at most `height` lines. */
function sequentLines(
  { sequent, weight, move, taken, added, leads }: FigureNode,
  room: number,
  height: number,
): Line[] {
  const tables = tablePieces(sequent.tables, leads ? spentBy(move) : null);
  const goal = leads
    ? goalPieces(sequent.goal, taken)
    : goalPieces(sequent.goal, added, producedPiece);
  const lead = weightLead(weight, sequent.tables, 'bold');
  if (tables.length + goal.length < room / 3) {
    const [line] = flow([...flow(lead, tables, Infinity)[0], ' ; '], goal, Infinity);
    if (lineWidth(line) <= room) return [line];
  }
  return [...flowAround(lead, tables, room, height), ...flowAround(['; '], goal, room, height)];
}

/** `height` is the lines that each long part may take. Beside a figure, the sequents are left to it. */
export function stepLines(
  view: View,
  columns: number,
  height: number,
  withSequents: boolean,
): Line[] {
  const { port, depth, current, product, remark, spied } = view;
  const { move, premises } = current;
  const room = columns - MARGIN;
  const spent = spentBy(move);
  const heading: Line = [
    portPiece(port),
    ` (${depth}) `,
    ['bold', move?.rule ?? 'dead end'],
    spent ? ` ${showName(spent.name)}` : '',
    ['magenta', spied ? '  * spy point ' : ' '],
  ];
  const lines: Line[] = [spread([['dim', '── '], ...heading], [], columns, ['dim', '─'])];
  const say = (label: string, tone: Tone, text: string | null): void => {
    if (text) lines.push(...labelled(label, wrapped(tone, text, room, 2)));
  };
  say('clause', 'plain', spent?.origin ?? null);
  if (move && move.rule !== 'bra')
    lines.push(...labelled('method', methodLines(move, view, room, height)));
  if (move && move.rule !== 'bra' && move.table.reusable && itemsOf(current.taken).length > 1) {
    say('takes', 'red', showGoal(current.taken));
    if (port === 'call' || port === 'redo')
      say('gives', 'blue', showGoal(premises[0]?.added ?? []) || 'nothing');
  }
  if (withSequents) {
    lines.push(...labelled('sequent', sequentLines(current, room, height)));
    premises.forEach((premise, side) => {
      const label = premises.length === 1 ? 'premise' : ['left', 'right'][side];
      if (port !== 'fail') lines.push(...labelled(label, sequentLines(premise, room, height)));
    });
  }
  if (port === 'fail' || !move) say('why', 'red', remark);
  else {
    const sum = arithmeticOn(current) ?? remark;
    const sofar =
      depth > 1 && port !== 'exit' && (sum || showKnown(product) !== '1')
        ? `product so far ${showKnown(product)}`
        : null;
    say(
      'weight',
      port === 'exit' ? 'green' : 'plain',
      sum && sofar ? `${sum}   (${sofar})` : (sum ?? sofar),
    );
    if (port === 'redo')
      say('', 'magenta', 'backtracking into this sequent, for another way to derive it');
    else lines.push(...wrapped('dim', sentenceOn(move), columns, 2));
  }
  return lines.map((line) => clipLine(line, columns));
}

/** The sequent with nothing left out. */
export function wholeSequent({ current }: View, columns: number): Line[] {
  const { sequent, weight, move, taken } = current;
  return [
    ...flow(
      weightLead(weight, sequent.tables, 'bold'),
      tablePieces(sequent.tables, spentBy(move)),
      columns,
    ),
    ...flow(['; '], goalPieces(sequent.goal, taken), columns),
  ];
}
