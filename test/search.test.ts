import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bruteForce } from './support/brute-force.js';
import { programs, seeded } from './support/random.js';
import {
  consulted,
  expectClose,
  last,
  loaded,
  range,
  run,
  shown,
  STRATEGIES,
} from './support/session.js';

const steps = (results, port) => results.filter((it) => it.kind === 'step' && it.port === port);
const answers = (results) =>
  results.filter(({ kind }) => kind === 'answer').map((it) => it.probability);

describe.each(STRATEGIES)('under %s', (strategy) => {
  // The network of a ProbLog program is more than a naive search can take.
  const others = ['tour.plo', 'debugging.plo', 'orchard.csv'];
  const suits = (name) =>
    !others.includes(name) && (strategy === 'guided' || name.endsWith('.plo'));
  test.each(readdirSync('programs').filter(suits))(
    '%s gives the answers that it carries',
    async (name) => {
      const session = await consulted(name, { strategy });
      const expected = [
        ...readFileSync(`programs/${name}`, 'utf8').matchAll(/^% \?- (.*?)\s+=> (.*)$/gm),
      ];
      expect(expected.length).toBeGreaterThan(0);
      for (const [, query, stated] of expected) {
        if (strategy === 'naive' && stated.endsWith('(guided)')) continue;
        const texts = stated.replace(' (guided)', '').split(' ; ');
        const endless = texts.at(-1) === '...' && texts.pop();
        expect(await shown(session, query, endless ? texts.length : Infinity), query).toEqual(
          texts,
        );
      }
    },
  );

  test('the answers are exactly those of the four rules read by brute force', async () => {
    const seen = { several: 0, none: 0 };
    await fc.assert(
      fc.asyncProperty(programs, async ({ tables, goal, text, query }) => {
        const wanted = bruteForce(tables, goal);
        const results = await run(await loaded(text, { strategy }), query);
        expectClose(
          answers(results).sort((a, b) => a - b),
          wanted,
          1e-12,
        );
        if (wanted.length === 0) expect(results.map(({ kind }) => kind)).toEqual(['failure']);
        if (wanted.length !== 1) seen[wanted.length > 1 ? 'several' : 'none']++;
      }),
      seeded(1500),
    );
    expect(Math.min(seen.several, seen.none)).toBeGreaterThan(100);
  });

  test('ports nest, and every exit has its weight', async () => {
    await fc.assert(
      fc.asyncProperty(programs, async ({ text, query }) => {
        let depth = 0;
        for (const step of await run(await loaded(text, { strategy, trace: true }), query)) {
          if (step.kind !== 'step') continue;
          if (step.port === 'call') expect(step.depth).toBe(++depth);
          else if (step.port === 'redo') {
            expect([depth, depth + 1]).toContain(step.depth);
            depth = step.depth;
          } else expect(step.depth).toBe(depth--);
          if (step.port === 'exit') expect(step.weight).not.toBeNull();
        }
        expect(depth).toBe(0);
      }),
      seeded(150),
    );
  });

  test('the branches of bra may choose different methods', async () => {
    const session = await loaded(
      'table t { 0.1 :: x :- a. 0.2 :: x :- b. } table u { a, l. b, r. }',
      { strategy },
    );
    expectClose(answers(await run(session, 'x, l & r.')), [0.3]);
  });

  test('a failed branch fails the sequent, and weight 0 is an answer', async () => {
    const session = await loaded('table t { 0 :: a. 1 :: b. }', { strategy });
    expect((await last(session, 'prove(a).')).probability).toBe(0);
    expect((await last(await loaded('0.5 :: a.', { strategy }), 'a & b.')).kind).toBe('failure');
  });

  test('many interchangeable tables give one answer, without trying their orders', async () => {
    const session = await loaded(
      `${'0.5 :: a.\n'.repeat(300)}${range(300, (i) => `b${i}.`).join('\n')}`,
      { strategy },
    );
    const results = await run(session, `a^300, ${range(300, (i) => `b${i}`)}.`);
    expect(results).toHaveLength(1);
    expectClose(results[0].log10, 300 * Math.log10(0.5));
  });

  test('a derivation 30,000 deep needs no stack', async () => {
    const session = await loaded(
      `${range(30_000, (i) => `0.5 :: v${i} :- v${i + 1}.`).join('\n')} v30000.`,
      { strategy },
    );
    expectClose((await last(session, 'v0.')).log10, 30_000 * Math.log10(0.5), 1e-7);
    expect((await last(session, 'v0, v0.')).reason).toBe('left over: v0 in the goal');
  });
});

test("the paper's derivation: traffic, one bra, seven exp, two term and no Fail", async () => {
  const session = await consulted('sprinkler', { trace: true });
  const results = await run(session, 'cloudy=true, rain=true, wet=false, traffic=false.');
  const calls = steps(results, 'call');
  const branch = ['exp wet', 'exp sprinkler', 'exp rain', 'term cloudy'];
  expect(calls.map(({ rule, table }) => `${rule} ${table}`)).toEqual([
    'exp traffic',
    'bra null',
    ...branch,
    ...branch,
  ]);
  expect(calls.map(({ text }) => text).join(' ')).toBe(
    '0.01092 0.0364 0.0004 0.04 0.4 0.5 0.036 0.36 0.4 0.5',
  );
  expect(steps(results, 'exit').at(-2).detail).toBe('0.0364 = 0.0004 + 0.036');
  expect([...steps(results, 'fail'), ...steps(results, 'redo')]).toEqual([]);
  expect(calls[0]).toMatchObject({
    depth: 1,
    tables: ['cloudy', 'sprinkler', 'rain', 'wet', 'traffic'],
    goal: [
      'cloudy=true',
      'rain=true',
      'wet=false',
      'traffic=false',
      'sprinkler=true & sprinkler=false',
    ],
  });
  expect(results.at(-1)).toMatchObject({ text: '0.01092', completed: ['sprinkler'] });
});

test('two roots need exp^mix', async () => {
  const results = await run(
    await consulted('two_roots', { trace: true }),
    'a=true, c=false, d=true.',
  );
  expect(steps(results, 'call').map(({ rule }) => rule)).toContain('exp^mix');
  expect(steps(results, 'exit').at(-1).detail).toBe('0.2425 = 0.12 + 0.1225');
});

test('a failure says what was left over', async () => {
  const session = await consulted('abc');
  expect((await last(session, 'a, c.')).reason).toBe('left over: c in the goal');
  expect((await last(session, 'b.')).reason).toBe('left over: tables a, c unspent');
});

test('naive branches first, and meets real dead ends', async () => {
  const session = await consulted('sprinkler', { strategy: 'naive', trace: true });
  const results = await run(session, 'cloudy=true, rain=true, wet=false, traffic=false.');
  expect(results[0]).toMatchObject({ rule: 'bra', weight: null });
  expect(steps(results, 'fail').some(({ rule }) => rule === null)).toBe(true);
  expect(steps(results, 'redo').length).toBeGreaterThan(0);
});

test.each(['rain(300)=true.', 'rain(300)=true | umbrella(3)=true.'])(
  'naive stops at its limit on %s',
  async (query) => {
    const session = await consulted('umbrellas', { strategy: 'naive' });
    expect(await last(session, query)).toMatchObject({
      kind: 'error',
      message: expect.stringMatching(/limit of 10,000,000 steps; try the guided strategy/),
    });
    expect((await last(session, `strategy(guided). ${query}`)).kind).toBe('answer');
  },
);

test('naive still fails a goal that has too many branches to succeed', async () => {
  const session = await loaded('a.', { strategy: 'naive' });
  expect((await last(session, `${range(40, () => '(a & a, a)')}.`)).kind).toBe('failure');
});

test('guided remembers failed sequents', async () => {
  const coins = range(60, (i) => `table c${i} { 0.5 :: c${i} :- h. 0.5 :: c${i} :- t. }`).join(
    '\n',
  );
  const session = await loaded(`${coins} h^30, t^31.`);
  expect((await last(session, `${range(60, (i) => `c${i}`)}.`)).kind).toBe('failure');
});

test('answers come on demand: the first few of 2^60 are found', async () => {
  const session = await loaded(
    `${range(60, (i) => `table c${i} { 0.4 :: c${i}. 0.6 :: c${i}. }`).join('\n')}`,
  );
  const found = [];
  for await (const result of session.run(`${range(60, (i) => `c${i}`)}.`))
    if (found.push(result.kind) === 3) break;
  expect(found).toEqual(['answer', 'answer', 'answer']);
});
