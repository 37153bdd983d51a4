// An atom, with or without `=value`, as a predicate and its arguments.
import { spellName, splitAtom } from '../terms/atom.js';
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

/**
 * The inverse of `predicateName` and `argumentsOfAtom`: `'rain/1='(2, true)` gives `rain(2)=true`.
 * Further arguments are ignored.
 */
export function atomNamed({ name, args }: Compound): Term {
  const [, spelled, arity, sign] = /^(.*)\/(\d+)(=?)$/s.exec(name)!;
  const own = splitAtom(spelled).name;
  const subject = arity === '0' ? own : new Compound(own, args.slice(0, Number(arity)));
  return sign ? new Compound('=', [subject, args[Number(arity)]]) : subject;
}
