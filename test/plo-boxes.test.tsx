import { expect, test } from 'vitest';
import { Random } from '../src/util/random.js';
import { KEY, start } from './support/repl.js';
import { consulted, run, write } from './support/session.js';

const PROGRAM = write(
  'boxes.plo',
  `:- include(lists).
:- reusable.
big(X) :-
  member(X, [1, 5]),
  test(X).
test(X) :-
  X > 2.
table coin {
  0.3 :: coin(heads).
  0.7 :: coin(tails).
}
0.5 :: two(A, B) :- coin(A), coin(B).
late(X) :- coin(X), X \\= heads.
half(X, Y) :-
  Y is 1 / X.
broken(Y) :- coin(_), half(0, Y).
never :- coin(heads), coin(tails), test(0).
a :- b, c.
b.
c :- b.
`,
);

async function asking(text, file = PROGRAM) {
  const repl = await start([file]);
  await repl.type(`${text}\r`);
  /** The panel, without the scrollback. */
  const panel = async (keys = '') => {
    const screen = keys ? await repl.type(keys) : repl.screen();
    return /^── .* (step|stop) \d+[^]*/m.exec(screen)?.[0] ?? '';
  };
  const port = async (keys = '') => /^\w+ \(\d+\) .*/m.exec(await panel(keys))?.[0];
  const ports = async () => {
    const all = [];
    for (let it = await port(); it; it = await port('c')) all.push(it);
    return all;
  };
  return { ...repl, panel, port, ports };
}

test('the ports nest as in Prolog, and a library predicate is one box', async () => {
  const repl = await asking('trace, big(X).');
  expect(await repl.ports()).toEqual([
    'Call (1) big(X)',
    'Call (2) member(X, [1, 5])',
    'Exit (2) member(1, [1, 5])',
    'Call (2) test(1)',
    'Fail (2) test(1)',
    'Redo (2) member(X, [1, 5])',
    'Exit (2) member(5, [1, 5])',
    'Call (2) test(5)',
    'Exit (2) test(5)',
    'Exit (1) big(5)',
  ]);
  expect(repl.screen()).toMatch(/\n Exit \(2\) test\(5\)\nExit \(1\) big\(5\)\nX = 5/);
});

test('a box that exited with no choice left does not fail', async () => {
  expect((await (await asking('trace, never.')).ports()).slice(-3)).toEqual([
    'Call (2) test(0)',
    'Fail (2) test(0)',
    'Fail (1) never',
  ]);
});

test.each([
  ['big(X)', 's', 'Exit (1) big(5)'],
  ['big(X)', 'cs', 'Exit (2) member(1, [1, 5])'],
  ['big(X)', 'cu', 'Exit (1) big(5)'],
  ['big(X)', 'ccr', 'Call (2) member(X, [1, 5])'],
  ['big(X)', 'ccf', 'Fail (2) member(X, [1, 5])'],
  ['big(X)', 'sCC', 'Call (2) test(5)'],
  ['big(X)', 'sCo', 'Exit (2) member(5, [1, 5])'],
  ['big(X)', 'ccvvv', 'Exit (2) member(1, [1, 5])'],
  ['two(A, B)', 'sc;', 'Redo (2) coin(B)'],
  ['two(A, B)', 'cm4c', 'Exit (2) coin(tails)'],
  ['a', 'cccc', 'Call (3) b'],
])('%s: %j leads to %s', async (goal, keys, port) =>
  expect(await (await asking(`trace, ${goal}.`)).port(keys)).toBe(port),
);

test.each([
  ['big(X)', 'c', /▶ 4 +member\(X, \[1, 5\]\),\n +\^{17}\n[^]*X unbound/],
  ['big(X)', 'cccc', /line 7: 1 > 2 does not hold[^]*▶ 7 +X > 2\.\n +\^{5}\n +X = 1/],
  ['two(A, B)', 'c', /exp\^mix +weight 0.3 +line 9: coin\(heads\)\.[^]*product so far 0.5/],
  ['two(A, B)', 's', /Exit \(1\) two\(heads, heads\)\n +exp +weight 0.045/],
  ['late(X)', 'c', /passes over line 13: heads \\= heads does not hold/],
  ['a', 'ccc', /▶ 18 +a :- b, c\.\n {14}\^\n/],
  ['big(X)', 'cv', /── Call \(2\) exp\^mix member/],
])('%s: %j shows %s', async (goal, keys, pattern) =>
  expect(await (await asking(`trace, ${goal}.`)).panel(keys)).toMatch(pattern),
);

test('no view shows an unknown weight or a numbered variable', async () => {
  const repl = await asking('trace, queens(4, Q).', 'queens');
  for (const key of 'cvvv'.repeat(14))
    expect(await repl.panel(key)).not.toMatch(/\? ::|\? =|[A-Z]\w*_\d/);
});

test.each([
  ['line(5)', ['Call (2) test(1)', 'Call (2) test(5)']],
  ['boxes:7', ['Call (2) test(1)', 'Call (2) test(5)']],
  ['test(5)', ['Call (2) test(5)', 'Exit (2) test(5)']],
  ['test', ['Call (2) test(1)', 'Fail (2) test(1)']],
])('spy(%s) pauses, and B leaps back', async (spy, ports) => {
  const repl = await asking(`spy(${spy}).\rbig(X).`);
  const [first, second] = ports.map((it) => `${it}  * spy point`);
  expect([await repl.port(), await repl.port('l'), await repl.port('B')]).toEqual([
    first,
    second,
    first,
  ]);
});

test.each([
  ['big(X).', /Exit \(1\) big\(5\)/, 'Exit (2) test(5)'],
  ['never.', /Fail \(2\) test\(0\)[^]*▶ 7 +X > 2/, 'Call (2) test(0)'],
  ['broken(Y).', /Exception \(2\) half\(0, Y\)[^]*▶ 15 +Y is 1 \/ X/, 'Call (2) half(0, Y)'],
])('back. after %s', async (query, pattern, before) => {
  const repl = await asking(query);
  if (!repl.screen().endsWith('?-')) await repl.type('\r');
  expect(await repl.panel('back.\r')).toMatch(pattern);
  expect(await repl.port(KEY.left)).toBe(before);
  expect(await repl.panel(KEY.right)).toMatch(pattern);
});

test('back. on a network opens the figure at the answer', async () => {
  const repl = await asking('rain=true | wet=true.\rback.', 'sprinkler');
  expect(await repl.panel()).toMatch(/denominator[^]*── Exit \(1\)/);
  expect(await repl.panel('bb')).toMatch(/numerator[^]*── Exit \(1\)/);
});

test('best is traced through the derivation of each answer', async () => {
  const repl = await asking('trace, best(two(A, B)).');
  expect(await repl.panel('s')).toMatch(/Exit \(1\) two\(tails, tails\)\n +exp +weight 0.245/);
  expect(await repl.panel('c;s')).toMatch(/Exit \(1\) two\(\w+, \w+\)\n +exp +weight 0.105/);
});

test('a many-headed step opens on the figure, with what it takes and gives', async () => {
  const file = write('swap.plo', ':- reusable.\np(X), q(Y) :- r(X, Y).\nr(1, 2).\n');
  const repl = await asking('trace, p(1), q(2).', file);
  expect(await repl.panel()).toMatch(/takes +p\(1\), q\(2\)\ngives +r\(1, 2\)/);
});

test('a step has its call, level and line', async () => {
  const steps = await run(await consulted(PROGRAM, { trace: true }), 'trace, two(tails, heads).');
  const calls = steps.filter(({ port }) => port === 'call');
  expect(calls.map(({ call, level, file, line }) => [call, level, file, line])).toEqual([
    ['two(tails, heads)', 1, PROGRAM, 12],
    ['coin(tails)', 2, PROGRAM, 12],
    ['coin(heads)', 2, PROGRAM, 12],
  ]);
});

test('any walk reaches the same screen as going straight there', async () => {
  const withoutNote = (panel) => panel.replace(/^(this |no spy ).*\n/m, '');
  const straight = await asking('trace, queens(4, Q).', 'queens');
  const screens = [await straight.panel()];
  for (let count = 0; count < 45; count++) screens.push(await straight.panel('c'));
  const random = new Random(21);
  const walker = await asking('trace, queens(4, Q).', 'queens');
  const stops = [0];
  for (let count = 0; count < 70; count++) {
    const at = stops.at(-1);
    const key = 'cccccCCbr'[Math.floor(random.next() * 9)];
    if (at === 45 || (key === 'b' && stops.length === 1)) continue;
    const panel = withoutNote(await walker.panel(key));
    if (key === 'b') stops.pop();
    else
      stops.push(key === 'r' ? screens.indexOf(panel) : Math.max(0, at + (key === 'c' ? 1 : -1)));
    expect(panel).toBe(screens[stops.at(-1)]);
  }
  expect(Math.max(...stops)).toBeGreaterThan(8);
});
