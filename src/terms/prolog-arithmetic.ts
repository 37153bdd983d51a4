// Where Prolog's arithmetic goes beyond that of `.plo`: more functions, infinities and signed zeros.
import {
  big,
  compareNumbers,
  float,
  FUNCTIONS,
  toDouble,
  withFunctions,
  type Functions,
  type Operation,
} from './arithmetic.js';
import { evaluationError, typeError } from './errors.js';
import { erf, erfc, gamma, lgamma } from './special-functions.js';
import { CONS, Float, integerOf, isInteger, type Numeric } from './term.js';

const [unary, binary] = [1, 2].map((arity) => (name: string) => FUNCTIONS[arity].get(name)!);

const undefinedResult = (): never => evaluationError('undefined', 'the result is undefined');
const byZero = (): never => evaluationError('zero_divisor', 'division by zero');
const isEndless = (x: Numeric): x is Float => x instanceof Float && !Number.isFinite(x.value);
const isNan = (x: Numeric): boolean => x instanceof Float && Number.isNaN(x.value);
const hasMinus = (x: number): boolean => x < 0 || Object.is(x, -0);

/** An integer may be too large for a float. */
const doubleOf = (x: Numeric): number => (typeof x === 'bigint' ? float(Number(x)).value : toDouble(x));

/** A result may be infinite, or no number, only if an argument was so. */
function checked(value: number, a: Numeric, b: Numeric): Float {
  if (Number.isFinite(value)) return new Float(value);
  const isPassedOn = Number.isNaN(value) ? isNan(a) || isNan(b) : isEndless(a) || isEndless(b);
  return isPassedOn ? new Float(value) : float(value);
}

const real =
  (operate: (a: number, b: number) => number): Operation =>
  (a, b = 0) =>
    checked(operate(doubleOf(a), doubleOf(b)), a, b);

/** An operation of `.plo`, with another way for floats. */
function withFloats(onIntegers: Operation, operate: (a: number, b: number) => number): Operation {
  const operation: Operation = (a, b = 0) =>
    a instanceof Float || b instanceof Float
      ? checked(operate(doubleOf(a), doubleOf(b)), a, b)
      : onIntegers(a, b);
  return Object.assign(operation, { small: onIntegers.small });
}

const quotient = (a: number, b: number): number =>
  b === 0 && a !== 0 && Number.isFinite(a) ? byZero() : a / b;

const divide: Operation = (a, b) => {
  if (a === 0 && b === 0) return undefinedResult();
  if (typeof a !== 'bigint' && typeof b !== 'bigint') return binary('/')(a, b);
  if (binary('rem')(a, b) === 0) return binary('//')(a, b);
  // The quotient may fit in a float though its operands do not.
  const scale = 80 + 4 * (big(b).toString(16).length - big(a).toString(16).length);
  const half = 2 ** (-scale / 2);
  return float(Number((big(a) << BigInt(scale)) / big(b)) * half * half);
};

const realPower = (a: number, b: number): number =>
  a === 0 && b < 0 ? byZero() : a === 1 ? 1 : a ** b;

const integerPower: Operation = (a, b) =>
  toDouble(b) < 0 && Math.abs(toDouble(a)) > 1 ? typeError('float', a) : binary('^')(a, b);

/** Of two that are equal in value, the standard order puts the float first. */
const extreme =
  (sign: number): Operation =>
  (a, b) => {
    if (isNan(a) || isNan(b)) return isNan(a) ? a : b;
    const order =
      compareNumbers(a, b) ||
      +hasMinus(toDouble(b)) - +hasMinus(toDouble(a)) ||
      sign * (+isInteger(b) - +isInteger(a));
    return order * sign >= 0 ? a : b;
  };

const logarithm = (log: (x: number) => number): Operation => {
  const ofFloat = real((x) => (x === 0 ? float(-Infinity).value : log(x)));
  return (x) => ofFloat(x, 0);
};

const rounding =
  (name: string): Operation =>
  (x) =>
    isEndless(x) ? undefinedResult() : unary(name)(x, 0);

function atLeast(least: 0 | 1, x: Numeric): bigint {
  return big(x) < least ? typeError(`not_less_than_${least ? 'one' : 'zero'}`, x) : big(x);
}

const highestBit = (x: bigint): number => x.toString(2).length - 1;

function nextToward(from: number, to: number): number {
  if (!(from < to || from > to)) return from === to ? to : NaN;
  if (from === 0) return Math.sign(to) * Number.MIN_VALUE;
  const floats = Float64Array.of(from);
  new BigInt64Array(floats.buffer)[0] += from < to === from > 0 ? 1n : -1n;
  return floats[0];
}

const REAL = 'sqrt exp sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh'.split(' ');
const ROUNDING = ['integer', 'round', 'truncate', 'floor', 'ceiling'];

export const PROLOG_FUNCTIONS: Functions = withFunctions(FUNCTIONS, {
  ...Object.fromEntries(REAL.map((name) => [`${name}/1`, real(Math[name as 'sin'])])),
  ...Object.fromEntries(ROUNDING.map((name) => [`${name}/1`, rounding(name)])),
  'inf/0': () => new Float(Infinity),
  'infinite/0': () => new Float(Infinity),
  'nan/0': () => new Float(NaN),
  'epsilon/0': () => new Float(Number.EPSILON),
  'max_integer/0': () => 2n ** 63n - 1n,
  'min_integer/0': () => -(2n ** 63n),
  'max_tagged_integer/0': () => 2n ** 60n - 1n,
  'min_tagged_integer/0': () => -(2n ** 60n),
  '+/2': withFloats(binary('+'), (a, b) => a + b),
  'plus/2': withFloats(binary('+'), (a, b) => a + b),
  '-/2': withFloats(binary('-'), (a, b) => a - b),
  '*/2': withFloats(binary('*'), (a, b) => a * b),
  '//2': withFloats(divide, quotient),
  '**/2': withFloats(binary('**'), realPower),
  '^/2': withFloats(integerPower, realPower),
  '-/1': withFloats(unary('-'), (x) => -x),
  'abs/1': withFloats(unary('abs'), Math.abs),
  'sign/1': withFloats(unary('sign'), Math.sign),
  'min/2': extreme(-1),
  'max/2': extreme(1),
  'float/1': real((x) => x),
  'float_integer_part/1': withFloats((x) => x, Math.trunc),
  'float_fractional_part/1': withFloats(
    () => 0,
    (x) => (Math.abs(x) === Infinity ? 0 : x % 1),
  ),
  'trunc/1': rounding('truncate'),
  'ceil/1': rounding('ceiling'),
  'log/1': logarithm(Math.log),
  'log2/1': logarithm(Math.log2),
  'log10/1': logarithm(Math.log10),
  'atan/2': real(Math.atan2),
  'atan2/2': real(Math.atan2),
  'cot/1': real((x) => (x === 0 ? NaN : 1 / Math.tan(x))),
  'acot/1': real((x) => Math.atan(1 / x)),
  'acoth/1': real((x) => Math.atanh(1 / x)),
  'erf/1': real(erf),
  'erfc/1': real(erfc),
  'gamma/1': real(gamma),
  'lgamma/1': real(lgamma),
  'copysign/2': real((a, b) => (hasMinus(b) ? -Math.abs(a) : Math.abs(a))),
  'nexttoward/2': real(nextToward),
  'succ/1': (x) => integerOf(atLeast(0, x) + 1n),
  'lcm/2': (a, b) =>
    big(a) * big(b) === 0n
      ? 0
      : unary('abs')(binary('*')(binary('//')(a, binary('gcd')(a, b)), b), 0),
  'msb/1': (x) => highestBit(atLeast(1, x)),
  'lsb/1': (x) => highestBit(atLeast(1, x) & -big(x)),
  'popcount/1': (x) => atLeast(0, x).toString(2).replaceAll('0', '').length,
  'getbit/2': (x, at) => Number((atLeast(0, x) >> atLeast(0, at)) & 1n),
  'numerator/1': (x) => (isInteger(x) ? x : typeError('rational', x)),
  'denominator/1': (x) => (isInteger(x) ? 1 : typeError('rational', x)),
  'eval/1': (x) => x,
  // `[X]` is the code of the character X.
  [`${CONS}/1`]: (x) => x,
});
