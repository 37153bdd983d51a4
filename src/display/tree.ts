// A search tree for the terminal: top-down if that fits, and otherwise as an outline.
import {
  edgeOf,
  endOf,
  goalOf,
  layOut,
  linesIn,
  type Layout,
  type Placed,
  type Role,
} from '../proof/search-tree-layout.js';
import type { TreeResult } from '../proof/search-tree.js';
import { widthOf } from '../text/width.js';
import { remark } from './remarks.js';
import { lineWidth, type Line, type Page, type Piece, type Tone } from './style.js';

const TONES: Readonly<Record<Role, Tone>> = {
  edge: 'cyan',
  goal: 'plain',
  success: 'green',
  failure: 'red',
  cut: 'dim',
  depth: 'magenta',
};

/** The widths to which a node's text is wrapped, until the tree fits. */
const WIDTHS = [60, 36, 26, 20];

export function treeLines({ nodes, notes }: TreeResult, page: Page): Line[] {
  const layouts = WIDTHS.map((columns) => layOut(nodes, columns, 1));
  const lost = ({ placed }: Layout): number =>
    placed.filter(({ labels }) => labels.some(([, text]) => text.endsWith('…'))).length;
  const fitting = layouts.find((it) => it.width < page.columns && lost(it) <= lost(layouts[0]));
  return [
    ...(fitting ? topDown(fitting) : outline(layouts[0].placed[0], page.columns - 1)),
    ...notes.flatMap((note) => remark(note, page)),
  ];
}

/** The line that joins a node to its children, from the first of them to the last. */
function fork({ x, children }: Placed): string {
  if (children.length === 1) return '│';
  const [left, right] = [children[0].x, children.at(-1)!.x];
  const line = [...`┌${'─'.repeat(right - left - 1)}┐`];
  for (const child of children.slice(1, -1)) line[child.x - left] = '┬';
  line[x - left] = line[x - left] === '┬' ? '┼' : '┴';
  return line.join('');
}

function topDown({ placed, height }: Layout): Line[] {
  const rows = Array.from({ length: height }, (): Piece[] => []);
  // Within a level, the nodes come from left to right.
  const put = (row: number, column: number, tone: Tone, text: string): void =>
    void rows[row].push(' '.repeat(column - lineWidth(rows[row])), [tone, text]);
  for (const it of placed) {
    const { x, y, labels, children } = it;
    labels.forEach(([role, text], at) => put(y + at, x - (widthOf(text) >> 1), TONES[role], text));
    if (children.length === 0) continue;
    const [first] = children;
    for (let row = y + labels.length; row < first.y - 1; row++) put(row, x, 'dim', '│');
    put(first.y - 1, first.x, 'dim', fork(it));
  }
  return rows;
}

/** Only a fork indents: an only child stands under its parent, after an arrow. */
function outline(root: Placed, columns: number): Line[] {
  const lines: Line[] = [];
  const most = 2 * Math.floor(columns / 5);
  const shortened = (margin: string): string =>
    margin.length > most ? `… ${margin.slice(2 - most)}` : margin;
  const visit = ({ node, children }: Placed, first: string, margin: string): void => {
    const hanging = shortened(margin + (children.length > 0 ? '│ ' : '  '));
    const room = columns - hanging.length - 2;
    const edge = edgeOf(node);
    const parts: [Role, string][] = [
      ['edge', edge && `{${edge}}`],
      [node.end === 'cut' ? 'cut' : 'goal', goalOf(node)],
      [node.end ?? 'goal', endOf(node)],
    ];
    let line: Piece[] = [['dim', shortened(first)]];
    for (const [role, whole] of parts) {
      for (const [at, text] of linesIn(whole, room).entries()) {
        if (line.length > 1 && (at > 0 || lineWidth(line) + 2 + widthOf(text) > columns)) {
          lines.push(line);
          line = [['dim', `${hanging}  `]];
        }
        line.push([TONES[role], line.length > 1 ? `  ${text}` : text]);
      }
    }
    lines.push(line);
    children.forEach((child, at) => {
      if (children.length === 1) visit(child, `${margin}↓ `, margin);
      else if (at < children.length - 1) visit(child, `${margin}├─`, `${margin}│ `);
      else visit(child, `${margin}└─`, `${margin}  `);
    });
  };
  visit(root, '', '');
  return lines;
}
