// Ink's root component: sends keys to the `Repl`, and draws its `Screen`.
import { Box, Static, useStdin, useStdout } from 'ink';
import { useEffect, useSyncExternalStore, type ReactElement } from 'react';
import { progressLine } from '../display/progress.js';
import { clipLine, type Line } from '../display/style.js';
import { keysLine } from '../display/tracer.js';
import { Input } from './Input.js';
import { Colour, Lines } from './Lines.js';
import { Tracer } from './Tracer.js';
import { keyDecoder } from './keys.js';
import type { Repl } from './repl.js';
import type { Frame } from './screen.js';

/** The whole screen: finished output, which scrolls away, above a live part that is redrawn. */
export function App({
  repl,
  colour,
}: {
  readonly repl: Repl;
  readonly colour: boolean;
}): ReactElement {
  const { screen } = repl;
  const frame = useSyncExternalStore(screen.subscribe, () => screen.frame);
  const { stdin } = useStdin();
  const { write } = useStdout();
  useEffect(() => {
    const decode = keyDecoder((key) => repl.press(key));
    repl.clearScreen = () => write('\x1b[H\x1b[2J');
    repl.screen.writeAbove = write;
    stdin.on('data', decode);
    return () => void stdin.off('data', decode);
  }, [repl, stdin, write]);
  return (
    <Colour value={colour}>
      <Static items={frame.log as Line[][]}>
        {(lines, index) => <Lines key={index} lines={lines} />}
      </Static>
      <Box flexDirection="column">
        <Live {...frame} />
        {frame.progress && (
          <Lines
            lines={[...(frame.progress.above ?? []), progressLine(frame.progress)].map((line) =>
              clipLine(line, frame.columns),
            )}
          />
        )}
      </Box>
    </Colour>
  );
}

function Live({ scene, partial, columns, rows, progress }: Frame): ReactElement | null {
  // A live part as tall as the terminal could not be redrawn in place.
  const height = Math.max(1, rows - (progress ? 3 : 2));
  switch (scene.kind) {
    case 'blank':
      return <Lines lines={partial ? [[partial]] : []} />;
    case 'input':
      return <Input scene={scene} columns={columns} height={height} />;
    case 'trace':
      return <Tracer scene={scene} columns={columns} height={height} />;
    case 'page': {
      const keys = keysLine(
        [
          ['Space', 'next page'],
          ['Enter', 'next line'],
          ['q', 'stops'],
        ],
        columns,
      );
      return (
        <Lines
          lines={[clipLine([['inverse', ` ${scene.left} more lines `], '  ', ...keys], columns)]}
        />
      );
    }
    case 'more': {
      const keys = keysLine(
        [
          [';', 'or Space: next answer'],
          ['Enter', 'or . stops'],
        ],
        columns,
      );
      return <Lines lines={[...scene.answer.slice(0, height - 1), keys]} />;
    }
  }
}
