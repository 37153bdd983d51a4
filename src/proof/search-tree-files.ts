// A search tree as SVG, LaTeX and Graphviz.
import { widthOf } from '../text/width.js';
import { dotString } from '../text/words.js';
import { escapeLatex, MACROS } from './latex.js';
import { labelsOf, layOut, MARKS, type Layout, type Role } from './search-tree-layout.js';
import type { TreeResult } from './search-tree.js';
import { CELL, LINE, MARGIN, picture, text } from './svg.js';

const COLUMNS = 34;

const COLOURS: Readonly<Record<Role, string>> = {
  edge: '1A56B0',
  goal: '111111',
  success: '15803D',
  failure: 'B91C1C',
  cut: '777777',
  depth: '777777',
};

/** The layout of a picture, whose lines slant, and so need room. */
export const pictureOf = ({ nodes }: TreeResult): Layout => layOut(nodes, COLUMNS, 1.6);

type Point = readonly [x: number, y: number];

function edgesOf({ placed }: Layout): { from: Point; to: Point; isCut: boolean }[] {
  return placed.flatMap(({ x, y, labels, children }) =>
    children.map((child) => ({
      from: [x, y + labels.length + 0.1] as const,
      to: [child.x, child.y - 0.1] as const,
      isCut: child.node.end === 'cut',
    })),
  );
}

/** What a picture says under the tree: the notes, less their advice on what to type. */
const captionOf = ({ notes }: TreeResult): string[] =>
  notes.map((note) => note.replace(/; tree\(goal.*/, ''));

export function treeToSvg(tree: TreeResult): Iterable<string> {
  const [layout, caption] = [pictureOf(tree), captionOf(tree)];
  const point = ([x, y]: Point): string =>
    `${(MARGIN + CELL * x).toFixed(1)} ${(MARGIN + LINE * y).toFixed(1)}`;
  const write = (x: number, row: number, content: string, style: string): string =>
    text(MARGIN + CELL * x, MARGIN + LINE * (row + 0.75), content, style);
  const elements = [
    ...edgesOf(layout).map(
      ({ from, to, isCut }) =>
        `<path d="M${point(from)}L${point(to)}" stroke="#555"${isCut ? ' stroke-dasharray="4 4"' : ''}/>`,
    ),
    ...layout.placed.flatMap(({ x, y, labels }) =>
      labels.map(([role, content], at) => {
        const size = role === 'edge' ? ' font-size="12"' : '';
        return write(x, y + at, content, `text-anchor="middle" fill="#${COLOURS[role]}"${size}`);
      }),
    ),
    ...caption.map((note, at) => write(0, layout.height + 1 + at, note, 'fill="#777"')),
  ];
  const rows = layout.height + (caption.length > 0 ? caption.length + 1 : 0);
  const columns = Math.max(layout.width, ...caption.map(widthOf));
  return picture(CELL * columns + 2 * MARGIN, LINE * rows + 2 * MARGIN, elements);
}

const LATEX_MARKS = new Map<string, string>([
  [MARKS.success, '$\\Box$'],
  [MARKS.failure, '$\\times$'],
  [MARKS.cut, '$/\\!/$'],
  [MARKS.depth, '$\\vdots$'],
  ['×', '$\\times$'],
]);

const latexOf = (content: string): string =>
  content
    .split(/([□✗✂⋮×])/)
    .map((part) => LATEX_MARKS.get(part) ?? escapeLatex(part))
    .join('');

/** TeX has no length above 16,383 points. */
export const fitsLatex = ({ width, height }: Layout): boolean => width < 3000 && height < 1200;

/** A page in the shape of a slide. */
export function* treeToLatex(tree: TreeResult): Generator<string> {
  const layout = pictureOf(tree);
  const point = ([x, y]: Point): string => `(${x},${y.toFixed(2)})`;
  yield String.raw`\documentclass{article}
\usepackage[paperwidth=160mm,paperheight=90mm,margin=3mm]{geometry}
\usepackage{latexsym,tikz}
\pagestyle{empty}`;
  yield MACROS;
  for (const [role, colour] of Object.entries(COLOURS))
    yield `\\definecolor{tree${role}}{HTML}{${colour}}`;
  yield '\\begin{document}';
  yield '\\derivation{\\begin{tikzpicture}[x=5.25pt,y=-12pt,font=\\ttfamily,inner sep=0pt,anchor=base]';
  for (const { from, to, isCut } of edgesOf(layout))
    yield `\\draw${isCut ? '[dashed]' : ''} ${point(from)} -- ${point(to)};`;
  for (const { x, y, labels } of layout.placed)
    for (const [at, [role, content]] of labels.entries())
      yield `\\node[text=tree${role}] at ${point([x, y + at + 0.75])} {${latexOf(content)}};`;
  for (const [at, note] of captionOf(tree).entries())
    yield `\\node[text=treecut,anchor=base west] at ${point([0, layout.height + at + 1.75])} {${latexOf(note)}};`;
  yield '\\end{tikzpicture}}';
  yield '\\end{document}';
}

export function* treeToDot(tree: TreeResult): Generator<string> {
  yield 'digraph search {';
  yield `  graph [ordering=out, ranksep=0.3, fontname="Helvetica", label=${dotString(captionOf(tree))}];`;
  yield '  node [shape=plaintext, height=0.3, fontname="Helvetica"];';
  yield `  edge [dir=none, fontname="Helvetica", fontsize=11, fontcolor="#${COLOURS.edge}"];`;
  for (const node of tree.nodes) {
    const labels = labelsOf(node, COLUMNS);
    const label = (isEdge: boolean): string =>
      dotString(labels.filter(([role]) => (role === 'edge') === isEdge).map(([, it]) => ` ${it} `));
    yield `  n${node.id} [label=${label(false)}, fontcolor="#${COLOURS[node.end ?? 'goal']}"];`;
    if (node.parent !== null)
      yield `  n${node.parent} -> n${node.id} [label=${label(true)}${node.end === 'cut' ? ', style=dashed' : ''}];`;
  }
  yield '}';
}
