// Draws how a search ended: its derivation, or the attempt that got furthest.
import type { Table } from '../logic/method.js';
import type { Task } from '../util/task.js';
import type { Weight } from '../logic/weight.js';
import { textTreeOf, type Unfinished } from '../proof/text-tree.js';
import { drawProof, stackedFigure } from '../proof/text.js';
import type { Attempt } from '../search/attempt.js';
import { nodeAbove, type SearchNode } from '../search/node.js';
import { unfold } from '../search/solve.js';

/** Of a longer attempt, only the last steps are drawn. */
const LAST_STEPS = 20;
/** A trace leaves a figure of up to this many steps. */
const MOST_STEPS = 60;

/** How many tables and formulas a sequent shows: just one if the program has many tables. */
export function mostShown(tables: readonly Table[]): number {
  return tables.filter(({ reusable }) => !reusable).length > 12 ? 1 : 11;
}

export function drawFailure({ furthest, substitution, root }: Attempt, columns: number): string[] {
  const leaf = (node: SearchNode, weight: Weight | null): Unfinished => ({
    sequent: substitution.sequent(node),
    weight,
    move: null,
    premises: [],
  });
  let drawn: Unfinished = { ...leaf(furthest, null), stuck: true };
  let node = furthest;
  for (; node.parent && furthest.depth - node.depth < LAST_STEPS; node = node.parent) {
    const { parent, side, sibling } = node;
    const via = node.via!;
    const premises =
      via.rule !== 'bra'
        ? [drawn]
        : side === 0
          ? [drawn, leaf(nodeAbove(parent, via, 1, null, 0), null)]
          : [leaf(sibling!.node, sibling!.weight), drawn];
    drawn = {
      sequent: substitution.sequent(parent),
      weight: null,
      move: substitution.instance(via),
      premises,
    };
  }
  const part = node.parent ? `the last ${LAST_STEPS} steps of the` : 'the';
  return [
    ...drawProof(textTreeOf(drawn, mostShown(root.root.tables)), columns),
    `% no derivation: this is ${part} attempt that got furthest; why. explains`,
  ];
}

/** The figure that a trace leaves behind. It has no lines if the derivation is too large for one. */
export function* drawEnding(attempt: Attempt, columns: number): Task<string[]> {
  const { found, title, root } = attempt;
  if (root.root.tables.filter(({ reusable }) => !reusable).length > MOST_STEPS) return [];
  if (!found) return drawFailure(attempt, columns);
  const { derivation, open } = yield* unfold(
    { ...attempt, found },
    { depth: Infinity, steps: MOST_STEPS },
  );
  const lines =
    open.length === 0 &&
    stackedFigure(textTreeOf(derivation, mostShown(root.root.tables)), columns);
  return lines ? [...(title === null ? [] : [`% ${title}`]), ...lines] : [];
}
