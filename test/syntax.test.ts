import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Session } from '../src/index.js';
import { atom } from '../src/terms/atom.js';
import { bagOf } from '../src/logic/bag.js';
import { WrittenTable } from '../src/logic/method.js';
import { readWeight } from '../src/logic/weight.js';
import { stateOfInput } from '../src/syntax/lexer.js';
import { printLone, printTable } from '../src/syntax/printer.js';
import { parseProgram } from '../src/syntax/program.js';
import { seeded } from './support/random.js';
import {
  at,
  consulted,
  consulting,
  errorsIn,
  expectClose,
  finish,
  folder,
  last,
  loaded,
  probabilities,
  run,
  write,
} from './support/session.js';

test('whatever is printed parses back to the same program', () => {
  const odd = [
    'table',
    'node',
    '_',
    '',
    'a b',
    "it's",
    '1e-3',
    '-1',
    '5-12',
    '0.5',
    '<5',
    'é',
    '雨',
    'a\\b',
    '\x1b[m',
    'a.b',
    '%',
    'x-',
    '‘',
  ];
  const name = fc.oneof(
    fc.constantFrom(...odd),
    fc.string().map((text) => text.normalize()),
  );
  const atoms = (minLength) =>
    fc
      .array(fc.tuple(name, fc.option(name, { nil: undefined })), { minLength, maxLength: 4 })
      .map((pairs) => bagOf([...pairs, ...pairs.slice(2)].map(([n, v]) => atom(n, v))));
  const weight = fc
    .oneof(fc.double({ min: 0, max: 1, noNaN: true }).map(String), fc.constant('2.5e-4000'))
    .map(readWeight);
  const methods = fc.array(fc.record({ weight, head: atoms(1), body: atoms(0) }), {
    minLength: 1,
    maxLength: 3,
  });
  fc.assert(
    fc.property(name, methods, (tableName, list) => {
      const table = new WrittenTable(tableName, list);
      const [block, lone] = finish(
        parseProgram({ text: [...printTable(table), printLone(table)].join('\n') }),
      );
      expect([block.name, block.methods, lone.methods]).toEqual([tableName, list, [list[0]]]);
    }),
    seeded(400),
  );
});

test('no input has two parses, and none ends in a crash', async () => {
  const tokens = fc.array(
    fc.constantFrom(
      ...'a a b 1 0.5 , , & | = ^ ( ) [ ] :- :: . { } table node : _ ?- [.] prove'.split(' '),
    ),
    { maxLength: 9 },
  );
  const session = await consulted('abc');
  await fc.assert(
    fc.asyncProperty(tokens, async (list) => {
      const text = `${list.join(' ')} .`;
      const results = [...(await consulting('any.plo', text)), ...(await run(session, text))];
      for (const { message, line } of errorsIn(results))
        expect([text, /internal/.test(message), line]).toEqual([text, false, 1]);
    }),
    seeded(2500),
  );
});

test('every form of the language', async () => {
  write('other.plo', 'node frost { 0.25, 0.75. }');
  const results = await consulting(
    'all.plo',
    `% a line comment
     /* a block
        comment */
     table rain {
       0.8 :: rain=true^2 :- cloudy=true.       0.2 :: [rain=false, rain=false] :- [cloudy=true].
       0.2 :: rain=true^2 :- cloudy=false.      0.8 :: rain=false^2 :- cloudy=false.
     }
     node cloudy { 0.5, 0.5. }
     node road [dry, wet, icy] | rain, frost {
       true, true : 0, 0.3, 0.7.  true, false : 0.1, 0.9, 0.  _, _ : 0.95, 0.05, 0.
     }
     :- include('other.plo').
     ?- road | cloudy=true.`,
  );
  expectClose(probabilities(results.at(-1)), [0.25, 0.61, 0.14]);
});

test('names, numbers and keywords', async () => {
  const session = await loaded(
    "table. node :- table. 0.5 :: [BP=LOW, light-on, age=5-12, x=-1.5, 'a b'='<5', 雨, 'trace'] :- [.].",
  );
  expect(
    (await last(session, "?- node, BP='LOW', light-on, age=5-12, x=-1.5, 'a b'='<5', 雨, 'trace'."))
      .probability,
  ).toBe(0.5);
  expect((await last(await loaded('0.5 :: trace.'), "'trace'.")).probability).toBe(0.5);
});

test('^ binds tighter than &, and & than the comma', async () => {
  const session = await loaded('table t { 0.25 :: a^2, c. 0.5 :: b, c. }');
  expect((await last(session, 'a^2 & b, c.')).probability).toBe(0.75);
  expect((await last(session, '(a, c, a) & (b, c).')).probability).toBe(0.75);
});

test('a very long query reads as a short one does', async () => {
  const session = await loaded('a^3000. table t { 0.25 :: b, c. 0.5 :: d, c. }');
  const many = 'a, '.repeat(1499);
  expect((await last(session, `prove(a, ${many}b & d, (c, ${many}a)).`)).probability).toBe(0.75);
  expect(await last(session, `${many}a=, ${many}a.`)).toMatchObject({
    column: 4500,
    message: expect.stringContaining("found ','"),
  });
});

describe('errors', () => {
  test.each([
    ['a :- b c.', '1:8', /expected .*a comma.* but found 'c'/],
    ['a :- b\nc :- d.', '2:1', /full stop missing/],
    ['a :- b', '1:7', /text ends here/],
    ['雨𝒜 :- p(X.', '1:10', /expected/],
    ['a :- !.', '1:6', /no cut/],
    ['1.5 :: a.', '1:1', /between 0 and 1/],
    ['-0.5 :: a.', '1:1', /between 0 and 1/],
    ['0,5 :: a.', '1:5', /decimal comma/],
    ['node a { 0,5, 0,5. }', '1:12', /decimal comma/],
    ['1/3 :: a.', '1:1', /as a decimal/],
    ['a :- \\+ b.', '1:6', /no negation/],
    ['a :- b ; c.', '1:8', /one table/],
    ['evidence(a, true).', '1:9', /observe/],
    ['query(a).', '1:6', /\?- rain/],
    ['a :- b & c.', '1:8', /belongs in goals/],
    ['dose=2.5mg.', '1:6', /quote it/],
    ["a :- 'b.", '1:6', /quote is not closed/],
    ['a. /* b.', '1:4', /never closed/],
    ['a^0.', '1:3', /counts copies/],
    ['a^1000001.', '1:3', /past the limit/],
    [`?- ${'('.repeat(101)}a${')'.repeat(101)}.`, '1:104', /nested past/],
    ['[] :- a.', '1:2', /cannot be empty/],
    ['table t { a.', '1:1', /never closed/],
    ['table t { }', '1:1', /no methods/],
    ['node a { 0.5, 0.4. }', '1:10', /sums to 0.9/],
    ['node a { 1. }', '1:10', /2 values.*1 weight/],
    ['node a [x, x] { 0.5, 0.5. }', '1:12', /value x twice/],
    ['node a { 1, 0. }\nnode a { 1, 0. }', '2:1', /also declared at .*:1/],
    ['node ab { 1, 0. } node b | ba { _ : 1, 0. }', '1:28', /Did you mean ab/],
    ['node a { 1, 0. } node b | a { true : 1, 0. }', '1:18', /no row for a=false/],
    ['node a { 1, 0. } node b | a { ture : 1, 0. }', '1:31', /Did you mean true/],
    ['node a | b { _ : 1, 0. } node b | a { _ : 1, 0. }', '1:1', /cycle: a → b → a/],
  ])('%j', async (text, position, cause) => {
    const [{ kind, file, line, column, message }] = await consulting('bad.plo', text);
    expect([kind, file, `${line}:${column}`]).toEqual(['error', `${folder}/bad.plo`, position]);
    expect(message).toMatch(cause);
  });

  test('one bad clause does not hide the next', async () => {
    const text = 'a :- .\nb.\ntable t {\n  2 :: c.\n  d e.\n}\nnode x y { 1. }\nf :- g(h i).';
    expect((await consulting('bad.plo', text)).map(({ line }) => line)).toEqual([1, 4, 5, 7, 8]);
  });

  test('a cycle of includes is named, and a long chain refused', async () => {
    write('b.plo', ":- include('a.plo').");
    expect((await consulting('a.plo', ":- include('b.plo')."))[0].message).toMatch(
      /a\.plo → .*b\.plo → .*a\.plo/,
    );
    expect((await consulting('self.plo', ":- consult('self.plo').")).at(-1).message).toMatch(
      /cycle/,
    );
    for (let i = 0; i < 60; i++) write(`deep${i}.plo`, `:- include('deep${i + 1}.plo').`);
    expect((await last(new Session(), `consult(${at('deep0.plo')}).`)).message).toMatch(
      /limit of 50/,
    );
  });

  test('a table that would be too large is refused before it is built', async () => {
    const parents = Array.from({ length: 40 }, (_, i) => `p${i}`);
    const text = `${parents.map((p) => `node ${p} { 1, 0. }`).join('\n')} node x | ${parents} { ${parents.map(() => '_')} : 1, 0. }`;
    expect((await consulting('big.plo', text))[0].message).toMatch(/table of x .* past the limit/);
  });
});

test('a table that does not sum to 1 draws a warning, and is used as it stands', async () => {
  const results = await consulting('odd.plo', 'table a { 0.5 :: a=x. 0.3 :: a=y. } ?- a=x & a=y.');
  expect(results[0]).toMatchObject({
    kind: 'warning',
    line: 1,
    message: expect.stringContaining('sum to 0.8'),
  });
  expect(results.at(-1).text).toBe('0.8');
});

test('a saved program is saved the same again', async () => {
  for (const name of ['sprinkler', 'sprinkler_tables', 'vending', 'jugs']) {
    await run(
      await consulted(name),
      `save(${at('1.plo')}, overwrite). [${at('1.plo')}]. save(${at('2.plo')}, overwrite).`,
    );
    expect(readFileSync(`${folder}/2.plo`, 'utf8')).toBe(readFileSync(`${folder}/1.plo`, 'utf8'));
  }
});

test.each([
  ['', 'blank'],
  ['% a.', 'blank'],
  ['x=0.5', 'unfinished'],
  ["'a.'", 'unfinished'],
  ['a. /* b', 'unfinished'],
  ['x=1. % c', 'complete'],
  ["consult('a).", 'complete'],
])('%j is %s at a prompt', (text, state) => expect(stateOfInput(text)).toBe(state));
