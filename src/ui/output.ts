// Wraps stdout for Ink, so that resizing the window leaves no stale lines.

/** How Ink erases its last frame: down to the bottom, and then up a line at a time. */
// eslint-disable-next-line no-control-regex
const ERASE = /(?:\x1b\[(\d+)B)?(?:\x1b\[1G)?((?:\x1b\[2K(?:\x1b\[1A)?)+)\x1b\[G/g;
/**
 * Erases from this line down. It starts `ESC[J` in column 2, since some terminals copy the screen
 * to the scrollback when all of it is cleared.
 */
const ERASE_BELOW = '\r\x1b[2K\x1b[C\x1b[J\r';
const SHOW_CURSOR = '\x1b[?25h';

/**
 * Replaces Ink's line-by-line erasing, whose count of lines is wrong once a resize has rewrapped
 * them.
 */
function eraseFromTop(_: string, down: string | undefined, erased: string): string {
  const up = erased.split('\x1b[1A').length - 1 - Number(down ?? 0);
  return (up > 0 ? `\x1b[${up}A` : '') + ERASE_BELOW;
}

/**
 * The terminal as Ink is to see it. Ink wipes the scrollback once a frame is as tall as the window,
 * and redraws a stale frame on a resize. The components see to the size, so Ink is told of neither.
 */
export function outputForInk(
  stdout: NodeJS.WriteStream,
  cursorWanted: () => boolean,
): NodeJS.WriteStream {
  const overrides: Record<string | symbol, unknown> = {
    rows: Infinity,
    on: (event: string, listener: () => void) =>
      event === 'resize' ? stdout : stdout.on(event, listener),
    write: (text: string, done?: () => void) => {
      const safe = text.replace(ERASE, eraseFromTop);
      return stdout.write(cursorWanted() ? safe : safe.replaceAll(SHOW_CURSOR, ''), done);
    },
  };
  return new Proxy(stdout, {
    get: (target, name): unknown => {
      const value: unknown = Reflect.get(Object.hasOwn(overrides, name) ? overrides : target, name);
      return typeof value === 'function' ? value.bind(target) : value;
    },
  });
}
