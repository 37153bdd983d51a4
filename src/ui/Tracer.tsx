// Draws a debugger's panel, with any list or menu over it.
import { Box, useCursor } from 'ink';
import type { ReactElement } from 'react';
import { clipLine, ruled, type Line } from '../display/style.js';
import { keysLine, type Keys } from '../display/tracer.js';
import { Lines } from './Lines.js';
import type { Overlay, Panel, Scene } from './screen.js';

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
  const { lines, keys } = bodyOf(scene, columns, room);
  const body = lines.slice(0, room);
  // On a screen of its own the root stays where it is, and the figure grows upward.
  if (full) body.splice(1, 0, ...new Array<Line>(room - body.length).fill([]));
  return (
    <Box flexDirection="column">
      <Lines lines={body} />
      <Lines lines={[...notes, keysLine(pace === null || overlay ? keys : playing, columns)]} />
    </Box>
  );
}

/** The panel, a list in its place, or a menu below it. */
function bodyOf(
  { panel, overlay }: Props['scene'],
  columns: number,
  height: number,
): ReturnType<Panel> {
  if (!overlay) return panel(columns, height);
  const keys = overlay.menu ?? LIST_KEYS;
  if (!overlay.menu || height < 12) return { lines: overlayLines(overlay, columns, height), keys };
  const menu = overlayLines(overlay, columns, Math.max(5, Math.floor(height / 4)));
  const room = height - menu.length;
  return { lines: [...panel(columns, room).lines.slice(0, room), ...menu], keys };
}

function overlayLines(
  { title, lines, at, menu }: Overlay,
  columns: number,
  height: number,
): Line[] {
  const room = Math.max(1, height - 1);
  const top = Math.max(0, Math.min(lines.length - room, menu ? at - (room >> 1) : at));
  const range = lines.length > room ? `${top + 1}-${top + room} of ${lines.length}` : '';
  const shown = lines.slice(top, top + room).map((line, row): Line => {
    return clipLine([['cyan', menu && top + row === at ? '▶ ' : '  '], ...line], columns);
  });
  return [ruled([['bold', title]], range, columns), ...shown];
}
