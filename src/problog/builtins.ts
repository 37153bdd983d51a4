// ProbLog's built-in predicates. Each gives the ways in which it holds, and binds nothing itself.
import { Trail } from '../terms/trail.js';
import { compareNumbers, evaluate, NoValue } from '../terms/arithmetic.js';
import { ORDERS } from '../terms/guard.js';
import { AS_WRITTEN } from '../logic/method.js';
import { showNumber } from '../terms/write.js';
import {
  Compound,
  CONS,
  Float,
  isCompound,
  listOf,
  NIL,
  numberOf,
  unlist,
  Var,
  type Numeric,
  type Term,
} from '../terms/term.js';
import { LIMITS } from '../syntax/limits.js';
import { indicatorOf, showGoalTerm } from './operators.js';

/** A pair of terms to unify. */
export type Solution = readonly [Term, Term];
type Builtin = (args: readonly Term[]) => boolean | Iterable<Solution>;

/** The call cannot be answered. The message completes "cannot run …: ". */
function fail(why: string): never {
  throw new NoValue(why);
}

function roundedToEven(expression: Term): Term {
  const x = evaluate(expression);
  const isHalf = x instanceof Float && Math.abs(x.value % 1) === 0.5;
  return isHalf ? 2 * Math.round(x.value / 2) || 0 : new Compound('round', [x]);
}

/** Where ProbLog's arithmetic, which is Python's, differs from Prolog's. */
function asPython(term: Term): Term {
  if (!(term instanceof Compound) || term.name === CONS) return term;
  const args = term.args.map(asPython);
  if (term.name === '/') return new Compound('float', [new Compound('/', args)]);
  if (isCompound(term, 'round', 1)) return roundedToEven(args[0]);
  const renamed: Record<string, string> = {
    '///2': 'div',
    'rem/2': 'mod',
    'integer/1': 'truncate',
    'exp/2': '**',
    'atan/2': 'atan2',
    '#/2': 'xor',
    '></2': 'xor',
  };
  return new Compound(renamed[indicatorOf(term)] ?? term.name, args);
}

export function valueOfExpression(term: Term): Numeric {
  let value;
  try {
    value = evaluate(asPython(term));
  } catch (error) {
    if (error instanceof RangeError) fail('the expression is nested too deeply');
    throw error;
  }
  return value instanceof Var ? fail(`${AS_WRITTEN.nameOf!(value)} has no value`) : value;
}

const isInteger = (term: Term): term is number | bigint =>
  typeof term === 'number' || typeof term === 'bigint';
const isNumber = (term: Term): term is Numeric => isInteger(term) || term instanceof Float;
const isAtomic = (term: Term): boolean => !(term instanceof Var || term instanceof Compound);

function integer(term: Term): number {
  return typeof term === 'number'
    ? term
    : fail(
        term instanceof Var
          ? `${term.name} has no value`
          : `${showGoalTerm(term, 40)} is not a small integer`,
      );
}

function itemsIn(list: Term): Term[] {
  const { items, tail } = unlist(list);
  return tail === NIL ? items : fail(`${showGoalTerm(list, 40)} is not a whole list`);
}

const rankOf = (term: Term): number =>
  term instanceof Var ? 0 : isNumber(term) ? 1 : typeof term === 'string' ? 2 : 3;
const sign = (a: string | number, b: string | number): number => (a < b ? -1 : a > b ? 1 : 0);
const ages = new WeakMap<Var, number>();
let born = 0;
const ageOf = (variable: Var): number => ages.get(variable) ?? (ages.set(variable, ++born), born);

/** The standard order: variables, numbers, names, and compounds by arity, name and arguments. */
function compareTerms(first: Term, second: Term): number {
  for (const pending = [second, first]; pending.length > 0;) {
    const [a, b] = [pending.pop()!, pending.pop()!];
    if (a === b) continue;
    let order = sign(rankOf(a), rankOf(b));
    if (order !== 0) return order;
    if (a instanceof Compound) {
      const { name, args } = b as Compound;
      order = sign(a.args.length, args.length) || sign(a.name, name);
      for (let at = args.length - 1; at >= 0; at--) pending.push(args[at], a.args[at]);
    } else if (isNumber(a))
      order = compareNumbers(a, b as Numeric) || sign(+isInteger(a), +isInteger(b));
    else order = a instanceof Var ? sign(ageOf(a), ageOf(b as Var)) : sign(a, b as string);
    if (order !== 0) return order;
  }
  return 0;
}

const fresh = (count: number): Var[] => {
  if (count > LIMITS.copies) fail('that is too many');
  return Array.from({ length: Math.max(0, count) }, () => new Var('_', 1));
};

const one = (a: Term, b: Term): Solution[] => [[a, b]];
const compoundOf = (name: Term, args: Term[]): Term =>
  args.length === 0
    ? name
    : typeof name === 'string'
      ? new Compound(name, args)
      : fail(`${showGoalTerm(name, 40)} is not a name`);

function unifiable(a: Term, b: Term): boolean {
  const trail = new Trail();
  const start = trail.top;
  const result = trail.unify(a, b);
  trail.goTo(start);
  return result;
}

const TESTS: Readonly<Record<string, (term: Term) => boolean>> = {
  var: (it) => it instanceof Var,
  nonvar: (it) => !(it instanceof Var),
  atom: (it) => typeof it === 'string' && it[0] !== '"',
  atomic: isAtomic,
  simple: (it) => !(it instanceof Compound),
  compound: (it) => it instanceof Compound,
  callable: (it) => it instanceof Compound || typeof it === 'string',
  number: isNumber,
  integer: isInteger,
  float: (it) => it instanceof Float,
  ground: (it) => (it instanceof Compound ? it.ground : !(it instanceof Var)),
  // As in ProbLog, a list whose end is still open counts.
  is_list: (it) =>
    !(it instanceof Var) && (unlist(it).tail === NIL || unlist(it).tail instanceof Var),
};

const BUILTINS = new Map<string, Builtin>([
  ['true/0', () => true],
  ['fail/0', () => false],
  ['false/0', () => false],
  ['=/2', ([a, b]) => one(a, b)],
  ['\\=/2', ([a, b]) => !unifiable(a, b)],
  ['==/2', ([a, b]) => compareTerms(a, b) === 0],
  ['\\==/2', ([a, b]) => compareTerms(a, b) !== 0],
  ['is/2', ([a, b]) => one(a, valueOfExpression(b))],
  ['compare/3', ([order, a, b]) => one(order, '<=>'[compareTerms(a, b) + 1])],
  ...[...ORDERS].map(([name, holds]): [string, Builtin] => [
    `${name}/2`,
    ([a, b]) => holds(compareNumbers(valueOfExpression(a), valueOfExpression(b))),
  ]),
  ...['<', '>', '=<', '>='].map((name): [string, Builtin] => [
    `@${name}/2`,
    ([a, b]) => ORDERS.get(name)!(compareTerms(a, b)),
  ]),
  ...Object.entries(TESTS).map(([name, test]): [string, Builtin] => [
    `${name}/1`,
    ([term]) => test(term),
  ]),
  [
    'between/3',
    function* ([low, high, value]) {
      const [from, to] = [integer(low), high === 'inf' ? Infinity : integer(high)];
      if (value instanceof Var) for (let at = from; at <= to; at++) yield [value, at];
      else if (from <= integer(value) && integer(value) <= to) yield [value, value];
    },
  ],
  [
    'succ/2',
    ([a, b]) =>
      a instanceof Var ? integer(b) > 0 && one(a, integer(b) - 1) : one(b, integer(a) + 1),
  ],
  [
    'plus/3',
    ([a, b, c]) =>
      c instanceof Var
        ? one(c, integer(a) + integer(b))
        : b instanceof Var
          ? one(b, integer(c) - integer(a))
          : one(a, integer(c) - integer(b)),
  ],
  [
    'length/2',
    ([list, length]) => {
      const { items, tail } = unlist(list);
      if (!(tail instanceof Var)) return one(length, itemsIn(list).length);
      return (
        integer(length) >= items.length && one(tail, listOf(fresh(integer(length) - items.length)))
      );
    },
  ],
  [
    'sort/2',
    ([list, sorted]) =>
      one(
        sorted,
        listOf(
          itemsIn(list)
            .sort(compareTerms)
            .filter((it, at, all) => at === 0 || compareTerms(all[at - 1], it) !== 0),
        ),
      ),
  ],
  ['msort/2', ([list, sorted]) => one(sorted, listOf(itemsIn(list).sort(compareTerms)))],
  [
    '=../2',
    ([term, parts]) => {
      if (!(term instanceof Var))
        return one(parts, listOf(term instanceof Compound ? [term.name, ...term.args] : [term]));
      const [name = fail('the list is empty'), ...args] = itemsIn(parts);
      return one(term, compoundOf(name, args));
    },
  ],
  [
    'functor/3',
    ([term, name, arity]) =>
      term instanceof Var
        ? one(term, compoundOf(name, fresh(integer(arity))))
        : one(
            listOf([name, arity]),
            listOf(term instanceof Compound ? [term.name, term.args.length] : [term, 0]),
          ),
  ],
  [
    'arg/3',
    ([place, term, value]) =>
      (term instanceof Compound ? term.args : []).map((arg, at): Solution => [
        listOf([place, value]),
        listOf([at + 1, arg]),
      ]),
  ],
  [
    'atom_number/2',
    ([name, number]) => {
      if (typeof name !== 'string')
        return isNumber(number)
          ? one(name, showNumber(number))
          : fail('it needs a name or a number');
      return /^-?\d+(\.\d+)?$/.test(name) && one(number, numberOf(name));
    },
  ],
]);

const PRINTING = /^(write|writeln|writenl|debugprint|print|nl|format)\/\d+$/;
const CONTROL = /^(,\/2|;\/2|\\\+\/1|not\/1|call\/[1-9]|findall\/3|all\/3|all_or_none\/3)$/;

export function builtinFor(indicator: string): Builtin | undefined {
  return BUILTINS.get(indicator) ?? (PRINTING.test(indicator) ? () => true : undefined);
}

/** Those that ProbLog lacks, or that only print, yield to a program's own definition. */
export function isBuiltin(indicator: string): boolean {
  return (
    (BUILTINS.has(indicator) && !/^(msort|simple|plus|succ)\//.test(indicator)) ||
    CONTROL.test(indicator)
  );
}
