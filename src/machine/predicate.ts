// A predicate's clauses, indexed by whichever arguments goals have bound.
import { spellName } from '../terms/atom.js';
import { Compound, deref, Float, isCompound, Var, type Term } from '../terms/term.js';

interface Ordered {
  /** Its place in the program. */
  readonly order: number;
}

/** A list this short is tried as it is. */
const FEW = 8;

/** `rain/1`, and `rain/1=` with a value. */
export function predicateName(term: Term): string {
  if (isCompound(term, '=', 2)) return `${predicateName((term as Compound).args[0])}=`;
  return term instanceof Compound
    ? `${spellName(term.name)}/${term.args.length}`
    : `${spellName(term as string)}/0`;
}

/** What tells atoms of one predicate apart: the arguments, and the value. */
function argumentsOf(atom: Term): readonly Term[] {
  if (!(atom instanceof Compound)) return [];
  return atom.name === '=' && atom.args[0] instanceof Compound
    ? [...atom.args[0].args, atom.args[1]]
    : atom.args;
}

type Key = string | number | bigint;

function keyOf(term: Exclude<Term, Var>): Key {
  return term instanceof Compound ? term.name : term instanceof Float ? term.value : term;
}

/** A predicate's clauses by one of their arguments. */
class Index<C extends Ordered> {
  private readonly keyed = new Map<Key, C[]>();
  private readonly merged = new Map<Key, C[]>();
  /** The clauses with a variable there. */
  readonly general: C[] = [];

  add(clause: C, argument: Term): void {
    if (argument instanceof Var) this.general.push(clause);
    else if (!this.keyed.get(keyOf(argument))?.push(clause))
      this.keyed.set(keyOf(argument), [clause]);
  }

  find(key: Key): readonly C[] {
    let found = this.merged.get(key);
    if (found) return found;
    found = this.keyed.get(key);
    if (!found) return this.general;
    found = found.concat(this.general).sort((a, b) => a.order - b.order);
    this.merged.set(key, found);
    return found;
  }
}

export class Predicate<C extends Ordered> {
  /** Whether some method with many heads consumes it. */
  shared = false;
  /** How many heads have it. */
  uses = 0;
  /** The clauses filed here. One with many heads is filed under its rarest. */
  readonly clauses: C[] = [];
  private readonly heads: Term[] = [];
  /** Each is made when a goal first has that argument bound. */
  private readonly indexes: Index<C>[] = [];

  file(clause: C, head: Term): void {
    this.clauses.push(clause);
    this.heads.push(head);
  }

  /** The clauses that may match an atom, in written order. */
  candidates(atom: Term): readonly C[] {
    let best: readonly C[] = this.clauses;
    const args = argumentsOf(atom);
    for (let at = 0; at < args.length && best.length > 1; at++) {
      const argument = deref(args[at]);
      if (argument instanceof Var) continue;
      const index = (this.indexes[at] ??= this.indexOn(at));
      if (index.general.length >= best.length) continue;
      const found = index.find(keyOf(argument));
      if (found.length < best.length) best = found;
    }
    return best;
  }

  get isLarge(): boolean {
    return this.clauses.length > FEW;
  }

  private indexOn(at: number): Index<C> {
    const index = new Index<C>();
    this.clauses.forEach((clause, place) => index.add(clause, argumentsOf(this.heads[place])[at]));
    return index;
  }
}
