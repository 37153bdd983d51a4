// Ordinary inputs that are easy to get wrong. The values for ProbLog are those that ProbLog gives.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { linesOf } from '../src/display/results.js';
import { paint } from '../src/display/style.js';
import { consulting, errorsIn, last, loaded, run, shown, write } from './support/session.js';

/** Each query's probability, or else the first error. */
async function problog(text) {
  const results = await consulting('program.problog', text);
  const rows = results.filter(({ kind }) => kind === 'answer');
  return (
    errorsIn(results)[0]?.message ??
    Object.fromEntries(rows.map(({ goal, probability }) => [goal, probability]))
  );
}

const solving = (body) => problog(`q(X) :- ${body}.\nquery(q(_)).`);

describe("ProbLog's arithmetic", () => {
  test('a weight may start at its point, and keeps all its decimals', async () => {
    expect(await problog('.5 :: happy(ann). query(happy(ann)).')).toEqual({ 'happy(ann)': 0.5 });
    expect(await problog('.25::a;.5::b./* c */ query(b).')).toEqual({ b: 0.5 });
    expect((await problog('1e-20::a. query(a).')).a / 1e-20).toBeCloseTo(1);
    expect(await problog('gamma(2)::a. b:erf(0). query(a). query(b).')).toEqual({ a: 1, b: 0 });
  });

  test.each([
    ['.5e1 + 0x1F + 007', '43.0'],
    ['2*-.5', '-1.0'],
    ['1+- 2', '-1'],
    ['6/\\3', '2'],
    ['1 - 0.9', '0.1'],
    ['1/3', '0.333333333333333'],
    ['2 ** -16', '0.000015258789062'],
    ['3 * 2 ** -16', '0.000045776367188'],
    ['1e-20 * 1e20', '0.0'],
    ['-2 ** 2', '-4'],
    ['(-2) ** 2', '4'],
    ['-2 ^ 2', '4'],
    ['2 ^ 3 * 2', '64'],
    ['2 ^ 3 + 2', '10'],
    ['2 * 3 ^ 2', '18'],
    ['1 ** (-1)', '1.0'],
    ['exp(2, 3)', '8.0'],
    ['7.5 mod 2', '1.5'],
    ['-7.5 rem 2', '0.5'],
    ['-7 // 2', '-4'],
    ['1 // 0.1', '9.0'],
    ['7.5 div 2', '3.0'],
    ['-5 >> 1', '-3'],
    ['sign(-2.5)', '-1'],
    ['float_fractional_part(2.5)', '0.5'],
    ['float_integer_part(-2.5)', '-2'],
    ['1e308 * 10', 'inf'],
    ['inf - inf', 'nan'],
    ['inf / -2', '-inf'],
    ['exp(-inf) + erfc(inf)', '0.0'],
    ['min(inf, 3)', '3'],
    ['epsilon * 2 ** 52', '1.0'],
    ['asinh(1)', '0.881373587019543'],
    ['erf(1)', '0.842700792949715'],
    ['gamma(5)', '24.0'],
  ])('%s is %s', async (expression, value) => {
    expect(await solving(`X is ${expression}`)).toEqual({ [`q(${value})`]: 1 });
  });

  test('a result is rounded, and the sides of a comparison are not', async () => {
    expect(await problog('0.5::c. q :- c, A is 1-0.9, A >= 0.1. query(q).')).toEqual({ q: 0.5 });
    expect(await problog('q :- 1-0.9 >= 0.1. query(q).')).toEqual({ q: 0 });
    expect(await problog('q :- nan =:= nan. r :- nan =\\= 1. query(q). query(r).')).toEqual({
      q: 0,
      r: 1,
    });
  });

  test.each(['1.5 mod 0', '1 // 0.0', '1 / 0', 'integer(inf)', 'round(nan)', '1.5 << 1'])(
    '%s is refused',
    async (expression) => expect(await solving(`X is ${expression}`)).toMatch(/^cannot run/),
  );

  test("an LPAD's powers are read as in Prolog", async () => {
    const text = ':- begin_lpad.\nq(X, Y) :- X is 2^3*2, Y is -2**2.\n:- end_lpad.\nquery(q(_,_)).';
    expect(await problog(text)).toEqual({ 'q(16,4)': 1 });
  });
});

describe("ProbLog's built-ins", () => {
  test.each([
    ['subsumes_term(f(_), f(a)), \\+ subsumes_chk(f(a), f(_)), X = yes', 'yes'],
    ['numbervars(f(A, _, A), 3, X)', "f('$Var'(3),'$Var'(4),'$Var'(3))"],
    ['numbervars(f(A, [_, A]), T), varnumbers(T, X), X = f(a, [b, _])', 'f(a,[b, a])'],
    ['call_nc(plus(1), 2, X), nocache(q, 1), notrace', '3'],
    ['primitive(a), \\+ rational(1), \\+ dbreference(a), \\+ atomic("a"), cmd_args(X)', '[]'],
    ["atom_number('.5', X)", '0.5'],
  ])('%s', async (body, value) => {
    expect(await solving(body)).toEqual({ [`q(${value})`]: 1 });
  });

  test('error stops with its message', async () => {
    expect(await solving('X = 3, error("too many: ", X)')).toMatch(/: too many: 3$/);
  });

  test.each(['try_call(a)', 'seq(X)', 'set_state(a)', 'consult(a)', 'sample_uniform1(a, [b], X)'])(
    '%s is refused by name',
    async (goal) =>
      expect(await solving(goal)).toMatch(
        new RegExp(`^${goal.split('(')[0]}\\S* is not supported`),
      ),
  );

  test.each(['error(a)', 'numbervars(a,b,c)', 'subsumes_term(a,b)', 'copy_term(a,b)', 'seq(a)'])(
    'a program may define %s',
    async (head) => {
      expect(await problog(`0.5::${head}. q :- ${head}. query(q).`)).toEqual({ q: 0.5 });
    },
  );

  test('the core cannot be defined', async () => {
    expect(await problog('length(a, b).')).toMatch(/length\/2 is built in/);
  });

  test('=> is refused for what it is', async () => {
    for (const rule of ['p(X) => q(X).', 'p(X), X > 0 => true.'])
      expect(await problog(rule)).toMatch(/^=> .* single-sided unification rules/);
    expect(await problog('p(L) :- (q(X)) => X / list(L).')).toMatch(/aggregates/);
  });
});

describe('a percentage', () => {
  test.each([
    ['a.plo', '50%::c.\n0.5::d.\n', 'write 0.5 for 50%', 3],
    ['a.plo', 'node c { 30%, 70%. }\nnode d { 0.5, 0.5. }\n', 'write 0.3 for 30%', 12],
    ['a.plo', 'table t { 12.5% :: a.\n}', 'write 0.125 for 12.5%', 15],
    ['a.plo', 'p(X) :- X is 10%3.\n', 'mod for a remainder', 16],
    ['a.problog', '50%::c.\nquery(c).\n', 'write 0.5 for 50%', 3],
    ['a.pl', 'c:7%.\nquery(c).\n', 'write 0.07 for 7%', 4],
  ])('%s: %j is refused at its sign', async (name, text, cure, column) => {
    const errors = errorsIn(await consulting(name, text));
    expect(errors).toMatchObject([{ line: 1, column }]);
    expect(errors[0].message).toMatch(/^% starts a comment/);
    expect(errors[0].message).toContain(cure);
  });

  test('a typed one draws a warning', async () => {
    const [warning, answer] = await shown(await loaded('a.'), 'X is 50%.');
    expect([warning, answer]).toEqual([expect.stringContaining('0.5 for 50%'), 'X = 50']);
  });

  test.each(['a.plo', 'a.problog'])('%s: one that is misread draws a warning', async (name) => {
    const warnings = async (text) =>
      (await consulting(name, text)).filter(({ kind }) => /warning|error/.test(kind));
    expect(await warnings('p([10%, 20%,\n]).\n')).toMatchObject([
      { kind: 'warning', message: expect.stringContaining('write 0.1 for 10%') },
    ]);
    expect(await warnings("p([1% the first\n, x1%, y\n, '5%, 6']). % 50%, or so\n")).toEqual([]);
  });
});

test.skipIf(!existsSync('/dev/full')).each(['2>&-', '2>/dev/full'])(
  'with %s a warning changes neither the answer nor the status',
  (redirection) => {
    const file = write('warns.plo', 'table t { 0.5 :: a. 0.25 :: b. }');
    const command = `"$0" dist/problo.js "$1" -g a. ${redirection}`;
    const { stdout, status } = spawnSync('sh', ['-c', command, process.execPath, file]);
    expect([status, String(stdout)]).toEqual([0, expect.stringContaining('0.5')]);
  },
);

describe('the included library', () => {
  const including = (clauses) => loaded(`:- include(lists).\n:- reusable.\n${clauses}`);

  test("a program's own predicate replaces the library's", async () => {
    const session = await including('append(_, _, mine).\nmember(a, b, c).');
    expect(await shown(session, 'append([1], [2], X).')).toEqual(['X = mine']);
    expect(await shown(session, 'member(X, [1]).')).toEqual(['X = 1']);
  });

  test('the rest of the library keeps its own', async () => {
    const session = await including('select(a, b, c).\nsame_length(a, b).');
    expect(await shown(session, 'select(X, _, _).')).toEqual(['X = a']);
    expect(await shown(session, 'permutation([1, 2], P).')).toEqual(['P = [1, 2]', 'P = [2, 1]']);
  });

  test('an asserted predicate replaces it until it is retracted', async () => {
    const session = await including('');
    await run(session, 'assert(last(_, mine)).');
    expect(await shown(session, 'last([1], X).')).toEqual(['X = mine']);
    await run(session, 'retract(last(_, _)).');
    expect(await shown(session, 'last([1], X).')).toEqual(['X = 1']);
  });

  test('it is there once, and is listed as its directive', async () => {
    const session = await including(':- include(lists).\np(X) :- member(X, [1]).');
    expect(await shown(session, 'p(X).')).toEqual(['X = 1']);
    const { text } = await last(session, 'listing.');
    expect(text).toBe(':- include(lists).\n!p(X) :- member(X, [1]).');
    expect((await last(session, 'listing(member).')).text).toContain('!member(X, [X|_]).');
  });
});

test('a listing is never broken inside a token', () => {
  const tokens = ["'a quoted name'", 'append([H|T],', '=..', '\\+', '0.25::', '=\\=', '1.5e-3'];
  const text = `0.25::p(X) :- q('a quoted name'), append([H|T], X), X =.. Y, \\+ r, X =\\= 1.5e-3.`;
  for (let columns = 24; columns < 80; columns++) {
    const page = { columns, screen: true };
    const lines = linesOf({ kind: 'listing', text }, page).map((line) => paint(line, false));
    for (const token of tokens) expect(lines.join('\n')).toContain(token);
    for (const line of lines) expect(line.length).toBeLessThanOrEqual(columns);
  }
});
