// The built-ins that sort by a key.
import { domainError, PrologError, typeError } from '../terms/errors.js';
import { compareTerms } from '../terms/order.js';
import { Compound, deref, isCompound, listOf, type Term } from '../terms/term.js';
import { bound, integer, itemsIn, test, type Builtin } from './builtin.js';

const ORDERS = ['@<', '@=<', '@>', '@>='];

/** Items with equal keys stay in their order. With `@<` and `@>`, only the first of them is kept. */
export function sorted(list: Term, order: string, keyOf?: (item: Term) => Term): Term {
  const items = itemsIn(list);
  const sign = order[1] === '>' ? -1 : 1;
  // Each key is checked, even if there is nothing to compare it with.
  if (keyOf) for (const item of items) keyOf(item);
  // The arguments are swapped on purpose. Variables of equal age are ordered by which is compared
  // first, and JavaScript's `sort` passes the later item first.
  const compare = keyOf
    ? (a: Term, b: Term): number => -sign * compareTerms(keyOf(b), keyOf(a))
    : (a: Term, b: Term): number => -sign * compareTerms(b, a);
  for (let at = 0; at < items.length; at++) items[at] = deref(items[at]);
  items.sort(compare);
  const isNew = (item: Term, at: number): boolean => at === 0 || compare(items[at - 1], item) !== 0;
  return listOf(order.includes('=') ? items : items.filter(isNew));
}

function argumentAt(item: Term, place: number): Term {
  const term = bound(item);
  if (!(term instanceof Compound)) return typeError('compound', term);
  if (place <= term.arity) return term.arg(place - 1);
  const formal = new Compound('existence_error', ['argument', place, term]);
  throw new PrologError(`an item has no argument ${place}`, formal);
}

/** A key is 0, the place of an argument, or a list of places that leads into the item. */
function keyFor(key: Term): ((item: Term) => Term) | undefined {
  if (key === 0) return undefined;
  const places = (key instanceof Compound ? itemsIn(key) : [key]).map((it) =>
    integer(it) < 1 ? domainError('not_less_than_one', it) : Number(integer(it)),
  );
  return (item) => places.reduce(argumentAt, item);
}

function keyOfPair(item: Term): Term {
  const pair = bound(item);
  return isCompound(pair, '-', 2) ? (pair as Compound).arg(0) : typeError('pair', pair);
}

export const SORTING: readonly Builtin[] = [
  test(
    'sort(Key, Order, List, Sorted)',
    'Sorts by argument Key, or by the whole item if that is 0. Order is @< or @>, or @=< or @>= to keep repeats.',
    (m, key, order, list, result) => {
      if (typeof order !== 'string') return typeError('atom', bound(order));
      if (!ORDERS.includes(order)) domainError('order', order);
      return m.unify(result, sorted(list, order, keyFor(key)));
    },
  ),
  test(
    'keysort(Pairs, Sorted)',
    'Sorts Key-Value pairs by key. Those with equal keys stay in their order.',
    (m, pairs, result) => m.unify(result, sorted(pairs, '@=<', keyOfPair)),
  ),
];
