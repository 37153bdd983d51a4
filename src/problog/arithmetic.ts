// ProbLog's arithmetic, which is Python's, with each float in a term rounded to 15 decimals.
import {
  compareNumbers,
  float,
  FUNCTIONS,
  toDouble,
  withFunctions,
  type Operation,
} from '../terms/arithmetic.js';
import { evaluationError } from '../terms/errors.js';
import { PROLOG_FUNCTIONS } from '../terms/prolog-arithmetic.js';
import { erf, erfc, gamma, lgamma } from '../terms/special-functions.js';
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

/** As in Python's math module, a result may be `inf` or `nan` only if an argument was so. */
const real =
  (operate: (a: number, b: number) => number): Operation =>
  (a, b = 0) => {
    const args = [a, b].map((it) => (it instanceof Float ? it : float(Number(it))).value);
    const value = operate(args[0], args[1]);
    const isPassedOn = Number.isNaN(value) ? args.some(Number.isNaN) : !args.every(Number.isFinite);
    return isPassedOn ? new Float(value) : float(value);
  };

const toFloat = real((x) => x);
const floatPower = real((a, b) => (a === 1 ? 1 : (b < 0 ? divisor(a) : a) ** b));
const power: Operation = (a, b) =>
  a instanceof Float || b instanceof Float || b < 0 ? floatPower(a, b) : binary('**')(a, b);
const divide = onFloats('/', (a, b) => a / b);

/** No integer stands for `inf` or `nan`. */
const rounding =
  (name: string): Operation =>
  (x) =>
    unary(name)(x instanceof Float ? float(x.value) : x, 0);

const MATH = 'exp log log10 sqrt sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh';

const each = (
  names: string,
  arity: number,
  make: (name: string) => Operation,
): Record<string, Operation> =>
  Object.fromEntries(names.split(' ').map((name) => [`${name}/${arity}`, make(name)]));

export const PYTHON = withFunctions(FUNCTIONS, {
  ...each('inf nan epsilon', 0, (name) => PROLOG_FUNCTIONS[0].get(name)!),
  ...each('- abs float_fractional_part', 1, unary),
  ...each('truncate floor ceiling', 1, rounding),
  ...each(MATH, 1, (name) => real((x) => Math[name as 'sin'](x))),
  ...each('atan atan2', 2, () => real((y, x) => Math.atan2(y, x))),
  'erf/1': real(erf),
  'erfc/1': real(erfc),
  'gamma/1': real(gamma),
  'lgamma/1': real(lgamma),
  'float/1': toFloat,
  'min/2': (a, b) => (compareNumbers(b, a) < 0 ? b : a),
  'max/2': (a, b) => (compareNumbers(b, a) > 0 ? b : a),
  '+/2': onFloats('+', (a, b) => a + b),
  '-/2': onFloats('-', (a, b) => a - b),
  '*/2': onFloats('*', (a, b) => a * b),
  '//2': (a, b) => (divisor(toDouble(b)), toFloat(divide(a, b), 0)),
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
  'integer/1': rounding('truncate'),
  'float_integer_part/1': rounding('truncate'),
  'round/1': (x) =>
    x instanceof Float && Math.abs(x.value % 1) === 0.5
      ? 2 * Math.round(x.value / 2) || 0
      : rounding('round')(x, 0),
});
