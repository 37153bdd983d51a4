// First-order search as a guide, for when someone watches or steers it.
import { Braces } from '../logic/braces.js';
import type { Move } from '../logic/rules.js';
import type { Choice, Guide, Strategy } from '../search/guide.js';
import type { Substitution } from '../search/substitution.js';
import type { Side } from '../search/node.js';
import { Answers } from './answers.js';
import { Pruner } from './pruner.js';
import { Limit } from './limit.js';
import type { Resolution } from './resolution.js';
import { TrailSubstitution, firstOrderMove, type FirstOrderMove } from './substitution.js';
import { allOptionsAt, follow, isChoosing, optionsAt, type Options } from './options.js';
import { Fault, type Guard } from './guards.js';
import { outermost } from './solutions.js';
import type { Ending, SearchState } from './state.js';

/**
 * Trying a value of `between` is not a step, so the tracer cannot pause there. It gives up after
 * this many in a row.
 */
const MOST_UNSEEN = 2_000_000;
/** Nothing can interrupt a step of the tracer, so its braces get this many milliseconds. */
const LONGEST_STEP = 3000;

export class FirstOrderGuide implements Guide {
  readonly sharesBindings = true;
  /** The state of each sequent from the root to the current one. */
  private readonly path: (SearchState | null)[];
  /** Per `bra`, the state that its right branch last started in. */
  private readonly rights = new WeakMap<Move, SearchState>();
  /** The move to make from each state of the derivation that is being followed. */
  private readonly planned = new Map<SearchState, FirstOrderMove>();
  private readonly limit = new Limit();
  private pruner: Pruner | null;
  private answers: Answers | null;
  /** Where the latest branch ended. */
  private ended: SearchState | null = null;

  constructor(
    readonly resolution: Resolution,
    strategy: Strategy,
    /** The end of a derivation that is already found, if that is the one to go through. */
    ending?: Ending,
  ) {
    this.path = [resolution.root];
    this.pruner = strategy === 'guided' ? new Pruner(resolution) : null;
    this.answers = new Answers(resolution);
    if (ending) this.follow(ending);
  }

  private follow(ending: Ending): void {
    const { resolution } = this;
    const states = outermost(() => [...follow(resolution, ending)]).filter(
      (it) => it.ends !== 'failure',
    );
    const made = [...states.keys()].filter((at) => states[at].rule);
    let start = states[0];
    made.forEach((at, count) => {
      // The guards choose their values between one move and the next.
      const after = states[(made[count + 1] ?? states.length) - 1];
      this.planned.set(start, firstOrderMove(resolution, states[at - 1], states[at], after));
      start = after;
    });
    this.stopPruning();
  }

  enter(move: Move, side: Side, _: Choice | null, again = false): void {
    if (side === 1 && !again) this.rights.set(move, this.ended!);
    this.path.push(side === 1 ? this.rights.get(move)! : (move as FirstOrderMove).after);
  }

  leave(): void {
    this.path.pop();
  }

  close(move: Move): void {
    const after = (this.ended = (move as FirstOrderMove).after);
    this.limit.visit(after);
    this.pruner?.succeed(after);
    if (after.ends === 'derivation') this.answers?.isNew(after);
  }

  choose(): Choice {
    const state = this.path.at(-1);
    if (!state) return { next: () => null, deadEnd: 'guard', refute: () => {} };
    this.limit.visit(state);
    this.resolution.trail.goTo(state.trail);
    const pruned = this.pruner?.reach(state);
    const planned = this.planned.get(state);
    const moves = planned
      ? [planned].values()
      : this.movesFrom(state, (from) => [optionsAt(this.resolution, from)]);
    const choice = {
      deadEnd: pruned ?? 'stuck',
      refute: () => {},
      next: (): Move | null => {
        for (let move = pruned ? undefined : moves.next().value; move; move = moves.next().value) {
          const repeats =
            move.after.ends === 'derivation' &&
            !move.after.fault &&
            this.answers?.isNew(move.after, false) === false;
          if (!repeats) return move;
          choice.deadEnd = 'reordering';
          this.pruner?.succeed(move.after);
        }
        return null;
      },
    };
    return choice;
  }

  moves(most: number): Move[] {
    const state = this.path.at(-1);
    const moves: FirstOrderMove[] = [];
    for (const move of state
      ? this.movesFrom(state, (from) => allOptionsAt(this.resolution, from))
      : []) {
      if (moves.push({ ...move, offered: moves.length }) >= most) break;
    }
    return moves;
  }

  /** A replayed search has variables of its own, so it makes the move anew. */
  adopt(move: Move): Move {
    return this.moves((move as FirstOrderMove).offered! + 1).at(-1)!;
  }

  stopPruning(): void {
    this.pruner = this.answers = null;
  }

  weigh(): null {
    return null;
  }

  substitution(exited: boolean): Substitution {
    const state = exited ? this.ended : this.path.at(-1);
    return new TrailSubstitution(this.resolution, (state ?? this.resolution.asked).trail);
  }

  /** The end of the latest derivation. */
  get answer(): SearchState {
    return this.ended!;
  }

  private *movesFrom(
    start: SearchState,
    optionsOf: (from: SearchState) => Iterable<Options>,
  ): Generator<FirstOrderMove, undefined> {
    for (const from of this.chosen(start)) {
      if (from.fault) throw from.fault;
      for (const options of optionsOf(from)) {
        for (let made = options.next(); made; made = options.next()) {
          for (const after of this.chosen(made))
            yield firstOrderMove(this.resolution, from, made, after);
        }
      }
    }
  }

  /**
   * Enumerates the values of the `between`s and braces at the front of the agenda, and yields each
   * state in which a rule comes next. It stops where a new branch starts.
   */
  private *chosen(first: SearchState): Generator<SearchState> {
    const choices: Options[] = [];
    let [unseen, since] = [0, performance.now()];
    for (
      let state: SearchState | null = first;
      state || choices.length > 0;
      state = choices.at(-1)?.next() ?? null
    ) {
      const guard = (choices.at(-1)?.from.agenda!.term as Guard | undefined)?.origin.written;
      if (!state) choices.pop();
      else if (guard instanceof Braces && performance.now() - since > LONGEST_STEP)
        throw new Fault(
          'this goal in braces runs too long to trace; notrace. turns tracing off',
          undefined,
          guard.at,
        );
      else if (!(guard instanceof Braces) && ++unseen > MOST_UNSEEN)
        throw new Fault('between tries too many values here to trace; notrace. turns tracing off');
      else if (state.ends === 'failure') continue;
      else if (isChoosing(state) && (state.ends === 'nothing' || state === this.path.at(-1)))
        choices.push(optionsAt(this.resolution, state));
      else {
        yield state;
        [unseen, since] = [0, performance.now()];
      }
    }
  }
}
