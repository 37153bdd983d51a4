// Draws a derivation in characters: as a stacked figure, or as an outline.
import { walk } from '../logic/derivation.js';
import { clip, widthOf } from '../text/width.js';
import { mapTree, wrapConclusion, type TextTree } from './text-tree.js';

const GAP = 3;
/** A sequent squeezed onto more lines than this is harder to read than the tree. */
const TALLEST = 4;
const HIGHEST = 100;

interface Box {
  readonly lines: readonly string[];
  readonly width: number;
}

/** The paper's stacked figure where it fits, otherwise an indented tree. */
export function drawProof(root: TextTree, columns: number): string[] {
  return stackedFigure(root, columns) ?? tree(root, columns);
}

export function stackedFigure(root: TextTree, columns: number): string[] | null {
  const nodes = [...walk(root)];
  if (nodes.some(([, depth]) => depth > HIGHEST)) return null;
  const leaves = new Map<TextTree, number>();
  const total = mapTree(root, (node, above: number[]) => {
    leaves.set(node, above.reduce((sum, count) => sum + count, 0) || 1);
    return leaves.get(node)!;
  });
  if (total * GAP > columns) return null;
  // Sequents get the whole width first, and then only their share of it.
  for (const shared of [false, true]) {
    let tallest = 0;
    const box = mapTree(root, (node, above: Box[]) => {
      const room = shared ? ((columns + GAP) * leaves.get(node)!) / total - GAP : columns;
      const conclusion = wrapConclusion(node, room, widthOf);
      tallest = Math.max(tallest, conclusion.length);
      return stack(node, beside(above), conclusion);
    });
    if (box.width <= columns && tallest <= TALLEST) return box.lines.map((line) => line.trimEnd());
  }
  return null;
}

function centre(line: string, width: number): string {
  const spare = width - widthOf(line);
  return ' '.repeat(spare >> 1) + line + ' '.repeat(spare - (spare >> 1));
}

/** Boxes side by side, level at the bottom. */
function beside(boxes: readonly Box[]): Box {
  const height = Math.max(0, ...boxes.map((box) => box.lines.length));
  const lines = Array.from({ length: height }, (_, row) =>
    boxes
      .map((box) => box.lines[row - height + box.lines.length] ?? ' '.repeat(box.width))
      .join(' '.repeat(GAP)),
  );
  return { lines, width: widthOf(lines[0] ?? '') };
}

function stack({ rule, subject }: TextTree, above: Box, conclusion: string[]): Box {
  const label = rule === null ? '' : ` ${rule} ${subject}`.trimEnd();
  const width = Math.max(above.width, widthOf(label) + 2, ...conclusion.map(widthOf));
  const bar = rule === null ? '⋮' : '─'.repeat(width - widthOf(label)) + label;
  return { lines: [...above.lines, bar, ...conclusion].map((line) => centre(line, width)), width };
}

/** Root first. Only a rule with two premises indents, so a long chain stays at the margin. */
function tree(root: TextTree, columns: number): string[] {
  const lines: string[] = [];
  const pending = [{ node: root, first: '', rest: '' }];
  for (let top = pending.pop(); top; top = pending.pop()) {
    const { node, first, rest } = top;
    const step = node.rule === null ? '⋮ cut here' : `${node.rule.padEnd(7)} ${node.detail}`;
    const conclusion = wrapConclusion(node, columns - rest.length - 2, widthOf);
    conclusion.forEach((line, at) => lines.push((at === 0 ? first : `${rest}  `) + line));
    lines.push(`${rest}  ${node.rule === null ? '' : 'by '}${step.trimEnd()}`);
    const [left, right] = node.premises;
    if (right) {
      // Past half the screen, more indentation would leave no room for the sequents.
      const margin = rest.length > columns / 2 ? `…${rest.slice(4)}` : rest;
      pending.push({ node: right, first: `${margin}└─ `, rest: `${margin}   ` });
      pending.push({ node: left, first: `${margin}├─ `, rest: `${margin}│  ` });
    } else if (left) pending.push({ node: left, first: rest, rest });
  }
  return lines.map((line) => clip(line, columns));
}
