import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Session } from '../src/index.js';
import { answersByGrounding, generalPrograms } from './support/grounding.js';
import { seeded } from './support/random.js';
import {
  at,
  consulted,
  consulting,
  errorsIn,
  folder,
  last,
  loaded,
  range,
  run,
  shown,
  STRATEGIES,
  write,
} from './support/session.js';

const answersOf = (results) => results.filter(({ kind }) => kind === 'answer');
const lineOf = ({ bindings = {}, probability }) =>
  `${Object.entries(bindings).sort()} ${(probability * Math.PI).toPrecision(8)}`;
const ask = async (program, query, options?) => shown(await loaded(program, options), query);
const small = generalPrograms
  .map((it) => ({ ...it, wanted: answersByGrounding(it) }))
  .filter(({ wanted }) => wanted.length < 60);

describe.each(STRATEGIES)('under %s', (strategy) => {
  test("the answers are exactly those of the program's grounding", async () => {
    const seen = { several: 0, none: 0, linear: 0, branching: 0 };
    await fc.assert(
      fc.asyncProperty(small, async ({ text, goal, wanted, tables, sides }) => {
        const session = await loaded(text, { strategy });
        const found = await run(session, `${goal}.`);
        expect(errorsIn(found)).toEqual([]);
        expect(answersOf(found).map(lineOf).sort(), `${text}\n?- ${goal}`).toEqual(
          wanted.map(lineOf).sort(),
        );
        const best = answersOf(await run(session, `best(${goal}).`));
        expect(best.map(lineOf).sort()).toEqual(wanted.map(lineOf).sort());
        best.forEach((it, at) =>
          expect(it.probability).toBeLessThanOrEqual((best[at - 1] ?? it).probability * (1 + 1e-9)),
        );
        if (wanted.length !== 1) seen[wanted.length > 1 ? 'several' : 'none']++;
        if (wanted.length > 0 && tables.some(({ reusable }) => !reusable)) seen.linear++;
        if (wanted.length > 0 && sides.length > 0) seen.branching++;
      }),
      seeded(800),
    );
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(40);
  });

  test('a traced search gives the same answers in the same order, and each derivation checks', async () => {
    await fc.assert(
      fc.asyncProperty(
        small.filter(({ wanted }) => wanted.length > 0 && wanted.length < 8),
        async ({ text, goal }) => {
          const plain = await shown(await loaded(text, { strategy }), `${goal}.`);
          for (const trace of [false, true]) {
            const session = await loaded(text, { strategy, trace });
            expect(await shown(session, `${goal}.`)).toEqual(plain);
            const results = await run(
              session,
              `export(${at('d.json')}, overwrite). check(${at('d.json')}). proof(mall).`,
            );
            expect(results.map(({ kind }) => kind)).toEqual(['info', 'check', 'proof']);
            expect(results[1].text).toContain(`proved: ${plain.at(-1).split(' ').at(-1)} ::`);
          }
        },
      ),
      seeded(120),
    );
  });

  // The answers are SWI-Prolog 9's, without their spaces.
  test.each(Object.entries(JSON.parse(readFileSync('test/support/classics.json', 'utf8'))))(
    '%s answers as in Prolog',
    async (query, wanted) => {
      const found = await shown(await consulted('test/support/classics.plo', { strategy }), query);
      expect(found.map((line) => line.replaceAll(' ', ''))).toEqual(wanted);
    },
  );
});

describe('a goal with variables', () => {
  test.each([
    ['seated(P) :- ticket(P). ticket(ann).', 'seated(X)', ['X = ann']],
    ['seated(P) :- ticket(P). !ticket(ann).', 'seated(X), seated(Y)', ['false']],
    [
      '!table coin { 0.5 :: flip(h). 0.5 :: flip(t). }',
      'flip(X), flip(h)',
      ['X = h 0.25', 'X = t 0.25'],
    ],
    ['!p(1). !p(2). !q(2).', 'p(X) & q(X)', ['X = 2 2']],
    ['!same(X, X).', 'same(Y, f(Y))', ['false']],
    ['!wrap(X, f(X)).', 'wrap(Y, Y)', ['false']],
    ['!same(X, X).', 'same(A, B)', ['A = B']],
    ['!coin. !tea :- coin.', 'tea, coin^3', ['1']],
    ['!a :- b. !a :- c. 0.5 :: b. !0.2 :: c.', 'a, a', ['0.1']],
    ['!p :- between(1, 3, _).', 'p', ['1', '1', '1']],
    ['p(a). p(b).', 'p(X), p(Y)', ['X = a, Y = b', 'X = b, Y = a']],
    ['!level=N :- size(N). !size(3). !size(big).', 'level=L, L \\= big', ['L = 3']],
    [
      "!p('Ann', 'a b', '1', -1, 1.0, 'T-1').",
      'p(A, B, C, D, E, F)',
      ["A = 'Ann', B = 'a b', C = '1', D = -1, E = 1.0, F = 'T-1'"],
    ],
    [
      '!p(1-(2-3), (1+2)*3, -(1), - a, 2^3^4, 1 - -1, [a|b]).',
      'p(A, B, C, D, E, F, G)',
      ['A = 1-(2-3), B = (1+2)*3, C = -(1), D = -a, E = 2^3^4, F = 1- -1, G = [a|b]'],
    ],
    ['!p(été, Él) :- q(Él). !q(猫).', 'p(A, B)', ['A = été, B = 猫']],
    ['!best(a, [b|c]).', 'best(X, [H|T])', ['X = a, H = b, T = c']],
    ['!is(a). !for(X) :- is(X). !p :- is, for. !is. !for.', 'for(X), p', ['X = a']],
  ])('%s answers %s', async (program, query, wanted) => {
    expect(await ask(program, query)).toEqual(wanted);
  });

  test('a guard is decided as soon as it can be, wherever it stands', async () => {
    const program = `:- reusable. n(1). n(2). n(3).
      early(Y) :- Y is X * 2, X > 1, n(X).
      apart(X, Y) :- X \\= Y, X = 1, n(Y).
      late(X) :- between(1, N, X), n(N), N > 2.
      never(X) :- never(s(X)), 1 > 2.
      spared(X) :- n(X), Y is 1 / X, Y > 0.
      plain(X) :- X \\= [_|_].`;
    expect(await ask(program, 'early(Y).')).toEqual(['Y = 4', 'Y = 6']);
    expect(await ask(program, 'apart(_, Y).')).toEqual(['Y = 2', 'Y = 3']);
    expect(await ask(program, 'late(X).')).toEqual(['X = 1', 'X = 2', 'X = 3']);
    expect(await ask(program, 'never(0). spared(0). plain([a]). plain(a).')).toEqual([
      'false',
      'false',
      'false',
      '1',
    ]);
  });

  test.each([
    [
      '\n!p(X) :- X > Y, q(Y). !q(_).',
      'p(1)',
      /the guard X > Y can never be decided: nothing gives Y a value/,
    ],
    ['\n!p(X, Y) :- Y is 1 / X.', 'p(0, Y)', /cannot evaluate Y is 1\/0: division by zero/],
    ['\n!p(X) :- X > 1.', 'p(a)', /cannot evaluate a > 1: a is not a number/],
    ['\n!p(X) :- X is 9 ** 9 ** 9.', 'p(X)', /over a million digits/],
    [
      '\n!grow(X) :- Y is X + 1, grow(Y).',
      'grow(0)',
      /50,000,000 steps. This method repeats: grow\(X\) :- Y is/,
    ],
  ])('%s: %s is an error at its method', async (program, query, message) => {
    const session = await loaded(program, { strategy: 'naive' });
    expect(await last(session, query)).toMatchObject({
      kind: 'error',
      line: 2,
      message: expect.stringMatching(message),
    });
    expect(await shown(session, 'X is 1 + 1.')).toEqual(['X = 2']);
  });

  test('nothing recurses along a term or a derivation', async () => {
    const session = await loaded(`:- reusable.
      upto(0, []). upto(N, [N|T]) :- N > 0, M is N - 1, upto(M, T).
      size([], 0). size([_|T], N) :- size(T, M), N is M + 1.
      sum(0, 0). sum(N, S + 1) :- N > 0, M is N - 1, sum(M, S).`);
    expect(await shown(session, 'upto(100000, _L), size(_L, N).')).toEqual(['N = 100000']);
    expect(await shown(session, `size([${range(20000)}], N).`)).toEqual(['N = 20000']);
    expect(
      await shown(session, 'sum(50000, _S), sum(50000, _T), _S == _T, _S = _T, V is _S.'),
    ).toEqual(['V = 50000']);
    expect((await shown(session, 'sum(50000, S).'))[0]).toHaveLength(4 + 100001);
    expect((await last(session, 'proof(depth=2).')).kind).toBe('proof');
  });

  test('guided visits each ground state once, and loses no answer by that', async () => {
    const ring =
      '!at(X) :- next(X, Y), at(Y). !next(X, Y) :- Y is (X + 1) mod 6. !next(X, Y) :- Y is (X + 2) mod 6.';
    const results = await run(await loaded(ring, { trace: true }), 'at(0).');
    const expanded = results
      .filter((it) => it.port === 'call' && it.table === 'at')
      .map((it) => it.goal[0]);
    expect(expanded.sort()).toEqual(range(6, (n) => `at(${n})`));
    // The simple paths from 0 to 5 by steps of 1 and 2, which may go round the ring once.
    const paths = (from, seen) =>
      (from === 5 ? 1 : 0) +
      [1, 2]
        .map((by) => (from + by) % 6)
        .reduce((sum, to) => sum + (seen.includes(to) ? 0 : paths(to, [...seen, to])), 0);
    const session = await loaded(`${ring} !at(5).`);
    expect(await shown(session, 'at(0).')).toHaveLength(paths(0, [0]));
    expect(await shown(session, 'best(at(0)).')).toHaveLength(paths(0, [0]));
  });

  test('independent transitions are not tried in every order', async () => {
    const net = range(12, (n) => `!a${n}, t :- b${n}, t.`).join('\n');
    const all = (name) => range(12, (n) => name + n).join(', ');
    expect(await ask(`${net}\n!${all('b')}, t.`, `${all('a')}, t. best(${all('a')}, t).`)).toEqual([
      '1',
      '1',
    ]);
  });

  test('best takes the shortest among equals, and suits a propositional program too', async () => {
    expect(await ask('!p(long) :- q. !q. !p(short). !0.5 :: p(light).', 'best(p(X))')).toEqual([
      'X = short',
      'X = long',
      'X = light 0.5',
    ]);
    expect(await shown(await consulted('commute'), 'best(at_work, at_home)')).toEqual([
      '0.126',
      '0.081',
    ]);
    expect(await shown(new Session(), 'best(between(1, inf, X), X mod 100 =:= 0)', 2)).toEqual([
      'X = 100',
      'X = 200',
    ]);
  });

  test('a step has its method as written, its bindings, and the sequent as it then stood', async () => {
    const steps = await run(await consulted('family', { trace: true }), 'ancestor(bob, Who).', {
      all: false,
    });
    expect(steps[0]).toMatchObject({
      port: 'call',
      goal: ['ancestor(bob, Who)'],
      tables: [],
      reusable: ['parent', 'ancestor', 'sibling'],
      detail: '1 :: ancestor(X, Y) :- parent(X, Y)',
      bindings: { X: 'bob', Y: 'Who' },
    });
    expect(steps[1]).toMatchObject({
      rule: 'term',
      goal: ['parent(bob, Who)'],
      binds: { Who: 'dan' },
    });
    expect(steps[3]).toMatchObject({ port: 'exit', goal: ['ancestor(bob, dan)'] });
  });

  test('a failure names its likely cause', async () => {
    const session = await consulted('family');
    expect((await last(session, 'ancestr(X, Y).')).reason).toContain('did you mean ancestor/2');
    expect((await last(session, 'member(X, [a]).')).reason).toContain('include(lists)');
    expect((await last(await consulted('queens'), 'queens(2, R). why.')).text).toMatch(
      /1 =\\= 2-1 does not hold/,
    );
  });
});

describe('a stored derivation with variables', () => {
  const program = '!big(X) :- size(X, N), N > 2. !size(a, 3). !size(a, 1).';
  const tampered = async (change) => {
    const session = await loaded(program);
    await run(session, `big(X). export(${at('t.json')}, overwrite).`);
    return last(
      session,
      `check('${write('t.json', change(readFileSync(`${folder}/t.json`, 'utf8')))}').`,
    );
  };

  test('is rejected for a wrong instance or a false guard', async () => {
    expect((await tampered((text) => text)).kind).toBe('check');
    expect((await tampered((text) => text.replace('"X":"a"', '"X":"b"'))).reason).toMatch(
      /step 1 is wrong/,
    );
    expect((await tampered((text) => text.replace('"X":"a",', ''))).reason).toMatch(
      /bindings are not those/,
    );
    const smaller = (text) =>
      text
        .replaceAll('a, 3', 'a, 1')
        .replace('"N":"3"', '"N":"1"')
        .replace('"table":"size"', '"table":"size#2"');
    expect((await tampered(smaller)).reason).toMatch(/the guard 1 > 2 does not hold/);
    expect((await tampered((text) => text.replace('"N":"3"', '"N":"f(3"'))).message).toMatch(
      /not a term/,
    );
  });

  test('keeps odd terms and unbound variables', async () => {
    const session = await loaded('!p(X, Y) :- X \\= Y. !q(_).');
    const results = await run(
      session,
      `p([1.5, -2, 'a,)b'|T], - (1+2)), q([[], '[]'(x), Z]). export(${at('o.json')}). check(${at('o.json')}).`,
    );
    expect(results.at(-1).text).toMatch(/^proved/);
  });

  test('of version 2 still opens', async () => {
    expect(
      (
        await last(
          await consulted('test/stored/program-v2.plo'),
          "check('test/stored/derivation-v2.json').",
        )
      ).text,
    ).toMatch(/^proved: 0.25/);
  });
});

describe('reading terms', () => {
  test.each([
    ['p(X) :- X.', 1, 9, /X is a variable here/],
    ['p(a.', 1, 4, /expected .*'\)'/],
    ['p().', 1, 3, /brackets are empty/],
    ['p(X) :- X <= 1.', 1, 11, /=</],
    ['p(X) :- 1 < X < 3.', 1, 15, /cannot follow another comparison/],
    ['X > 1 :- p(X).', 1, 1, /guard belongs in a body/],
    ['p(X) :- q(X), !.', 1, 15, /no cut/],
    ['p(X) :- not(q(X)).', 1, 9, /no negation/],
    ['p(F) :- q(F(a)).', 1, 12, /takes no arguments/],
    ['!node a { 1, 0. }', 1, 1, /takes no !/],
    ['node a(T) { 1, 0. }', 1, 1, /nothing gives T a value/],
    ['node a(T) | a(T-1) for between(1, 2, T) { _ : 1, 0. }', 1, 13, /no node a\(0\)/],
    [`p(${'1+'.repeat(2000)}1).`, 1, 3, /nested past the limit/],
  ])('%s is refused at its place', async (text, line, column, message) => {
    expect(errorsIn(await consulting('bad.plo', text))[0]).toMatchObject({
      line,
      column,
      message: expect.stringMatching(message),
    });
  });

  test('a variable that is used once draws a warning', async () => {
    const warnings = (await consulting('w.plo', 'p(X, _Y, _) :- q(Z, Z). q(1, 1).')).filter(
      ({ kind }) => kind === 'warning',
    );
    expect(warnings).toMatchObject([
      { column: 3, message: expect.stringContaining('X is used only once') },
    ]);
  });

  test('a name is a variable only where its clause has it in a term or a guard', async () => {
    expect(await ask('p(a) :- BP=LOW, T-1. BP=LOW. T-1.', 'p(X)')).toEqual(['X = a']);
    expect(await ask('!p(X) :- X = Y, Y = a.', 'p(Z)')).toEqual(['Z = a']);
  });

  test('reusable holds for the rest of its own file, and yields to an atom', async () => {
    write('inner.plo', 'c.');
    expect(
      await ask('a. :- reusable. b. :- include(inner).', 'a, b, b, c. a, c, c. a, a, c.'),
    ).toEqual(['1', 'false', 'false']);
    expect((await consulting('r.plo', ':- reusable. reusable.')).at(-1).kind).toBe('answer');
  });

  test.each(['jugs', 'grammar', 'hamilton', 'umbrellas'])(
    '%s is the same once saved',
    async (name) => {
      const session = await consulted(name);
      await run(session, `save(${at('saved.plo')}, overwrite).`);
      expect(await last(await consulted(`${folder}/saved.plo`), 'listing.')).toEqual(
        await last(session, 'listing.'),
      );
    },
  );
});

describe('a family', () => {
  const alarms = `node quake { 0.1, 0.9. }
    node burglary(H) for house(H) { 0.2, 0.8. }
    node alarm(H) | burglary(H), quake for house(H) { false, false : 0, 1.  _, _ : 1, 0. }
    !house(mill). !house(farm). !house(X) :- X = mill.`;

  test('is an ordinary network, whose rules can still be asked', async () => {
    const session = await loaded(alarms);
    expect(await shown(session, 'quake=true | alarm(mill)=true, burglary(mill)=false.')).toEqual([
      '1',
    ]);
    expect((await last(session, 'graph.')).nodes.at(-1)).toEqual({
      name: 'alarm(farm)',
      parents: ['burglary(farm)', 'quake'],
    });
    expect(
      (await last(session, `alarm(farm)=true. export(${at('f.json')}). check(${at('f.json')}).`))
        .text,
    ).toMatch(/^proved: 0.28/);
    expect(
      (await last(session, `house(farm). export(${at('h.json')}). check(${at('h.json')}).`)).text,
    ).toMatch(/^proved: 1/);
  });

  test('gives the marginals of the nodes that a pattern matches', async () => {
    const session = await consulted('umbrellas');
    const { nodes } = await last(
      session,
      'observe(umbrella(1)=true). rain(T), T < 3 | umbrella(2)=true.',
    );
    expect(Object.keys(nodes)).toEqual(['rain(1)', 'rain(2)']);
    expect(nodes['rain(1)'].true).toBeCloseTo(0.8833570413, 9);
    expect((await last(session, 'forget(umbrella(1)).')).text).toBe('no evidence');
    expect((await last(session, 'rain(366).')).message).toMatch(/no node rain\(366\)/);
  });
});
