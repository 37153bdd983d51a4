// Applies the bindings made so far to the sequents and moves of a search, so that they can be shown.
import { single, type Goal } from '../logic/goal.js';
import type { Table } from '../logic/method.js';
import { methodOf, type Move, type Sequent } from '../logic/rules.js';
import { sequentAt, type SearchNode } from './node.js';

/** What a move bound, as names and values: of the method's variables, and of the goal's. */
export interface MadeBindings {
  readonly method: readonly (readonly [string, string])[];
  readonly goal: readonly (readonly [string, string])[];
}

/** The file and line of a method, if it has them. */
export type Cite = (table: Table, index: number) => string | undefined;

/** The bindings that hold at one point of a search. */
export interface Substitution {
  sequent(node: SearchNode): Sequent;
  /** A move as the rules take it. The move must already have been made. */
  instance(move: Move): Move;
  /** The part of the goal that a move takes. */
  taken(move: Move): Goal;
  /** The bindings just after a move. */
  after(move: Move): Substitution;
  bindings(move: Move): MadeBindings;
  /** With variables: what keeps a sequent from having a move, and then how each method falls short. */
  obstacles(node: SearchNode, cite?: Cite): string[];
}

/** The empty substitution, for a search without variables. */
export const GROUND: Substitution = {
  sequent: sequentAt,
  instance: (move) => move,
  taken: (move) => (move.rule === 'bra' ? single(move.formula) : methodOf(move).head),
  after: () => GROUND,
  obstacles: () => [],
  bindings: () => ({ method: [], goal: [] }),
};
