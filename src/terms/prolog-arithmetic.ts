// Where Prolog's arithmetic goes beyond that of `.plo`: more functions, infinity and signed zeros.
import {
  big,
  compareNumbers,
  float,
  FUNCTIONS,
  isNan,
  toDouble,
  withFunctions,
  type Functions,
  type Operation,
} from './arithmetic.js';
import { domainError, evaluationError, typeError } from './errors.js';
import { erf, erfc, gamma, lgamma } from './special-functions.js';
import { CONS, Float, integerOf, isInteger, type Numeric } from './term.js';

const [unary, binary] = [1, 2].map((arity) => (name: string) => FUNCTIONS[arity].get(name)!);

const byZero = (): never => evaluationError('zero_divisor', 'division by zero');
const hasMinus = (x: number): boolean => x < 0 || Object.is(x, -0);

/** Infinity can be compared and negated, but it is an error to calculate with it. */
const finite = (x: Numeric): number => (typeof x === 'number' ? x : float(toDouble(x)).value);

const real =
  (operate: (a: number, b: number) => number): Operation =>
  (a, b = 0) =>
    float(operate(finite(a), finite(b)));

const onFloat =
  (operate: (x: number) => number, onInteger: Operation): Operation =>
  (x) =>
    x instanceof Float ? new Float(operate(x.value)) : onInteger(x, 0);

/** An operation on integers, which looks at their types before it looks for a zero divisor. */
function onIntegers(name: string): Operation {
  const operate = binary(name);
  const operation: Operation = (a, b) =>
    a instanceof Float || b instanceof Float
      ? typeError('integer', a instanceof Float ? a : b)
      : operate(a, b);
  return Object.assign(operation, { small: operate.small });
}

const divide: Operation = (a, b) => {
  if (a instanceof Float || b instanceof Float) {
    const [x, y] = [toDouble(a), toDouble(b)];
    return y === 0 && x !== 0 ? byZero() : float(x / y);
  }
  if (typeof a !== 'bigint' && typeof b !== 'bigint') return binary('/')(a, b);
  if (binary('rem')(a, b) === 0) return binary('//')(a, b);
  // The quotient may fit in a float though its operands do not.
  const scale = 80 + 4 * (big(b).toString(16).length - big(a).toString(16).length);
  const half = 2 ** (-scale / 2);
  return float(Number((big(a) << BigInt(scale)) / big(b)) * half * half);
};

const power: Operation = (a, b) =>
  b === 0 ? 1 : toDouble(a) === 0 && toDouble(b) < 0 ? byZero() : binary('**')(a, b);

/** Of a float and an integer that are equal, either extreme is the float. NaN is passed over. */
const extreme =
  (sign: number): Operation =>
  (a, b) => {
    if (isNan(a) || isNan(b)) return isNan(a) ? b : a;
    const order =
      compareNumbers(a, b) ||
      +hasMinus(toDouble(b)) - +hasMinus(toDouble(a)) ||
      sign * (+isInteger(b) - +isInteger(a));
    return order * sign >= 0 ? a : b;
  };

const rounding =
  (name: string): Operation =>
  (x) =>
    x instanceof Float && !Number.isFinite(x.value) ? x : unary(name)(x, 0);

function atLeast(least: 0 | 1, x: Numeric): bigint {
  return big(x) < least ? domainError(`not_less_than_${least ? 'one' : 'zero'}`, x) : big(x);
}

const highestBit = (x: bigint): number => x.toString(2).length - 1;

function nextToward(from: number, to: number): number {
  if (!(from < to || from > to)) return from === to ? to : NaN;
  if (from === 0) return Math.sign(to) * Number.MIN_VALUE;
  const floats = Float64Array.of(from);
  new BigInt64Array(floats.buffer)[0] += from < to === from > 0 ? 1n : -1n;
  return floats[0];
}

const REAL =
  'sqrt exp log log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh'.split(' ');
const ROUNDING = ['integer', 'round', 'truncate', 'floor', 'ceiling'];

export const PROLOG_FUNCTIONS: Functions = withFunctions(FUNCTIONS, {
  ...Object.fromEntries(REAL.map((name) => [`${name}/1`, real((x) => Math[name as 'sin'](x))])),
  ...Object.fromEntries(ROUNDING.map((name) => [`${name}/1`, rounding(name)])),
  'inf/0': () => new Float(Infinity),
  'infinite/0': () => new Float(Infinity),
  'nan/0': () => new Float(NaN),
  'epsilon/0': () => new Float(Number.EPSILON),
  'max_integer/0': () => 2n ** 63n - 1n,
  'min_integer/0': () => -(2n ** 63n),
  'max_tagged_integer/0': () => 2n ** 60n - 1n,
  'min_tagged_integer/0': () => -(2n ** 60n),
  ...Object.fromEntries(['//', 'mod', 'rem', 'div'].map((name) => [`${name}/2`, onIntegers(name)])),
  'plus/2': binary('+'),
  '//2': divide,
  '**/2': power,
  '^/2': power,
  '-/1': onFloat((x) => -x, unary('-')),
  'abs/1': onFloat(Math.abs, unary('abs')),
  'sign/1': onFloat((x) => Math.sign(x) + 0, unary('sign')),
  'min/2': extreme(-1),
  'max/2': extreme(1),
  'float_integer_part/1': onFloat(Math.trunc, (x) => x),
  'float_fractional_part/1': onFloat(
    (x) => (Math.abs(x) === Infinity ? 0 : x % 1),
    () => 0,
  ),
  'trunc/1': rounding('truncate'),
  'ceil/1': rounding('ceiling'),
  'atan/2': real(Math.atan2),
  'atan2/2': real(Math.atan2),
  'cot/1': real((x) => (x === 0 ? NaN : 1 / Math.tan(x))),
  'acot/1': real((x) => Math.atan(1 / x)),
  'acoth/1': real((x) => Math.atanh(1 / x)),
  'erf/1': real(erf),
  'erfc/1': real(erfc),
  'gamma/1': real(gamma),
  'lgamma/1': real(lgamma),
  'copysign/2': (a, b) => new Float(Math.abs(toDouble(a)) * (hasMinus(toDouble(b)) ? -1 : 1)),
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
