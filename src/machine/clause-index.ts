// Clauses by one of their arguments.
import { Compound, deref, Float, Var, type Term } from '../terms/term.js';

type Key = string | number | bigint;

/** Terms that unify have the same key. */
export function keyOf(term: Exclude<Term, Var>): Key {
  if (typeof term !== 'object') return term;
  return term instanceof Compound ? term.name : term instanceof Float ? term.value : term.text;
}

/** Lists only ever grow at their ends, so a call that is going through one is not disturbed. */
export class Index<C extends { readonly order: number }> {
  private readonly keyed = new Map<Key, C[]>();
  private readonly merged = new Map<Key, C[]>();
  /** The clauses with a variable there. */
  readonly general: C[] = [];

  add(clause: C, argument: Term): void {
    const term = deref(argument);
    if (term instanceof Var) this.general.push(clause);
    else if (!this.keyed.get(keyOf(term))?.push(clause)) this.keyed.set(keyOf(term), [clause]);
  }

  /** The clauses that may match a term, in written order. */
  find(term: Exclude<Term, Var>): readonly C[] {
    const key = keyOf(term);
    const own = this.keyed.get(key);
    if (!own || this.general.length === 0) return own ?? this.general;
    if (!this.merged.has(key))
      this.merged.set(
        key,
        own.concat(this.general).sort((a, b) => a.order - b.order),
      );
    return this.merged.get(key)!;
  }
}
