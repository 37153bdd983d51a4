import { describe, expect, it } from 'vitest';
import { last, loaded, run, shown } from './support/session.js';

const COUNT = 2000;
const COIN = 'table coin { 0.3 :: c(h). 0.5 :: c(t). }';
const NUMBERS = 'table n { 0.5 :: n(0). 0.3 :: n(N) :- n(M), N is M + 1. }';

/** Pearson's statistic for the values of X. What `weights` lacks of `total` is one more class. */
async function misfit(program, goal, weights: Record<string, number>, total) {
  const results = await run(await loaded(program, { seed: 7 }), `sample(${goal}, ${COUNT}).`);
  expect(results.map((it) => it.message ?? it.kind)).toEqual(Array(COUNT).fill('answer'));
  const classes = Object.entries(weights).map(([value, weight]) => [
    results.filter(({ bindings }) => bindings.X === value).length,
    (COUNT * weight) / total,
  ]);
  const rest = [0, 1].map((at) => classes.reduce((left, it) => left - it[at], COUNT));
  return [...classes, rest].reduce(
    (sum, [seen, due]) => sum + (seen - due) ** 2 / Math.max(due, 1e-6),
    0,
  );
}

describe('sample(goal)', () => {
  it.each([
    ['weights that sum to under 1', `:- reusable. ${COIN}`, 'c(X)', { h: 0.3, t: 0.5 }, 0.8],
    [
      'methods of weight 1, and a guard that fails',
      `:- reusable. ${COIN} p(a). p(b) :- c(_). p(X) :- X \\= t, c(X).`,
      'p(X)',
      { a: 1, b: 0.8, h: 0.3 },
      2.1,
    ],
    ['a cycle', ':- reusable. 0.5 :: p(a) :- p(_). 0.2 :: p(b).', 'p(X)', { a: 1, b: 1 }, 2],
    ['endless answers', `:- reusable. ${NUMBERS}`, 'n(X)', { 0: 0.5, 1: 0.15, 2: 0.045 }, 5 / 7],
    [
      'endless answers, of which a run has several',
      `:- reusable. ${NUMBERS} p(0, a). p(0, b). p(N, c) :- N > 0.`,
      'n(N), p(N, X)',
      { a: 0.5, b: 0.5, c: 5 / 7 - 0.5 },
      5 / 7 + 0.5,
    ],
    [
      'linear tables, whose steps can be reordered',
      'table t { 0.5 :: a. 0.1 :: b. } table u { 0.2 :: a. 0.3 :: b. } table v { p(x) :- a, a. p(y) :- a, b. }',
      'p(X)',
      { x: 0.1, y: 0.17 },
      0.27,
    ],
  ])('fits with %s', async (_, program, goal, weights, total) =>
    // With 3 degrees of freedom, one fair sample in 1,000 is above this.
    expect(await misfit(program, goal, weights, total)).toBeLessThan(16.3),
  );

  it('gives the same samples for the same seed', async () => {
    const draw = async (seed) =>
      shown(await loaded(`:- reusable. ${COIN}`, { seed }), 'sample(c(X), c(Y), 20).');
    expect(await draw(1)).toEqual(await draw(1));
    expect(await draw(1)).not.toEqual(await draw(2));
  });

  it.each([
    ['c(e)', /nothing to sample: the goal has no derivation/],
    ['z', /every derivation of the goal weighs 0/],
    ['loop', /rests on itself/],
  ])('refuses %s', async (goal, message) => {
    const session = await loaded(`:- reusable. ${COIN} 0 :: z. loop. loop :- loop.`);
    expect((await last(session, `sample(${goal}).`)).message).toMatch(message);
  });
});
