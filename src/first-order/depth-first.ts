// The search when nobody is watching: it keeps only the states that have another option.
import type { Task } from '../logic/task.js';
import type { Strategy } from '../search/guide.js';
import { Answers } from './answers.js';
import { Cuts } from './cuts.js';
import { Limit } from './limit.js';
import type { Machine } from './machine.js';
import { optionsAt, type Options } from './options.js';
import type { SearchState } from './state.js';

/** Finds a goal's answers, one at a time. */
export interface Solver {
  readonly machine: Machine;
  /** The state at the end of the next answer, or null if there is none. */
  next(): Task<SearchState | null>;
  readonly mayRedo: boolean;
  /** The dead end of the attempt that got furthest. */
  readonly furthest: SearchState | null;
}

/** States between two chances to stop. */
const STRIDE = 256;

export class DepthFirst implements Solver {
  furthest: SearchState | null = null;
  private readonly choices: Options[] = [];
  private readonly cuts: Cuts | null;
  private readonly answers: Answers;
  private readonly limit = new Limit();
  private state: SearchState | null;

  constructor(
    readonly machine: Machine,
    strategy: Strategy,
  ) {
    this.cuts = strategy === 'guided' ? new Cuts(machine.database.manyHeaded) : null;
    this.answers = new Answers(machine);
    this.state = machine.root;
  }

  get mayRedo(): boolean {
    return this.choices.length > 0;
  }

  *next(): Task<SearchState | null> {
    for (let end = yield* this.nextDerivation(); end; end = yield* this.nextDerivation()) {
      if (this.answers.isNew(end)) return end;
      yield;
    }
    return null;
  }

  /** The next derivation, even if it only reorders an earlier one. */
  *nextDerivation(): Task<SearchState | null> {
    while (this.state || this.mayRedo) {
      const end = this.run();
      if (end) return end;
      yield;
    }
    return null;
  }

  private noteDeadEnd(state: SearchState): void {
    if (state.steps > (this.furthest?.steps ?? -1)) this.furthest = state;
  }

  /** Goes on for a while, or to the end of a derivation. */
  private run(): SearchState | null {
    const { machine, choices, cuts, limit } = this;
    for (let left = STRIDE; left > 0; left--) {
      const { state } = this;
      this.state = null;
      let options: Options | undefined;
      if (!state) options = choices.pop();
      else if (state.ends === 'attempt') continue;
      else {
        limit.visit(state);
        if (state.ends !== 'nothing') cuts?.succeed(state);
        if (state.ends === 'derivation') return state;
        if (cuts?.reach(state)) {
          this.noteDeadEnd(state);
          continue;
        }
        options = optionsAt(machine, state);
      }
      if (!options) return null;
      const next = (this.state = options.next());
      if (!options.exhausted) choices.push(options);
      else if (next && choices.length === 0) machine.trail.commit();
      if (!next && state) this.noteDeadEnd(state);
    }
    return null;
  }
}
