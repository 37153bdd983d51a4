// Sequents named by the moves that lead to them.
import { Tally } from '../logic/bag.js';
import type { Table } from '../logic/method.js';
import { conclude, methodOf, writtenOf, type Move, type Sequent } from '../logic/rules.js';
import { ONE, times, type Weight } from '../logic/weight.js';

/** Which premise of a move: 1 is the right branch of `bra`. */
export type Side = 0 | 1;

/** A sequent, named by the moves that lead to it, so that a step copies nothing. */
export interface SearchNode {
  readonly root: Sequent;
  readonly parent: SearchNode | null;
  /** The move applied to the parent; null at the root. */
  readonly via: Move | null;
  readonly side: Side;
  /** The root has depth 1. */
  readonly depth: number;
  /** On the right of a `bra`, the derivation of the left branch. */
  readonly sibling: Found | null;
  /** The number of the step that called this sequent. */
  readonly called: number;
  /** The weight, once a guide has worked it out. */
  known: Weight | null;
}

export function rootNode(root: Sequent): SearchNode {
  return {
    root,
    parent: null,
    via: null,
    side: 0,
    depth: 1,
    sibling: null,
    called: 1,
    known: null,
  };
}

export function nodeAbove(
  parent: SearchNode,
  via: Move,
  side: Side,
  sibling: Found | null,
  called: number,
): SearchNode {
  return {
    root: parent.root,
    parent,
    via,
    side,
    depth: parent.depth + 1,
    sibling,
    called,
    known: null,
  };
}

/** The nodes from the root to this one. */
export function pathTo(node: SearchNode): SearchNode[] {
  const path: SearchNode[] = [];
  for (let at: SearchNode | null = node; at; at = at.parent) path.push(at);
  return path.reverse();
}

/** Only where there are no variables. A `Substitution` gives the sequent in any search. */
export function sequentAt(node: SearchNode): Sequent {
  const goal = new Tally(node.root.goal);
  const spent = new Set<Table>();
  for (const { via, side } of pathTo(node)) {
    if (via?.rule === 'bra') {
      goal.change(via.formula, -1);
      goal.add(side === 0 ? via.formula.left : via.formula.right);
    } else if (via) {
      const { head, body } = methodOf(via);
      goal.add(head, -1);
      goal.add(body);
      if (!via.table.reusable) spent.add(via.table);
    }
  }
  return { tables: node.root.tables.filter((table) => !spent.has(table)), goal: goal.toBag() };
}

/** The product of the methods' weights between the root and this node. */
export function productAt(node: SearchNode): Weight {
  return pathTo(node).reduce(
    (product, { via }) =>
      via && via.rule !== 'bra' ? times(product, writtenOf(via).weight) : product,
    ONE,
  );
}

/** A derivation as the search found it. */
export interface Found {
  readonly node: SearchNode;
  readonly move: Move;
  readonly weight: Weight;
  /**
   * Null if they were skipped, or dropped to save memory. The sequent then has just one derivation,
   * so they can be found again.
   */
  readonly premises: readonly Found[] | null;
  /** The steps that were made to find it. */
  readonly size: number;
}

export function foundBy(node: SearchNode, move: Move, premises: readonly Found[]): Found {
  const weight = conclude(
    move,
    premises.map((premise) => premise.weight),
  );
  const size = premises.reduce((sum, premise) => sum + premise.size, 1);
  return { node, move, weight, premises, size };
}
