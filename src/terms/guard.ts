// Tests guards such as `X < Y` and `between(1, 9, X)`, without binding anything.
import { compareNumbers, evaluate } from './arithmetic.js';
import { typeError } from './errors.js';
import { deref, equal, Float, integerOf, Var, type Compound, type Term } from './term.js';

/** The arithmetic comparisons, each as a test of the sign that `compareNumbers` gives. */
export const ORDERS: ReadonlyMap<string, (sign: number) => boolean> = new Map<
  string,
  (sign: number) => boolean
>([
  ['<', (sign) => sign < 0],
  ['>', (sign) => sign > 0],
  ['=<', (sign) => sign <= 0],
  ['>=', (sign) => sign >= 0],
  ['=:=', (sign) => sign === 0],
  ['=\\=', (sign) => sign !== 0],
]);

/** The limits of `between(Low, High, X)`, or a variable that they wait for. */
export function limitsOf({ args }: Compound): [low: number | bigint, high: number | bigint] | Var {
  const endless = deref(args[1]) === 'inf' || deref(args[1]) === 'infinite';
  const low = evaluate(args[0]);
  const high = endless ? Infinity : evaluate(args[1]);
  if (low instanceof Var) return low;
  if (high instanceof Var) return high;
  if (low instanceof Float || high instanceof Float)
    typeError('integer', low instanceof Float ? low : high, 'its limits must be integers');
  return [low, high];
}

/** The integers that a `between` gives, once its limits are known. */
export function rangeOf(between: Compound): { count: number; valueAt: (at: number) => Term } {
  const [low, high] = limitsOf(between) as (number | bigint)[];
  const count = high === Infinity ? high : Number(BigInt(high) - BigInt(low)) + 1;
  const isSmall = typeof low === 'number' && Math.abs(low) < 2 ** 51;
  return { count, valueAt: (at) => (isSmall ? low + at : integerOf(BigInt(low) + BigInt(at))) };
}

/** Whether a guard holds. Null if that depends on unbound variables, which are added to `open`. */
export function holds(guard: Compound, open: Var[] = []): boolean | null {
  const { name, args } = guard;
  const waitFor = (variable: Var): null => (open.push(variable), null);
  const order = ORDERS.get(name);
  if (order) {
    const left = evaluate(args[0]);
    if (left instanceof Var) return waitFor(left);
    const right = evaluate(args[1]);
    return right instanceof Var ? waitFor(right) : order(compareNumbers(left, right));
  }
  if (name === 'is') {
    const value = evaluate(args[1]);
    return value instanceof Var ? waitFor(value) : equal(args[0], value, open);
  }
  if (name === 'between') {
    const limits = limitsOf(guard);
    const value = deref(args[2]);
    if (limits instanceof Var) return waitFor(limits);
    if (value instanceof Var) return waitFor(value);
    if (typeof value === 'number' || typeof value === 'bigint')
      return limits[0] <= value && value <= limits[1];
    typeError('integer', value);
  }
  const same = equal(args[0], args[1], open);
  return same === null ? null : same === (name[0] === '=');
}
