// The arithmetic functions that all dialects share. Integers never lose digits.
import { evaluationError, resourceError, typeError } from './errors.js';
import { Float, integerOf, type Numeric } from './term.js';

/** A larger integer would take one operation longer than anyone can wait to interrupt it. */
const MOST_BITS = 4_000_000;

export const toDouble = (x: Numeric): number => (x instanceof Float ? x.value : Number(x));

export const isNan = (x: Numeric): boolean => x instanceof Float && Number.isNaN(x.value);

export function float(value: number): Float {
  if (Number.isFinite(value)) return new Float(value);
  return Number.isNaN(value)
    ? evaluationError('undefined', 'the result is undefined')
    : evaluationError('float_overflow', 'the result is too large');
}

export function big(x: Numeric): bigint {
  return x instanceof Float ? typeError('integer', x) : BigInt(x);
}

const bitsOf = (x: bigint): number => x.toString(16).length * 4;

function within(bits: number): void {
  if (bits > MOST_BITS) resourceError('the result would have over a million digits');
}

function nonZero(x: Numeric): Numeric {
  return toDouble(x) === 0 ? evaluationError('zero_divisor', 'division by zero') : x;
}

/** Negative, zero or positive, as a is below, equal to or above b. NaN if either is. */
export function compareNumbers(a: Numeric, b: Numeric): number {
  const x = a instanceof Float ? a.value : a;
  const y = b instanceof Float ? b.value : b;
  return x < y ? -1 : x > y ? 1 : x <= y ? 0 : NaN;
}

/** A function of up to two numbers. */
export interface Operation {
  (a: Numeric, b: Numeric): Numeric;
  /** The same on small integers, for compiled code. NaN stands for any result that is not one. */
  readonly small?: (a: number, b: number) => number;
}

/** A dialect's functions, by arity and name. */
export type Functions = readonly ReadonlyMap<string, Operation>[];

/** An operation that uses `small` on two small integers, and `general` if that gives NaN. */
function quick(small: (a: number, b: number) => number, general: Operation): Operation {
  const operation: Operation = (a, b) => {
    const result = typeof a === 'number' && typeof b === 'number' ? small(a, b) : NaN;
    return result === result ? result : general(a, b);
  };
  return Object.assign(operation, { small });
}

const exact = (x: number): number => (x <= 9007199254740991 && x >= -9007199254740991 ? x : NaN);

const whole =
  (operate: (a: bigint, b: bigint) => bigint): Operation =>
  (a, b) =>
    integerOf(operate(big(a), big(b)));

const mixed =
  (real: (a: number, b: number) => number, large: (a: bigint, b: bigint) => bigint): Operation =>
  (a, b) =>
    a instanceof Float || b instanceof Float
      ? float(real(toDouble(a), toDouble(b)))
      : integerOf(large(big(a), big(b)));

/** JavaScript's operators on bits take 32 of them. */
const bitwise = (
  small: (a: number, b: number) => number,
  large: (a: bigint, b: bigint) => bigint,
): Operation => quick((a, b) => ((a | 0) === a && (b | 0) === b ? small(a, b) : NaN), whole(large));

// Adding 0 turns -0 into 0.
const plus = quick(
  (a, b) => exact(a + b),
  mixed(
    (a, b) => a + b,
    (a, b) => a + b,
  ),
);
const minus = quick(
  (a, b) => exact(a - b),
  mixed(
    (a, b) => a - b,
    (a, b) => a - b,
  ),
);
const times = quick(
  (a, b) => exact(a * b + 0),
  mixed(
    (a, b) => a * b,
    (a, b) => (within(bitsOf(a) + bitsOf(b)), a * b),
  ),
);
const remainder = quick(
  (a, b) => (a % b) + 0,
  (a, b) => integerOf(big(a) % big(nonZero(b))),
);
const quotient = quick(
  (a, b) => (a - (a % b)) / b + 0,
  (a, b) => integerOf(big(a) / big(nonZero(b))),
);

const modulo = quick(
  (a, b) => (a % b !== 0 && a < 0 !== b < 0 ? (a % b) + b : (a % b) + 0),
  (a, b) => {
    const rest = remainder(a, b);
    return rest !== 0 && toDouble(rest) < 0 !== toDouble(b) < 0 ? plus(rest, b) : rest;
  },
);

const power: Operation = (a, b) => {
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

const BINARY = new Map<string, Operation>([
  ['+', plus],
  ['-', minus],
  ['*', times],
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
  ['<<', quick((a, b) => (b >= 0 ? exact(a * 2 ** b) : NaN), whole(shift))],
  [
    '>>',
    quick(
      (a, b) => (b >= 0 && b < 64 ? Math.floor(a / 2 ** b) : NaN),
      whole((a, b) => shift(a, -b)),
    ),
  ],
  [
    '/\\',
    bitwise(
      (a, b) => a & b,
      (a, b) => a & b,
    ),
  ],
  [
    '\\/',
    bitwise(
      (a, b) => a | b,
      (a, b) => a | b,
    ),
  ],
  [
    'xor',
    bitwise(
      (a, b) => a ^ b,
      (a, b) => a ^ b,
    ),
  ],
  ['atan2', (a, b) => float(Math.atan2(toDouble(a), toDouble(b)))],
  ['log', (a, b) => float(Math.log(toDouble(b)) / Math.log(toDouble(a)))],
]);

const rounding =
  (round: (x: number) => number): Operation =>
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

const UNARY = new Map<string, Operation>([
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
  ...REAL.map((name): [string, Operation] => [name, (x) => float(Math[name](toDouble(x)))]),
]);

const CONSTANTS = new Map<string, Operation>([
  ['pi', () => new Float(Math.PI)],
  ['e', () => new Float(Math.E)],
]);

/** Those of `.plo`, on which the other dialects build. */
export const FUNCTIONS: Functions = [CONSTANTS, UNARY, BINARY];

/** The functions with some more, or other, ones. Each is named as `name/arity`. */
export function withFunctions(
  base: Functions,
  changes: Readonly<Record<string, Operation>>,
): Functions {
  const functions = base.map((it) => new Map(it));
  for (const [name, operation] of Object.entries(changes))
    functions[Number(name.at(-1))].set(name.slice(0, -2), operation);
  return functions;
}
