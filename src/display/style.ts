// Lines of styled text (a tone is a colour or a weight of type), and how they are painted, cut and
// broken.
import { clip, widthOf } from '../text/width.js';

/** The terminal's own sixteen colours, which its theme keeps legible on dark and light alike. */
const CODES = {
  plain: null,
  bold: [1, 22],
  dim: [2, 22],
  inverse: [7, 27],
  struck: ['9;31', '29;39'],
  red: [31, 39],
  green: [32, 39],
  blue: [94, 39],
  magenta: [35, 39],
  cyan: [36, 39],
} as const;

export type Tone = keyof typeof CODES;

/** Text with its tone; a bare string is plain. */
export type Piece = string | readonly [tone: Tone, text: string];
export type Line = readonly Piece[];

/** Where lines are shown. */
export interface Page {
  readonly columns: number;
  /** On a screen, long things are wrapped or shortened. In a pipe they are left whole. */
  readonly screen: boolean;
}

export const textOf = (piece: Piece): string => (typeof piece === 'string' ? piece : piece[1]);

export function lineWidth(line: Line): number {
  return line.reduce((sum, piece) => sum + widthOf(textOf(piece)), 0);
}

export function paint(line: Line, colour: boolean): string {
  const painted = line.map((piece) => {
    const codes = colour && typeof piece !== 'string' && CODES[piece[0]];
    return codes ? `\x1b[${codes[0]}m${piece[1]}\x1b[${codes[1]}m` : textOf(piece);
  });
  return painted.join('');
}

export function clipLine(line: Line, columns: number): Line {
  if (lineWidth(line) <= columns) return line;
  const kept: Piece[] = [];
  for (const piece of line) {
    const text = textOf(piece);
    if (widthOf(text) >= columns) {
      const cut = clip(`${text} `, columns);
      return [...kept, typeof piece === 'string' ? cut : [piece[0], cut]];
    }
    kept.push(piece);
    columns -= widthOf(text);
  }
  return kept;
}

/** The pieces in runs, each up to one that `ends` it. */
function runsOf(pieces: Line, ends: RegExp): Line[] {
  const runs: Piece[][] = [[]];
  for (const piece of pieces) {
    runs[runs.length - 1].push(piece);
    if (ends.test(textOf(piece))) runs.push([]);
  }
  return runs.filter((run) => run.length > 0);
}

/** A line broken where it reaches the edge: at a space outside quotes, or failing that after a comma or bracket. */
export function breakLine(line: Line, columns: number): Line[] {
  if (lineWidth(line) <= columns) return [line];
  const parts = line.flatMap((piece): Line => {
    if (/^(['"]).*\1$/.test(textOf(piece))) return [piece];
    const words = textOf(piece).split(/(?<= )/);
    return typeof piece === 'string' ? words : words.map((word) => [piece[0], word]);
  });
  const words = runsOf(parts, / $/).flatMap((word) =>
    lineWidth(word) > columns - 4 ? runsOf(word, /[,([|]$/) : [word],
  );
  const lines: Piece[][] = [[]];
  let used = 0;
  for (const word of words) {
    if (used > 4 && used + lineWidth(word) > columns) {
      lines.push(['    ']);
      used = 4;
    }
    for (const piece of word) lines[lines.length - 1].push(piece);
    used += lineWidth(word);
  }
  return lines;
}

/** A line with something at its right edge. */
export function spread(left: Line, right: Line, columns: number, filler: Piece = ' '): Line {
  const kept = clipLine(left, Math.max(1, columns - lineWidth(right) - 1));
  const gap = textOf(filler).repeat(Math.max(0, columns - lineWidth(kept) - lineWidth(right)));
  return [...kept, typeof filler === 'string' ? gap : [filler[0], gap], ...right];
}

/** A heading such as `── left ───── right ──`. */
export const ruled = (left: Line, right: string, columns: number): Line =>
  spread([['dim', '── '], ...left, ' '], [['dim', right && ` ${right} ──`]], columns, ['dim', '─']);

export function colourWanted(stream: { isTTY?: boolean }): boolean {
  return !!stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}
