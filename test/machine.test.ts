import { describe, expect, test } from 'vitest';
import { ANSWER, Machine } from '../src/machine/machine.js';
import { FUNCTIONS } from '../src/terms/arithmetic.js';
import { quote } from '../src/terms/atom.js';
import { Var } from '../src/terms/term.js';
import { consulting, errorsIn, last, loaded, range, run, shown } from './support/session.js';

const reusable = (text, options?) => loaded(`:- reusable.\n${text}`, options);

describe('compiled code', () => {
  test.each([
    '"); globalThis.broken = 1; ("',
    "'); globalThis.broken = 1; ('",
    '`${globalThis.broken = 1}`',
    '*/ globalThis.broken = 1 /*',
    '__proto__',
    'constructor',
    'c0',
    'm',
  ])('takes %s for a name, and nothing more', async (text) => {
    const name = quote(text);
    const clauses = `${name}(${name}, a). ${name}(${name}(X), Y) :- ${name}(X, Y). ok(Y) :- ${name}(${name}(${name}), Y).`;
    expect(await shown(await reusable(clauses), 'ok(Y).')).toEqual(['Y = a']);
    const results = await consulting('names.pl', `${clauses} 0.5::q :- ok(a). query(q).`);
    expect(results.at(-1)).toMatchObject({ goal: 'q', probability: 0.5 });
    expect('broken' in globalThis).toBe(false);
  });

  test('works on integers of any size', async () => {
    const session = await reusable(
      'f(A, B, [S, P, Q, M, L]) :- S is A + B - B, P is A * B, Q is A // B, M is A mod B, L is A << 1.',
    );
    expect(await shown(session, 'f(9007199254740991, 2, R). f(-7, 2, R). f(0, -3, R).')).toEqual([
      'R = [9007199254740991, 18014398509481982, 4503599627370495, 1, 18014398509481982]',
      'R = [-7, -14, -3, 1, -14]',
      'R = [0, 0, 0, 0, 0]',
    ]);
  });

  test('finds the clauses of a large predicate by any argument, in order', async () => {
    const session = await reusable(
      `${range(200, (n) => `r(${n}, k${n % 50}).`).join(' ')} r(any, _).`,
    );
    expect(await shown(session, 'r(X, k7).')).toEqual(
      [7, 57, 107, 157, 'any'].map((x) => `X = ${x}`),
    );
    expect(await shown(session, 'r(199, K).')).toEqual(['K = k49']);
  });

  test('takes a head that is long, or deep', async () => {
    const names = range(3000, (n) => `X${n}`).join();
    const deep = `${'f('.repeat(60)}X${')'.repeat(60)}`;
    const session = await reusable(`same([${names}], [${names}]). deep(${deep}, X).`);
    expect(
      await shown(session, `same([${range(3000)}], [_, Y|_]). deep(_T, 1), deep(_T, Z).`),
    ).toEqual(['Y = 1', 'Z = 1']);
  });

  test('builds, compares and prints a list of a million items', async () => {
    const session = await reusable('upto(0, []). upto(N, [a|T]) :- N > 0, M is N - 1, upto(M, T).');
    const { bindings } = await last(
      session,
      'upto(1000000, L), upto(1000000, _K), L == _K, L = _K.',
    );
    expect(bindings.L).toHaveLength(3_000_000);
  });

  test('keeps no trail for choice points that are gone', () => {
    const m = new Machine(false, FUNCTIONS);
    const loop = {
      parent: null,
      code: () => {
        const [variable, before] = [new Var('X', m.clock), m.choice.clock];
        m.push(ANSWER);
        m.bind(variable, 'a');
        m.cut(before);
        m.next = loop;
      },
    };
    m.next = loop;
    for (let turn = 0; turn < 1000; turn++) m.run();
    let entries = 0;
    for (let entry = m.top; entry; entry = entry.previous) entries++;
    expect(m.top.depth).toBeGreaterThan(0);
    expect(entries).toBeLessThan(10_000);
  });

  test('can be interrupted', async () => {
    const session = await reusable('spin :- between(1, inf, X), X < 0.');
    const results = await run(session, 'spin.', { signal: AbortSignal.timeout(50) });
    expect(results).toEqual([{ kind: 'error', message: 'interrupted' }]);
  });
});

describe('what Prolog would get wrong in .plo', () => {
  test.each([
    ['a ring of 20,000', 'at(X) :- Y is (X + 1) mod 20000, at(Y). at(7).', 'at(0)', ['1']],
    [
      '2^60 ways to fail',
      'd(N) :- N > 0, M is N - 1, d(M), z. d(N) :- N > 1, M is N - 2, d(M), z. z.',
      'd(90)',
      ['false'],
    ],
    ['a sequent that repeats in another order', 'a. b :- b, a. b.', 'a, b', ['1']],
    ['an answer by a loop', 'p(1). p(X) :- p(X), X > 0. p(2).', 'p(1)', ['1']],
    [
      'a test after its generator',
      'n(0). n(1). all([]). all([X|T]) :- n(X), all(T).',
      `all([${range(40, (n) => `_${n}x`)}]), ${range(40, (n) => `_${n}x > 0`)}`,
      ['1'],
    ],
    [
      'a result that is known beforehand',
      's([], 0). s([_|T], N) :- s(T, M), N is M + 1.',
      's([a, b], 2). s([a], 2)',
      ['1', 'false'],
    ],
  ])('%s', async (_, program, query, wanted) => {
    expect(await shown(await reusable(program), query)).toEqual(wanted);
  });

  test('a loop of ten million steps ends', async () => {
    const session = await reusable('count(0). count(N) :- N > 0, M is N - 1, count(M).');
    expect(await shown(session, 'count(10000000).')).toEqual(['1']);
  });

  test('left recursion and an endless family end at their limits', async () => {
    const session = await reusable('l(X) :- l(X), e(X). e(1).');
    expect((await last(session, 'l(X).')).message).toMatch(/1,000,000 atoms.*l\(X\) :- l\(X\)/);
    const results = await consulting('f.plo', 'node n(I) for between(1, 1000000000, I) { 1, 0. }');
    expect(errorsIn(results)[0].message).toMatch(/limit of 1,000,000 nodes/);
  });
});
