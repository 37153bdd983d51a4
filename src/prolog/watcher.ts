// Watches a program's calls as boxes. It adds goals to each clause, and so is no second interpreter.
import type { Goal, Test } from '../machine/goal.js';
import type { Machine } from '../machine/machine.js';
import { Var, type Term } from '../terms/term.js';
import type { Watch } from './body.js';
import type { Site } from './clause.js';
import type { Database } from './database.js';
import { arityOf, nameOf } from './clause.js';

/** One call. The machine's `path` is the innermost that is running. */
export interface Box {
  readonly goal: Term;
  readonly parent: Box | null;
  /** The machine's count of steps as it was called. */
  readonly steps: number;
}

export class Watcher implements Watch {
  /** The calls of the program's own predicates that backtracking has not taken back, in order. */
  readonly standing: Box[] = [];

  constructor(private readonly database: Database) {}

  enter(): Goal[] {
    return [];
  }

  box({ goal }: Site, goals: Goal[]): Goal[] {
    if (!this.database.find(nameOf(goal), arityOf(goal))) return goals;
    const call: Test = (m, built) => {
      const box = { goal: built, parent: m.path as Box | null, steps: m.steps++ };
      this.standing.push((m.path = box));
      return true;
    };
    const exit: Test = (m) => ((m.path = (m.path as Box).parent), true);
    return [
      { kind: 'test', run: call, args: [goal] },
      ...goals,
      { kind: 'test', run: exit, args: [] },
    ];
  }

  cut(_: Site, mark: Var): Goal[] {
    return [{ kind: 'cut', mark }];
  }

  backtracked({ steps }: Machine): void {
    const { standing } = this;
    while (standing.length > 0 && standing[standing.length - 1].steps >= steps) standing.pop();
  }
}
