// What the guided strategy cuts from a depth-first search.
import type { DeadEnd } from '../search/guide.js';
import { HashStack, REMEMBERED } from '../util/hash-stack.js';
import type { Resolution } from './resolution.js';
import { Orders, type Usage } from './orders.js';
import { hashOf } from './sequent-hash.js';
import type { SearchState } from './state.js';

/**
 * One set holds the ground ancestors and the sequents that have failed. A failure may be due to a
 * cut at an ancestor, so it is forgotten when the search leaves an ancestor that had a derivation.
 * If none has, nothing is forgotten, and each sequent is visited once.
 */
export class Cuts {
  private readonly visited = new HashStack();
  /** Per ground ancestor: its hop, the set's size before it, and the successes before it. */
  private readonly path: number[] = [];
  private successes = 0;
  private readonly orders: Orders;
  private usage: Usage | null = null;

  constructor(resolution: Resolution) {
    this.orders = new Orders(resolution);
  }

  /** Says that a branch has been derived. */
  succeed(end: SearchState): void {
    this.leaveFor(end.hops);
    this.successes++;
  }

  /** Why the search need not go on from a state that it has just reached, or null if it must. */
  reach(state: SearchState): DeadEnd | null {
    this.leaveFor(state.hops);
    this.usage = this.orders.after(this.usage, state);
    const hash = hashOf(state);
    if (!hash) return null;
    const { size } = this.visited;
    if (!this.visited.add(hash.low, hash.high)) return 'visited';
    this.path.push(state.hops, size, this.successes);
    if (this.orders.isNew(this.usage, hash)) return null;
    // It was forgotten, so it may well have a derivation.
    this.successes++;
    return 'reordering';
  }

  /** Leaves the ancestors that the search has backtracked past. */
  private leaveFor(hops: number): void {
    const { path, visited } = this;
    while (path.length > 0 && path[path.length - 3] >= hops) {
      const succeeded = path.pop() !== this.successes;
      const size = path.pop()!;
      path.pop();
      if (succeeded || size > REMEMBERED) visited.truncate(size);
    }
    while (this.usage && this.usage.state.hops >= hops) this.usage = this.usage.before;
  }
}
