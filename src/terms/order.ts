// The standard order of terms: variables, numbers, strings, names, and compounds by arity, name and arguments.
import { compareNumbers, isNan } from './arithmetic.js';
import { LONG_WALK, Repeats } from './repeats.js';
import { Compound, deref, isInteger, isNumber, Str, Var, type Numeric, type Term } from './term.js';

const rankOf = (term: Term): number =>
  term instanceof Var
    ? 0
    : isNumber(term)
      ? 1
      : term instanceof Str
        ? 2
        : typeof term === 'string'
          ? 3
          : 4;

const sign = (a: string | number, b: string | number): number => (a < b ? -1 : a > b ? 1 : 0);

const serials = new WeakMap<Var, number>();
let issued = 0;

/** A unique number for a variable, given out on first use. It orders those of equal age. */
export function serialOf(variable: Var): number {
  return serials.get(variable) ?? (serials.set(variable, ++issued), issued);
}

/**
 * Older variables sort first. A query's have the ids -1, -2, …, and come before all others, in that
 * order.
 */
const ageOf = ({ id }: Var): number => (id < 0 ? -(2 ** 30) - id : id);

/** -1, 0 or 1. */
export function compareTerms(first: Term, second: Term): number {
  let pending: Term[] | undefined;
  let repeats: Repeats | undefined;
  for (let a = deref(first), b = deref(second), steps = 0; ; steps++) {
    const order = a === b ? 0 : compareTops(a, b);
    if (order !== 0) return order;
    if (a !== b && a instanceof Compound && a.arity > 0) {
      const other = b as Compound;
      if (steps < LONG_WALK || !(repeats ??= new Repeats()).has(a, other)) {
        for (let at = a.arity - 1; at > 0; at--) (pending ??= []).push(other.arg(at), a.arg(at));
        a = deref(a.arg(0));
        b = deref(other.arg(0));
        continue;
      }
    }
    if (!pending?.length) return 0;
    a = deref(pending.pop()!);
    b = deref(pending.pop()!);
  }
}

function compareTops(a: Term, b: Term): number {
  if (typeof a === typeof b && typeof a !== 'object') return a < b ? -1 : 1;
  if (a instanceof Compound && b instanceof Compound)
    return sign(a.arity, b.arity) || (a.name === b.name ? 0 : sign(a.name, b.name));
  const ranks = sign(rankOf(a), rankOf(b));
  if (ranks !== 0) return ranks;
  if (a instanceof Str) return sign(a.text, (b as Str).text);
  if (a instanceof Var)
    return sign(ageOf(a), ageOf(b as Var)) || sign(serialOf(a), serialOf(b as Var));
  const order = compareNumbers(a as Numeric, b as Numeric);
  // NaN comes before every other number.
  if (Number.isNaN(order)) return sign(+!isNan(a as Numeric), +!isNan(b as Numeric));
  return order || sign(+isInteger(a), +isInteger(b));
}
