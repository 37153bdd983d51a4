// Draws the line that is being typed, with Tab's candidates or a hint below it.
import { Box, useCursor } from 'ink';
import type { ReactElement } from 'react';
import { candidateLines, layOutInput } from '../display/prompt.js';
import { clipLine } from '../display/style.js';
import { Lines } from './Lines.js';
import type { Scene } from './screen.js';

interface Props {
  readonly scene: Extract<Scene, { kind: 'input' }>;
  readonly columns: number;
  readonly height: number;
}

/** The prompt and what is typed at it. A text taller than the screen scrolls with the cursor. */
export function Input({ scene, columns, height }: Props): ReactElement {
  const { prompt, text, cursor: offset, candidates = [], hint, syntax } = scene;
  const { lines, cursor } = layOutInput(prompt, text, offset, columns, syntax);
  const notes = hint === undefined ? [] : [clipLine([['dim', `% ${hint}`]], columns)];
  const below =
    height < 4
      ? []
      : candidates.length > 0
        ? candidateLines(candidates, columns, Math.min(8, height >> 1))
        : notes;
  const top = Math.max(0, cursor.y + 1 - (height - below.length));
  useCursor().setCursorPosition({ x: cursor.x, y: cursor.y - top });
  return (
    <Box flexDirection="column">
      <Lines lines={lines.slice(top, top + height - below.length)} />
      <Lines lines={below} />
    </Box>
  );
}
