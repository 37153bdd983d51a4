// Draws lines of toned text.
import { Box, Text } from 'ink';
import { createContext, useContext, type ReactElement } from 'react';
import { paint, type Line } from '../display/style.js';

export const Colour = createContext(false);

/** Lines in one text node, which Ink lays out far faster than a node for each piece. */
export function Lines({ lines }: { readonly lines: readonly Line[] }): ReactElement | null {
  const colour = useContext(Colour);
  if (lines.length === 0) return null;
  return (
    <Box flexShrink={0}>
      <Text>{lines.map((line) => paint(line, colour) || ' ').join('\n')}</Text>
    </Box>
  );
}
