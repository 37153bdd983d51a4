// Where ProbLog's arithmetic and built-ins differ from Prolog's.
import { choice, integer, tableOf, test, type Builtin } from '../builtins/builtin.js';
import { BUILTINS } from '../builtins/table.js';
import { FUNCTIONS, withFunctions } from '../terms/arithmetic.js';
import { typeError } from '../terms/errors.js';
import { Compound, Float, isNumber, NIL, numberOf, unlist, Var } from '../terms/term.js';
import { showNumber } from '../terms/write.js';

const [unary, binary] = [1, 2].map((arity) => (name: string) => FUNCTIONS[arity].get(name)!);

/** ProbLog's arithmetic is Python's. */
export const PYTHON = withFunctions(FUNCTIONS, {
  '//2': (a, b) => unary('float')(binary('/')(a, b), 0),
  '///2': binary('div'),
  'rem/2': binary('mod'),
  'exp/2': binary('**'),
  'atan/2': binary('atan2'),
  '#/2': binary('xor'),
  '></2': binary('xor'),
  'integer/1': unary('truncate'),
  'round/1': (x) =>
    x instanceof Float && Math.abs(x.value % 1) === 0.5
      ? 2 * Math.round(x.value / 2) || 0
      : unary('round')(x, 0),
});

const OWN = tableOf([
  test(
    'atom(Term)',
    'Term is a name, and no "text".',
    (_, it) => typeof it === 'string' && it[0] !== '"',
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
      ? /^-?\d+(\.\d+)?$/.test(name) && m.unify(number, numberOf(name))
      : m.unify(
          name,
          isNumber(number)
            ? showNumber(number)
            : typeError('number', number, 'it needs a name or a number'),
        ),
  ),
]);

const PRINTING = /^(write|writeln|writenl|debugprint|print|nl|format)\/\d+$/;
const CONTROL = /^(,\/2|;\/2|\\\+\/1|not\/1|call\/[1-9]|findall\/3|all\/3|all_or_none\/3)$/;

export function builtinFor(indicator: string): Builtin | undefined {
  return OWN.get(indicator) ?? BUILTINS.get(PRINTING.test(indicator) ? 'true/0' : indicator);
}

/** Those that ProbLog lacks, or that only print, yield to a program's own definition. */
export function isBuiltin(indicator: string): boolean {
  const yields = PRINTING.test(indicator) || /^(msort|simple|plus|succ)\//.test(indicator);
  return CONTROL.test(indicator) || (!yields && builtinFor(indicator) !== undefined);
}
