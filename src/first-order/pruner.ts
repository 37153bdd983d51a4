// The guided strategy's pruning of a depth-first search: repeated sequents, and reorderings of the
// same steps.
import type { DeadEnd } from '../search/guide.js';
import { HashStack, REMEMBERED } from '../util/hash-stack.js';
import type { Resolution } from './resolution.js';
import { Reorderings, type Usage } from './reorderings.js';
import { hashOf } from './sequent-hash.js';
import type { SearchState } from './state.js';

/**
 * `visited` holds the ground ancestors of the current sequent, and the ground sequents that have
 * failed. A sequent may have failed only because it led back to an ancestor. So when the search
 * leaves an ancestor that had a derivation, all that was added since that one is forgotten.
 */
export class Pruner {
  private readonly visited = new HashStack();
  /**
   * Three numbers per ground ancestor: its depth, and the size of `visited` and `successes` when it
   * was reached.
   */
  private readonly path: number[] = [];
  private successes = 0;
  private readonly reorderings: Reorderings;
  private usage: Usage | null = null;

  constructor(resolution: Resolution) {
    this.reorderings = new Reorderings(resolution);
  }

  /** Says that a branch has been derived. */
  succeed(end: SearchState): void {
    this.leaveFor(end.depth);
    this.successes++;
  }

  /** Why the search need not go on from a state that it has just reached, or null if it must. */
  reach(state: SearchState): DeadEnd | null {
    this.leaveFor(state.depth);
    this.usage = this.reorderings.after(this.usage, state);
    const hash = hashOf(state);
    if (!hash) return null;
    const { size } = this.visited;
    if (!this.visited.add(hash.low, hash.high)) return 'visited';
    this.path.push(state.depth, size, this.successes);
    if (this.reorderings.isNew(this.usage, hash)) return null;
    // It was reached before and is no longer in `visited`, so it may have a derivation. This must
    // not count as a failure.
    this.successes++;
    return 'reordering';
  }

  /** Leaves the ancestors that the search has backtracked past. */
  private leaveFor(depth: number): void {
    const { path, visited } = this;
    while (path.length > 0 && path[path.length - 3] >= depth) {
      const succeeded = path.pop() !== this.successes;
      const size = path.pop()!;
      path.pop();
      if (succeeded || size > REMEMBERED) visited.truncate(size);
    }
    while (this.usage && this.usage.state.depth >= depth) this.usage = this.usage.before;
  }
}
