// Puts a search tree's nodes into words, and places them top-down on a grid of characters.
import { printable } from '../terms/atom.js';
import { clip, widthOf, wrap } from '../text/width.js';
import type { TreeNode } from './search-tree.js';

/** What a line of a node is: its edge's label, its goals, or how it ends. */
export type Role = 'edge' | 'goal' | NonNullable<TreeNode['end']>;
export type Label = readonly [role: Role, text: string];

export const MARKS = { success: '□', failure: '✗', cut: '✂', depth: '⋮' } as const;

const equations = (bindings: TreeNode['bindings']): string[] =>
  Object.entries(bindings ?? {}).map(([name, value]) => `${name} = ${value}`);

const rounded = (weight: number): string => `${Number(weight.toPrecision(6))}`;

export function edgeOf({ line, via, bindings, weight }: TreeNode): string {
  const parts = [line === undefined ? via : `line ${line}`, equations(bindings).join(', ')].filter(
    Boolean,
  );
  return printable(
    `${parts.join(': ')}${weight === undefined ? '' : ` ×${rounded(weight)}`}`.trim(),
  );
}

/** A node's goals. An empty goal at a success or a failure is left out. */
export const goalOf = ({ goal, end }: TreeNode): string =>
  goal === 'true' && (end === 'success' || end === 'failure') ? '' : printable(goal);

export function endOf({ end, answer, product, reason }: TreeNode): string {
  if (!end) return '';
  const values = [...equations(answer), ...(product === undefined ? [] : [rounded(product)])];
  const words = { success: values.join(', ') || 'true', failure: 'fails', cut: 'cut', depth: '' };
  return printable(`${MARKS[end]} ${reason ?? words[end]}`.trim());
}

const MOST_LINES = 6;

/** Text as a few lines, broken between goals where that is enough. */
export function linesIn(text: string, columns: number): string[] {
  if (text === '') return [];
  const lines = wrap(text, columns, /(?<=\),|->|:) /)
    .flatMap((line) => wrap(line, columns, /(?<=[,;]) /))
    .flatMap((line) => wrap(line, columns));
  if (lines.length > MOST_LINES) lines.splice(MOST_LINES - 1, Infinity, '…');
  return lines.map((line) => clip(line, columns));
}

export function labelsOf(node: TreeNode, columns: number): Label[] {
  const lines = (role: Role, text: string): Label[] =>
    linesIn(text, columns).map((line) => [role, line]);
  return [
    ...lines('edge', edgeOf(node)),
    ...lines(node.end === 'cut' ? 'cut' : 'goal', goalOf(node)),
    ...lines(node.end ?? 'goal', endOf(node)),
  ];
}

export interface Placed {
  readonly node: TreeNode;
  readonly labels: readonly Label[];
  readonly children: Placed[];
  /** The column of its middle, and the row of its first line. */
  x: number;
  y: number;
}

export interface Layout {
  /** The root is first. */
  readonly placed: readonly Placed[];
  readonly width: number;
  readonly height: number;
}

/** For each level of a subtree, the columns that it takes, counted from its root's middle. */
type Outline = [left: number, right: number][];

const GAP = 3;

/** Puts each child as near to its elder siblings as their subtrees allow, and the parent over the middle. */
function pack(parent: Placed): Outline {
  const below: Outline = [];
  for (const child of parent.children) {
    const outline = pack(child);
    const needs = outline.slice(0, below.length).map(([left], at) => below[at][1] + GAP - left);
    child.x = Math.max(0, ...needs);
    outline.forEach(([left, right], at) => {
      below[at] = [below[at]?.[0] ?? left + child.x, right + child.x];
    });
  }
  const middle = (parent.children.at(-1)?.x ?? 0) >> 1;
  for (const child of parent.children) child.x -= middle;
  const width = Math.max(1, ...parent.labels.map(([, text]) => widthOf(text)));
  return [
    [-(width >> 1), width - (width >> 1)],
    ...below.map(([left, right]): [number, number] => [left - middle, right - middle]),
  ];
}

/** `columns` is the most for a node's text, and `rise` the rows between levels. */
export function layOut(nodes: readonly TreeNode[], columns: number, rise: number): Layout {
  const placed = nodes.map((node): Placed => ({
    node,
    labels: labelsOf(node, columns),
    children: [],
    x: 0,
    y: 0,
  }));
  for (const it of placed.slice(1)) placed[it.node.parent! - 1].children.push(it);
  const outline = pack(placed[0]);
  placed[0].x = -Math.min(...outline.map(([left]) => left));
  let y = 0;
  for (let level = [placed[0]]; level.length > 0; level = level.flatMap((it) => it.children)) {
    for (const it of level) {
      it.y = y;
      for (const child of it.children) child.x += it.x;
    }
    y += Math.max(...level.map(({ labels }) => labels.length)) + rise;
  }
  const width = placed[0].x + Math.max(...outline.map(([, right]) => right));
  return { placed, width, height: y - rise };
}
