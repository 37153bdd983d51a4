// An atom, with or without `=value`, as a predicate and its arguments.
import { spellName } from '../terms/atom.js';
import { argumentsOf, Compound, isCompound, type Term } from '../terms/term.js';

/** `rain/1`, and `rain/1=` with a value. */
export function predicateName(term: Term): string {
  if (isCompound(term, '=', 2)) return `${predicateName((term as Compound).args[0])}=`;
  return `${spellName(term instanceof Compound ? term.name : (term as string))}/${argumentsOf(term).length}`;
}

/** What tells atoms of one predicate apart: the arguments, and the value. */
export function argumentsOfAtom(atom: Term): readonly Term[] {
  const args = argumentsOf(atom);
  return isCompound(atom, '=', 2) ? [...argumentsOf(args[0]), args[1]] : args;
}
