// ProbLog's arithmetic, which is Python's, with each float in a term rounded to 15 decimals.
import { FUNCTIONS, toDouble, withFunctions, type Operation } from '../terms/arithmetic.js';
import { evaluationError } from '../terms/errors.js';
import { PROLOG_FUNCTIONS } from '../terms/prolog-arithmetic.js';
import { Float, type Numeric } from '../terms/term.js';

const [unary, binary] = [1, 2].map((arity) => (name: string) => PROLOG_FUNCTIONS[arity].get(name)!);

/** What a number becomes when it is put in a term. Inside an expression nothing is rounded. */
export function rounded(x: Numeric): Numeric {
  if (!(x instanceof Float) || !Number.isFinite(x.value) || Number.isInteger(x.value)) return x;
  // Python takes a tie to the even digit, and toFixed away from zero. A tie ends in 25 or 75.
  const tie = Math.abs((x.value * 2 ** 16) % 2) === 1 && x.value.toFixed(16);
  return new Float(Number(tie && tie.endsWith('25') ? tie.slice(0, -1) : x.value.toFixed(15)));
}

/** A float that was written with over 15 decimals. As a probability, it keeps them all. */
export class Numeral extends Float {
  constructor(
    value: number,
    readonly written: number,
  ) {
    super(value);
  }
}

export function roundedNumeral(x: Numeric): Numeric {
  const value = toDouble(rounded(x));
  return x instanceof Float && value !== x.value ? new Numeral(value, x.value) : x;
}

/** Prolog's operation on integers. On floats, Python's overflows to `inf` without an error. */
function onFloats(name: string, operate: (a: number, b: number) => number): Operation {
  const onIntegers = binary(name);
  const operation: Operation = (a, b) =>
    a instanceof Float || b instanceof Float
      ? new Float(operate(toDouble(a), toDouble(b)))
      : onIntegers(a, b);
  return Object.assign(operation, { small: onIntegers.small });
}

const divisor = (b: number): number =>
  b === 0 ? evaluationError('zero_divisor', 'division by zero') : b;

/** The remainder has the sign of the divisor. */
function modulo(a: number, b: number): number {
  const rest = a % divisor(b);
  if (rest === 0) return b < 0 ? -0 : 0;
  return rest < 0 !== b < 0 ? rest + b : rest;
}

/** It goes by the remainder, since `a / b` may round up to a whole number, as `1 / 0.1` does. */
function floorQuotient(a: number, b: number): number {
  const rest = a % divisor(b);
  const near = (a - rest) / b - (rest !== 0 && rest < 0 !== b < 0 ? 1 : 0);
  return near - Math.floor(near) > 0.5 ? Math.ceil(near) : Math.floor(near);
}

const toFloat = (x: Numeric): Numeric => unary('float')(x, 0);
const floatPower: Operation = (a, b) => binary('**')(toFloat(a), toFloat(b));
const power: Operation = (a, b) => (toDouble(b) < 0 ? floatPower : binary('**'))(a, b);
const divide = onFloats('/', (a, b) => a / b);

/** The functions in which Python agrees with Prolog, and `.plo` lacks them or lacks infinity. */
const AS_IN_PROLOG = [
  'inf nan epsilon',
  `- abs float truncate floor ceiling float_fractional_part exp log log2 log10 sqrt sin cos tan
   asin acos atan sinh cosh tanh asinh acosh atanh gamma lgamma erf erfc`,
  'atan atan2',
].flatMap((names, arity) =>
  names.split(/\s+/).map((name) => [`${name}/${arity}`, PROLOG_FUNCTIONS[arity].get(name)!]),
);

export const PYTHON = withFunctions(FUNCTIONS, {
  ...(Object.fromEntries(AS_IN_PROLOG) as Record<string, Operation>),
  '+/2': onFloats('+', (a, b) => a + b),
  '-/2': onFloats('-', (a, b) => a - b),
  '*/2': onFloats('*', (a, b) => a * b),
  '//2': (a, b) => (divisor(toDouble(b)), toFloat(divide(a, b))),
  '///2': onFloats('div', floorQuotient),
  'div/2': onFloats('div', (a, b) => floorQuotient(a - modulo(a, b), b)),
  'mod/2': onFloats('mod', modulo),
  'rem/2': onFloats('mod', modulo),
  '**/2': power,
  '^/2': power,
  'exp/2': floatPower,
  '#/2': binary('xor'),
  '></2': binary('xor'),
  'sign/1': (x) => Math.sign(toDouble(x)) || 0,
  'integer/1': unary('truncate'),
  'float_integer_part/1': unary('truncate'),
  'round/1': (x) =>
    x instanceof Float && Math.abs(x.value % 1) === 0.5
      ? 2 * Math.round(x.value / 2) || 0
      : unary('round')(x, 0),
});
