import { Box } from 'ink';
import type { ReactElement } from 'react';
import { clipLine, spread, type Line } from '../display/style.js';
import { keysLine, stepLines, titleLine, treeLines } from '../display/tracer.js';
import type { View } from '../session/debugger/view.js';
import { Lines } from './Lines.js';
import type { Overlay, Scene } from './stage.js';

type Keys = Parameters<typeof keysLine>[0];

const KEYS: Keys = [
  ['Enter', 'creep'],
  ['←', 'back'],
  ['s', 'skip'],
  ['l', 'leap'],
  ['m', 'moves'],
  ['p', 'play'],
  ['a', 'abort'],
  ['u', 'up'],
  ['r', 'retry'],
  ['f', 'fail'],
  ['n', 'finish'],
  ['g', 'ancestors'],
  ['L', 'table'],
  ['w', 'whole sequent'],
  ['+', 'spy'],
  ['h', 'help'],
];
const MENU_KEYS: Keys = [
  ['↑↓', 'select'],
  ['Enter', 'or a number applies it'],
  ['Esc', 'close'],
];
const LIST_KEYS: Keys = [
  ['↑↓ PgUp PgDn', 'scroll'],
  ['Enter', 'or Esc closes'],
];

interface Props {
  readonly scene: Extract<Scene, { kind: 'trace' }>;
  readonly columns: number;
  readonly height: number;
}

/** The live panel. Its line of keys is shown however little room there is. */
export function Tracer({
  scene: { view, overlay, note, pace },
  columns,
  height,
}: Props): ReactElement {
  const playing: Keys = [
    ['playing', `at ${(pace ?? 0) / 1000} s a step`],
    ['>', 'faster'],
    ['<', 'slower'],
    ['p', 'pause'],
  ];
  const keys = overlay ? (overlay.menu ? MENU_KEYS : LIST_KEYS) : pace === null ? KEYS : playing;
  const notes = note === null || height < 3 ? [] : [clipLine([['magenta', note]], columns)];
  const room = height - 1 - notes.length;
  const body = overlay ? overlayLines(overlay, columns, room) : panelLines(view, columns, room);
  return (
    <Box flexDirection="column">
      <Lines lines={body.slice(0, room)} />
      <Lines lines={[...notes, keysLine(keys, columns)]} />
    </Box>
  );
}

function panelLines(view: View, columns: number, height: number): Line[] {
  const step = stepLines(view, columns, height > 32 ? 4 : height > 17 ? 2 : 1);
  const room = Math.min(height - step.length - 1, height >> 1);
  return room < 1 ? step : [titleLine(view, columns), ...treeLines(view, columns, room), ...step];
}

function overlayLines(
  { title, lines, at, menu }: Overlay,
  columns: number,
  height: number,
): Line[] {
  const room = Math.max(1, height - 1);
  const top = Math.max(0, Math.min(lines.length - room, menu ? at - (room >> 1) : at));
  const range = lines.length > room ? ` ${top + 1}-${top + room} of ${lines.length} ──` : '';
  const shown = lines.slice(top, top + room).map((line, row): Line => {
    return clipLine([['cyan', menu && top + row === at ? '▶ ' : '  '], ...line], columns);
  });
  return [
    spread([['dim', '── '], ['bold', title], ' '], [['dim', range]], columns, ['dim', '─']),
    ...shown,
  ];
}
