// The built-ins that test, compare, take apart and build terms.
import type { Machine } from '../machine/machine.js';
import { typeError } from '../terms/errors.js';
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
  unlist,
  Var,
  type Term,
} from '../terms/term.js';
import {
  bound,
  choice,
  integer,
  itemsIn,
  newVariables,
  size,
  test,
  type Builtin,
} from './builtin.js';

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
  ['is_list', 'a list that ends in []', (it) => unlist(it).tail === NIL],
];

function compoundOf(name: Term, args: Term[]): Term {
  if (bound(name) instanceof Compound) typeError('atomic', name);
  if (args.length === 0) return name;
  return typeof name === 'string' ? new Compound(name, args) : typeError('callable', name);
}

const nameOf = (term: Term): Term => (term instanceof Compound ? term.name : term);

function sortInto(m: Machine, list: Term, sorted: Term, unique: boolean): boolean {
  const items = itemsIn(list).map(deref).sort(compareTerms);
  const isNew = (item: Term, at: number): boolean =>
    at === 0 || compareTerms(items[at - 1], item) !== 0;
  return m.unify(sorted, listOf(unique ? items.filter(isNew) : items));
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
    (m, order, a, b) => m.unify(order, '<=>'[compareTerms(a, b) + 1]),
  ),
  ...TYPES.map(([name, what, holds]) =>
    test(`${name}(Term)`, `Term is ${what}.`, (_, term) => holds(term)),
  ),
  test(
    'functor(Term, Name, Arity)',
    'Term has this name and number of arguments.',
    (m, term, name, arity) =>
      term instanceof Var
        ? m.unify(term, compoundOf(name, newVariables(size(arity), m.clock)))
        : m.unify(name, nameOf(term)) && m.unify(arity, argumentsOf(term).length),
  ),
  choice(
    'arg(N, Term, Arg)',
    'Arg is argument N of Term, counting from 1.',
    (m, k, n, term, arg) => {
      const { args } = term instanceof Compound ? term : typeError('compound', bound(term));
      if (n instanceof Var)
        return m.each(k, args.length, (at) => m.unify(n, at + 1) && m.unify(arg, args[at]));
      const found = args[Number(integer(n)) - 1] as Term | undefined;
      if (found !== undefined && m.unify(arg, found)) m.proceed(k);
    },
  ),
  test('Term =.. List', 'List is the name of Term, and then its arguments.', (m, term, list) => {
    if (!(term instanceof Var)) return m.unify(list, listOf([nameOf(term), ...argumentsOf(term)]));
    const [name = typeError('non_empty_list', NIL), ...args] = itemsIn(list);
    return m.unify(term, compoundOf(deref(name), args));
  }),
  choice('length(List, N)', 'List has N items.', (m, k, list, n) => {
    const { items, tail } = unlist(list);
    if (tail !== NIL && !(tail instanceof Var)) typeError('list', list);
    const more = tail === NIL ? 0 : n instanceof Var ? null : size(n) - items.length;
    const hasMore = (count: number): boolean =>
      count >= 0 &&
      m.unify(tail, listOf(newVariables(count, m.clock))) &&
      m.unify(n, items.length + count);
    m.each(k, more === null ? Infinity : 1, (at) => hasMore(more ?? at));
  }),
  test('sort(List, Sorted)', 'Sorts in the standard order, and drops repeats.', (m, list, sorted) =>
    sortInto(m, list, sorted, true),
  ),
  test(
    'msort(List, Sorted)',
    'Sorts in the standard order, and keeps repeats.',
    (m, list, sorted) => sortInto(m, list, sorted, false),
  ),
];
