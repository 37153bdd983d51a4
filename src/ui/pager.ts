import type { Line } from '../display/style.js';
import { counted } from '../text/words.js';
import type { Screen } from './screen.js';

/** Prints lines a screen at a time. They stay in the scrollback, like any others. */
export async function printPaged(screen: Screen, lines: readonly Line[]): Promise<void> {
  const page = (): number => Math.max(1, screen.rows - 2);
  // What was typed before there was a page to see is no reply to it.
  const isWhole = lines.length < screen.rows || screen.keys.typedAhead !== '';
  let shown = isWhole ? lines.length : page();
  screen.print(lines.slice(0, shown));
  while (shown < lines.length) {
    screen.show({ kind: 'page', left: lines.length - shown });
    const key = await screen.keys.next();
    const { name } = key;
    // A paste is no key, and nor is the first of several letters that arrive together.
    const startsText = name === 'paste' || /[^\sq]/.test(screen.keys.typedAhead);
    const text = startsText ? '' : key.text;
    if (['up', 'pageup', 'left'].includes(name)) continue;
    const stops = text === 'q' || ['escape', 'ctrl-c', 'ctrl-d', 'eof'].includes(name);
    const by =
      text === ' ' || name === 'pagedown'
        ? page()
        : name === 'enter' || name === 'down'
          ? 1
          : Infinity;
    // Anything else is the start of the next query, and nothing is kept from whoever typed ahead.
    if (name === 'eof' || (by === Infinity && !stops && name !== 'end')) screen.keys.unshift(key);
    if (stops)
      screen.print([[['dim', `% ${counted(lines.length - shown, 'more line')} not shown`]]]);
    else screen.print(lines.slice(shown, shown + by));
    shown += stops ? Infinity : by;
  }
  screen.show({ kind: 'blank' });
}
