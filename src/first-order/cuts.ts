// What the guided strategy cuts from a depth-first search.
import { Compound, type Term } from '../logic/term.js';
import { scramble } from '../search/fingerprint.js';
import type { DeadEnd } from '../search/guide.js';
import { HashStack } from './hash-stack.js';
import { hashOf, type Hash } from './sequent-hash.js';
import type { SearchState } from './state.js';
import { summarise } from './summary.js';

/** Past this many sequents, those that fail are no longer remembered. */
const REMEMBERED = 16_000_000;

/** The instances used on the way to a state: a hash, and the steps that are not yet in it. */
interface Usage extends Hash {
  readonly hops: number;
  readonly state: SearchState | null;
  readonly before: Usage | null;
}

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
  /** Sequents together with the instances that led to them. */
  private readonly orders = new HashStack();
  private usage: Usage | null = null;

  constructor(private readonly manyHeaded: boolean) {}

  /** Says that a branch has been derived. */
  succeed(end: SearchState): void {
    this.leaveFor(end.hops);
    this.successes++;
  }

  /** Why the search need not go on from a state that it has just reached, or null if it must. */
  reach(state: SearchState): DeadEnd | null {
    this.leaveFor(state.hops);
    if (this.manyHeaded) this.use(state);
    const hash = hashOf(state);
    if (!hash) return null;
    const { size } = this.visited;
    if (!this.visited.add(hash.low, hash.high)) return 'visited';
    this.path.push(state.hops, size, this.successes);
    if (!this.manyHeaded || state.agenda || this.isNewOrder(hash)) return null;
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
    while (this.usage && this.usage.hops >= hops) this.usage = this.usage.before;
  }

  private use(state: SearchState): void {
    this.usage = { low: 0, high: 0, hops: state.hops, state, before: this.usage };
  }

  /** False if the same instances, in another order, have led to this sequent before. */
  private isNewOrder(sequent: Hash): boolean {
    let [low, high, usage] = [0, 0, this.usage];
    for (; usage?.state; usage = usage.before) {
      const { clause, frame, hops } = usage.state;
      if (!clause) continue;
      const own = summarise(new Compound('', [clause.order, ...(frame as Term[])]));
      // An instance with a variable left is like no other.
      low = (low + (own.open ? scramble(this.orders.size + hops) : own.low)) | 0;
      high = (high + own.high) | 0;
    }
    [low, high] = [(low + (usage?.low ?? 0)) | 0, (high + (usage?.high ?? 0)) | 0];
    this.usage = { ...this.usage!, low, high, state: null };
    return (
      this.orders.size > REMEMBERED ||
      this.orders.add(scramble(low) ^ sequent.low, scramble(high) ^ sequent.high)
    );
  }
}
