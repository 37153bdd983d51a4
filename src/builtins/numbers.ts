// The built-ins of arithmetic.
import type { Machine } from '../machine/machine.js';
import { compareNumbers, evaluate, type Functions } from '../terms/arithmetic.js';
import { instantiationError } from '../terms/errors.js';
import { ORDERS, rangeOf } from '../terms/guard.js';
import { Compound, isNumber, Var, type Numeric, type Term } from '../terms/term.js';
import { choice, integer, natural, test, type Builtin } from './builtin.js';

export function valueOf(expression: Term, functions: Functions): Numeric {
  const value = evaluate(expression, functions);
  return value instanceof Var ? instantiationError(value) : value;
}

const solves = (m: Machine, unknown: Term, name: string, ...args: Term[]): boolean =>
  m.unify(unknown, valueOf(new Compound(name, args), m.functions));

const MEANINGS = ['less than', 'greater than', 'at most', 'at least', 'equal to', 'not equal to'];

export const NUMBERS: readonly Builtin[] = [
  test('X is Expression', 'X is the value of the expression.', (m, x, expression) =>
    m.unify(x, valueOf(expression, m.functions)),
  ),
  ...[...ORDERS].map(([name, holds], at) =>
    test(`A ${name} B`, `The value of A is ${MEANINGS[at]} that of B.`, ({ functions }, a, b) =>
      holds(compareNumbers(valueOf(a, functions), valueOf(b, functions))),
    ),
  ),
  choice(
    'between(Low, High, X)',
    'X is each integer in turn. High may be inf.',
    (m, k, low, high, x) => {
      const [from, to] = [
        integer(low),
        high === 'inf' || high === 'infinite' ? Infinity : integer(high),
      ];
      if (!(x instanceof Var)) return void (from <= integer(x) && integer(x) <= to && m.proceed(k));
      const { count, valueAt } = rangeOf(new Compound('between', [low, high]));
      m.each(k, count, (at) => (m.bind(x, valueAt(at)), true));
    },
  ),
  test('succ(N, Next)', 'Next is N + 1, and neither is negative.', (m, n, next) => {
    if (n instanceof Var) return natural(next) !== 0 && solves(m, n, '-', next, 1);
    const value = natural(n);
    if (!(next instanceof Var)) natural(next);
    return solves(m, next, '+', value, 1);
  }),
  test('plus(A, B, Sum)', 'Sum is A + B. Any one of them may be unknown.', (m, a, b, sum) => {
    for (const term of [a, b, sum]) if (!(term instanceof Var) && !isNumber(term)) integer(term);
    if (a instanceof Var) return solves(m, a, '-', sum, b);
    return b instanceof Var ? solves(m, b, '-', sum, a) : solves(m, sum, '+', a, b);
  }),
  test(
    'divmod(A, B, Quotient, Remainder)',
    'Quotient is A div B, and Remainder is A mod B.',
    (m, a, b, quotient, remainder) =>
      solves(m, quotient, 'div', integer(a), integer(b)) && solves(m, remainder, 'mod', a, b),
  ),
];
