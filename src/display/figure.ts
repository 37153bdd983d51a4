// The tracer's growing figure as lines: whole where it fits, and otherwise as much as does.
import type { FigureNode } from '../debugger/figure.js';
import { showName } from '../terms/atom.js';
import { itemsOf } from '../logic/bag.js';
import { showGoal } from '../logic/goal.js';
import { counted } from '../text/words.js';
import { flow, goalPieces, producedPiece, tablePieces, weightLead } from './sequent.js';
import { clipLine, lineWidth, textOf, type Line, type Piece } from './style.js';

const GAP = 3;
/** The most columns for the branch beside the current one, when room is short. */
const ASIDE = 24;

interface Box {
  readonly lines: readonly Line[];
  readonly width: number;
}

/** Ways to make the figure smaller. They are tried in the order below, until it fits. */
interface Compaction {
  /** The sequents away from the current step take one line. */
  readonly short: boolean;
  /** The branches beside the current one show only their conclusions. */
  readonly pruned: boolean;
}

const COMPACTIONS: readonly Compaction[] = [
  { short: false, pruned: false },
  { short: true, pruned: false },
  { short: false, pruned: true },
  { short: true, pruned: true },
];

const isFocus = ({ state, leads }: FigureNode): boolean => leads && state !== 'below';

function centre(line: Line, width: number): Line {
  const spare = Math.max(0, width - lineWidth(line));
  return [' '.repeat(spare >> 1), ...line, ' '.repeat(spare - (spare >> 1))];
}

function boxOf(lines: readonly Line[]): Box {
  const width = Math.max(0, ...lines.map(lineWidth));
  return { lines: lines.map((line) => centre(line, width)), width };
}

/** Boxes side by side, level at the bottom. */
function beside(boxes: readonly Box[]): Line[] {
  const height = Math.max(0, ...boxes.map(({ lines }) => lines.length));
  return Array.from({ length: height }, (_, row) =>
    boxes.flatMap(({ lines, width }, at): Line => [
      at > 0 ? ' '.repeat(GAP) : '',
      ...(lines[row - height + lines.length] ?? [' '.repeat(width)]),
    ]),
  );
}

/** A node's weighted sequent. In focus, it is whole and has its marks. */
function sequentLines(node: FigureNode, focused: boolean, short: boolean, room: number): Line[] {
  const { state, sequent, weight, move, taken, added } = node;
  const lead = weightLead(weight, sequent.tables, isFocus(node) ? 'bold' : 'plain');
  const tables = tablePieces(
    sequent.tables,
    isFocus(node) && move?.rule !== 'bra' ? (move?.table ?? null) : null,
  );
  const goal = !focused
    ? goalPieces(sequent.goal, [])
    : isFocus(node)
      ? goalPieces(sequent.goal, taken)
      : goalPieces(sequent.goal, added, producedPiece);
  let lines = [flow([...flow(lead, tables, Infinity)[0], ' ; '], goal, Infinity)[0]];
  if (lineWidth(lines[0]) > room) {
    const part = taken.length > 0 ? taken : added;
    const rest = itemsOf(part).length < itemsOf(sequent.goal).length ? ', …' : '';
    if (short && !focused)
      lines = [
        clipLine(
          [
            ...lead,
            `… ; ${showGoal(part.length > 0 ? part : sequent.goal)}${part.length > 0 ? rest : ''}`,
          ],
          room,
        ),
      ];
    else lines = [...flow(lead, tables, room), ...flow(['; '], goal, room)];
  }
  const tone = state === 'failed' ? 'struck' : state === 'open' && !focused ? 'dim' : null;
  return tone ? lines.map((line) => [[tone, line.map(textOf).join('')]]) : lines;
}

const MARKS: Readonly<Record<FigureNode['state'], Piece>> = {
  below: '',
  current: ['cyan', '▶ '],
  done: '',
  skipped: '',
  open: '',
  failed: ['red', '✗ '],
};

function barLine({ state, move, leads }: FigureNode, width: number, room: number): Line {
  if (!move) {
    if (state === 'skipped') return [['green', '✓ ⋮']];
    return state === 'open'
      ? [['dim', '⋮ open']]
      : [MARKS[state], ['red', leads ? 'dead end' : 'failed']];
  }
  const name = move.rule === 'bra' ? '' : ` ${showName(move.table.name)}`;
  const label = clipLine(
    [' ', MARKS[state], [state === 'done' ? 'plain' : 'bold', move.rule], name],
    room - 2,
  );
  const tone =
    state === 'done'
      ? 'green'
      : state === 'current'
        ? 'cyan'
        : state === 'failed'
          ? 'red'
          : 'plain';
  return [[tone, '─'.repeat(Math.max(2, width - lineWidth(label)))], ...label];
}

function layOut(node: FigureNode, focused: boolean, room: number, compaction: Compaction): Box {
  const { premises } = node;
  const leader = premises.findIndex(({ leads }) => leads);
  const above = (premise: FigureNode, width: number, aside = false): Box => {
    const pruned = compaction.pruned && !premise.leads && premise.premises.length > 0;
    const shown: FigureNode = pruned
      ? { ...premise, state: 'skipped', move: null, premises: [] }
      : premise;
    return layOut(
      shown,
      isFocus(premise) || isFocus(node),
      Math.floor(width),
      aside ? { ...compaction, short: true } : compaction,
    );
  };
  let boxes: Box[];
  if (premises.length === 2 && leader >= 0 && (compaction.short || compaction.pruned)) {
    const aside = above(premises[1 - leader], Math.min(ASIDE, room / 3), true);
    boxes = [aside].toSpliced(leader, 0, above(premises[leader], room - GAP - aside.width));
  } else boxes = premises.map((premise) => above(premise, (room + GAP) / premises.length - GAP));
  const top = beside(boxes);
  const conclusion = sequentLines(node, focused, compaction.short, room);
  const width = Math.max(...[...top, ...conclusion].map(lineWidth));
  return boxOf([...top, barLine(node, width, room), ...conclusion]);
}

/** Narrower than this, a branch cannot show a weight and an atom. */
const NARROWEST = 14;

function leavesIn(node: FigureNode): number {
  return node.premises.reduce((sum, premise) => sum + leavesIn(premise), 0) || 1;
}

/** The figure within a size, cut from the root up if need be. Null if even the current step is too large. */
export function figureLines(
  root: FigureNode,
  depth: number,
  columns: number,
  height: number,
): Line[] | null {
  const path = [root];
  while (!isFocus(path[path.length - 1]))
    path.push(path[path.length - 1].premises.find(({ leads }) => leads)!);
  for (const [at, node] of path.entries()) {
    const hidden = depth - (path.length - at);
    const foot: Line[] =
      hidden > 0 ? [[['dim', `⋮ ${counted(hidden, 'step')} down to the root`]]] : [];
    if (2 * (path.length - at) + foot.length > height) continue;
    for (const compaction of COMPACTIONS) {
      if (!compaction.pruned && leavesIn(node) * NARROWEST > columns) continue;
      const { lines, width } = layOut(node, isFocus(node), columns - 1, compaction);
      if (width < columns && lines.length + foot.length <= height)
        return [...lines, ...foot].map((line) => centre(line, columns - 1));
    }
  }
  return null;
}
