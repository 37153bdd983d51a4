import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Session } from '../src/index.js';
import { Brancher } from '../src/inference/branch.js';
import { ranksByInfluence } from '../src/inference/choose.js';
import { marginals } from '../src/inference/marginals.js';
import { weigh } from '../src/inference/infer.js';
import { reduce } from '../src/inference/reduce.js';
import { toNumber } from '../src/logic/weight.js';
import { assemble } from '../src/program/assemble.js';
import { ProgramReader } from '../src/program/reader.js';
import { dataFile, withData } from './support/data.js';
import { problogPrograms } from './support/problog-worlds.js';
import { lehmer, networks, seeded } from './support/random.js';
import {
  at,
  consulted,
  consulting,
  errorsIn,
  expectClose,
  finish,
  last,
  range,
  run,
  write,
} from './support/session.js';

const answersIn = (results) =>
  Object.fromEntries(
    results.filter(({ kind }) => kind === 'answer').map((it) => [it.goal, it.probability]),
  );

function expectAnswers(results, wanted, tolerance = 1e-12) {
  expect(errorsIn(results)).toEqual([]);
  const found = answersIn(results);
  expect(Object.keys(found).sort()).toEqual(Object.keys(wanted).sort());
  for (const goal of Object.keys(wanted)) expectClose(found[goal], wanted[goal], tolerance);
}

const problog = (text, options?) => consulted(write('model.pl', text), options);

describe('the meaning', () => {
  test('random programs agree with a list of their worlds', async () => {
    const seen = { impossible: 0, uncertain: 0 };
    await fc.assert(
      fc.asyncProperty(problogPrograms, async ({ text, wanted }) => {
        const results = await consulting('random.pl', text);
        if (!wanted) {
          seen.impossible++;
          expect(errorsIn(results)[0].message).toMatch(/impossible/);
          return;
        }
        if (wanted.filter((p) => p > 0 && p < 1).length > 2) seen.uncertain++;
        expectAnswers(results, Object.fromEntries(wanted.map((p, atom) => [`a(${atom})`, p])));
      }),
      seeded(500),
    );
    expect(Math.min(seen.impossible, seen.uncertain)).toBeGreaterThan(30);
  });

  test.each([
    ['0.5::c. 0.4::a. q :- (\\+c, c), a. query(q).', { q: 0 }],
    ['0.5::a. 0.5::a. query(a).', { a: 0.75 }],
    ['n(1). n(2). 0.5::a :- n(X). query(a).', { a: 0.75 }],
    ['0.5::a(_). q :- a(1), a(2). r :- a(1), a(1). query(q). query(r).', { q: 0.25, r: 0.5 }],
    ['P::a(P). 1/4::b <- a(0.5). query(b).', { b: 0.125 }],
    ['a:0.2; b:0.3. c :- a; b. query(c).', { c: 0.5 }],
    ['0.5::b. a. 0.4::\\+a :- b. query(a).', { a: 0.8 }],
    [
      '0.5::e(1,2). 0.5::e(2,1). p(X,Y) :- e(X,Y). p(X,Y) :- p(X,Z), p(Z,Y). query(p(1,_)).',
      { 'p(1,2)': 0.5, 'p(1,1)': 0.25 },
    ],
    [
      '0.5::n(1). 0.2::n(2). c(N) :- findall(X, n(X), L), length(L, N). query(c(_)).',
      { 'c(0)': 0.4, 'c(1)': 0.5, 'c(2)': 0.1 },
    ],
    ['n(1). n(2). 0.5::g(_). q :- forall(n(X), g(X)). query(q).', { q: 0.25 }],
    [
      ':- use_module(library(lists)). q(X) :- select_weighted(id, [1, 3], [a, b], X, _). query(q(_)).',
      { 'q(a)': 0.25, 'q(b)': 0.75 },
    ],
    [
      ':- use_module(library(apply)). 0.5::g(_). q :- maplist(g, [1, 2, 3]). query(q).',
      { q: 0.125 },
    ],
    [
      'q(Y) :- member(X, [0.5, 3 / 2, 2.5, -0.5, -3.5, 4.6, 7]), Y is round(X). query(q(_)).',
      { 'q(0)': 1, 'q(2)': 1, 'q(-4)': 1, 'q(5)': 1, 'q(7)': 1 },
    ],
    [
      '0.5::a. no([]). q :- length(L, 2000), no(L). q :- between(1, 20000, X), X < 0. q :- a. query(q).',
      { q: 0.5 },
    ],
    ['0.5::a. q(X) :- T =.. [a], call(T), X is 7 / 2, writeln(X). query(q(_)).', { 'q(3.5)': 0.5 }],
    [
      'n(1). n(2). 0.5::a(X) :- n(X). q :- a(_). evidence(\\+a(X)) :- n(X), X > 1. query(q).',
      { q: 0.5 },
    ],
  ])('%s', async (text, wanted) => expectAnswers(await consulting('case.pl', text), wanted));

  test('a long recursion takes no stack', async () => {
    const text =
      '0.9999::ok(_). run(0). run(N) :- N > 0, ok(N), M is N - 1, run(M). query(run(20000)).';
    expectAnswers(await consulting('long.pl', text), { 'run(20000)': 0.9999 ** 20000 }, 1e-9);
  });
});

describe('branching', () => {
  test('it gives the weight and the marginals that elimination gives', async () => {
    await fc.assert(
      fc.property(networks, fc.nat(), ({ text, sizes }, seed) => {
        const reader = new ProgramReader([]);
        finish(reader.addClauses({ file: 'n.plo', text }, '', []));
        const { network } = finish(
          assemble({ files: [], declared: reader.declarations, typed: [] }, []),
        );
        const random = lehmer(seed);
        const evidence = new Map(
          sizes.flatMap((size, id) =>
            random() < 0.3 ? [[id, [Math.floor(random() * size)]]] : [],
          ),
        );
        const [engine, all] = [{ network, memory: 2 ** 28 }, range(sizes.length)];
        const problem = finish(reduce(network, evidence, all));
        if (!problem) return;
        // With no memory to speak of, it forgets at every step.
        const brancher = new Brancher(problem, all, seed % 2 ? 1 : engine.memory);
        const counted = finish(brancher.run(ranksByInfluence(problem), Infinity));
        expectClose(toNumber(counted.weight), toNumber(finish(weigh(engine, evidence))), 1e-12);
        finish(marginals(engine, evidence))?.forEach((weights, id) =>
          expectClose(counted.distributions.get(id), weights.map(toNumber), 1e-12),
        );
      }),
      seeded(400),
    );
  });

  test('it takes over where elimination is out of reach', async () => {
    // Each pair of the choices meets in some clause, but at most one of them is ever made.
    const text = `
      0.9::go(_).
      alive(0). alive(N) :- between(1, 40, N), M is N - 1, alive(M), go(N).
      ends(N) :- between(1, 40, N), M is N - 1, alive(M), \\+ go(N).
      0.5::pair(I, J) :- ends(I), between(1, 40, J), J < I, alive(J).
      q :- pair(_, _).
      query(q).`;
    const p = range(40, (n) => 0.9 ** n * 0.1 * (1 - 0.5 ** n)).reduce((a, b) => a + b);
    expectAnswers(await consulting('wide.pl', text), { q: p });
  });
});

describe('errors', () => {
  test.each([
    [
      '0.5::smokes(a).\nq :- smoks(a). query(q).',
      2,
      /no clause for smoks\/1. Did you mean smokes\/1\?/,
    ],
    ['0.5::a.\nq :- b. query(q).', 2, /no clause for b\/0\.$/],
    ['0.5::c.\na :- \\+b, c.\nb :- d.\nd :- a. query(a).', 2, /a → \\\+ b → d → a/],
    ['0.5::p(X).\nq :- p(_). query(q).', 1, /X is not\. The call was p\(_\), from .*:2/],
    ['0.5::a. b :- a.\nevidence(a). evidence(b, false).', 2, /a=true, b=false cannot hold/],
    ['\n0.6::a; 0.6::b. query(a).', 2, /sum to 1\.2/],
    ['1.5::a. query(a).', 1, /between 0 and 1/],
    [
      '0.5::p(X) :- Y is X + 1, p(Y). query(p(0)).',
      1,
      /250,000 calls.*These calls repeat: p\(\d+\) → p/,
    ],
    ['0.5::a.\nq :- a, !. query(q).', 2, /cuts or commits, must reach no weight/],
    ['0.5::a.\nq :- (a -> true ; fail). query(q).', 2, /if-then-else/],
    [':- begin_in.', 1, /no learning/],
    ['0.5::b.\naction a.', 2, /no decisions/],
    ['0.5::b.\ns(avg<X>) :- n(X).', 2, /no aggregates/],
    [':- begin_lpad.\nabducible c.', 2, /no abduction/],
    [':- begin_lpad.\nx(X):gaussian(X, 0, 1).', 2, /no continuous/],
    ['0.5::b.\nscope(1):a.', 2, /no scopes/],
    [":- use_module('lib.py').\n0.5::a(X).", 1, /no Python/],
    ['0.5::a(X)\nquery(a(1)).', 2, /full stop missing/],
  ])('%j', async (text, line, pattern) => {
    const results = await consulting('bad.pl', `${text}\nquery(true).`);
    expect(errorsIn(results)).toMatchObject([{ line, message: expect.stringMatching(pattern) }]);
    expect(answersIn(results)).toEqual({});
  });

  test('a cut or mutated program is answered, or gets an error with its place', async () => {
    const samples = ['alarm_calls.pl', 'routes.pl', 'dice.cpl'].map((name) =>
      readFileSync(`programs/${name}`, 'utf8').replace(/^%.*\n/gm, ''),
    );
    const pieces = [
      '',
      '(',
      ')',
      '.',
      ',',
      ';',
      '::',
      ':-',
      '\\+',
      'X',
      "'",
      '[',
      '|',
      '7',
      '/*',
      '\0',
    ];
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...samples),
        fc.noBias(fc.nat()),
        fc.constantFrom(0, 1, 4, Infinity),
        fc.constantFrom(...pieces),
        async (text, seed, length, piece) => {
          const from = seed % text.length;
          const file = write('mutant.pl', text.slice(0, from) + piece + text.slice(from + length));
          for (const error of errorsIn(
            await run(new Session(), `consult(problog(${at('mutant.pl')})).`),
          )) {
            expect(error.message).not.toMatch(/internal|undefined/);
            expect(error).toMatchObject({
              file,
              line: expect.any(Number),
              column: expect.any(Number),
            });
          }
        },
      ),
      seeded(600),
    );
  });
});

describe('at the prompt', () => {
  const MODEL =
    '0.3::stress(X) :- person(X).\nperson(1). person(2).\n0.5::friend(1, 2).\nsmokes(X) :- stress(X).\nsmokes(X) :- friend(X, Y), smokes(Y).\n';

  test('a goal with variables and evidence gives a row for each answer', async () => {
    const results = await run(await problog(MODEL), 'smokes(X) | friend(1, 2), \\+ stress(1).');
    expectAnswers(results, { 'smokes(1)': 0.3, 'smokes(2)': 0.3 });
  });

  test("the file's evidence stands until it is forgotten", async () => {
    const session = await problog(`${MODEL}evidence(stress(2)).`);
    expectAnswers(await run(session, 'smokes(1).'), { 'smokes(1)': 0.65 });
    expectAnswers(await run(session, 'observe(\\+ friend(1, 2)). smokes(1).'), {
      'smokes(1)': 0.3,
    });
    expectAnswers(await run(session, 'forget. smokes(1).'), { 'smokes(1)': 0.405 });
  });

  test('why lists the choices with their lines, or where each clause stops', async () => {
    const session = await problog(MODEL);
    const { text } = await last(session, 'smokes(1). why.');
    expect(text).toMatch(
      /0\.3 +0\.3::stress\(1\) +\(line 1\)\n +0\.15 +0\.5::friend\(1,2\) +\(line 3\)/,
    );
    expect(text).toMatch(/line 4 gives 0\.3, line 5 gives 0\.15/);
    expect((await last(session, 'smokes(3). why.')).text).toMatch(
      /line 4: stops at stress\(3\)\n +line 5: stops at friend\(3,Y\)/,
    );
  });

  test('an answer is traced, exported, checked and saved like any other', async () => {
    const session = await problog(MODEL);
    const traced = await run(session, 'trace. smokes(1). notrace.');
    expect(traced.filter(({ kind }) => kind === 'step').length).toBeGreaterThan(10);
    expectAnswers(traced, { 'smokes(1)': 0.405 });
    expect(
      (await last(session, `smokes(1). export(${at('p.json')}). check(${at('p.json')}).`)).text,
    ).toMatch(/0\.405/);
    const saved = await last(
      session,
      `save(${at('p.plo')}). consult(${at('p.plo')}). smokes(1)=true.`,
    );
    expectClose(saved.probability, 0.405);
  });

  test('typed clauses are added, and make keeps them', async () => {
    const session = await problog(MODEL);
    await run(session, '[user].\nperson(3).\nend_of_file.');
    expectAnswers(await run(session, 'make. smokes(3).'), { 'smokes(3)': 0.3 });
  });

  test('make keeps the typed evidence that still fits, and follows what the file states', async () => {
    const model = '0.5::a. 0.5::b. 0.5::c. 0.5::d. q :- a, b, c, d.';
    const session = await consulted(write('made.pl', `${model} 0.5::e. evidence(a).`));
    await run(session, 'observe(b, e).');
    write('made.pl', `${model} evidence(c). evidence(d). evidence(b, false).`);
    const results = await run(session, 'make. q.');
    expect(results[0]).toMatchObject({
      kind: 'warning',
      message: '1 observation no longer fits, and had to go',
    });
    expectAnswers(results, { q: 0.5 });
  });

  test.each([
    'len([], 0). len([_|T], N) :- len(T, M), N is M + 1.',
    'up([]). up([_|T]) :- a, up(T).',
    'deep(X, X). deep(f(X), g(Y)) :- deep(X, Y).',
  ])('changes looks past answers that grow without end: %s', async (endless) => {
    const session = await problog(`0.5::a. 0.5::b :- a. evidence(b). ${endless}`);
    expect((await last(session, 'changes.')).nodes[0]).toMatchObject({ node: 'a', after: 1 });
  });

  test('a file is ProbLog by its ending or its signs, unless the release read it', async () => {
    expectAnswers(await consulting('m.txt', '0.5::a(1). query(a(X)).'), { 'a(1)': 0.5 });
    const old = await consulting('old.pl', '0.5 :: a. b :- a.');
    expect(old[0].message).toMatch(/read as probLO/);
    const forced = await run(new Session(), `consult(problog(${at('old.pl')})). a, b.`);
    expectAnswers(forced, { 'a, b': 0.5 });
  });
});

withData('public programs', () => {
  // The widest are in the benchmark.
  const read = () =>
    Object.entries(JSON.parse(readFileSync(dataFile('problog', 'answers.json'), 'utf8'))).filter(
      ([file]) => !/smokers_20|rowing/.test(file),
    );
  const plain = (answers) =>
    Object.entries(answers).map(([goal, p]) => [
      goal.replace(/\s/g, '').replace(/\b[A-Z_]\w*/g, '_'),
      p,
    ]);

  test('each gives its published answers, or is refused', { timeout: 120_000 }, async () => {
    for (const [file, wanted] of read()) {
      const goals = file.startsWith('lpad') ? `${Object.keys(wanted).join('. ')}.` : '';
      const results = await run(new Session(), `consult('${dataFile('problog', file)}'). ${goals}`);
      expect(errorsIn(results).length, file).toBe(wanted === 'error' ? 1 : 0);
      const found = new Map(plain(answersIn(results)));
      for (const [goal, p] of wanted === 'error' ? [] : plain(wanted))
        expect(Math.abs(found.get(goal) - p), `${file}: ${goal}`).toBeLessThan(1e-8);
    }
  });
});
