import { Box, useCursor } from 'ink';
import type { ReactElement } from 'react';
import { breakLine, clipLine, lineWidth, spread, textOf, type Line } from '../display/style.js';
import { keysLine, stepLines, titleLine, treeLines } from '../display/tracer.js';
import type { View } from '../debugger/view.js';
import { Lines } from './Lines.js';
import type { Overlay, Scene } from './screen.js';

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
  // The cursor waits, hidden, at the top: from there the panel can be erased after any resize.
  useCursor().setCursorPosition({ x: 0, y: 0 });
  const playing: Keys = [
    ['playing', `at ${(pace ?? 0) / 1000} s a step`],
    ['>', 'faster'],
    ['<', 'slower'],
    ['p', 'pause'],
  ];
  const notes = note === null || height < 3 ? [] : [clipLine([['magenta', note]], columns)];
  const room = height - 1 - notes.length;
  const body = overlay ? overlayLines(overlay, columns, room) : panelLines(view, columns, room);
  const stepping = isShortened(body) ? KEYS.toSpliced(5, 0, ['w', 'whole sequent']) : KEYS;
  const keys = overlay
    ? overlay.menu
      ? MENU_KEYS
      : LIST_KEYS
    : pace === null
      ? stepping
      : playing;
  return (
    <Box flexDirection="column">
      <Lines lines={body.slice(0, room)} />
      <Lines lines={[...notes, keysLine(keys, columns)]} />
    </Box>
  );
}

function isShortened(lines: readonly Line[]): boolean {
  return lines.some((line) => line.some((piece) => /^…\d+ more/.test(textOf(piece))));
}

function panelLines(view: View, columns: number, height: number): Line[] {
  // A sequent is shown whole if that leaves the tree a third of the panel.
  const whole = stepLines(view, columns, 8);
  const fits = whole.length <= (2 * height) / 3 && !isShortened(whole);
  const step = fits ? whole : stepLines(view, columns, height > 32 ? 4 : height > 17 ? 2 : 1);
  const room = Math.min(height - step.length - 1, height >> 1);
  return room < 1 ? step : [titleLine(view, columns), ...treeLines(view, columns, room), ...step];
}

function overlayLines(
  { title, lines, at, menu }: Overlay,
  columns: number,
  height: number,
): Line[] {
  // Moves often differ only at their ends, so the one selected is also written out below.
  const cut = menu && height > 10 && lineWidth(lines[at]) > columns - 2;
  const selected = cut ? [[], ...breakLine(lines[at], columns).slice(0, 4)] : [];
  const room = Math.max(1, height - 1 - selected.length);
  const top = Math.max(0, Math.min(lines.length - room, menu ? at - (room >> 1) : at));
  const range = lines.length > room ? ` ${top + 1}-${top + room} of ${lines.length} ──` : '';
  const shown = lines.slice(top, top + room).map((line, row): Line => {
    return clipLine([['cyan', menu && top + row === at ? '▶ ' : '  '], ...line], columns);
  });
  return [
    spread([['dim', '── '], ['bold', title], ' '], [['dim', range]], columns, ['dim', '─']),
    ...shown,
    ...selected,
  ];
}
