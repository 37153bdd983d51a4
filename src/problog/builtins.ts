// Where ProbLog's built-ins differ from Prolog's.
import { choice, integer, tableOf, test, type Builtin } from '../builtins/builtin.js';
import { valueOf } from '../builtins/numbers.js';
import { STRUCTURE } from '../builtins/structure.js';
import { BUILTINS } from '../builtins/table.js';
import { compareNumbers, toDouble, type Operation } from '../terms/arithmetic.js';
import { PrologError, typeError } from '../terms/errors.js';
import { ORDERS } from '../terms/guard.js';
import {
  Compound,
  isNumber,
  NIL,
  numberOf,
  substitute,
  unlist,
  Var,
  variablesOf,
  type Term,
} from '../terms/term.js';
import { showNumber } from '../terms/write.js';
import { PYTHON, rounded } from './arithmetic.js';
import { showGoalTerm } from './operators.js';

const binary = (name: string): Operation => PYTHON[2].get(name)!;

/** A "text" is a name that keeps its quotes. */
const isAtom = (term: Term): boolean => typeof term === 'string' && term[0] !== '"';

/** `error/1` to `error/9`. */
const ERRORS = Array.from({ length: 9 }, (_, more) =>
  test(`error(Part${', Part'.repeat(more)})`, 'Stops with this message.', (_, ...parts) => {
    const words = parts.map((it) =>
      typeof it === 'string' ? it.replace(/^"(.*)"$/s, '$1') : showGoalTerm(it, 200),
    );
    throw new PrologError(words.join(''), 'user_error');
  }),
);

const OWN = tableOf([
  test('X is Expression', 'X is the value, rounded to 15 decimals.', (m, x, expression) =>
    m.unify(x, rounded(valueOf(expression, PYTHON))),
  ),
  ...[...ORDERS].map(([name, holds]) =>
    test(`A ${name} B`, 'Compares two values. nan differs from every value.', (_, left, right) => {
      const [a, b] = [valueOf(left, PYTHON), valueOf(right, PYTHON)];
      const unordered = Number.isNaN(toDouble(a)) || Number.isNaN(toDouble(b));
      return holds(unordered ? NaN : compareNumbers(a, b));
    }),
  ),
  ...ERRORS,
  tableOf(STRUCTURE).get('subsumes_term/2')!,
  test('atom(Term)', 'Term is a name, and no "text".', (_, it) => isAtom(it)),
  test('atomic(Term)', 'Term is a name or a number.', (_, it) => isAtom(it) || isNumber(it)),
  test(
    'callable(Term)',
    'Term is a name or a compound.',
    (_, it) => isAtom(it) || it instanceof Compound,
  ),
  test(
    'primitive(Term)',
    'Term is neither a variable nor a compound.',
    (_, it) => !(it instanceof Var || it instanceof Compound),
  ),
  test('rational(Term)', 'Fails: ProbLog has no rationals.', () => false),
  test('dbreference(Term)', 'Fails: ProbLog has no references.', () => false),
  test('cmd_args(List)', 'List is [], since a program is given no arguments.', (m, list) =>
    m.unify(list, NIL),
  ),
  test(
    'numbervars(Term, Start, Copy)',
    "Copy is Term with '$Var'(N) for each variable, counting from Start.",
    (m, term, start, copy) => {
      const first = integer(start);
      const numbers = new Map(variablesOf(term).map((it, at) => [it, binary('+')(first, at)]));
      return m.unify(
        copy,
        substitute(term, (it) => new Compound('$Var', [numbers.get(it)!])),
      );
    },
  ),
  test('simple(Term)', 'Term is no compound.', (_, it) => !(it instanceof Compound)),
  test('is_list(Term)', 'Term is a list, though its end may be open.', (_, it) => {
    const { tail } = unlist(it);
    return !(it instanceof Var) && (tail === NIL || tail instanceof Var);
  }),
  test('succ(N, Next)', 'Next is N + 1.', (m, n, next) =>
    n instanceof Var
      ? integer(next) > 0 && m.unify(n, binary('-')(integer(next), 1))
      : m.unify(next, binary('+')(integer(n), 1)),
  ),
  choice(
    'arg(N, Term, Arg)',
    'Arg is argument N of Term, if that is a compound.',
    (m, k, n, term, arg) => {
      if (term instanceof Compound) BUILTINS.get('arg/3')!.code!(m, k, n, term, arg);
    },
  ),
  test('atom_number(Name, Number)', 'Name spells Number.', (m, name, number) =>
    typeof name === 'string'
      ? /^[-+]?\d*\.?\d+(e[-+]?\d+)?$/i.test(name) &&
        m.unify(number, rounded(numberOf(name.replace(/^\+/, ''))))
      : m.unify(
          name,
          isNumber(number)
            ? showNumber(number)
            : typeError('number', number, 'it needs a name or a number'),
        ),
  ),
]);

const PRINTING =
  /^((write|writeln|writenl|debugprint|print|nl|format)\/\d+|(trace|notrace|dbg_printdb)\/0)$/;
const CONTROL = /^(,\/2|;\/2|\\\+\/1|not\/1|call\/[1-9]|findall\/3|all\/3|all_or_none\/3)$/;

export function builtinFor(indicator: string): Builtin | undefined {
  return OWN.get(indicator) ?? BUILTINS.get(PRINTING.test(indicator) ? 'true/0' : indicator);
}

/** By arity. The list is closed, since programs may already define any other name. */
const PROTECTED = new Set(
  [
    'true fail false',
    'var nonvar atom atomic number integer float compound callable ground is_list',
    '= \\= == \\== @< @> @=< @>= is < > =< >= =:= =\\= =.. length sort atom_number',
    'compare between functor arg',
  ].flatMap((names, arity) => names.split(' ').map((name) => `${name}/${arity}`)),
);

/** Whether a program is barred from defining it. Every other built-in yields to a program's own. */
export function isBuiltin(indicator: string): boolean {
  return CONTROL.test(indicator) || PROTECTED.has(indicator);
}
