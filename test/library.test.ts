// `load` and `query`: values in, values out.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Session } from '../src/index.js';
import { last } from './support/session.js';

async function all(answers) {
  const found = [];
  for await (const answer of answers) found.push(answer);
  return found;
}
const bindingsOf = async (answers) => (await all(answers)).map(({ bindings }) => bindings);

async function loading(text, language) {
  const session = new Session();
  await session.load(text, { language });
  return session;
}

const SAME = {
  plo: '!same(X, X).',
  prolog: 'same(X, X).',
  problog: 'same(X, X).',
  prism: 'same(X, X).',
};

const names = fc
  .oneof(
    fc.string({ unit: 'grapheme', maxLength: 6 }),
    fc.string({ unit: fc.constantFrom(...'\'"\\\n\r\t%.()|, aX_0‘’\x00\x1b'), maxLength: 6 }),
    fc.constantFrom('x). halt. p(', 'halt', '-', ':-', '\\+', 'is', '1', '_', '{}', 'end_of_file'),
  )
  .filter((it) => it !== '[]' && it === it.normalize());
const { value: values } = fc.letrec((tie) => ({
  value: fc.oneof(
    { depthSize: 'small' },
    names,
    fc.integer(),
    fc.integer().map((it) => it / 1024),
    fc.constantFrom(1e22, -2.5e100),
    fc.bigInt({ min: 2n ** 60n, max: 2n ** 80n }),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.record(
      { name: names, args: fc.array(tie('value'), { minLength: 1, maxLength: 3 }) },
      { noNullPrototype: true },
    ),
  ),
}));

describe.each(Object.keys(SAME))('in %s', (language) => {
  test('any value comes back as it went in', async () => {
    const session = await loading(SAME[language], language);
    await fc.assert(
      fc.asyncProperty(values, async (value) => {
        expect(await bindingsOf(session.query`same(${value}, Y)`)).toEqual([{ Y: value }]);
      }),
      { seed: 24, numRuns: 400 },
    );
  });

  test('it runs no command, and takes one goal', async () => {
    const session = await loading(SAME[language], language);
    await expect(all(session.query`halt`)).rejects.toThrow(/halt is a command/);
    await expect(all(session.query`consult(asia)`)).rejects.toThrow(/consult is a command/);
    await expect(all(session.query`same(a, a). halt.`)).rejects.toThrow(/one goal/);
    await expect(all(session.query`same('${'a'}', Y)`)).rejects.toThrow(/in quotes/);
    await expect(all(session.query`same(1 ${'+'} 2, Y)`)).rejects.toThrow();
    expect(await bindingsOf(session.query`same(a, Y).`)).toEqual([{ Y: 'a' }]);
  });

  test('an error has its position, and leaves the program', async () => {
    const session = await loading(SAME[language], language);
    await expect(session.load('a.\nb :- (.', { language, file: 'mine' })).rejects.toMatchObject({
      file: 'mine',
      line: 2,
    });
    await expect(all(session.query`same(a, ]`)).rejects.toMatchObject({ line: 1, column: 9 });
    expect(await all(session.query`same(a, a)`)).toEqual([
      { bindings: {}, probability: 1, log10: 0 },
    ]);
  });
});

test('unbound variables, open lists and failure', async () => {
  const session = await loading('', 'prolog');
  expect(await bindingsOf(session.query`X = f(Y, _, [a|Y]), \+ fail, S = "text"`)).toEqual([
    {
      X: {
        name: 'f',
        args: [
          { variable: 'Y' },
          { variable: '_1' },
          { name: '[|]', args: ['a', { variable: 'Y' }] },
        ],
      },
      Y: { variable: 'Y' },
      S: 'text',
    },
  ]);
  expect(await all(session.query`fail`)).toEqual([]);
  expect(await bindingsOf(session.query`X is ${-2} ** 2 - ${-1}`)).toEqual([{ X: 5 }]);
  await expect(all(session.query`throw(ball)`)).rejects.toMatchObject({ term: 'ball' });
  await expect(all(session.query`X = ${null}`)).rejects.toThrow(TypeError);
});

test('answers come lazily, and lists may be long', async () => {
  const session = await loading('', 'prolog');
  for await (const { bindings } of session.query`between(1, inf, N)`) if (bindings.N === 3) break;
  const list = Array.from({ length: 50_000 }, (_, at) => at);
  expect((await bindingsOf(session.query`reverse(${list}, R)`))[0].R[0]).toBe(49_999);
});

test('weights, evidence and distributions', async () => {
  const coins = await loading('0.5::up(a). 0.2::up(b). some :- up(_).', 'problog');
  expect(await all(coins.query`up(C) | some`)).toMatchObject([
    { bindings: { C: 'a' }, probability: expect.closeTo(0.5 / 0.6, 9) },
    { bindings: { C: 'b' }, probability: expect.closeTo(0.2 / 0.6, 9) },
  ]);
  const session = new Session();
  await last(session, 'consult(sprinkler).');
  const [row] = await all(session.query`${'rain'} | wet=${true}`);
  expect(row).toMatchObject({ bindings: { rain: 'true' }, probability: expect.closeTo(0.7079, 4) });
});
