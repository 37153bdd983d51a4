// The stacked figure as an SVG picture.
import { printable } from '../terms/atom.js';
import { widthOf } from '../text/width.js';
import { mapTree, wrapConclusion, type TextTree, type Titled } from './text-tree.js';

/** In pixels: a character of the 14-pixel monospace font, a line, and the space around things. */
export const [CELL, LINE, GAP, MARGIN] = [8.43, 19, 28, 16];
const COLUMNS = 56;

interface Box {
  readonly width: number;
  readonly height: number;
  /** Adds its elements, given its left and bottom edges. Returns the premises that are still to draw. */
  draw(left: number, bottom: number, into: string[]): [Box, number, number][];
}

/** Escapes text for XML, which has no way to hold U+FFFE and U+FFFF. */
function escape(text: string): string {
  return printable(text)
    .replace(/[<>&"']/g, (sign) => `&#${sign.charCodeAt(0)};`)
    .replace(/[\ufffe\uffff]/g, '\ufffd');
}

const round = (pixels: number): number => Math.round(pixels * 10) / 10;

export function text(
  x: number,
  y: number,
  content: string,
  style = 'text-anchor="middle"',
): string {
  return `<text x="${round(x)}" y="${round(y)}" ${style}>${escape(content)}</text>`;
}

function boxOf(node: TextTree, above: Box[]): Box {
  const lines = wrapConclusion(node, COLUMNS, widthOf);
  const label = node.rule === null ? '' : `${node.rule} ${node.subject}`.trim();
  const across = above.reduce((sum, { width }) => sum + width + GAP, -GAP);
  const own = CELL * Math.max(...lines.map(widthOf));
  const hanging = CELL * (widthOf(label) + 1);
  const bar = Math.max(own, across - hanging);
  const base = LINE * lines.length + 10;
  return {
    width: bar + hanging,
    height: base + Math.max(LINE, ...above.map(({ height }) => height)),
    draw(left, bottom, into) {
      const [middle, y] = [left + bar / 2, bottom - base + 5];
      lines.forEach((line, at) => into.push(text(middle, y + LINE * (at + 1) - 2, line)));
      if (node.rule === null) into.push(text(middle, y, '⋮'));
      else {
        into.push(`<path d="M${round(left)} ${round(y)}h${round(bar)}" stroke="#111"/>`);
        into.push(text(left + bar + CELL / 2, y + 4, label, 'fill="#1a56b0" font-size="12"'));
      }
      let x = left + Math.max(0, (bar - across) / 2 + Math.min(hanging, bar - across) / 2);
      return above.map((box) => [box, (x += box.width + GAP) - box.width - GAP, bottom - base]);
    },
  };
}

export function* proofToSvg(proofs: readonly Titled<TextTree>[]): Generator<string> {
  const elements: string[] = [];
  let [width, bottom] = [0, MARGIN];
  for (const { title, root } of proofs) {
    if (title !== null) elements.push(text(MARGIN, (bottom += LINE), title, 'font-weight="bold"'));
    const box = mapTree(root, boxOf);
    width = Math.max(width, box.width, CELL * widthOf(title ?? ''));
    const pending: [Box, number, number][] = [[box, MARGIN, (bottom += box.height)]];
    for (const [next, left, base] of pending) pending.push(...next.draw(left, base, elements));
    bottom += MARGIN;
  }
  yield* picture(width + 2 * MARGIN, bottom, elements);
}

/** The lines of a file that has these elements on a white ground. */
export function* picture(
  width: number,
  height: number,
  elements: readonly string[],
): Generator<string> {
  const [across, down] = [Math.ceil(width), Math.ceil(height)];
  yield '<?xml version="1.0" encoding="UTF-8"?>';
  yield `<svg xmlns="http://www.w3.org/2000/svg" width="${across}" height="${down}" viewBox="0 0 ${across} ${down}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14" fill="#111">`;
  yield `<rect width="${across}" height="${down}" fill="#fff"/>`;
  yield* elements;
  yield '</svg>';
}
