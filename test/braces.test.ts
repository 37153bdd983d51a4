// Prolog goals in braces, as guards of .plo.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { highlight } from '../src/display/highlight.js';
import { Session } from '../src/index.js';
import { stateOfInput } from '../src/syntax/lexer.js';
import {
  at,
  consulted,
  consulting,
  folder,
  last,
  loaded,
  run,
  shown,
  write,
} from './support/session.js';

const HALL = String.raw`:- reusable.
seat(1). seat(2). seat(3). taken(2).
free(X) :- { seat(X), \+ taken(X) }, token.
token.
table coin { 0.3 :: flip(1). 0.7 :: flip(2). }
lucky(X) :- flip(X), { \+ taken(X) }.
pick(X, Y) :- { member(X, [a, b]) }, flip(Y).
edge(a, b). edge(b, a). edge(b, c). edge(d, a).
path(X, Y) :- edge(X, Y).
path(X, Y) :- edge(X, Z), path(Z, Y).
apart(X, Y) :- X \= Y, seat(X), seat(Y).
wins(N) :- N > 0, M is N - 1, { \+ wins(M) }.
count(N) :- { N > 0 -> M is N - 1, count(M) ; true }.
first(X) :- { member(X, [a, b]), ! }.
first(c).
word(S, L) :- { string_concat("a}", 'b. ', S), length(L, 2), _ = 0'} }.
last(x, mine).
`;

const POOL = String.raw`have(1), have(2) :- [].
!taken(2).
!next(Z) :- have(X), Y is X + 1, { \+ taken(Y), W = Y }, { Z is 10 * W }, have(_).
`;

const read = (name) => readFileSync(`${folder}/${name}`, 'utf8');

const CASES = [
  [HALL, 'free(X).', ['X = 1', 'X = 3']],
  [HALL, 'free(2).', ['false']],
  [HALL, 'lucky(X).', ['X = 1 0.3']],
  [HALL, 'seat(X), { X mod 2 =:= 1 }, X > 1.', ['X = 3']],
  [HALL, '{ member(X, [1, 1, 2]) }, seat(X).', ['X = 1', 'X = 2']],
  [HALL, '{ findall(_X, free(_X), L) }, token.', ['L = [1, 3]']],
  [HALL, String.raw`{ member(X, [c, d]), \+ path(a, X) }, token.`, ['X = d']],
  [HALL, '{ aggregate_all(count, apart(_, _), N) }, token.', ['N = 6']],
  [HALL, 'wins(301).', ['1']],
  [HALL, 'wins(300).', ['false']],
  [HALL, 'count(20000).', ['1']],
  [HALL, 'first(X).', ['X = a', 'X = c']],
  [HALL, '{ findall(_X, first(_X), L) }, token.', ['L = [a, c]']],
  [HALL, 'word(S, L).', ['S = "a}b. ", L = [_A, _B]']],
  [HALL, '{ last(x, Y) }, token.', ['Y = mine']],
  [HALL, '{ catch(throw(oops), E, true) }, token.', ['E = oops']],
  [HALL, '(seat(X), { X > 2 }) & (token, { member(X, [1, 3]) }).', ['X = 3 2']],
  [POOL, 'next(Z).', ['Z = 30']],
] as const;

describe.each(['', 'trace.', 'strategy(naive).'])('after "%s"', (setting) => {
  const suits = ([, query]) => !(setting.includes('naive') && query.includes('path'));
  test.each(CASES.filter(suits).map(([text, ...rest]) => [...rest, text] as const))(
    '%s',
    async (query, answers, text) => {
      const session = await loaded(text);
      await run(session, setting);
      expect(await shown(session, query)).toEqual(answers);
    },
  );
});

test('every answer has a derivation that checks', async () => {
  for (const [text, query] of CASES.filter(([, , [first]]) => first !== 'false')) {
    const checking = `${query} export(${at('d.json')}, overwrite). check(${at('d.json')}).`;
    expect((await last(await loaded(text), checking)).text, query).toMatch(/^proved/);
  }
});

test('best orders the instances by weight', async () => {
  expect(await shown(await loaded(HALL), 'best(pick(X, Y)).')).toEqual([
    'X = a, Y = 2 0.7',
    'X = b, Y = 2 0.7',
    'X = a, Y = 1 0.3',
    'X = b, Y = 1 0.3',
  ]);
});

test('braces alone need no program, and may have endless solutions', async () => {
  expect(await shown(new Session(), '{ length(L, _) }.', 2)).toEqual(['L = []', 'L = [_A]']);
});

test('a family may end in braces, and a node may still be called for', async () => {
  const session = await loaded(String.raw`!off(2). node for { 0.5, 0.5. }
    node on(T) | for for { between(1, 3, T), \+ off(T) } { _ : 0.2, 0.8. }
    node b | for { _ : 1, 0. }`);
  expect(await shown(session, 'on(1)=true, on(3)=true.')).toEqual(['0.04']);
  expect((await last(session, 'on(2)=true.')).kind).toBe('error');
});

describe('errors', () => {
  test.each([
    ['flip(_)', /cannot call flip\/1: it has a method that has a weight/],
    ['lucky(_)', /it needs flip\/1/],
    ['catch(once_only, _, true)', /is spent/],
    ['left', /many heads/],
    ['assertz(a)', /change or inspect the database/],
    ['read(_)', /read input/],
    ['write(a)', /cannot print/],
    ['random_between(1, 6, _)', /random/],
    ['halt', /cannot halt/],
    ['throw(oops)', /nothing caught the exception oops/],
    ['_ is foo + 1', /foo/],
    ['seet(_)', /no predicate seet\/1. Did you mean seat\/1/],
  ])('{ %s } is blamed on its braces', async (goal, message) => {
    const session = await loaded(`once_only. !left, right.\n!p :- token, { ${goal} }.\n${HALL}`);
    for (const query of ['p.', 'best(p).', 'trace. p.'])
      expect(await last(session, query), query).toMatchObject({
        kind: 'error',
        line: 2,
        column: 14,
        message: expect.stringMatching(message),
      });
  });

  test('braces whose variable stays unbound are never decided', async () => {
    const session = await loaded('!any(_). !p :- any(X), { var(X) }.');
    expect((await last(session, 'p.')).message).toMatch(/{ var\(X\) } can never be decided/);
  });

  test.each([
    ['p :- \\+ q.', /braces/],
    ['p :- q, !.', /braces/],
    ['p(L) :- findall(X, q(X), L).', /braces/],
    ['p(L) :- findall(X, (q(X), r(X)), L).', /braces/],
    ['p :- { q.', /never closed/],
    ['p :- { }.', /expected a term/],
    ['p :- { q r }.', /found 'r'/],
    ['{ p } :- q.', /belongs in a body/],
  ])('%s', async (text, message) => {
    const results = await consulting('bad.plo', text);
    expect(results.map((it) => it.message ?? '').join()).toMatch(message);
  });

  test.each(['p.', 'best(p).', 'q.'])('an endless goal in %s can be interrupted', async (query) => {
    const session = await loaded('!p :- { repeat, fail }. !q :- { \\+ r }. !r :- p.');
    const results = await run(session, query, { signal: AbortSignal.timeout(50) });
    expect(JSON.stringify(results)).toMatch(/interrupted/);
    expect(await shown(session, '{ X = 1 }.')).toEqual(['X = 1']);
  });
});

test('why names the braces that fail', async () => {
  const results = await run(await loaded(HALL), 'free(2). why.');
  expect(JSON.stringify(results)).toContain('{ seat(2), \\\\+taken(2) } does not hold');
});

test('a saved program reads back the same', async () => {
  await run(await loaded(HALL), `save(${at('a.plo')}).`);
  const again = await consulted(`${folder}/a.plo`);
  await run(again, `save(${at('b.plo')}).`);
  expect(read('b.plo')).toBe(read('a.plo'));
  for (const [, query, answers] of CASES.filter(([text]) => text === HALL))
    expect(await shown(again, query)).toEqual(answers);
});

describe('a stored derivation', () => {
  test('of version 3 still opens', async () => {
    const session = await consulted('test/stored/program-v3.plo');
    expect((await last(session, "check('test/stored/derivation-v3.json').")).text).toMatch(
      /^proved/,
    );
  });

  test('has version 3 only if it uses braces', async () => {
    await run(
      await loaded(HALL),
      `free(1). export(${at('3.json')}). seat(1). export(${at('2.json')}).`,
    );
    expect(['3.json', '2.json'].map((it) => JSON.parse(read(it)).version)).toEqual([3, 2]);
  });

  test.each(['2', 'Any'])('is rejected with the seat changed to %s', async (seat) => {
    const session = await loaded(HALL);
    await run(session, `free(3). export(${at('t.json')}, overwrite).`);
    write(
      't.json',
      read('t.json').replaceAll('free(3)', `free(${seat})`).replace('"X":"3"', `"X":"${seat}"`),
    );
    expect((await last(session, `check(${at('t.json')}).`)).reason).toMatch(
      /step 1 is wrong: the guard { seat/,
    );
  });
});

test('the prompt and the colours follow Prolog inside braces', () => {
  expect(stateOfInput('{ X =..')).toBe('unfinished');
  expect(stateOfInput("{ X = 0'' }.")).toBe('complete');
  const [line] = highlight('p(X) :- { \\+ q(X) }.');
  expect(line).toContainEqual(['cyan', '\\+']);
  expect(line.filter(([tone]) => tone === 'blue')).toHaveLength(2);
});
