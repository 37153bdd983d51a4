import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { lehmer, seeded } from './support/random.js';
import { consulted, last, loaded, range, run, shown } from './support/session.js';

const reusable = (text) => loaded(`:- reusable.\n${text}`);
const total = async (session, goal) => {
  const results = await run(session, `total(${goal}).`);
  return results[0].kind === 'total' ? results[0].probability : results[0].message;
};
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

function expectSame(found, answers) {
  if (answers.at(-1).kind === 'error') expect(found).toMatch(/guard|braces/);
  else expect(found).toBeCloseTo(sum(answers.map((it) => it.probability ?? 0)), 14);
}

/** Integers below a bound, and rows of weights that sum to at most 1. */
function chance(seed) {
  const next = lehmer(seed);
  const below = (count) => Math.floor(next() * count);
  const row = (count) => range(count, () => (1 + below(99)) / (100 * count));
  return { below, row };
}
const seeds = fc.integer({ min: 1, max: 2 ** 30 });

describe('total', () => {
  it('agrees with the forward algorithm', () =>
    fc.assert(
      fc.asyncProperty(seeds, async (seed) => {
        const { below, row } = chance(seed);
        const size = 1 + below(4);
        const [start, move] = [row(size), range(size, () => row(size))];
        const [emit, seen] = [range(size, () => row(3)), range(below(30), () => below(3))];
        const session = await reusable(`
          ${start.map((p, s) => `${p} :: start(${s}).`).join('\n')}
          ${move.flatMap((ps, s) => ps.map((p, t) => `${p} :: move(${s}, ${t}).`)).join('\n')}
          ${emit.flatMap((ps, s) => ps.map((p, x) => `${p} :: emit(${s})=${x}.`)).join('\n')}
          hmm(_, []).
          hmm(S, [X|L]) :- emit(S)=X, move(S, T), hmm(T, L).`);
        const forward = seen.reduce(
          (alpha, x) => range(size, (t) => sum(alpha.map((p, s) => p * emit[s][x] * move[s][t]))),
          start,
        );
        expect((await total(session, `start(S), hmm(S, [${seen}])`)) / sum(forward)).toBeCloseTo(
          1,
          9,
        );
      }),
      seeded(20),
    ));

  it('agrees with the inside algorithm on ambiguous, left-recursive grammars', () =>
    fc.assert(
      fc.asyncProperty(seeds, async (seed) => {
        const { below, row } = chance(seed);
        const size = 1 + below(3);
        const pairs = range(size, () => range(size, () => row(size)));
        const [leaves, words] = [range(size, () => row(2)), range(1 + below(7), () => below(2))];
        const rules = range(size).flatMap((a) => [
          ...pairs[a].flatMap((ps, b) =>
            ps.map((p, c) => `${p} :: n${a}(A, C) :- n${b}(A, B), n${c}(B, C).`),
          ),
          ...leaves[a].map((p, word) => `${p} :: n${a}([${word}|A], A).`),
        ]);
        const inside = words.map((word, from) => ({ [from + 1]: leaves.map((ps) => ps[word]) }));
        for (let width = 2; width <= words.length; width++)
          for (let from = 0, to = width; to <= words.length; from++, to++)
            inside[from][to] = pairs.map((rows) =>
              sum(
                range(width - 1, (at) => from + at + 1).flatMap((mid) =>
                  rows.flatMap((ps, b) =>
                    ps.map((p, c) => p * inside[from][mid][b] * inside[mid][to][c]),
                  ),
                ),
              ),
            );
        const found = await total(await reusable(rules.join('\n')), `n0([${words}], [])`);
        expect(found / inside[0][words.length][0]).toBeCloseTo(1, 9);
      }),
      seeded(20),
    ));

  it('is the sum of all answers, with guards that wait across calls', () =>
    fc.assert(
      fc.asyncProperty(seeds, async (seed) => {
        const { below, row } = chance(seed);
        const guards = [
          'X < Y',
          'X \\= Z',
          'Y is X + 1',
          'between(X, 2, Y)',
          'Z >= Y',
          '{ X =< Y }',
        ];
        // Each layer is used once in a derivation, so no two trees use the same instances.
        const layers = range(3, (at) =>
          row(2).map((p) => {
            const body = [`p${at + 1}(X, Z)`, `e${at}(Z, Y)`].slice(below(4) === 0 ? 1 : 0);
            body.splice(below(3), 0, guards[below(guards.length)]);
            if (below(2)) body.reverse();
            return `${p} :: p${at}(X, Y) :- ${body.join(', ')}.`;
          }),
        );
        const facts = ['e0', 'e1', 'e2', 'p3'].flatMap((name) =>
          row(9).map((p, at) => `${p} :: ${name}(${at % 3}, ${Math.floor(at / 3)}).`),
        );
        const session = await reusable(
          [...layers.flat(), ...facts, 'n(0). n(1). n(2).'].join('\n'),
        );
        for (const goal of ['p0(1, Y)', 'p0(X, Y), n(X)', 'X \\= Y, p0(X, Y), n(X)'])
          expectSame(await total(session, goal), await run(session, `${goal}.`, { all: true }));
      }),
      seeded(40),
    ));

  const COIN = 'table coin { 0.3 :: c(h). 0.5 :: c(t). }\n';
  it.each([
    ['copies', `${COIN} a :- c(_). b :- a^3.`, 'b', 0.512],
    ['trees with the same instances', COIN, 'c(X), c(Y)', 0.64],
    ['twin tables', '0.5 :: a. 0.5 :: a. 0.25 :: a.', 'a', 0.75],
    ['&', `${COIN} 0.1 :: d(h). 0.2 :: d(_).`, 'c(X) & d(X)', 0.4 + 0.5 + 0.7],
    ['& with choices on both sides', COIN, 'c(_) & c(_)', 3.2],
    ['the occurs check', '0.5 :: p(X, f(X)). 0.25 :: p(X, X).', 'p(Y, Y)', 0.25],
    ['lists', ':- include(lists).', 'append(X, Y, [a, b, c])', 4],
    ['braces', '0.5 :: p(X) :- { member(X, [a, b, a]) }.', 'p(X)', 1],
    [
      'a guard of one caller',
      `${COIN} p(X) :- X \\= h, c(X). p(X) :- c(X). c(X) :- X = e.`,
      'p(_)',
      3.3,
    ],
    ['a guard handed back', `${COIN} d(X, Y) :- X \\= Y.`, 'd(X, Y), c(X), c(Y)', 0.3],
    ['a guard in left recursion', `${COIN} 0.5 :: d(X) :- d(X). d(X) :- X \\= h.`, 'd(X), c(X)', 1],
    [
      'a guard that averts an error',
      'n(0). n(1). i(X, Y) :- n(X), Y is 1 / X.',
      'X \\= 0, i(X, Y)',
      1,
    ],
    ['a cycle', '0.5 :: a :- a. 0.25 :: a.', 'a', 0.5],
    ['a cycle of degree two', '0.6 :: s :- s, s. 0.4 :: s.', 's', 2 / 3],
    ['no derivation', 'a :- a.', 'a', 0],
    ['many heads', '0.5 :: a, b. 0.1 :: a. 0.2 :: b.', 'a, b', 0.52],
  ])('minds %s', async (_, program, goal, wanted) =>
    expect(await total(await reusable(program), goal)).toBeCloseTo(wanted, 9),
  );

  it.each([
    ['a(1)=b :- a(1)=b. a(1)=b.', 'a(1)=b', /a\(1\)=b rests on itself.*infinite/],
    ['0.5 :: a, b :- a, b. 0.5 :: a, b.', 'a, b', /come back to the same sequent/],
    ['0.5 :: a, b. 0.5 :: a, b :- a, b.', 'a, b', /come back to the same sequent/],
    ['p(X) :- X > 1.', 'p(_)', /can never be decided/],
  ])('refuses %s', async (program, goal, message) =>
    expect(await total(await reusable(program), goal)).toMatch(message),
  );

  it('counts reorderings of linear tables once', async () => {
    const session = await loaded('table t { 0.5 :: a. 0.1 :: b. } table u { 0.2 :: a. 0.3 :: b. }');
    expect(await total(session, 'a, a')).toBeCloseTo(0.1, 12);
    expect(await total(session, 'a, b')).toBeCloseTo(0.17, 12);
  });

  it('is the probability on a network, and is refused in ProbLog', async () => {
    const session = await consulted('sprinkler');
    expect(await total(session, 'rain=true')).toBe((await last(session, 'rain=true.')).probability);
    expect(await total(session, 'rain')).toMatch(/give each node a value/);
    expect(await total(await consulted('alarm_calls'), 'alarm')).toMatch(/ask the goal itself/);
  });

  it('does not underflow, and shows its heaviest derivation', async () => {
    const session = await reusable(`${COIN} f(0). f(N) :- N > 0, c(_), M is N - 1, f(M).`);
    expect((await last(session, 'total(f(5000)).')).log10).toBeCloseTo(5000 * Math.log10(0.8), 6);
    await run(session, 'total(f(2)).');
    expect((await last(session, 'why.')).text).toMatch(/0\.64.*\n.*weighs 0\.25,/);
    expect((await last(session, 'proof.')).text).toMatch(/heaviest derivation/);
  });

  it('can be interrupted', async () => {
    const session = await reusable('n(z). n(s(X)) :- n(X).');
    const results = await run(session, 'total(n(_)).', { signal: AbortSignal.timeout(30) });
    expect(results.at(-1).message).toBe('interrupted');
  });
});

describe('best, from the table', () => {
  const GRAMMAR = '0.4 :: s(A, C) :- s(A, B), s(B, C). 0.6 :: s([a|A], A).';

  it('parses under left recursion, and fails there', async () => {
    const session = await reusable(GRAMMAR);
    const [weight] = await shown(session, `best(s([${range(25, () => 'a')}], [])).`, 1);
    expect(weight / (0.4 ** 24 * 0.6 ** 25)).toBeCloseTo(1, 8);
    expect(await shown(session, 'best(s([a, b], [])).')).toEqual(['false']);
  });

  it('goes on with the answers of the search', async () => {
    const session = await reusable(`
      0.9 :: f(0, a). 0.8 :: f(0, b). 0.7 :: f(0, c).
      f(N, X) :- N > 0, M is N - 1, f(M, X).`);
    expect(await shown(session, 'best(f(30000, X)).')).toEqual([
      'X = a 0.9',
      'X = b 0.8',
      'X = c 0.7',
    ]);
  });
});
