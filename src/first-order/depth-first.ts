// The search when nobody is watching: it keeps only the states that have another option.
import type { Task } from '../util/task.js';
import type { Strategy } from '../search/guide.js';
import { Answers } from './answers.js';
import { Cuts } from './cuts.js';
import { Limit } from './limit.js';
import type { Machine } from './machine.js';
import { optionsAt, type Options } from './options.js';
import type { Ending, SearchState } from './state.js';

/** Finds a goal's answers, one at a time. */
export interface Solver {
  readonly machine: Machine;
  /** The state at the end of the next answer, or null if there is none. */
  next(): Task<SearchState | null>;
  readonly mayRedo: boolean;
  /** The dead end of the attempt that got furthest. */
  readonly furthest: Ending | null;
}

/** States between two chances to stop. */
const STRIDE = 256;

export class DepthFirst implements Solver {
  furthest: Ending | null = null;
  private readonly choices: Options[] = [];
  private readonly cuts: Cuts | null;
  private readonly answers: Answers;
  private readonly limit = new Limit();
  private state: SearchState | null;

  constructor(
    readonly machine: Machine,
    strategy: Strategy,
  ) {
    this.cuts = strategy === 'guided' ? new Cuts(machine) : null;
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

  /** Goes on for a while, or to the end of a derivation. */
  private run(): SearchState | null {
    const { choices, cuts, limit } = this;
    for (let left = STRIDE; left > 0; left--) {
      const { state } = this;
      this.state = null;
      if (!state) {
        if (choices.length === 0) return null;
        this.take(choices.pop()!);
      } else if (state.ends !== 'attempt') {
        limit.visit(state);
        if (state.ends !== 'nothing') cuts?.succeed(state);
        if (state.ends === 'derivation') return state;
        if (!cuts?.reach(state)) this.take(optionsAt(this.machine, state));
        if (!this.state && state.steps > (this.furthest?.steps ?? -1)) this.furthest = state;
      }
    }
    return null;
  }

  private take(options: Options): void {
    const { choices } = this;
    this.state = options.next(
      choices.length > 0 ? choices[choices.length - 1].from.steps : -Infinity,
    );
    if (!options.exhausted) choices.push(options);
  }
}
