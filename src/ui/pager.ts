// The pager, for results taller than the screen.
import type { Line } from '../display/style.js';
import { counted } from '../text/words.js';
import { isCancel } from './keys.js';
import type { Screen } from './screen.js';

/** Prints lines a screen at a time. They stay in the scrollback, like any others. */
export async function printPaged(screen: Screen, lines: readonly Line[]): Promise<void> {
  const page = (): number => Math.max(1, screen.rows - 2);
  // If the next query has been typed ahead, print everything: those keys are not for the pager.
  const isWhole = lines.length < screen.rows || screen.keys.typedAhead !== '';
  let shown = isWhole ? lines.length : page();
  screen.print(lines.slice(0, shown));
  while (shown < lines.length) {
    screen.show({ kind: 'page', left: lines.length - shown });
    const key = await screen.keys.next();
    const { name } = key;
    // A paste, or several letters that arrive together, is the next query and not a pager key.
    const startsText = name === 'paste' || /[^\sq]/.test(screen.keys.typedAhead);
    const text = startsText ? '' : key.text;
    if (['up', 'pageup', 'left'].includes(name)) continue;
    const stops = text === 'q' || isCancel(key);
    const by =
      text === ' ' || name === 'pagedown'
        ? page()
        : name === 'enter' || name === 'down'
          ? 1
          : Infinity;
    // Any other key starts the next query, so it is put back, and the rest is printed.
    if (name === 'eof' || (by === Infinity && !stops && name !== 'end')) screen.keys.unshift(key);
    if (stops)
      screen.print([[['dim', `% ${counted(lines.length - shown, 'more line')} not shown`]]]);
    else screen.print(lines.slice(shown, shown + by));
    shown += stops ? Infinity : by;
  }
  screen.show({ kind: 'blank' });
}
