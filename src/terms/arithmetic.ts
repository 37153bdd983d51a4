// Evaluates arithmetic as Prolog does. Integers never lose digits.
import { showNumber, showTerm } from './write.js';
import { Compound, CONS, deref, Float, integerOf, Var, type Numeric, type Term } from './term.js';

/** The expression has no value. The message completes "cannot evaluate …: ". */
export class NoValue extends Error {}

/** A larger integer would take one operation longer than anyone can wait to interrupt it. */
const MOST_BITS = 4_000_000;

function fail(why: string): never {
  throw new NoValue(why);
}

export const toDouble = (x: Numeric): number => (x instanceof Float ? x.value : Number(x));

function float(value: number): Float {
  if (Number.isFinite(value)) return new Float(value);
  return fail(Number.isNaN(value) ? 'the result is undefined' : 'the result is too large');
}

function big(x: Numeric): bigint {
  return x instanceof Float ? fail(`${showNumber(x)} is not an integer`) : BigInt(x);
}

const bitsOf = (x: bigint): number => x.toString(16).length * 4;

function within(bits: number): void {
  if (bits > MOST_BITS) fail('the result would have over a million digits');
}

function nonZero(x: Numeric): Numeric {
  return toDouble(x) === 0 ? fail('division by zero') : x;
}

/** Negative, zero or positive, as a is below, equal to or above b. */
export function compareNumbers(a: Numeric, b: Numeric): number {
  const [x, y] = [a instanceof Float ? a.value : a, b instanceof Float ? b.value : b];
  return x < y ? -1 : x > y ? 1 : 0;
}

type Binary = (a: Numeric, b: Numeric) => Numeric;

/** An operation that is done on doubles while those are exact. `|| 0` keeps -0 out. */
const mixed =
  (small: (a: number, b: number) => number, large: (a: bigint, b: bigint) => bigint): Binary =>
  (a, b) => {
    if (typeof a === 'number' && typeof b === 'number') {
      const result = small(a, b);
      if (Number.isSafeInteger(result)) return result || 0;
    } else if (a instanceof Float || b instanceof Float)
      return float(small(toDouble(a), toDouble(b)));
    return integerOf(large(big(a), big(b)));
  };

const whole =
  (operate: (a: bigint, b: bigint) => bigint): Binary =>
  (a, b) =>
    integerOf(operate(big(a), big(b)));

const minus = mixed(
  (a, b) => a - b,
  (a, b) => a - b,
);

const remainder: Binary = (a, b) =>
  typeof a === 'number' && typeof b === 'number' && b !== 0
    ? a % b || 0
    : integerOf(big(a) % big(nonZero(b)));

const modulo: Binary = (a, b) => {
  const rest = remainder(a, b);
  return rest !== 0 && toDouble(rest) < 0 !== toDouble(b) < 0
    ? integerOf(big(rest) + big(b))
    : rest;
};

const quotient: Binary = (a, b) =>
  typeof a === 'number' && typeof b === 'number' && b !== 0
    ? (a - (a % b)) / b || 0
    : integerOf(big(a) / big(nonZero(b)));

const power: Binary = (a, b) => {
  if (a instanceof Float || b instanceof Float) return float(toDouble(a) ** toDouble(b));
  if (a === 1 || a === -1) return big(b) % 2n === 0n ? 1 : a;
  if (b < 0) return float(toDouble(nonZero(a)) ** toDouble(b));
  if (a === 0) return b === 0 ? 1 : 0;
  within(toDouble(b) * (typeof a === 'number' ? Math.log2(Math.abs(a)) : bitsOf(a)));
  return integerOf(big(a) ** big(b));
};

function shift(a: bigint, by: bigint): bigint {
  within(bitsOf(a) + Number(by));
  return a << by;
}

function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

const BINARY = new Map<string, Binary>([
  [
    '+',
    mixed(
      (a, b) => a + b,
      (a, b) => a + b,
    ),
  ],
  ['-', minus],
  [
    '*',
    mixed(
      (a, b) => a * b,
      (a, b) => (within(bitsOf(a) + bitsOf(b)), a * b),
    ),
  ],
  [
    '/',
    (a, b) =>
      !(a instanceof Float || b instanceof Float) && remainder(a, b) === 0
        ? quotient(a, b)
        : float(toDouble(a) / toDouble(nonZero(b))),
  ],
  ['//', quotient],
  ['rem', remainder],
  ['mod', modulo],
  ['div', (a, b) => quotient(minus(a, modulo(a, b)), b)],
  ['**', power],
  ['^', power],
  ['min', (a, b) => (compareNumbers(a, b) <= 0 ? a : b)],
  ['max', (a, b) => (compareNumbers(a, b) >= 0 ? a : b)],
  ['gcd', whole(gcd)],
  ['<<', whole(shift)],
  ['>>', whole((a, b) => shift(a, -b))],
  ['/\\', whole((a, b) => a & b)],
  ['\\/', whole((a, b) => a | b)],
  ['xor', whole((a, b) => a ^ b)],
  ['atan2', (a, b) => float(Math.atan2(toDouble(a), toDouble(b)))],
  ['log', (a, b) => float(Math.log(toDouble(b)) / Math.log(toDouble(a)))],
]);

type Unary = (x: Numeric) => Numeric;

const rounding =
  (round: (x: number) => number): Unary =>
  (x) =>
    x instanceof Float ? integerOf(BigInt(round(x.value))) : x;

const nearest = rounding((x) => Math.sign(x) * Math.round(Math.abs(x)));

const REAL = [
  'sqrt',
  'exp',
  'log',
  'log2',
  'log10',
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
  'sinh',
  'cosh',
  'tanh',
] as const;

const UNARY = new Map<string, Unary>([
  ['-', (x) => minus(0, x)],
  ['+', (x) => x],
  ['\\', (x) => integerOf(~big(x))],
  ['abs', (x) => (toDouble(x) < 0 ? minus(0, x) : x)],
  ['sign', (x) => (x instanceof Float ? float(Math.sign(x.value)) : compareNumbers(x, 0))],
  ['float', (x) => float(toDouble(x))],
  ['integer', nearest],
  ['round', nearest],
  ['truncate', rounding(Math.trunc)],
  ['floor', rounding(Math.floor)],
  ['ceiling', rounding(Math.ceil)],
  ...REAL.map((name): [string, Unary] => [name, (x) => float(Math[name](toDouble(x)))]),
]);

function apply({ name, args }: Compound, a: Numeric, b: Numeric): Numeric {
  const result =
    args.length === 2
      ? BINARY.get(name)?.(a, b)
      : args.length === 1
        ? UNARY.get(name)?.(a)
        : undefined;
  return (
    result ??
    fail(
      name === CONS
        ? 'a list is not a number'
        : `${showTerm(name)}/${args.length} is not an arithmetic function`,
    )
  );
}

function constant(name: string): Numeric {
  if (name === 'pi' || name === 'e') return new Float(name === 'e' ? Math.E : Math.PI);
  return fail(`${showTerm(name)} is not a number`);
}

/** The value of an expression, or a variable that it has to wait for. */
export function evaluate(expression: Term): Numeric | Var {
  const term = deref(expression);
  if (!(term instanceof Compound)) return typeof term === 'string' ? constant(term) : term;
  if (term.args.length === 2) {
    // Most expressions are one operation on two small integers, and need no stack.
    const a = deref(term.args[0]);
    const b = deref(term.args[1]);
    if (typeof a === 'number' && typeof b === 'number') return apply(term, a, b);
  }
  const stack = [{ operation: term, values: [] as Numeric[] }];
  for (;;) {
    const { operation, values } = stack[stack.length - 1];
    if (values.length < operation.args.length && operation.name !== CONS) {
      const arg = deref(operation.args[values.length]);
      if (arg instanceof Var) return arg;
      if (arg instanceof Compound) stack.push({ operation: arg, values: [] });
      else values.push(typeof arg === 'string' ? constant(arg) : arg);
      continue;
    }
    const value = apply(operation, values[0], values[1]);
    if (stack.pop() && stack.length === 0) return value;
    stack[stack.length - 1].values.push(value);
  }
}
