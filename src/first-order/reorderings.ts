// Many-headed methods can apply in any order. This detects that another order of the same steps has
// already reached a sequent.
import { scramble } from '../util/scramble.js';
import { Compound, type Term } from '../terms/term.js';
import { HashStack, REMEMBERED } from '../util/hash-stack.js';
import type { Resolution } from './resolution.js';
import type { SearchState } from './state.js';
import { summarise, type Hash } from '../terms/summary.js';

/** The steps on the way to a state. */
export interface Usage {
  readonly state: SearchState;
  readonly before: Usage | null;
  /** The hash of their instances, once that has been needed. */
  hash: Hash | null;
}

export class Reorderings {
  /** Ground sequents, each together with the instances that led to it. */
  private readonly seen = new HashStack();
  /** The goal's variables. The same instances can give them different values. */
  private readonly bindings: Compound;

  constructor(private readonly resolution: Resolution) {
    this.bindings = new Compound('', resolution.values);
  }

  /** Null in a program whose order is fixed. */
  after(before: Usage | null, state: SearchState): Usage | null {
    return this.resolution.database.manyHeaded ? { state, before, hash: null } : null;
  }

  /** False if the same instances have led to this sequent before. The trail stands at its state. */
  isNew(usage: Usage | null, sequent: Hash): boolean {
    const { seen } = this;
    if (!usage || usage.state.agenda || seen.size > REMEMBERED) return true;
    let [low, high] = [0, 0];
    let link: Usage | null = usage;
    for (; link && !link.hash; link = link.before) {
      const { clause, frame, depth, progress, ends } = link.state;
      if (!clause) continue;
      const branch = ends === 'nothing' ? progress.branch : ~progress.branch;
      const own = summarise(new Compound('', [branch, clause.order, ...(frame as Term[])]));
      // An instance with a variable left is like no other.
      low = (low + (own.open ? scramble(seen.size + depth) : own.low)) | 0;
      high = (high + own.high) | 0;
    }
    [low, high] = [(low + (link?.hash!.low ?? 0)) | 0, (high + (link?.hash!.high ?? 0)) | 0];
    usage.hash = { low, high };
    const goal = summarise(this.bindings);
    return (
      !!goal.open ||
      seen.add(scramble(low + goal.low) ^ sequent.low, scramble(high + goal.high) ^ sequent.high)
    );
  }
}
