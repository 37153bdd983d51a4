// PRISM programs, against the forward, Viterbi and inside algorithms.
import { expect, test } from 'vitest';
import { Session } from '../src/index.js';
import { quote } from '../src/terms/atom.js';
import { Random } from '../src/util/random.js';
import { errorsIn, run, write } from './support/session.js';

async function prism(program: string, options = {}) {
  const session = new Session({ seed: 1, ...options });
  const loaded = await run(session, `consult(${quote(write('program.psm', program))}).`);
  const ask = (query: string) => run(session, query);
  const answers = async (query: string) =>
    (await ask(query)).flatMap((it) => (it.kind === 'answer' ? [it.bindings!] : []));
  return {
    session,
    loaded,
    ask,
    answers,
    number: async (query: string) => Number((await answers(query))[0].P),
    error: async (query: string) => errorsIn(await ask(query))[0],
    output: async (query: string) =>
      (await ask(query)).map((it) => (it.kind === 'output' ? it.text : '')).join(''),
  };
}

const text = async (session: Session, query: string) =>
  (await run(session, query)).map((it) => it.text).join('\n');

const COIN = `values(coin, [h, t], [0.7, 0.3]).
two(A, B) :- msw(coin, A), msw(coin, B).
same :- two(A, A).
`;

const GRAMMAR = `values(s, [both, a, b], [0.4, 0.5, 0.1]).
word(L) :- s(L, []).
s(A, C) :- msw(s, R), ( R == both -> s(A, B), s(B, C) ; A = [R|C] ).
`;

test.each([1, 7, 1000])('a hidden Markov model on %i symbols', async (length) => {
  const random = new Random(length);
  const row = (size: number) => {
    const numbers = Array.from({ length: size }, () => 0.1 + random.next());
    return numbers.map((it) => it / numbers.reduce((a, b) => a + b));
  };
  const states = [0, 1, 2];
  const [start, next, out] = [row(3), states.map(() => row(3)), states.map(() => row(4))];
  const symbols = Array.from({ length }, () => random.bits() % 4);
  const logBy = (join: (numbers: number[]) => number) => {
    let [now, log] = [start, 0];
    for (const symbol of symbols) {
      const then = states.map((t) => join(states.map((s) => now[s] * out[s][symbol] * next[s][t])));
      log += Math.log(join(then));
      now = then.map((it) => it / join(then));
    }
    return log;
  };
  const { number, ask } = await prism(`
    ${states.map((s) => `:- set_sw(next(${s}), [${next[s]}]), set_sw(out(${s}), [${out[s]}]).`).join('\n')}
    values(start, [0-2], [${start}]). values(next(_), [0-2]). values(out(_), [0-3]).
    hmm(L) :- msw(start, S), hmm(S, L).
    hmm(_, []).
    hmm(S, [X|Xs]) :- msw(out(S), X), msw(next(S), T), hmm(T, Xs).
    seen :- hmm([${symbols}]).`);
  const forward = logBy((it) => it.reduce((a, b) => a + b));
  expect(await number('log_prob(seen, P).')).toBeCloseTo(forward, 7);
  expect(await ask('total(seen).')).toMatchObject([
    { kind: 'total', log10: expect.closeTo(forward / Math.LN10, 7) },
  ]);
  expect(await number('set_prism_flag(log_scale, on), viterbi(seen, P).')).toBeCloseTo(
    logBy((it) => Math.max(...it)),
    7,
  );
});

test('an ambiguous, left-recursive grammar has a Catalan number of parses', async () => {
  const { number } = await prism(GRAMMAR);
  for (let n = 1, parses = 1; n <= 12; parses = (parses * (4 * n - 2)) / ++n) {
    const [word, one] = [`word([${Array(n).fill('a')}])`, 0.4 ** (n - 1) * 0.5 ** n];
    expect((await number(`prob(${word}, P).`)) / one).toBeCloseTo(parses, 6);
    expect((await number(`viterbi(${word}, P).`)) / one).toBeCloseTo(1, 9);
  }
});

test('a goal with variables sums its answers, and viterbig binds the best', async () => {
  const { number, answers, ask } = await prism(COIN);
  expect(await number('prob(two(_, t), P).')).toBeCloseTo(0.3, 12);
  expect(await number('prob((same, msw(coin, t)), P).')).toBeCloseTo(0.58 * 0.3, 12);
  expect(await answers('viterbig(two(X, t), _).')).toEqual([{ X: 'h' }]);
  expect(await answers('prob(two(h, edge), P).')).toEqual([]);
  expect(await ask('total(two(h, edge)).')).toMatchObject([{ kind: 'total', probability: 0 }]);
  expect(await number('chindsight(same, two(h, _), [[_, P]]).')).toBeCloseTo(0.49 / 0.58, 12);
});

test('graphs and switches are printed as PRISM prints them', async () => {
  const { output } = await prism(COIN);
  expect(await output('show_sw.')).toBe(
    'Switch coin: unfixed_p: h (p: 0.700000000) t (p: 0.300000000)\n',
  );
  expect(await output('prob(same).')).toBe('Probability of same is: 0.580000000000000\n');
  expect(await output('probf(same).')).toContain('same\n   <=> two(h,h)\n     v two(t,t)\n');
  expect(await output('viterbif(same).')).toBe(
    '\nsame\n   <= two(h,h)\ntwo(h,h)\n   <= msw(coin,h) & msw(coin,h)\n\nViterbi_P = 0.490000000000000\n',
  );
});

test('every form of declaration', async () => {
  const { answers, loaded } = await prism(`
    values(a, [1-3, x, 10-20@5]).
    values_x(b, [y, n], 1:3).
    values(c(N), [1-N], fix@uniform) :- N > 1.
    values(d, [y, n], f_geometric(3, asc)).
    values(_, [other]).`);
  expect(loaded.map(({ kind }) => kind)).toEqual(['loaded']);
  expect(
    await answers(
      'get_values(a, A), get_sw(b, B), get_sw(c(2), C), get_sw(d, B), get_values(c(1), D).',
    ),
  ).toEqual([
    {
      A: '[1, 2, 3, x, 10, 15, 20]',
      B: '[unfixed, [y, n], [0.25, 0.75]]',
      C: '[fixed, [1, 2], [0.5, 0.5]]',
      D: '[other]',
    },
  ]);
});

test('explanations follow the clauses and switches as they change', async () => {
  const { number } = await prism(
    `${COIN} :- dynamic wins/1. win :- msw(coin, X), wins(X). wins(h).`,
  );
  expect(await number('prob(win, P).')).toBeCloseTo(0.7, 12);
  expect(await number('set_sw(coin, [0.2, 0.8]), prob(win, P).')).toBeCloseTo(0.2, 12);
  expect(await number('assertz((wins(t) :- msw(coin, t))), prob(win, P).')).toBeCloseTo(0.84, 12);
});

test('samples fit, repeat with their seed, and do not backtrack over outcomes', async () => {
  const { number, answers } = await prism(COIN);
  const kept = await number('get_samples_c(4000, same, true, _, [P, _]).');
  expect(Math.abs(kept / 4000 - 0.58)).toBeLessThan(0.03);
  expect(await number('findall(X, msw(coin, X), _L), length(_L, P).')).toBe(1);
  const seeded = 'random_set_seed(5), get_samples(30, two(_, _), L).';
  expect(await answers(seeded)).toEqual(await answers(seeded));
  expect(await answers('sample(two(t, X), 7).')).toHaveLength(7);
});

test.each([
  ['p :- msw(die, _).', 'p.', 'the switch die is not declared', 4],
  ['p :- msw(die, _).', 'prob(p).', 'the switch die is not declared', 4],
  ['p :- msw(f(_), _).', 'prob(p).', 'is not ground', 4],
  ['p :- set_sw(coin, [0.5, 0.6]).', 'p.', 'sum to 1.1, not 1', 4],
  ['p :- set_sw(coin, [1.0]).', 'p.', 'has 2 outcomes, but 1 probability is given', 4],
  ['p :- set_sw(coin, [1.5, -0.5]).', 'p.', 'is negative', 4],
  ['p :- fix_sw(coin), set_sw(coin, uniform).', 'p.', 'is fixed', 4],
  ['p :- get_samples_c([inf, 1], two(x, _), true, _).', 'p.', 'failed in 100000 runs', 4],
  ['p :- msw(coin, h) ; msw(coin, t), p.', 'prob(p).', 'cyclic explanations', 1],
  ['p :- \\+ same.', 'prob(p).', 'failure programs', 1],
  ['p :- ( same -> true ; true ).', 'prob(p).', 'condition of an if-then-else', 1],
  ['', 'learn.', 'learn/0 is not supported', 1],
  ['', 'tensor(a, [i]).', 'no tensors', 1],
  ['', 'set_sw_a(coin, 1).', 'no Bayesian learning', 1],
])('%s %s is an error', async (clause, query, message, line) => {
  const { error } = await prism(COIN + clause);
  expect(await error(query)).toMatchObject({ message: expect.stringContaining(message), line });
});

test('bad probabilities in a declaration are reported as it loads', async () => {
  const { loaded } = await prism('a.\nvalues(c, [h, t], [0.5, 0.4]).');
  expect(errorsIn(loaded)).toMatchObject([
    { line: 2, message: 'the probabilities of the switch c sum to 0.9, not 1' },
  ]);
});

test('an error in an explanation can be caught, and an endless search can be stopped', async () => {
  const program = `${COIN} bad :- msw(coin, _), throw(up). on(N) :- msw(coin, _), M is N + 1, on(M).`;
  const { answers, ask } = await prism(program, { timeout: 0.3 });
  expect(await answers('catch(prob(bad), E, true).')).toEqual([{ E: 'up' }]);
  expect(JSON.stringify(await ask('prob(on(0)).'))).toMatch(/time/);
});

test('a proof weighs each msw, as the switches were', async () => {
  const { session, ask } = await prism(COIN);
  await ask('set_sw(coin, [0.1, 0.9]).');
  await ask('viterbi(same, P).');
  expect(await text(session, 'proof.')).toMatch(
    /0\.9 :: !P ; msw\(coin, t\)[^]*0\.81 :: !P ; same/,
  );
  await ask('sample(two(h, t), 1).');
  expect(await text(session, 'proof.')).toContain('0.09 :: !P ; two(h, t)');
  expect(JSON.stringify(await ask('tree(same).'))).toMatch(/0\.01[^]*0\.81/);
});

test('a traced prob goes through each explanation, even with left recursion', async () => {
  const { ask } = await prism(GRAMMAR);
  await ask('trace.');
  const results = await ask('prob(word([a, b, a]), P).');
  const exits = results.flatMap((it) => (it.kind === 'step' && it.port === 'exit' ? [it] : []));
  expect(exits.filter(({ level }) => level === 1)).toHaveLength(2);
  expect(exits.find(({ call }) => call === 'msw(s, both)')?.weight).toBe(0.4);
  const [answer] = results.filter((it) => it.kind === 'answer');
  expect(Number(answer.bindings!.P)).toBeCloseTo(2 * 0.16 * 0.025, 12);
});

test('Prolog has none of these built-ins, and any file can be read as PRISM', async () => {
  const file = quote(write('coin.pl', COIN));
  const session = new Session();
  await run(session, `consult(prolog(${file})).`);
  expect(errorsIn(await run(session, 'prob(same, P).'))[0].message).toContain(
    'no predicate prob/2',
  );
  await run(session, `consult(prism(${file})).`);
  expect(await text(session, 'total(same).')).toContain('0.58');
  expect(await run(new Session({ language: 'prism' }), 'show_sw.')).toMatchObject([
    { kind: 'answer' },
  ]);
  expect(await text(session, 'help(viterbig).')).toContain('viterbig(Goal, P)');
});
