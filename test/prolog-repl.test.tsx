// Prolog as a person meets it: in the REPL, and from the command line.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { highlight } from '../src/display/highlight.js';
import { rowsOf } from '../src/display/printed.js';
import { Session } from '../src/index.js';
import { ctrl, start } from './support/repl.js';
import { at, consulted, folder, last, range, run, shown, write } from './support/session.js';

const KIN = `parent(tom, bob).
parent(bob, ann).
parent(bob, pat).
grand(X, Z) :- parent(X, Y), parent(Y, Z).
noisy(X) :- write(hi), nl, assertz(seen(tom)), grand(tom, X), \\+ X = ann.
outer(X) :- inner(X), write(done).
inner(X) :- _ is X + foo.
typo(X) :- parnet(X, _).
`;
const kin = write('kin.pl', KIN);
const prolog = { language: 'prolog' } as const;

const problo = (args, input = '') =>
  spawnSync(process.execPath, ['dist/problo.js', ...args], { input, encoding: 'utf8' });

describe('answers', () => {
  test.each([
    ['grand(tom, X).\r;', 'X = ann ;\nX = pat.'],
    ['grand(tom, X).\r\r', 'X = ann .'],
    ['member(X, [1, 2]), X < 2.\r;', 'X = 1 ;\nfalse.'],
    ['parent(tom, bob).\r', 'true.'],
    ['parent(ann, _).\r', 'false.'],
    ['X = Y, dif(Z, a).\r', 'X = Y, dif(Z, a).'],
    ['write(a).\r', 'a\ntrue.'],
  ])('%j', async (keys, expected) => {
    const screen = await (await start([kin])).type(keys);
    expect(screen.split(`?- ${keys.split('\r')[0]}\n`)[1]).toBe(`${expected}\n\n?-`);
  });

  test.each([
    ['X = Y, Y = Z.', 'X = Y, Y = Z'],
    ['Y = X, Z = f(Y).', 'Y = X, Z = f(X)'],
    ['X = f(_A, _, _B, _).', 'X = f(_A, _C, _B, _D)'],
    ['X = f(X).', 'X = f(X)'],
    ['X = [a|X], Y = g(X), Z = X.', 'X = [a|X], Y = g(X), Z = X'],
    ['_C = f(_C), X = g(_C).', 'X = g(_S1), _S1 = f(_S1)'],
  ])('%s', async (query, expected) =>
    expect(await shown(new Session(prolog), query)).toEqual([expected]),
  );
});

describe('mistakes', () => {
  test('an error has its line, and the calls that led there', async () => {
    expect(await (await start([kin])).type('outer(1).\r')).toMatch(
      /kin.pl:7:13: error:[^]*not\s+a\s+number[^]*in inner\/1 \(kin.pl:7\), from outer\/1 \(kin.pl:6\)/,
    );
  });

  test('singletons and scattered clauses are warned of', async () => {
    const file = write('loose.pro', 'a(1).\nb(Who).\na(2).\n');
    const [singleton, scattered] = await run(new Session(), `consult('${file}').`);
    expect(singleton).toMatchObject({ line: 2, message: expect.stringContaining('_Who') });
    expect(scattered).toMatchObject({
      line: 3,
      message: expect.stringContaining(':- discontiguous a/1.'),
    });
  });

  test.each([
    ['typo(X).', 'no predicate parnet/2. Did you mean parent/2?'],
    ['hlep.', 'Did you mean help?'],
    ['best(parent(X, Y)).', 'not for Prolog programs'],
    ['a :- b.', 'type [user].'],
    [':- dynamic a/1.', 'leave out the :-'],
    ['throw(oops).', 'nothing caught the exception oops'],
    ["save('kin.plo').", 'save does not write Prolog'],
    ['marginals.', 'it is a Prolog program'],
    ["check('kin.json').", 'cannot recheck a Prolog'],
  ])('%s', async (query, message) =>
    expect((await last(await consulted(kin, prolog), query)).message).toContain(message),
  );
});

describe('output and input in the REPL', () => {
  test('long output is all there, in order, with no pager', async () => {
    const repl = await start([], prolog);
    let poured = '';
    repl.stage.writeAbove = (text) => (poured += text);
    const screen = await repl.type('forall(between(1, 2000, X), writeln(X)).\r');
    expect(`${screen}\n${poured}`.match(/^\d+$/gm)).toEqual(range(2000, (it) => `${it + 1}`));
    expect(screen).toMatch(/true\.\n\n\?-$/);
  });

  test('Ctrl-C stops an endless printer', async () => {
    const repl = await start([], prolog);
    repl.send('repeat, write(again), fail.\r');
    await repl.until(/againagain|\n[agin]+$/);
    expect(await repl.type(ctrl('c'))).toMatch(/% interrupted\n\n\?-$/);
  });

  test('escape codes do not reach the terminal', () => {
    expect(rowsOf('\x1b[2J\x1b[31ma\x1b]0;b\x07\rc\x9b\n\td', 80)).toEqual([
      'a\\u{1b}]0;b\\u{d}c\\u{9b}',
      '        d',
    ]);
  });

  test('a partial line is the prompt, and Ctrl-D ends the input', async () => {
    const repl = await start([], prolog);
    expect(await repl.line("write('Name? '), read(X), read(Y).\r")).toBe('Name?');
    expect(await repl.type('f(\ra).\r')).toMatch(/Name\? f\(\n\|: a\).\n\|:$/);
    expect(await repl.type(ctrl('d'))).toMatch(/X = f\(a\), Y = end_of_file.\n\n\?-$/);
  });

  test('the adventure can be won', async () => {
    const repl = await start(['adventure']);
    expect(await repl.type('play.\rnorth.\rnorth.\r')).toMatch(/The door is locked.\n>$/);
    const orders = 'east take(key) take(oil) west north take(matches) up fill light'.split(' ');
    expect(await repl.type(orders.map((it) => `${it}.\r`).join(''))).toMatch(
      /You win!\ntrue.\n\n\?-$/,
    );
  });
});

describe('in batch', () => {
  const script = write(
    'script.pl',
    `:- initialization(main).
main :- write('Name? '), read_line_to_string(user_input, S), get_char(C), read(T),
  format("~w ~w ~w\\e[0m\\r", [S, C, T]), halt(3).`,
  );

  test('a script reads standard input, prints unchanged, and sets the status', () => {
    expect(problo([script], 'Ann Lee\nxf(1).\n')).toMatchObject({
      stdout: 'Name? Ann Lee x f(1)\x1b[0m\r',
      stderr: '',
      status: 3,
    });
  });

  test('queries and input share a pipe, and --json has output', () => {
    const { stdout } = problo(['--language', 'prolog', '--json'], 'read(X), write(X).\nhi.\n');
    expect(
      stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toMatchObject([
      { kind: 'output', text: 'hi' },
      { kind: 'answer', probability: 1, bindings: { X: 'hi' } },
    ]);
  });
});

describe('choosing the language', () => {
  test('consult(prolog(file)) settles it, and make keeps it', async () => {
    const session = new Session();
    for (const query of [`consult(prolog(${at('kin.pl')})).`, 'make.'])
      expect((await last(session, query)).text).toContain('a Prolog program of 8 clauses');
  });

  test('a bundled program keeps its own', async () => {
    const session = await consulted('sprinkler', prolog);
    expect((await last(session, 'wet=true.')).probability).toBeCloseTo(0.6471);
  });

  test('with no program, a goal of built-ins is Prolog', async () => {
    const session = new Session();
    expect(await shown(session, 'X is 2+3. member(X, [1, 2]).')).toEqual([
      'X = 5',
      'X = 1',
      'X = 2',
    ]);
    expect((await last(session, 'rain=true.')).message).toContain('no program is loaded');
  });
});

test('proof prints and asserts nothing again, and can be exported', async () => {
  const session = await consulted(kin, prolog);
  await run(session, 'noisy(X).');
  const results = await run(session, `proof. export(${at('kin.json')}).`);
  expect(results.map(({ kind }) => kind)).toEqual(['proof', 'info']);
  expect(results[0].text).toMatch(/parent\(bob, pat\)[^]*grand\(tom, pat\)[^]*noisy\(pat\)/);
  expect(readFileSync(join(folder, 'kin.json'), 'utf8')).toContain('noisy(pat)');
  expect(await shown(session, 'findall(X, seen(X), L).')).toEqual(['L = [tom]']);
});

test('why tells an answer from a failure', async () => {
  const session = await consulted(kin, prolog);
  expect((await last(session, 'grand(tom, ann). why.')).text).toContain('Nothing failed');
  expect((await last(session, 'grand(ann, _). why.')).text).toContain('had no answer');
});

test('help, apropos and Tab know the built-ins and the library', async () => {
  const repl = await start([kin]);
  expect(await repl.type('help(append).\r')).toContain('append(Front, Back, Whole)');
  expect(await repl.type('help(=..).\r')).toContain('Term =.. List');
  expect(await repl.type('apropos(keysort).\r')).toContain('keysort(Pairs, Sorted)');
  expect(await repl.line('gran\tX, Y), atom_len\t')).toBe('?- grand(X, Y), atom_length(');
});

test("highlighting follows Prolog's tokens", () => {
  const [line] = highlight(`X = 0'%, Y = "%". % why`, 'prolog');
  const dim = line.filter((piece) => Array.isArray(piece) && piece[0] === 'dim');
  expect(dim.map(([, text]) => text).filter((text) => text.includes('%'))).toEqual(['% why']);
});

test('a weight in a Prolog file names the reading that takes it', async () => {
  const [error] = await run(new Session(), `consult(${at(basename(write('w.pro', '0.5::a.')))}).`);
  expect(error.message).toMatch(/--language problog/);
});
