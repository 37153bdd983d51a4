// Measures, cuts and wraps text by the columns that it takes.
import { eastAsianWidth } from 'get-east-asian-width';
import { lazyPattern } from '../terms/atom.js';

/** ASCII, Latin, punctuation, arrows, mathematics and its brackets, boxes and blocks: one column each. */
const NARROW =
  /^[ -~\u00a1-\u00ac\u00ae-\u02ff\u2010-\u2027\u2080-\u2089\u214b\u2190-\u22ff\u2500-\u25fc\u2713\u2717\u27e6-\u27ef]*$/;

const invisible = lazyPattern(String.raw`^[\p{M}\p{Cc}\p{Cf}]+$`);
const emoji = lazyPattern(String.raw`^(?:\p{Emoji_Presentation}|\p{Emoji}\ufe0f)`);

/** The columns that text takes on a terminal. (string-width would cost 30 ms at start-up.) */
export function widthOf(text: string): number {
  if (NARROW.test(text)) return text.length;
  const one = (grapheme: string): number =>
    invisible().test(grapheme)
      ? 0
      : emoji().test(grapheme)
        ? 2
        : eastAsianWidth(grapheme.codePointAt(0)!);
  return graphemes(text).reduce((sum, grapheme) => sum + one(grapheme), 0);
}

let segmenter: Intl.Segmenter | undefined;

/** The text as the characters that a reader sees, each with its accents. */
export function graphemes(text: string): string[] {
  if (NARROW.test(text)) return [...text];
  return Array.from((segmenter ??= new Intl.Segmenter()).segment(text), (part) => part.segment);
}

/** The text cut to a width, with `…` where something is gone. */
export function clip(text: string, columns: number): string {
  if (widthOf(text) <= columns) return text;
  let kept = '';
  let room = columns - 1;
  for (const grapheme of graphemes(text)) {
    if ((room -= widthOf(grapheme)) < 0) break;
    kept += grapheme;
  }
  return columns > 0 ? `${kept}…` : '';
}

export function padTo(text: string, columns: number): string {
  return text + ' '.repeat(Math.max(0, columns - widthOf(text)));
}

/** The text as lines, broken at spaces or at a `gap` of one's own. A longer word stays whole. */
export function wrap(text: string, columns: number, gap = / /): string[] {
  const lines = [''];
  let used = 0;
  for (const word of text.split(gap)) {
    const width = widthOf(word);
    if (used > 0 && used + 1 + width > columns) {
      lines.push('');
      used = 0;
    }
    if (used === 0 && word === '') continue;
    lines[lines.length - 1] += used > 0 ? ` ${word}` : word;
    used += width + (used > 0 ? 1 : 0);
  }
  return lines.map((line) => line.trimEnd());
}
