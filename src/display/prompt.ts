// The prompt, the text typed at it and Tab's candidates, as lines.
import { printable } from '../terms/atom.js';
import type { Session } from '../session/session.js';
import { clip, graphemes, padTo, widthOf } from '../text/width.js';
import { widest } from './grid.js';
import { highlight, type Syntax } from './highlight.js';
import { lineWidth, textOf, type Line, type Piece } from './style.js';

interface Cursor {
  readonly x: number;
  readonly y: number;
}

/** `?- `, after the mode and as much of the evidence as leaves room to type. */
export function promptFor({ mode, evidence }: Session['status'], columns: number): Line {
  const all = evidence.join(', ');
  const rest = evidence.length > 1 ? ` +${evidence.length - 1}` : '';
  const room = Math.floor(columns * 0.4);
  const given = widthOf(all) <= room ? all : clip(evidence[0], room - rest.length) + rest;
  return [
    ['magenta', mode === 'normal' ? '' : `[${mode}] `],
    ['green', given && `[${given}] `],
    ['bold', '?- '],
  ];
}

const CONTINUATION: Line = [['dim', '|  ']];

/** Typed text after its prompt, coloured and wrapped, and where an offset in it falls. */
export function layOutInput(
  prompt: Line,
  text: string,
  offset: number,
  columns: number,
  syntax?: Syntax,
): { lines: Line[]; cursor: Cursor } {
  const lines: Piece[][] = [];
  let cursor: Cursor = { x: 0, y: 0 };
  let [x, at] = [0, 0];
  for (const [index, source] of highlight(text, syntax).entries()) {
    const lead = index === 0 ? prompt : CONTINUATION;
    lines.push([...lead]);
    x = lineWidth(lead);
    for (const piece of [...source, '']) {
      const tone = typeof piece === 'string' ? 'plain' : piece[0];
      // The empty piece is the cell after the line, where the cursor may stand.
      for (const grapheme of piece === '' ? [''] : graphemes(textOf(piece))) {
        const shown = printable(grapheme);
        if (x + Math.max(1, widthOf(shown)) > columns) x = (lines.push([]), 0);
        if (at <= offset) cursor = { x, y: lines.length - 1 };
        const line = lines[lines.length - 1];
        const last = line.at(-1);
        if (typeof last === 'object' && last[0] === tone)
          line[line.length - 1] = [tone, last[1] + shown];
        else line.push([tone, shown]);
        x += widthOf(shown);
        at += grapheme.length || 1;
      }
    }
  }
  return { lines, cursor };
}

/** Tab's candidates in columns, in at most `height` lines. */
export function candidateLines(
  candidates: readonly string[],
  columns: number,
  height: number,
): Line[] {
  const width = Math.min(columns, 2 + widest(candidates.slice(0, 500)));
  const across = Math.max(1, Math.floor(columns / width));
  const shown =
    candidates.length > across * height ? candidates.slice(0, across * (height - 1)) : candidates;
  const lines = Array.from({ length: Math.ceil(shown.length / across) }, (_, row): Line => {
    const cells = shown
      .slice(row * across, (row + 1) * across)
      .map((it) => padTo(clip(it, width - 1), width));
    return [['dim', cells.join('').trimEnd()]];
  });
  return shown === candidates
    ? lines
    : [...lines, [['dim', `… ${candidates.length - shown.length} more`]]];
}
