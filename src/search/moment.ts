// How places and moves read, which in a goal with variables depends on when one looks.
import { single, type Goal } from '../logic/goal.js';
import type { Table } from '../logic/method.js';
import { methodOf, type Move, type Sequent } from '../logic/rules.js';
import { sequentAt, type Place } from './place.js';

/** What a move bound, as names and values: of the method's variables, and of the goal's. */
export interface MadeBindings {
  readonly method: readonly (readonly [string, string])[];
  readonly goal: readonly (readonly [string, string])[];
}

/** The file and line of a method, if it has them. */
export type Cite = (table: Table, index: number) => string | undefined;

/** A point in a search, with the bindings that hold there. */
export interface Moment {
  sequent(place: Place): Sequent;
  /** A move as the rules take it. The moment must not be before the move. */
  instance(move: Move): Move;
  /** The part of the goal that a move takes. */
  taken(move: Move): Goal;
  /** The moment just after a move. */
  after(move: Move): Moment;
  bindings(move: Move): MadeBindings;
  /** With variables: what keeps a sequent from having a move, and then how each method falls short. */
  obstacles(place: Place, cite?: Cite): string[];
}

/** Without variables, every moment is the same. */
export const GROUND: Moment = {
  sequent: sequentAt,
  instance: (move) => move,
  taken: (move) => (move.rule === 'bra' ? single(move.formula) : methodOf(move).head),
  after: () => GROUND,
  obstacles: () => [],
  bindings: () => ({ method: [], goal: [] }),
};
