// Reading and writing terms in Prolog's syntax. The expected texts are SWI-Prolog's.
import { describe, expect, it } from 'vitest';
import { showGoalTerm } from '../src/problog/operators.js';
import { PROBLOG } from '../src/problog/syntax.js';
import { prologDialect } from '../src/syntax/prolog.js';
import { SentenceReader } from '../src/syntax/sentences.js';
import type { Dialect } from '../src/syntax/dialect.js';
import { compareTerms } from '../src/terms/order.js';
import { portrayClause } from '../src/terms/portray.js';
import { Compound, Float, listOf, Str, Var, type Term } from '../src/terms/term.js';
import { showProlog, type WriteOptions } from '../src/terms/write-prolog.js';

const prolog = prologDialect();
prolog.operators.define(200, 'xf', 'pf');

const read = (text: string, dialect: Dialect = prolog) =>
  new SentenceReader(dialect, { file: 'a.pl', text }, { end: text.length }).read().term;
const show = (term: Term, options: WriteOptions = {}) =>
  showProlog(term, prolog.operators, { quoted: true, nameOf: (it) => it.name, ...options });

describe('reading and writing', () => {
  it.each([
    ['- 1', '- 1', '-(1)'],
    ['-1', '-1', '-1'],
    ['-(-(1))', '- - 1', '-(-(1))'],
    ['1 - -2', '1- -2', '-(1,-2)'],
    ['(-a)^b', '(-a)^b', '^(-(a),b)'],
    ['-(a^b)', '-a^b', '-(^(a,b))'],
    ['[-]', '[-]', '[-]'],
    ['f(+, :-)', 'f(+,:-)', 'f(+,:-)'],
    [';(a, +(a, b))', 'a;a+b', ';(a,+(a,b))'],
    ['\\+ (a,b)', '\\+ (a,b)', "\\+(','(a,b))"],
    ['\\+ =(a,b)', '\\+a=b', '\\+(=(a,b))'],
    ['f(a:-b;c, d)', 'f((a:-b;c),d)', 'f(:-(a,;(b,c)),d)'],
    ['[a:-b|c]', '[(a:-b)|c]', '[:-(a,b)|c]'],
    ['f(a|b)', 'f((a|b))', "f('|'(a,b))"],
    ['X = \\+', 'X=(\\+)', '=(X,\\+)'],
    [':- dynamic a/1, b/2', ':-dynamic a/1,b/2', ":-(dynamic(','(/(a,1),/(b,2))))"],
    ['a mod(b+c)', 'a mod (b+c)', 'mod(a,+(b,c))'],
    ['f(x) is -1', 'f(x)is-1', 'is(f(x),-1)'],
    ['(a+b) pf', '(a+b)pf', 'pf(+(a,b))'],
    ["#!/bin/swipl\nf(/* a */ {}, {a}, '[]', g())", 'f({},{a},[],g())', 'f({},{a},[],g())'],
  ])('%s is written as %s', (text, written, canonical) => {
    expect(show(read(text))).toBe(written);
    expect(show(read(text), { ignoreOps: true })).toBe(canonical);
  });

  it.each([
    ["[0'a, 0''', 0' , 0'\\n, 0'\\x41\\, 0'é]", '[97,39,32,10,65,233]'],
    ["[0xff, 0o17, 0b101, 16'ff, 1_000_000]", '[255,15,5,255,1000000]'],
    ['[1e10, 1e22, 1.0e-5, -0.0]', '[10000000000.0,1.0e+22,1.0e-5,-0.0]'],
    ['[1.0Inf, -1.0Inf, 1.5NaN]', '[1.0Inf,-1.0Inf,1.5NaN]'],
    ["['/\\\\', '\\\\', '/*', '.', 'it''s']", "[/\\,\\,'/*','.','it\\'s']"],
    ["'\\x41\\\\101\\\\u0041\\s\\e\\xa0\\a\\\nb'", "'AAA \\x1B\\\\xA0\\ab'"],
    ['[`ab`, "a""\'\\n"]', '[[97,98],"a\\"\'\\n"]'],
    ["[é, 'É', →, 日本]", "[é,'É',→,日本]"],
  ])('%s is %s', (text, written) => expect(show(read(text))).toBe(written));

  it.each([
    ["'\\z'", 'no escape'],
    ["'\\x110000\\'", 'no character'],
    ["8'9", 'no digit in base 8'],
    ['1e999', 'too large'],
    ['a = b = c', 'expected an operator'],
    ['f (a)', 'expected an operator'],
    ['[a|b,c]', "']'"],
    ["'abc", 'not closed'],
  ])('refuses %s', (text, cause) => expect(() => read(text)).toThrow(cause));

  it("keeps each program's operators and flag apart", () => {
    const own = prologDialect();
    own.operators.define(700, 'xfx', 'likes');
    own.doubleQuotes = 'chars';
    expect(show(read('a likes "bc"', own))).toBe('likes(a,[b,c])');
    expect(() => read('a likes b', prologDialect())).toThrow();
  });

  it('follows the options of write_term', () => {
    const term = read("f('A b', \"s\", '$VAR'(27), [1,2,3,4])");
    expect(show(term, { quoted: false, numberVars: true })).toBe('f(A b,s,B1,[1,2,3,4])');
    expect(show(read('f([1,2,3],g(h(i(j))),a+b+c+d)'), { maxDepth: 3, spacing: true })).toBe(
      'f([1|...], g(h(...)), ... + ... + d)',
    );
  });

  it('takes deep terms, and cuts cyclic ones', () => {
    const text = `${'s('.repeat(50_000)}0${')'.repeat(50_000)}`;
    expect(show(read(text))).toBe(text);
    const list = new Var('L', 0);
    list.value = listOf(['a'], list);
    expect(show(list, { longest: 6 })).toBe('[a,a,a…');
  });

  it('reads back whatever it writes quoted', () => {
    let seed = 1;
    const below = (count: number) => (seed = (seed * 48271) % 2147483647) % count;
    const pick = <T>(from: readonly T[]) => from[below(from.length)];
    const infix = [...prolog.operators.infix.keys()];
    const unary = [...prolog.operators.prefix.keys(), 'pf', '{}', '-', '-'];
    const floats = [-2.5, 1e-7, 1e100].map((it) => new Float(it));
    const leaves = [
      'a',
      'B c',
      '[]',
      '{}',
      '',
      '.',
      '#',
      'é',
      '\n',
      0,
      1,
      -1,
      new Str('"'),
      ...floats,
    ];
    const random = (depth: number): Term => {
      const kind = below(depth > 0 ? 10 : 3);
      const parts = (length: number) => Array.from({ length }, () => random(depth - 1));
      if (kind < 3) return pick<Term>(kind < 2 ? leaves : [...infix, ...unary]);
      if (kind < 6) return new Compound(pick(kind < 5 ? infix : ['-', ',', '^', '[|]']), parts(2));
      return kind < 9 ? new Compound(pick(unary), parts(1)) : new Compound(pick(infix), parts(3));
    };
    for (let count = 0; count < 5000; count++) {
      const term = random(4);
      const text = show(term, { spacing: count % 2 === 0 });
      expect(compareTerms(read(text), term), text).toBe(0);
    }
  });

  it.each(['(-a)^b', '-(a^b)', '-(1)', '-(-a)', 'a= \\b', '-((a, b))', '\\+a'])(
    'writes %s in ProbLog as it was read',
    (text) => expect(showGoalTerm(read(text, PROBLOG))).toBe(text),
  );
});

describe('portrayClause', () => {
  const long = 'a'.repeat(35);
  it.each([
    ['f(X, _, Y, X, "s", \'A\') :- true', 'f(A, _, _, A, "s", \'A\').\n'],
    ['a = #', 'a= # .\n'],
    [':- a, b', ':- a,\n   b.\n'],
    ['a --> b, {c}', 'a -->\n    b,\n    { c\n    }.\n'],
    [
      'a :- (b -> c, d ; e *-> f ; g), \\+ h',
      'a :-\n    (   b\n    ->  c,\n        d\n    ;   e\n    *-> f\n    ;   g\n    ),\n    \\+ h.\n',
    ],
    ['a :- \\+ (b, c)', 'a :-\n    \\+ ( b,\n         c\n       ).\n'],
    [
      'a :- findall(X, (b(X), c), _)',
      'a :-\n    findall(A,\n            ( b(A),\n              c\n            ),\n            _).\n',
    ],
    [`a :- f(${long}, ${long})`, `a :-\n    f(${long},\n      ${long}).\n`],
  ])('lays out %s', (text, laid) => expect(portrayClause(read(text), prolog.operators)).toBe(laid));
});
