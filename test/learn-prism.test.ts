// PRISM's learn/1, against counting and Baum-Welch.
import { expect, test } from 'vitest';
import { Random } from '../src/util/random.js';
import { consulted, errorsIn, expectClose, range, run, write } from './support/session.js';

async function prism(program: string) {
  const session = await consulted(write('program.psm', program), { seed: 1 });
  const value = async (query: string) =>
    JSON.parse((await run(session, query)).find(({ kind }) => kind === 'answer').bindings.P);
  return {
    session,
    value,
    ask: (query: string) => run(session, query),
    of: (name: string): Promise<number[]> => value(`get_sw(${name}, [_, _, P]).`),
  };
}

const COINS = `values(coin(_), [h, t], [0.9, 0.1]).
two(A, B) :- msw(coin(1), A), msw(coin(2), B).
same :- two(A, A).`;

test('complete goals give their frequencies, with counts and pseudo-counts', async () => {
  const { ask, of, value } = await prism(COINS);
  await ask('learn([count(two(h, t), 3), two(t, t), two(h, h), count(two(t, h), 0)]).');
  expect([await of('coin(1)'), await of('coin(2)'), await of('coin(3)')]).toEqual([
    [0.8, 0.2],
    [0.2, 0.8],
    [0.9, 0.1],
  ]);
  const log = 8 * Math.log(0.8) + 2 * Math.log(0.2);
  expectClose(await value('learn_statistics(log_likelihood, P).'), log);
  expectClose(await value('learn_statistics(bic, P).'), log - Math.log(5));
  await ask('set_prism_flag(default_sw_d, 1), learn([count(two(h, _), 2)]).');
  expectClose(await of('coin(1)'), [0.75, 0.25]);
});

test('a fixed switch stays, and the other is fitted to it', async () => {
  const { ask, of } = await prism(`${COINS} differ :- two(A, B), A \\= B.`);
  await ask(
    'set_prism_flag(epsilon, 0), fix_sw(coin(1)), learn([count(same, 7), count(differ, 3)]).',
  );
  expect(await of('coin(1)')).toEqual([0.9, 0.1]);
  expectClose(await of('coin(2)'), [0.75, 0.25], 1e-6);
});

const HMM = `values(start, [0, 1], [0.6, 0.4]).
values(next(0), [0, 1], [0.7, 0.3]). values(next(1), [0, 1], [0.2, 0.8]).
values(out(0), [0-2], [0.5, 0.3, 0.2]). values(out(1), [0-2], [0.1, 0.3, 0.6]).
hmm(Xs) :- msw(start, S), from(S, Xs).
from(S, [X]) :- msw(out(S), X).
from(S, [X, Y|Xs]) :- msw(out(S), X), msw(next(S), T), from(T, [Y|Xs]).`;

const normalised = (row: number[]) => row.map((it) => it / row.reduce((a, b) => a + b));

/** One round. The rows are those of start, next(0), next(1), out(0) and out(1). */
function baumWelch(rows: number[][], sequences: number[][]): number[][] {
  const [start, next, out] = [rows[0], rows.slice(1, 3), rows.slice(3)];
  const counts = rows.map((row) => row.map(() => 0));
  const sum = (each: (state: number) => number) => each(0) + each(1);
  for (const xs of sequences) {
    const forward = [normalised(range(2, (s) => start[s] * out[s][xs[0]]))];
    for (const x of xs.slice(1))
      forward.push(
        normalised(range(2, (t) => out[t][x] * sum((s) => forward.at(-1)![s] * next[s][t]))),
      );
    let back = [1, 1];
    for (let at = xs.length - 1; at >= 0; at--) {
      const here = normalised(range(2, (s) => forward[at][s] * back[s]));
      here.forEach((p, s) => (counts[3 + s][xs[at]] += p));
      if (at === 0) here.forEach((p, s) => (counts[0][s] += p));
      else {
        const step = (s: number, t: number) => next[s][t] * out[t][xs[at]] * back[t];
        const pairs = normalised(range(4, (n) => forward[at - 1][n >> 1] * step(n >> 1, n & 1)));
        pairs.forEach((p, n) => (counts[1 + (n >> 1)][n & 1] += p));
        back = normalised(range(2, (s) => sum((t) => step(s, t))));
      }
    }
  }
  return counts.map(normalised);
}

test('each round is one of Baum-Welch, on a sequence far too long for a float too', async () => {
  const random = new Random(5);
  const sequences = [3, 3, 3, 8, 20, 800].map((n) => range(n, () => Math.floor(3 * random.next())));
  const goals = sequences.map((it) => `hmm([${it}])`);
  const { ask, of, value } = await prism(`${HMM} goals([${goals}]).`);
  const names = ['start', 'next(0)', 'next(1)', 'out(0)', 'out(1)'];
  let rows: number[][] = [];
  for (const name of names) rows.push(await of(name));
  await ask('set_prism_flag(init, none), set_prism_flag(max_iterate, 6), goals(_G), learn(_G).');
  for (let round = 0; round < 6; round++) rows = baumWelch(rows, sequences);
  for (const [at, name] of names.entries()) expectClose(await of(name), rows[at]);
  const log = await value('learn_statistics(log_likelihood, P).');
  expect(log).toBeLessThan(-800);
  const sum = 'goals(_G), aggregate_all(sum(_L), (member(_X, _G), log_prob(_X, _L)), P).';
  expectClose(log, await value(sum), 1e-7);
});

test('a random start tells hidden states apart, and restarts keep the best', async () => {
  const { value } = await prism(HMM.replace(/, \[0\.[^\]]*\]/g, ''));
  const fitted = (flag: string) =>
    value(
      `set_prism_flag(${flag}), learn([hmm([0,1,0,1,0,1])]), learn_statistics(log_likelihood, P).`,
    );
  expectClose(await fitted('init, none'), 6 * Math.log(0.5));
  expectClose(await fitted('init, random), set_prism_flag(restart, 8'), 0, 1e-3);
});

test.each([
  ['learn([same, two(h, x)]).', /two\(h, x\) has no explanation/],
  ['fix_sw(coin(2), [1, 0]), learn([same, two(h, t)]).', /two\(h, t\) has probability 0/],
  ['learn([]).', /no goal to learn from/],
  ['learn([count(same, -1)]).', /negative count/],
  ['learn([count(same, many)]).', /integer/],
  ["learn('data.csv').", /list/],
  ['set_prism_flag(restart, 0).', /positive/],
  ['set_prism_flag(learn_mode, vb), learn([same]).', /no Bayesian learning/],
])('%s is refused, and the switches stay', async (query, message) => {
  const { ask, of } = await prism(COINS);
  expect(errorsIn(await ask(query))[0].message).toMatch(message);
  expect(await of('coin(1)')).toEqual([0.9, 0.1]);
});

test('get_values fails for a switch that is not declared', async () => {
  const { value } = await prism(COINS);
  expect(await value('( get_values(die, _) -> P = 1 ; P = 0 ).')).toBe(0);
});

test('Ctrl-C leaves the switches as they were', async () => {
  const { session, of } = await prism(HMM);
  const stop = new AbortController();
  const progress = (_: unknown, stage: string) => void (/^round/.test(stage) && stop.abort());
  const query = `set_prism_flag(epsilon, 0), findall(_X, (between(1, 900, _), random_int(3, _X)), _L), learn([hmm(_L)]).`;
  await run(session, query, { signal: stop.signal, host: { progress } });
  expect(stop.signal.aborted).toBe(true);
  expect(await of('start')).toEqual([0.6, 0.4]);
});
