// What a program prints, made safe for a terminal and cut into its rows.
import { printable } from '../terms/atom.js';
import { widthOf } from '../text/width.js';

/** Colours, moves of the cursor, the bell, and the first half of a DOS line end. */
// eslint-disable-next-line no-control-regex
const PASSED_OVER = /\x1b\[[\d;?]*[A-Za-z]|\x07|\r(?=\n)/g;
const TAB_STOP = 8;

/** Line ends and tabs stay. Any other control character is dropped, or spelled out. */
export function harmless(text: string): string {
  return text.replace(PASSED_OVER, '').replace(/[^\t\n -~]+/g, printable);
}

const widths = new Map<string, number>();

function widthOfCharacter(character: string): number {
  if (character <= '~') return 1;
  if (!widths.has(character)) widths.set(character, widthOf(character));
  return widths.get(character)!;
}

/** The rows that a text fills. The last is the one on which more would be printed. */
export function rowsOf(text: string, columns: number): string[] {
  const rows: string[] = [];
  for (const line of harmless(text).split('\n')) {
    if (line.length <= columns && /^[ -~]*$/.test(line)) {
      rows.push(line);
      continue;
    }
    let [row, used] = ['', 0];
    for (const character of line) {
      const isTab = character === '\t';
      const width = isTab
        ? Math.min(TAB_STOP - (used % TAB_STOP), columns - used)
        : widthOfCharacter(character);
      // Accents take no room, so a row is bounded by its length too.
      if (used + width > columns || row.length > 8 * columns) {
        rows.push(row);
        [row, used] = ['', 0];
      }
      row += isTab ? ' '.repeat(width) : character;
      used += width;
    }
    rows.push(row);
  }
  return rows;
}
