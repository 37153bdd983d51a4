// What a search asks of the guide that proposes its moves.
import type { Move } from '../logic/rules.js';
import type { Task } from '../util/task.js';
import type { Weight } from '../logic/weight.js';
import type { Substitution } from './substitution.js';
import type { Side } from './node.js';

export type Strategy = 'guided' | 'naive';

/** Why a sequent fails with no move tried. */
export type DeadEnd = 'stuck' | 'remembered' | 'visited' | 'reordering' | 'guard' | 'by hand';

/**
 * The moves worth trying at one sequent. It is used only while that is the guide's current sequent.
 */
export interface Choice {
  next(): Move | null;
  /** Why `next` gave nothing at all. */
  readonly deadEnd: DeadEnd;
  /** Says that the sequent has no derivation among the moves given. */
  refute(): void;
}

/** Proposes a search's moves. It tracks the current sequent through `enter` and `leave`. */
export interface Guide {
  /**
   * Goes to a premise of a move. `from` is the choice that gave the move, or null on the way to a
   * search's first sequent. `again` is set when the premise is asked for another answer.
   */
  enter(move: Move, side: Side, from: Choice | null, again?: boolean): void;
  leave(move: Move, side: Side): void;
  choose(): Choice;
  /** The moves that apply here, pruned or not, up to a limit. */
  moves(most: number): Move[];
  /**
   * Called once a person has steered the search. A failure then no longer proves that a sequent has
   * no derivation.
   */
  stopPruning(): void;
  /** Work that gives this sequent's weight without deriving it, if it is sure to have just one. */
  weigh(): Task<Weight> | null;
  /** For one unwatched run: a check to make before each step, which throws if there were too many. */
  stepCheck?(): (() => void) | null;

  // The rest is for a guide whose goals have variables.
  /**
   * Whether the branches of a `bra` share variables. If the right one fails, another answer of the
   * left is then worth trying.
   */
  readonly sharesBindings?: boolean;
  /** Says that a `term` is being applied. */
  close?(move: Move): void;
  /** Its own copy of a move that an earlier run of the same search offered. */
  adopt?(move: Move): Move;
  /** The bindings at the current sequent: as it was called, or as it has just exited. */
  substitution?(exited: boolean): Substitution;
}
