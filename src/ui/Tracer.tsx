import { Box, useCursor } from 'ink';
import type { ReactElement } from 'react';
import { isShortened, panelLines } from '../display/panel.js';
import { clipLine, spread, type Line } from '../display/style.js';
import { keysLine } from '../display/tracer.js';
import { Lines } from './Lines.js';
import type { Overlay, Scene } from './screen.js';

type Keys = Parameters<typeof keysLine>[0];

const KEYS: Keys = [
  ['Enter', 'creep'],
  ['←', 'back'],
  ['s', 'skip'],
  ['l', 'leap'],
  ['m', 'by hand'],
  ['v', 'view'],
  ['z', 'full'],
  ['a', 'abort'],
  ['p', 'play'],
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
  ['Enter', 'or a number applies'],
  ['←', 'back'],
  ['Esc', 'leaves it to the strategy'],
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
export function Tracer({ scene, columns, height }: Props): ReactElement {
  const { overlay, note, pace, full } = scene;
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
  const body = bodyLines(scene, columns, room).slice(0, room);
  // On a screen of its own the root stays where it is, and the figure grows upward.
  if (full) body.splice(1, 0, ...new Array<Line>(room - body.length).fill([]));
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
      <Lines lines={body} />
      <Lines lines={[...notes, keysLine(keys, columns)]} />
    </Box>
  );
}

/** The panel, a list in its place, or a menu below it. */
function bodyLines(
  { view, overlay, layout }: Props['scene'],
  columns: number,
  height: number,
): Line[] {
  if (!overlay) return panelLines(view, layout, columns, height);
  if (!overlay.menu || height < 12) return overlayLines(overlay, columns, height);
  const menu = overlayLines(overlay, columns, Math.max(5, Math.floor(height / 4)));
  const room = height - menu.length;
  return [...panelLines(view, layout, columns, room).slice(0, room), ...menu];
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
