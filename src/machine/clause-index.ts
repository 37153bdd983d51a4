// An index of a predicate's clauses on one argument.
import { summarise } from '../terms/summary.js';
import { Compound, deref, Float, Var, type Term } from '../terms/term.js';

type Key = string | number | bigint;

/** Terms that unify have the same key. */
export function keyOf(term: Exclude<Term, Var>): Key {
  if (typeof term !== 'object') return term;
  return term instanceof Compound ? term.name : term instanceof Float ? term.value : term.text;
}

/** A removed clause is taken out of a list up to this long at once. A longer one waits to be rebuilt. */
const SHORT = 32;

/**
 * Its lists are appended to or replaced, never edited, so a call that is iterating over one is not
 * disturbed.
 */
export class Index<C extends { readonly order: number; readonly args: readonly Term[] }> {
  private readonly keyed = new Map<Key | null, C[]>([[null, []]]);
  /** A cache: per key, its own clauses and the general ones, in order. */
  private readonly merged = new Map<Key, C[]>();

  constructor(
    private readonly place: number,
    /** Whether it tells `pos(1, 2)` from `pos(1, 3)`, by the hash of a ground compound. */
    private readonly isDeep = false,
  ) {}

  /** The clauses with a variable in this argument, which may match any call. */
  get general(): readonly C[] {
    return this.keyed.get(null)!;
  }

  private keyIn(args: readonly Term[]): Key | null {
    const term = deref(args[this.place]);
    if (term instanceof Var) return null;
    if (!this.isDeep || !(term instanceof Compound)) return keyOf(term);
    const { open, low } = summarise(term);
    return open ? null : low;
  }

  add(clause: C, inFront = false): void {
    const key = this.keyIn(clause.args);
    const list = this.keyed.get(key);
    if (list && !inFront) list.push(clause);
    else this.keyed.set(key, list ? [clause].concat(list) : [clause]);
    this.forget(key);
  }

  remove(clause: C): void {
    const key = this.keyIn(clause.args);
    const list = this.keyed.get(key)!;
    if (list.length === 1 && key !== null) this.keyed.delete(key);
    else if (list.length <= SHORT) this.keyed.set(key, list.toSpliced(list.indexOf(clause), 1));
    this.forget(key);
  }

  private forget(key: Key | null): void {
    if (this.merged.size === 0) return;
    if (key === null) this.merged.clear();
    else this.merged.delete(key);
  }

  /** The clauses that may match a call, in their order. Null if the index cannot tell. */
  find(args: readonly Term[]): readonly C[] | null {
    const key = this.keyIn(args);
    if (key === null) return null;
    const { general } = this;
    const own = this.keyed.get(key);
    if (!own || general.length === 0) return own ?? general;
    if (!this.merged.has(key))
      this.merged.set(
        key,
        own.concat(general).sort((a, b) => a.order - b.order),
      );
    return this.merged.get(key)!;
  }
}
