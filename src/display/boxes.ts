// The debugger's view of a box: the calls that it is inside, its clause as written, and that clause's variables.
import { basename } from 'node:path';
import type { BoxView, Excerpt } from '../debugger/box-view.js';
import type { SequentStep } from '../debugger/port-view.js';
import { REUSABLE } from '../logic/method.js';
import { printable } from '../terms/atom.js';
import { widthOf } from '../text/width.js';
import { counted } from '../text/words.js';
import { highlight } from './highlight.js';
import type { Keys } from './tracer.js';
import { breakLine, clipLine, lineWidth, ruled, type Line, type Piece } from './style.js';

export const BOX_KEYS: Keys = [
  ['Enter', 'step'],
  ['←', 'back'],
  ['s', 'skip'],
  ['l', 'leap'],
  ['o', 'origin'],
  ['v', 'view'],
  ['u', 'up'],
  ['a', 'abort'],
  ['B', 'leap back'],
  ['n', 'finish'],
  ['+', 'spy'],
  ['h', 'help'],
];

/** A line in at most `height` rows. */
function folded(line: Line, columns: number, height: number): Line[] {
  const rows = breakLine(line, columns);
  const last = rows.slice(height - 1).flatMap((row, at) => (at > 0 ? row.slice(1) : row));
  return [...rows.slice(0, height - 1), last]
    .filter((it) => it.length > 0)
    .map((it) => clipLine(it, columns));
}

const PORTS = {
  call: ['cyan', 'Call'],
  exit: ['green', 'Exit'],
  redo: ['magenta', 'Redo'],
  fail: ['red', 'Fail'],
  exception: ['red', 'Exception'],
  cut: ['magenta', 'Cut '],
} as const;

export const portPiece = (port: BoxView['port']): Piece => PORTS[port];

export function portLine({ port, level, call }: Pick<BoxView, 'port' | 'level' | 'call'>): Line {
  return [portPiece(port), ['dim', ` (${level}) `], call];
}

function headLines(view: BoxView, columns: number): Line[] {
  const { rule, detail, weight, spied } = view;
  const by: Line = [
    '      ',
    ['bold', rule ? `${rule}  ` : ''],
    ['magenta', weight ? `weight ${weight}  ` : ''],
    [rule ? 'plain' : 'dim', detail],
  ];
  const mark: Line = spied ? [['magenta', '  * spy point']] : [];
  return [...folded([...portLine(view), ...mark], columns, 2), ...folded(by, columns, 2)];
}

function callerLines({ callers }: BoxView, columns: number, height: number): Line[] {
  if (height < 1) return [];
  const isWhole = callers.length <= height && (callers[0]?.level ?? 1) === 1;
  const shown = isWhole || height === 1 ? callers.slice(-height) : callers.slice(1 - height);
  const lines = shown.map(({ level, call }) =>
    clipLine([['dim', `  in  (${level}) ${call}`]], columns),
  );
  const hidden = (shown[0]?.level ?? 1) - 1;
  return lines.length < height && hidden > 0
    ? [[['dim', `  ⋮ ${counted(hidden, 'caller')} more; g lists them`]], ...lines]
    : lines;
}

/** The goal is marked in the margin and underlined with characters, so that no colour is needed. */
function sourceLines(
  source: Excerpt,
  syntax: BoxView['syntax'],
  columns: number,
  height: number,
): Line[] {
  const { firstLine, text, start, end } = source;
  const plain = (part: string): string =>
    printable(part.replaceAll('\t', '    ').replace(/\r$/, ''));
  const rows = text.split('\n');
  const before = text.slice(0, start).split('\n');
  const marked = before.length - 1;
  const digits = firstLine === null ? 0 : `${firstLine + rows.length - 1}`.length;
  const margin = (at: number): string =>
    firstLine === null ? '' : `${`${firstLine + at}`.padStart(digits)}  `;
  const room = columns - 2 - margin(0).length;
  const [lead, goal] = [plain(before[marked]), plain(text.slice(start, end).split('\n')[0])];
  // A long line is shown from a little before its goal.
  const dropped = widthOf(lead) + Math.min(widthOf(goal), room / 2) > room ? lead.length - 8 : 0;
  const shown = rows.map((row, at) =>
    at === marked && dropped ? `…${plain(row).slice(dropped)}` : plain(row),
  );
  const lines = highlight(shown.join('\n'), syntax).map((line, at): Line => {
    const edge: Line = [
      ['cyan', at === marked ? '▶ ' : '  '],
      ['dim', margin(at)],
    ];
    return clipLine([...edge, ...line], columns);
  });
  const indent = columns - room + (dropped ? 1 + widthOf(lead.slice(dropped)) : widthOf(lead));
  const width = Math.max(1, Math.min(widthOf(goal), columns - indent));
  lines.splice(marked + 1, 0, [' '.repeat(indent), ['cyan', '^'.repeat(width)]]);
  if (lines.length <= height) return lines;
  // The head stays, and then the lines around the goal.
  const from = Math.max(0, Math.min(lines.length - height, marked + 1 - Math.ceil(height / 2)));
  const window = lines.slice(from, from + height);
  return from > 0 && marked - from >= 2 ? [lines[0], [['dim', '  ⋮']], ...window.slice(2)] : window;
}

export const variableLine = ([name, value]: BoxView['variables'][number]): Line =>
  value === null ? [['dim', `${name} unbound`]] : [['blue', name], ['dim', ' = '], value];

/** Short values share a line. */
function variableLines({ variables }: BoxView, columns: number): Line[] {
  const lines: Line[] = [];
  for (const entry of variables.map(variableLine)) {
    const last = lines.at(-1);
    if (last && lineWidth(last) + 4 + lineWidth(entry) <= columns)
      lines[lines.length - 1] = [...last, '    ', ...entry];
    else lines.push(clipLine(['  ', ...entry], columns));
  }
  return lines;
}

const noteLines = ({ notes }: BoxView, columns: number): Line[] =>
  notes.flatMap(([label, text]) => folded([['magenta', `  ${label} `], text], columns, 2));

function cut(lines: Line[], height: number): Line[] {
  const more: Line = [['dim', '  ⋮ w shows all']];
  return lines.length <= height ? lines : [...lines.slice(0, Math.max(0, height - 1)), more];
}

const titleOf = ({ title, position }: BoxView, columns: number): Line =>
  ruled([['bold', title]], position, columns);

export function boxLines(view: BoxView, columns: number, height: number): Line[] {
  const { source } = view;
  const head = headLines(view, columns);
  let room = height - 2 - head.length;
  const notes = cut(noteLines(view, columns), Math.max(1, room >> 2));
  const variables = cut(variableLines(view, columns), Math.max(1, Math.floor(room / 3)));
  room -= notes.length + variables.length;
  const forCallers = Math.min(view.callers.length, room > 6 ? 2 : 0);
  const clause = source
    ? sourceLines(source, view.syntax, columns, Math.max(2, room - forCallers))
    : [];
  return [
    titleOf(view, columns),
    ...callerLines(view, columns, Math.min(6, room - clause.length)),
    ...head,
    ruled([['dim', printable(basename(source?.file ?? ''))]], '', columns),
    ...clause,
    ...variables,
    ...notes,
  ];
}

/** The same port as a rule, with its premise above the line. */
export function sequentStepLines(
  view: BoxView,
  { goal, premise }: SequentStep,
  columns: number,
  height: number,
): Line[] {
  const head = headLines(view, columns);
  const rows = Math.max(1, (height - head.length - 3) >> 1);
  const sequent = (goals: readonly string[]): Line[] =>
    folded(
      [
        '  ',
        ['magenta', view.weight ?? '1'],
        ['dim', ` :: ${REUSABLE} ; `],
        goals.join(', ') || '·',
      ],
      columns - 9,
      rows,
    );
  const [above, below] = [premise?.length ? sequent(premise) : [], sequent(goal)];
  const width = Math.max(...[...above, ...below].map(lineWidth)) - 2;
  const bar: Line[] = premise ? [[`  ${'─'.repeat(width)} `, ['bold', view.rule ?? '']]] : [];
  const caption = view.port === 'exit' ? 'the sequent that is left' : 'the sequent';
  return [
    titleOf(view, columns),
    ...head,
    ruled([['dim', caption]], '', columns),
    ...above,
    ...bar,
    ...below,
  ];
}
