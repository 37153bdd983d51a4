// Prolog's further built-ins on terms: their variables, their copies, and how they are related.
import type { Machine } from '../machine/machine.js';
import { isCyclic } from '../terms/cycles.js';
import { typeError } from '../terms/errors.js';
import { compareTerms } from '../terms/order.js';
import { isGround, occursIn } from '../terms/summary.js';
import {
  Compound,
  deref,
  integerOf,
  isInteger,
  listOf,
  renamed,
  sameTop,
  Str,
  substitute,
  Var,
  variablesOf,
  type Term,
} from '../terms/term.js';
import { showTerm } from '../terms/write.js';
import { scramble } from '../util/scramble.js';
import {
  bound,
  integer,
  itemsIn,
  natural,
  newVariables,
  size,
  test,
  type Builtin,
} from './builtin.js';

/**
 * `=@=`. It copies both terms with the same variables, in order of first occurrence, and compares
 * the copies.
 */
function areVariants(a: Term, b: Term): boolean {
  const shared: Var[] = [];
  const copy = (term: Term): Term => {
    const places = new Map<Var, number>();
    return substitute(term, (variable) => {
      if (!places.has(variable)) places.set(variable, places.size);
      return (shared[places.get(variable)!] ??= new Var('_', 0));
    });
  };
  return compareTerms(copy(a), copy(b)) === 0;
}

function subsumes(m: Machine, general: Term, specific: Term): boolean {
  const variables = variablesOf(specific);
  return m.wouldSucceed(() => {
    if (!m.unify(general, specific)) return false;
    const values = variables.map(deref);
    return values.every((it) => it instanceof Var) && new Set(values).size === values.length;
  });
}

/** Binds one variable at a time, so that no cycle is ever made. */
function unifyFinitely(m: Machine, first: Term, second: Term): boolean {
  if (isCyclic(first) || isCyclic(second)) return m.unify(first, second);
  for (const pending = [first, second]; pending.length > 0;) {
    const [a, b] = [deref(pending.pop()!), deref(pending.pop()!)];
    if (a === b) continue;
    if (a instanceof Compound && b instanceof Compound) {
      if (!sameTop(a, b)) return false;
      for (let at = 0; at < a.arity; at++) pending.push(a.arg(at), b.arg(at));
    } else if (a instanceof Var ? occursIn(a, b) : b instanceof Var && occursIn(b, a)) return false;
    else if (!m.unify(a, b)) return false;
  }
  return true;
}

/** `numbervars/3`. Returns the next unused number. */
function numberVariables(m: Machine, term: Term, start: number | bigint): number | bigint {
  const variables = variablesOf(term);
  const after = (count: number): number | bigint => integerOf(BigInt(start) + BigInt(count));
  variables.forEach((it, at) => m.bind(it, new Compound('$VAR', [after(at)])));
  return after(variables.length);
}

/** It depends on the term's text alone, so it is the same in every run. */
function hashOf(term: Term): number {
  let hash = 0;
  for (const character of showTerm(term, { plain: true }))
    hash = scramble(hash + character.codePointAt(0)!);
  return hash >>> 8;
}

const compound = (term: Term): Compound =>
  term instanceof Compound ? term : typeError('compound', term);

const atom = (term: Term): string =>
  typeof term === 'string' ? term : typeError('atom', bound(term));

export const STRUCTURE: readonly Builtin[] = [
  test('string(Term)', 'Term is a "string".', (_, term) => term instanceof Str),
  test('rational(Term)', 'Term is an integer, as there are no other rational numbers.', (_, term) =>
    isInteger(term),
  ),
  test('cyclic_term(Term)', 'Term has itself, or another cycle, in it.', (_, term) =>
    isCyclic(term),
  ),
  test('acyclic_term(Term)', 'Term has no cycle in it.', (_, term) => !isCyclic(term)),
  test('copy_term(Term, Copy)', 'Copy is Term with new variables.', (m, term, copy) =>
    m.unify(copy, renamed(term, m.clock)),
  ),
  test(
    'term_variables(Term, List)',
    'List has the variables of Term, from left to right.',
    (m, term, list) => m.unify(list, listOf(variablesOf(term))),
  ),
  test(
    'numbervars(Term)',
    'Binds the variables of Term, so that they print as A, B and so on.',
    (m, term) => numberVariables(m, term, 0) >= 0,
  ),
  test(
    'numbervars(Term, Start, End)',
    "Binds the variables of Term to '$VAR'(Start) and so on. End is the next number.",
    (m, term, start, end) => m.unify(end, numberVariables(m, term, integer(start))),
  ),
  test('A =@= B', 'A and B differ only in the names of their variables.', (_, a, b) =>
    areVariants(a, b),
  ),
  test(
    'A \\=@= B',
    'A and B differ in more than the names of their variables.',
    (_, a, b) => !areVariants(a, b),
  ),
  test(
    '?=(A, B)',
    'A and B are the same term, or do not unify.',
    (m, a, b) => compareTerms(a, b) === 0 || !m.wouldSucceed(() => m.unify(a, b)),
  ),
  test(
    'unify_with_occurs_check(A, B)',
    'Unifies A and B, unless that makes a cyclic term.',
    unifyFinitely,
  ),
  test(
    'subsumes_term(General, Specific)',
    'Specific is an instance of General. Nothing is bound.',
    subsumes,
  ),
  test(
    'compound_name_arity(Term, Name, Arity)',
    'Like functor/3, for compounds only. With no arguments, that is f().',
    (m, term, name, arity) =>
      term instanceof Var
        ? m.unify(term, new Compound(atom(name), newVariables(size(natural(arity)), m.clock)))
        : m.unify(name, compound(term).name) && m.unify(arity, compound(term).arity),
  ),
  test(
    'compound_name_arguments(Term, Name, Args)',
    'The compound Term has this name and list of arguments.',
    (m, term, name, args) =>
      term instanceof Var
        ? m.unify(term, new Compound(atom(name), itemsIn(args)))
        : m.unify(name, compound(term).name) && m.unify(args, listOf(compound(term).args)),
  ),
  test(
    'term_hash(Term, Hash)',
    'Hash is an integer that equal terms share. It stays unbound unless Term is ground.',
    (m, term, hash) => !isGround(term) || m.unify(hash, hashOf(term)),
  ),
];
