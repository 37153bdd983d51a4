// What a search asks of the guide that proposes its moves.
import type { Move } from '../logic/rules.js';
import type { Task } from '../logic/task.js';
import type { Weight } from '../logic/weight.js';

export type Strategy = 'guided' | 'naive';

/** Which premise of a move: 1 is the right branch of `bra`. */
export type Side = 0 | 1;

/** Why a sequent fails with no move tried. */
export type DeadEnd = 'stuck' | 'remembered' | 'reordering' | 'by hand';

/** The moves worth trying at one sequent. It is used only while the guide stands there. */
export interface Choice {
  next(): Move | null;
  /** Why `next` gave nothing at all. */
  readonly deadEnd: DeadEnd;
  /** Says that the sequent has no derivation among the moves given. */
  refute(): void;
}

/** Follows the search from sequent to sequent, changing in place, and proposes the moves. */
export interface Guide {
  /** `from` is the choice at the sequent being left, or null if the search starts further up. */
  enter(move: Move, side: Side, from: Choice | null): void;
  leave(move: Move, side: Side): void;
  choose(): Choice;
  /** Moves that apply here, wise or not, up to a limit. */
  moves(most: number): Move[];
  /** Says that a person steered the search, so what has failed may yet have a derivation. */
  distrust(): void;
  /** Work that gives this sequent's weight without deriving it, if it is sure to have just one. */
  weigh(): Task<Weight> | null;
}
