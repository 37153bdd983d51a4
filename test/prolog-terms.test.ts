// Prolog's arithmetic and its built-ins on terms, each called on a bare machine.
import { describe, expect, it } from 'vitest';
import { tableOf, type IoMachine } from '../src/builtins/builtin.js';
import { NUMBERS } from '../src/builtins/numbers.js';
import { SORTING } from '../src/builtins/sorting.js';
import { STRUCTURE } from '../src/builtins/structure.js';
import { TERMS } from '../src/builtins/terms.js';
import { ANSWER, Machine } from '../src/machine/machine.js';
import { chainOf } from '../src/problog/operators.js';
import { prologDialect } from '../src/syntax/prolog.js';
import { SentenceReader } from '../src/syntax/sentences.js';
import { PrologError } from '../src/terms/errors.js';
import { PROLOG_FUNCTIONS } from '../src/terms/prolog-arithmetic.js';
import { deref, equal, Compound, Var, type Term } from '../src/terms/term.js';
import { showProlog } from '../src/terms/write-prolog.js';

const dialect = prologDialect();
const builtins = tableOf([...TERMS, ...NUMBERS, ...SORTING, ...STRUCTURE]);
const show = (term: Term) =>
  showProlog(term, dialect.operators, { quoted: true, maxDepth: 8, nameOf: () => '_' });

/** The first value of X, or else `yes`, `no` or the error. */
function run(text: string): string {
  const reader = new SentenceReader(dialect, { file: 'a.pl', text }, { end: text.length });
  const { term, variables } = reader.read();
  const m = new Machine(false, PROLOG_FUNCTIONS) as IoMachine;
  m.clock = m.barrier = variables.length;
  m.fuel = 100;
  try {
    for (const { name, args } of chainOf(term, ',') as Compound[]) {
      const { test, code } = builtins.get(`${name}/${args.length}`)!;
      m.status = 'running';
      code?.(m, ANSWER, ...args.map(deref));
      if (test ? !test(m, ...args.map(deref)) : m.status === 'running') return 'no';
    }
  } catch (error) {
    if (error instanceof PrologError) return show(error.formal);
    throw error;
  }
  const x = variables.find(({ name }) => name === 'X');
  return x ? show(x) : 'yes';
}

describe('arithmetic', () => {
  it.each([
    ['2 ** -1', '0.5'],
    ['2 ^ 70', '1180591620717411303424'],
    ['6 / 3 + 7 / 2', '5.5'],
    ['10 ^ 400 / (4 * 10 ^ 399)', '2.5'],
    ['-7 mod 2 - -7 // 2', '4'],
    ['- 0.0', '-0.0'],
    ['max(1, 1.0)', '1.0'],
    ['min(inf, 3)', '3'],
    ['-inf', '-1.0Inf'],
    ['float_fractional_part(2.5)', '0.5'],
    ['copysign(2.0, -0.0)', '-2.0'],
    ['nexttoward(1, 2) - 1 - epsilon', '0.0'],
    ['msb(1000) + lsb(8) + popcount(255) + lcm(4, 6)', '32'],
    ['gamma(5)', '24.0'],
    ['max_integer + 1', '9223372036854775808'],
    ['[a] + "a"', '194'],
    ['foo + 1', 'type_error(evaluable,foo/0)'],
    ['[_] + 1', 'instantiation_error'],
    ['1 mod 0.0', 'type_error(integer,0.0)'],
    ['1 / 0', 'evaluation_error(zero_divisor)'],
    ['sqrt(-1)', 'evaluation_error(undefined)'],
    ['msb(0)', 'domain_error(not_less_than_one,0)'],
  ])('%s is %s', (expression, value) => expect(run(`X is ${expression}`)).toBe(value));

  it.each([
    ['erf(0.5)', 0.5204998778130465],
    ['erfc(2)', 0.004677734981047266],
    ['gamma(0.5)', Math.sqrt(Math.PI)],
    ['lgamma(200)', 857.9336698258574],
  ])('%s is near %f', (expression, value) =>
    expect(Number(run(`X is ${expression}`)) / value).toBeCloseTo(1, 13),
  );
});

describe('built-ins', () => {
  it.each([
    ['nan =:= nan', 'no'],
    ['nan =\\= nan', 'yes'],
    ['functor(X, f, 2)', 'f(_,_)'],
    ['functor(_, f, -1)', 'domain_error(not_less_than_zero,-1)'],
    ['functor(_, 1.5, 1)', 'type_error(atom,1.5)'],
    ['functor(_, f(a), 1)', 'type_error(atomic,f(a))'],
    ['arg(2, f(a, b), X)', 'b'],
    ['arg(0, f(a), _)', 'no'],
    ['arg(1, a, _)', 'type_error(compound,a)'],
    ['_ =.. []', 'domain_error(non_empty_list,[])'],
    ['f(a) =.. 4', 'type_error(list,4)'],
    ['compare(a, 1, 2)', 'domain_error(order,a)'],
    ['X = [a|_], length(X, 2)', '[a,_]'],
    ['length(L, L)', 'no'],
    ['length([a], a)', 'type_error(integer,a)'],
    ['succ(1, a)', 'type_error(integer,a)'],
    ['divmod(-7, 2, Q, R), X = Q/R', '-4/1'],
    ['sort([b, 1, "s", 1.0, f(a), b, 1.5NaN], X)', '[1.5NaN,1.0,1,"s",b,f(a)]'],
    ['sort(1, @>=, [f(1, a), f(2, b), f(1, c)], X)', '[f(2,b),f(1,a),f(1,c)]'],
    ['sort(1, @<, [f(1, b), f(1, a)], X)', '[f(1,b)]'],
    ['sort(2, @<, [f(a)], _)', 'existence_error(argument,2,f(a))'],
    ['keysort([b-1, a-2, b-0], X)', '[a-2,b-1,b-0]'],
    ['keysort([a], _)', 'type_error(pair,a)'],
    ['copy_term(f(A, A), f(1, X)), var(A)', '1'],
    ['term_variables(f(A, g(B, A)), L), L == [A, B]', 'yes'],
    ['X = f(A, _, A), numbervars(X, 3, 5)', "f('$VAR'(3),'$VAR'(4),'$VAR'(3))"],
    ['f(A, B) =@= f(B, A), f(A, A) \\=@= f(A, B)', 'yes'],
    ['?=(a, b), ?=(A, A)', 'yes'],
    ['?=(_, a)', 'no'],
    ['unify_with_occurs_check(f(A, B), f(B, g(A)))', 'no'],
    ['unify_with_occurs_check(f(A, X), f(1, g(A)))', 'g(1)'],
    ['subsumes_term(f(X, _), f(a, _))', '_'],
    ['subsumes_term(f(A, A), f(_, _))', 'no'],
    ['subsumes_term(A, f(A))', 'no'],
    ['compound_name_arity(X, f, 0)', 'f()'],
    ['compound_name_arguments(a, _, _)', 'type_error(compound,a)'],
    ['term_hash(f(a), H), term_hash(f(a), H), term_hash(f(b), G), G \\== H', 'yes'],
    ['term_hash(f(_), X)', '_'],
  ])('%s gives %s', (goal, result) => expect(run(goal)).toBe(result));
});

describe('cyclic terms', () => {
  it.each([
    ['L = [a, b|L], is_list([c|L])', /^no/],
    ['L = [a|L], length(L, _)', /^type_error\(list/],
    ['L = [a|L], sort(L, _)', /^type_error\(list/],
    ['A = f(g(a), A), ground(A)', /^resource_error/],
    ['A = f(A, A), B = f(f(B, B), B), A == B', /^yes/],
    ['A = f(A, a), B = f(B, b), A @< B', /^yes/],
    ['A = 1 + 2 * A, _ is A', /^type_error\(expression/],
    ['A = f(A, _, A), copy_term(A, B), cyclic_term(B), A =@= B', /^yes/],
    ['A = [_|A], term_variables(A, [_])', /^yes/],
    ['A = f(a), acyclic_term(g(A, A))', /^yes/],
  ])('%s ends', (goal, result) => expect(run(goal)).toMatch(result));

  it('are found equal', () => {
    const [a, b] = [new Var('A', 0), new Var('B', 0)];
    for (const it of [a, b]) it.value = new Compound('f', [it]);
    expect(equal(a, b)).toBe(true);
  });
});
