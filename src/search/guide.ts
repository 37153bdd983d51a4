// What a search asks of the guide that proposes its moves.
import type { Move } from '../logic/rules.js';
import type { Task } from '../util/task.js';
import type { Weight } from '../logic/weight.js';
import type { Substitution } from './substitution.js';
import type { Side } from './node.js';

export type Strategy = 'guided' | 'naive';

/** Why a sequent fails with no move tried. */
export type DeadEnd = 'stuck' | 'remembered' | 'visited' | 'reordering' | 'guard' | 'by hand';

/** The moves worth trying at one sequent. It is used only while the guide stands there. */
export interface Choice {
  next(): Move | null;
  /** Why `next` gave nothing at all. */
  readonly deadEnd: DeadEnd;
  /** Says that the sequent has no derivation among the moves given. */
  refute(): void;
}

/** Follows the search from sequent to sequent, changing in node, and proposes the moves. */
export interface Guide {
  /** `from` is the choice at the sequent being left, or null if the search starts further up. */
  enter(move: Move, side: Side, from: Choice | null, again?: boolean): void;
  leave(move: Move, side: Side): void;
  choose(): Choice;
  /** Moves that apply here, wise or not, up to a limit. */
  moves(most: number): Move[];
  /** Says that a person steered the search, so what has failed may yet have a derivation. */
  distrust(): void;
  /** Work that gives this sequent's weight without deriving it, if it is sure to have just one. */
  weigh(): Task<Weight> | null;
  /** For one unwatched run: a check to make before each step, which throws if there were too many. */
  stepCheck?(): (() => void) | null;

  // The rest is for a guide whose goals have variables.
  /** Another answer on the left of a `bra` may then rescue its right. */
  readonly sharesBindings?: boolean;
  /** Says that a `term` is being applied. */
  close?(move: Move): void;
  /** Its own copy of a move that an earlier run of the same search offered. */
  adopt?(move: Move): Move;
  /** The bindings at the current sequent: as it was called, or as it has just exited. */
  substitution?(exited: boolean): Substitution;
}
