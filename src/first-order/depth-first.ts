// The untraced depth-first search. Like Prolog, it keeps only the states that have another option.
import type { Task } from '../util/task.js';
import type { Strategy } from '../search/guide.js';
import { Answers } from './answers.js';
import { Pruner } from './pruner.js';
import { Limit } from './limit.js';
import type { Resolution } from './resolution.js';
import { optionsAt, type Options } from './options.js';
import type { Ending, SearchState } from './state.js';

/** How many states are visited between two yields. */
export const STRIDE = 256;

export class DepthFirst {
  /** The dead end of the attempt that got furthest. */
  furthest: Ending | null = null;
  private readonly choices: Options[] = [];
  private readonly pruner: Pruner | null;
  private readonly answers: Answers;
  readonly limit = new Limit();
  private state: SearchState | null;

  constructor(
    readonly resolution: Resolution,
    strategy: Strategy,
    private readonly onVisit?: (state: SearchState) => void,
  ) {
    this.pruner = strategy === 'guided' ? new Pruner(resolution) : null;
    this.answers = new Answers(resolution);
    this.state = resolution.root;
  }

  get mayRedo(): boolean {
    return this.choices.length > 0;
  }

  get isOver(): boolean {
    return !this.state && !this.mayRedo;
  }

  /** The state at the end of the next answer, or null if there is none. */
  *next(): Task<SearchState | null> {
    for (; !this.isOver; yield) {
      const end = this.run();
      if (end) return end;
    }
    return null;
  }

  /** Goes on for a while, or to the end of an answer. */
  run(): SearchState | null {
    const { choices, pruner, limit } = this;
    for (let left = STRIDE; left > 0; left--) {
      const { state } = this;
      this.state = null;
      if (!state) {
        if (choices.length === 0) return null;
        this.take(choices.pop()!);
      } else if (state.ends !== 'failure') {
        limit.visit(state);
        this.onVisit?.(state);
        if (state.ends !== 'nothing') pruner?.succeed(state);
        if (state.ends === 'derivation') return this.answers.isNew(state) ? state : null;
        if (!pruner?.reach(state)) this.take(optionsAt(this.resolution, state));
        if (!this.state && state.steps > (this.furthest?.steps ?? -1)) this.furthest = state;
      }
    }
    return null;
  }

  private take(options: Options): void {
    const { choices } = this;
    this.state = options.next(choices.length > 0 ? choices[choices.length - 1].from.steps : -1);
    if (!options.exhausted) choices.push(options);
  }
}
