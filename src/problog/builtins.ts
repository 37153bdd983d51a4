// Where ProbLog's built-ins differ from Prolog's.
import {
  choice,
  integer,
  newVariables,
  size,
  tableOf,
  test,
  type Builtin,
} from '../builtins/builtin.js';
import { NUMBERS, valueOf } from '../builtins/numbers.js';
import { BUILTINS } from '../builtins/table.js';
import { TERMS } from '../builtins/terms.js';
import { compareNumbers, toDouble, type Operation } from '../terms/arithmetic.js';
import { domainError, PrologError, typeError } from '../terms/errors.js';
import { ORDERS } from '../terms/guard.js';
import { compareTerms } from '../terms/order.js';
import {
  Compound,
  deref,
  listOf,
  skipList,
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
import { printerFor } from './printing.js';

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

/** These hold in the parts of a program that run as Prolog too. */
export const EVERYWHERE: readonly Builtin[] = [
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
  test('atom(Term)', 'Term is a name, and no "text".', (_, it) => isAtom(it)),
  test('string(Term)', 'Term is a "text".', (_, it) => typeof it === 'string' && !isAtom(it)),
];

const wholeList = (list: Term): Term[] => {
  const { items, tail } = unlist(list);
  return tail === NIL
    ? items
    : typeError('list', list, `${showGoalTerm(list, 40)} is not a whole list`);
};

function compoundOf(name: Term, args: Term[]): Term {
  if (args.length === 0) return name;
  return typeof name === 'string'
    ? new Compound(name, args)
    : typeError('atom', name, `${showGoalTerm(name, 40)} is not a name`);
}

const count = (term: Term): number => (integer(term) < 0 ? 0 : size(term));

/** Where Prolog has an error for an argument that cannot fit, these fail. */
const LENIENT: readonly Builtin[] = [
  test('compare(Order, A, B)', 'Order is <, = or >.', (m, order, a, b) =>
    m.unify(order, '<=>'[compareTerms(a, b) + 1]),
  ),
  test('length(List, N)', 'List has N items. One of them must be known.', (m, list, n) => {
    const { length, tail } = skipList(list);
    if (!(tail instanceof Var)) return m.unify(n, tail === NIL ? length : wholeList(list).length);
    return integer(n) >= length && m.unify(tail, listOf(newVariables(size(n) - length, m.clock)));
  }),
  test('Term =.. List', 'List is the name of Term, and its arguments.', (m, term, list) => {
    if (!(term instanceof Var))
      return m.unify(list, listOf(term instanceof Compound ? [term.name, ...term.args] : [term]));
    const [name = domainError('non_empty_list', NIL, 'the list is empty'), ...args] =
      wholeList(list);
    return m.unify(term, compoundOf(deref(name), args));
  }),
  test('functor(Term, Name, Arity)', 'Term has this name and arity.', (m, term, name, arity) =>
    term instanceof Var
      ? m.unify(term, compoundOf(name, newVariables(count(arity), m.clock)))
      : m.unify(name, term instanceof Compound ? term.name : term) &&
        m.unify(arity, term instanceof Compound ? term.arity : 0),
  ),
  choice('arg(N, Term, Arg)', 'Arg is argument N of Term.', (m, k, n, term, arg) => {
    if (term instanceof Compound && (n instanceof Var || (typeof n === 'number' && n > 0)))
      BUILTINS.get('arg/3')!.code!(m, k, n, term, arg);
  }),
];

const OWN = tableOf([
  ...TERMS,
  ...NUMBERS,
  ...EVERYWHERE.filter(({ form }) => form !== 'string(Term)'),
  ...LENIENT,
  ...ERRORS,
  BUILTINS.get('subsumes_term/2')!,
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

const CONTROL = /^(,\/2|;\/2|\\\+\/1|not\/1|call\/[1-9]|findall\/3|all\/3|all_or_none\/3)$/;

export function builtinFor(indicator: string): Builtin | undefined {
  return OWN.get(indicator) ?? printerFor(indicator);
}

/**
 * The built-ins that a program may not define, by arity. Add none: existing programs may define any
 * other name.
 */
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
