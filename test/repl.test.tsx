import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Session } from '../src/index.js';
import { ctrl, KEY, paste, start } from './support/repl.js';
import { consulted, folder, last, range, write } from './support/session.js';

test('a newcomer follows the banner', async () => {
  const repl = await start();
  expect(repl.screen()).toContain('Type consult(sprinkler). and then rain | wet=true.');
  expect(await repl.type('consult(sprinkler).\rrain | wet=true.\r')).toMatch(
    /5 nodes[^]*rain=true +0.707928 +█+[^]*\?-$/,
  );
  expect(await repl.type('observe(wet=true).\rmarginals.\r')).toMatch(
    /wet +true +1 +█+ observed[^]*\[wet=true\] \?-$/,
  );
  expect(await repl.type('graph.\r')).toMatch(/cloudy\n.*┴.*\n +▼ +▼\n +sprinkler +rain/);
  expect(await repl.type('rian.\r')).toMatch(
    /query:1:1: error: .*Did you mean rain\?\n {2}rian.\n {2}\^/,
  );
  await repl.type('halt.\r');
  await repl.finished;
});

test('help fits one screen, and every topic has an example', async () => {
  const repl = await start();
  const lines = (await repl.type('help(commands).\r')).split('?- help(commands).\n')[1].split('\n');
  expect(lines.length).toBeLessThan(23);
  expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(80);
  expect(await repl.type('help(observe).\r')).toContain('Example:  observe(wet=true).');
});

test.each([
  [';', '0.081 ;\n0.126'],
  [' ', '0.081 ;\n0.126'],
  ['\r', '0.081 .\n\n?-'],
  ['.', '0.081 .\n\n?-'],
  ['x', '0.081 .\n\n?- x'],
])('after an answer, %j', async (key, expected) => {
  const repl = await start(['commute']);
  expect(await repl.type('at_work, at_home.\r')).toMatch(/0.081\n; or Space: next answer.*$/);
  expect(await repl.type(key)).toContain(expected);
});

describe('editing', () => {
  const alt = (letter) => `\x1b${letter}`;
  test.each([
    [`abc${KEY.left}${KEY.back}x`, 'axc'],
    [`abc${KEY.home}${KEY.del}${KEY.right}x${KEY.end}y`, 'bxcy'],
    [`abc${ctrl('a')}${ctrl('f')}${ctrl('d')}${ctrl('e')}${ctrl('b')}x`, 'axc'],
    [`ab cd${alt('b')}${ctrl('k')}${ctrl('a')}${ctrl('y')}`, 'cdab'],
    [`ab cd${KEY.left}${ctrl('u')}`, 'd'],
    [`a b=c d${ctrl('w')}${ctrl('w')}x${ctrl('y')}`, 'a xb=c d'],
    [`ab=cd${alt(KEY.back)}`, 'ab='],
    [`ab cd ef${ctrl('a')}${alt('f')}${alt('d')}`, 'ab ef'],
    [`ab cd\x1b[1;5Dx`, 'ab xcd'],
    [`abc${ctrl('t')}`, 'acb'],
    [`ab cd${ctrl('w')}${ctrl('_')}`, 'ab cd'],
    [`雨e\u0301👍🏽${KEY.back}${KEY.left}x`, '雨xe\u0301'],
    [`a\x1b[15~\x00b`, 'ab'],
  ])('%j', async (keys, text) => expect(await (await start()).line(keys)).toBe(`?- ${text}`));

  test('a query goes on until its full stop, and Ctrl-C drops it', async () => {
    const repl = await start(['sprinkler']);
    expect(await repl.type('rain=true |\rwet')).toMatch(/\?- rain=true \|\n\| {2}wet$/);
    expect(await repl.type('=true.\r')).toContain('0.7079276773');
    expect(await repl.type(`rain${ctrl('c')}`)).toMatch(/\?- rain\^C\n\?-$/);
    await repl.type(ctrl('d'));
    await repl.finished;
  });

  test('a paste of many lines runs them all, with or without brackets', async () => {
    const text = 'wet=true.\r\nrain=true |\r\n\twet=true.\r\n';
    for (const keys of [paste(text), text.replace('\t', '')]) {
      expect(await (await start(['sprinkler'])).type(keys)).toMatch(
        /0.6471\n.*\n\n\?- rain=true \|\n.*\n0.7079276773/,
      );
    }
  });

  test('the input is coloured by the lexer', async () => {
    expect(await (await start([], { colour: true })).line('trace. x=0.5 % c')).toMatch(
      /.\[1m\?- trace.*.\[35m0.5.*.\[2m% c/,
    );
  });
});

test('history lasts across runs, keeps mistakes, and is searched with Ctrl-R', async () => {
  const historyFile = `${folder}/state/history`;
  await (await start([], { historyFile })).type('first.\rsecnod(\r).\rthird.\r');
  const repl = await start([], { historyFile });
  expect(await repl.line(`draft${KEY.up}`)).toBe('?- third.');
  expect(await repl.type(ctrl('p'))).toMatch(/\?- secnod\(\n\| {2}\).$/);
  expect(await repl.line(`${KEY.down}${ctrl('n')}`)).toBe('?- draft');
  expect(await repl.line(`${ctrl('r')}ir`)).toBe('(search) ir: third.');
  expect(await repl.line(`${ctrl('r')}${ctrl('e')}x`)).toBe('?- first.x');
  expect(await repl.line(`${ctrl('r')}zz${ctrl('g')}`)).toBe('?- first.x');
});

test('a stored history of format version 1 opens whole', async () => {
  const repl = await start([], {
    historyFile: write('history', readFileSync('test/stored/history-v1')),
  });
  expect(await repl.type(KEY.up)).toMatch(/\?- rain \|\n\| {2}wet='é'.$/);
  expect(await repl.line(KEY.up + KEY.up)).toBe('?- consult(sprinkler).');
});

test.each([
  ['obs', 'observe('],
  ['notr', 'notrace'],
  ['consult(mon', 'consult(monty_hall'],
  [`consult('${folder}/od`, `consult('${folder}/odd.plo'`],
  ['spy(ag', 'spy(age'],
  ['marginals(AG', 'marginals(age'],
  ['x | tra', "x | 'trace'"],
  ['age=o', "age='over 60'"],
  ["age='<", "age='<5'"],
  ['help(ke', 'help(keys'],
])('Tab completes %s', async (typed, completed) => {
  const repl = await start([
    write('odd.plo', "node age ['<5', 'over 60'] { 0.5, 0.5. } node trace { 1, 0. }"),
  ]);
  expect(await repl.line(`${typed}\t`)).toBe(`?- ${completed}`);
});

test('[user] adds clauses, and make reads the file again', async () => {
  const file = write('mine.plo', 'node a { 0.2, 0.8. }');
  const repl = await start([file]);
  expect(
    await repl.type(`[user].\rnode b | a {\rtrue : 1, 0. _ : 0.5, 0.5. }\r${ctrl('d')}b=true.\r`),
  ).toContain('0.6');
  write('mine.plo', 'node a { 0.6, 0.4. }');
  expect(await repl.type('observe(b=true).\rmake.\ra=true.\r')).toContain('0.75');
  expect(
    await repl.type(paste('[user].\nnode c { 0.35, 0.65. }\nend_of_file.\nc=true.\n')),
  ).toMatch(/3 nodes\n\n.*c=true.\n0.35/);
});

test('clauses typed with a mistake come back to be put right', async () => {
  const repl = await start();
  expect(await repl.type(`[user].\ra :- b.\r0.5 :: b c.\r${ctrl('d')}`)).toMatch(
    /user:2:10: error[^]*nothing was added/,
  );
  const mend = `${KEY.up}${KEY.up}${KEY.end}${KEY.back.repeat(3)}.`;
  expect(await repl.type(`${mend}\ra.\r`)).toMatch(/2 tables\n\n\?- a.\n0.5\n/);
});

test.each([[[]], [['sprinkler']], [['commute']]])('exit. points to halt, with %j', async (files) =>
  expect(await (await start(files)).type('exit.\r')).toMatch(/mean\s+halt\?/),
);

test('a huge table is listed shortened', async () => {
  const parents = range(8, (i) => `p${i}`);
  const program = `${parents.map((p) => `node ${p} { 1, 0. }`).join('\n')} node x | ${parents} { ${parents.map(() => '_')} : 1, 0. }`;
  expect(await (await start([write('wide.plo', program)])).type('listing(x).\r    ')).toContain(
    '500 more lines',
  );
});

test('the tour plays to its end, a query to a key', async () => {
  const repl = await start();
  expect(await repl.type('demo(tour).\r')).toMatch(/│ Welcome to probLO[^]*a :- b, c./);
  await repl.until(/\?- a\.\n% any key runs this/);
  while (!repl.screen().endsWith('?-')) await repl.type('l');
  expect(repl.screen()).toMatch(
    /false\.[^]*0.01092[^]*Call \(1\)[^]*lung=yes +0.72[^]*That is the tour/,
  );
  expect(repl.screen()).not.toMatch(/error|warning/);
  expect(await repl.type('demo(tour).\rq')).toMatch(/with weight 1\.\n\n\?-$/);
});

test('help shows what fits the program, and each of its lines for a network runs', async () => {
  const helpFor = async (session) => (await last(session, 'help.')).text;
  expect(await helpFor(new Session())).toMatch(/^demo\(tour\)/);
  for (const [name, fits, misfits] of [
    ['family', 'best(', 'marginals'],
    ['mergesort', 'blame', 'observe'],
    ['casino', 'viterbif(', 'observe'],
    ['alarm_calls', 'why.', 'blame'],
  ]) {
    const text = await helpFor(await consulted(name));
    expect(text).toContain(fits);
    expect(text).not.toContain(misfits);
  }
  for (const name of ['asia', 'umbrellas']) {
    const session = await consulted(name);
    const lines = (await helpFor(session)).match(/^\S.*?\.(?= {2})/gm);
    expect(lines.length).toBeGreaterThan(4);
    for (const line of lines.filter((it) => !/^(trace|learn)/.test(it)))
      for await (const { kind } of session.run(line)) expect(kind, line).not.toBe('error');
  }
});
