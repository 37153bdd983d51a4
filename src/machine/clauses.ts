// The clauses of one predicate, with their indexes. They may change while calls go through them.
import { Compound, deref, Var, type Term } from '../terms/term.js';
import { Index } from './clause-index.js';
import type { Code } from './machine.js';

export interface Clause {
  /** Its sort key: a later clause of the predicate has a greater one. */
  readonly order: number;
  /** The arguments of its head. */
  readonly args: readonly Term[];
  /** It is ground and has no body, so it needs no code. */
  readonly isFact: boolean;
  /** Made when it is first run on its own. */
  code: Code | null;
  /** The generation that removed it, or 0. A call from an earlier generation still sees it. */
  died?: number;
}

/** Among this many clauses, looking at each is quicker than an index. */
export const FEW = 8;

export class Clauses<C extends Clause> {
  /** Goes up with each removal, for Prolog's logical update view: see `Clause.died`. */
  generation = 1;
  /** How many clauses are alive. */
  size = 0;
  /**
   * Appended to or replaced, never edited. It may still hold removed clauses, and all before
   * `start` are removed.
   */
  protected list: C[] = [];
  protected start = 0;
  /** How many removed clauses calls have had to step over. */
  protected wasted = 0;
  /** Those added in front, the latest last. They join the list when it is next read. */
  private front: C[] = [];
  /**
   * Per argument, an index on its functor and one on its whole ground term. Each is built on first
   * use.
   */
  private indexes: (Index<C> | undefined)[] = [];

  /** Those that are alive, in order. */
  get clauses(): readonly C[] {
    if (this.list.length !== this.size || this.front.length > 0) this.compact();
    return this.list;
  }

  add(clause: C, inFront = false): void {
    (inFront ? this.front : this.list).push(clause);
    this.size++;
    for (const index of this.indexes) index?.add(clause, inFront);
  }

  remove(clause: C): void {
    if (clause.died) return;
    clause.died = ++this.generation;
    this.size--;
    for (const index of this.indexes) index?.remove(clause);
    const { list } = this;
    while (this.start < list.length && list[this.start].died) this.start++;
    if (list.length + this.front.length > 2 * this.size + FEW) this.rebuild();
  }

  /**
   * Returns a function that later gives the clauses as they are now. Nothing is copied until it is
   * called.
   */
  snapshot(): () => C[] {
    if (this.front.length > 0) this.compact();
    const { list, generation } = this;
    const { length } = list;
    return () => list.slice(0, length).filter(({ died }) => !died || died > generation);
  }

  /** The clauses that may match a call, in order. No further index is tried once only `enough` are left. */
  candidates(args: readonly Term[], enough = 1): readonly C[] {
    if (this.wasted > 8 * this.size + FEW) this.rebuild();
    let best: readonly C[] | null = null;
    for (let at = 0, count = this.size; at < 2 * args.length && count > enough; at++) {
      const [place, isDeep] = [at >> 1, (at & 1) === 1];
      const argument = deref(args[place]);
      if (isDeep ? !(argument instanceof Compound) || count <= 4 * FEW : argument instanceof Var)
        continue;
      const index = (this.indexes[at] ??= this.indexOn(place, isDeep));
      const found = index.general.length < count ? index.find(args) : null;
      if (found && found.length < (best ?? this.list).length + this.front.length)
        [best, count] = [found, found.length];
    }
    if (!best && this.front.length > 0) this.compact();
    return best ?? this.list;
  }

  private indexOn(place: number, isDeep: boolean): Index<C> {
    const index = new Index<C>(place, isDeep);
    for (const clause of this.clauses) index.add(clause);
    return index;
  }

  private compact(): void {
    const all = this.front.length > 0 ? this.front.reverse().concat(this.list) : this.list;
    this.list = all.length === this.size ? all : all.filter(({ died }) => !died);
    this.front = [];
    this.start = 0;
  }

  private rebuild(): void {
    this.compact();
    this.indexes = [];
    this.wasted = 0;
  }
}
