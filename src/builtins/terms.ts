// The built-ins that test, compare, take apart and build terms.
import type { Frame, Machine } from '../machine/machine.js';
import { domainError, typeError } from '../terms/errors.js';
import { ORDERS } from '../terms/guard.js';
import { compareTerms } from '../terms/order.js';
import { isGround } from '../terms/summary.js';
import {
  argumentsOf,
  Compound,
  deref,
  Float,
  isInteger,
  isNumber,
  listOf,
  NIL,
  skipList,
  Var,
  type Term,
} from '../terms/term.js';
import {
  bound,
  choice,
  itemsIn,
  natural,
  newVariables,
  size,
  test,
  type Builtin,
} from './builtin.js';
import { sorted } from './sorting.js';

const TYPES: readonly (readonly [name: string, what: string, holds: (term: Term) => boolean])[] = [
  ['var', 'an unbound variable', (it) => it instanceof Var],
  ['nonvar', 'not an unbound variable', (it) => !(it instanceof Var)],
  ['atom', 'a name', (it) => typeof it === 'string'],
  ['number', 'a number', isNumber],
  ['integer', 'an integer', isInteger],
  ['float', 'a float', (it) => it instanceof Float],
  [
    'atomic',
    'neither a variable nor a compound',
    (it) => !(it instanceof Var || it instanceof Compound),
  ],
  ['compound', 'a compound, such as f(a) or [a]', (it) => it instanceof Compound],
  ['callable', 'a name or a compound', (it) => it instanceof Compound || typeof it === 'string'],
  ['ground', 'free of unbound variables', isGround],
  ['is_list', 'a list that ends in []', (it) => skipList(it).tail === NIL],
];

function compoundOf(name: Term, args: Term[]): Term {
  if (args.length === 0) return atomic(name);
  return typeof name === 'string' ? new Compound(name, args) : typeError('atom', bound(name));
}

const atomic = (term: Term): Term =>
  bound(term) instanceof Compound ? typeError('atomic', term) : term;

function nameOf(term: Term): Term {
  if (!(term instanceof Compound)) return term;
  return term.arity > 0 ? term.name : domainError('compound_non_zero_arity', term);
}

/** Counts the items of a list, whose end may be open. */
function partialList(list: Term): { length: number; tail: Term } {
  const skipped = skipList(list);
  return skipped.tail === NIL || skipped.tail instanceof Var ? skipped : typeError('list', list);
}

function eachArgument(m: Machine, k: Frame, n: Var, term: Compound, arg: Term): void {
  m.each(k, term.arity, (at) => m.unify(n, at + 1) && m.unify(arg, term.arg(at)));
}

export const TERMS: readonly Builtin[] = [
  test('true', 'Succeeds.', () => true),
  test('fail', 'Fails.', () => false),
  test('false', 'Fails.', () => false),
  test('A = B', 'Unifies A and B.', (m, a, b) => m.unify(a, b)),
  test(
    'A \\= B',
    'A and B do not unify.',
    (m, a, b) => !m.wouldSucceed(() => m.unify(a, b) && m.wake()),
  ),
  test('A == B', 'A and B are the same term.', (_, a, b) => compareTerms(a, b) === 0),
  test('A \\== B', 'A and B are not the same term.', (_, a, b) => compareTerms(a, b) !== 0),
  ...[...ORDERS]
    .slice(0, 4)
    .map(([name, holds]) =>
      test(`A @${name} B`, `A ${name} B in the standard order of terms.`, (_, a, b) =>
        holds(compareTerms(a, b)),
      ),
    ),
  test(
    'compare(Order, A, B)',
    'Order is <, = or >, by the standard order of terms.',
    (m, order, a, b) => {
      if (!(order instanceof Var) && order !== '<' && order !== '=' && order !== '>')
        return typeof order === 'string' ? domainError('order', order) : typeError('atom', order);
      return m.unify(order, '<=>'[compareTerms(a, b) + 1]);
    },
  ),
  ...TYPES.map(([name, what, holds]) =>
    test(`${name}(Term)`, `Term is ${what}.`, (_, term) => holds(term)),
  ),
  test(
    'functor(Term, Name, Arity)',
    'Term has this name and number of arguments.',
    (m, term, name, arity) =>
      term instanceof Var
        ? m.unify(term, compoundOf(atomic(name), newVariables(size(natural(arity)), m.clock)))
        : m.unify(name, nameOf(term)) && m.unify(arity, term instanceof Compound ? term.arity : 0),
  ),
  choice(
    'arg(N, Term, Arg)',
    'Arg is argument N of Term, counting from 1.',
    (m, k, n, term, arg) => {
      if (!(term instanceof Compound)) return typeError('compound', bound(term));
      if (n instanceof Var) return eachArgument(m, k, n, term, arg);
      const at = Number(natural(n)) - 1;
      if (at >= 0 && at < term.arity && m.unify(arg, term.arg(at))) m.proceed(k);
    },
  ),
  test('Term =.. List', 'List is the name of Term, and then its arguments.', (m, term, list) => {
    partialList(list);
    if (!(term instanceof Var)) return m.unify(list, listOf([nameOf(term), ...argumentsOf(term)]));
    const [name = domainError('non_empty_list', NIL), ...args] = itemsIn(list);
    return m.unify(term, compoundOf(deref(name), args));
  }),
  choice('length(List, N)', 'List has N items.', (m, k, list, n) => {
    const { length, tail } = partialList(list);
    if (!(n instanceof Var)) natural(n);
    if (tail === NIL) return void (m.unify(n, length) && m.proceed(k));
    const more = n instanceof Var ? null : size(n) - length;
    const hasMore = (count: number): boolean =>
      count >= 0 &&
      m.unify(tail, listOf(newVariables(count, m.clock))) &&
      m.unify(n, length + count);
    if (tail !== n) m.each(k, more === null ? Infinity : 1, (at) => hasMore(more ?? at));
  }),
  test('sort(List, Sorted)', 'Sorts in the standard order, and drops repeats.', (m, list, result) =>
    m.unify(result, sorted(list, '@<')),
  ),
  test(
    'msort(List, Sorted)',
    'Sorts in the standard order, and keeps repeats.',
    (m, list, result) => m.unify(result, sorted(list, '@=<')),
  ),
];

/** These replace their namesakes in Prolog, where `[]` is a constant but no atom, as in SWI-Prolog. */
export const PROLOG_TERMS: readonly Builtin[] = TYPES.filter(
  ([name]) => name === 'atom' || name === 'callable',
).map(([name, what, holds]) => ({
  ...test(
    `${name}(Term)`,
    `Term is ${what}, and not [].`,
    (_, term) => term !== NIL && holds(term),
  ),
  pure: true,
}));
