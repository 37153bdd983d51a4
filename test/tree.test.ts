// Search trees: their nodes, their drawing, and their files.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { linesOf } from '../src/display/results.js';
import { paint } from '../src/display/style.js';
import { widthOf } from '../src/text/width.js';
import { at, consulted, folder, last, loaded, run, shown, write } from './support/session.js';

const PROGRAM = `parent(tom, bob).
parent(tom, liz).
parent(bob, ann).
left(X, Y) :- left(X, Z), parent(Z, Y).
left(X, Y) :- parent(X, Y).
first(X) :- parent(tom, X), !.
first(none).
loop :- loop.
guarded(a) :- loop, !.
guarded(b).
:- dynamic seen/1.
`;

const prolog = (program = PROGRAM) => consulted(write('tree.pro', program));
const ending = (tree, end) => tree.nodes.filter((it) => it.end === end);
const answersIn = (tree) => ending(tree, 'success').map((it) => it.answer);
const drawn = (tree, columns) =>
  linesOf(tree, { columns, screen: true }).map((line) => paint(line, false));

test('a cut shows the branches that it removed, with their bindings', async () => {
  const session = await prolog();
  expect((await last(session, 'tree(first(X)).')).nodes).toEqual([
    { id: 1, parent: null, goal: 'first(X)', end: null },
    { id: 2, parent: 1, goal: 'parent(tom, X), !', end: null, line: 6 },
    { id: 3, parent: 2, goal: '!', end: null, line: 1, bindings: { X: 'bob' } },
    { id: 4, parent: 3, goal: 'true', end: 'success', answer: { X: 'bob' } },
    { id: 5, parent: 2, goal: '!', end: 'cut', line: 2, bindings: { X: 'liz' } },
    { id: 6, parent: 1, goal: 'true', end: 'cut', line: 7, bindings: { X: 'none' } },
  ]);
  expect(ending(await last(session, 'tree(first(bob)).'), 'cut')).toEqual([]);
});

test('the successes are the answers, whatever the control', async () => {
  const textOf = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');
  const session = await prolog(textOf('prolog-engine.pl'));
  let compared = 0;
  for (const line of textOf('prolog-engine.cases.txt').trimEnd().split('\n')) {
    const [goal] = line.split(' ==> ');
    const tree = await last(session, `tree((${goal}), depth=60).`);
    const answers = (await run(session, `${goal}.`)).filter(({ kind }) => kind === 'answer');
    expect.soft(tree.kind, `${goal} ${tree.message}`).toBe('tree');
    if (tree.kind !== 'tree' || ending(tree, 'depth').length > 0) continue;
    expect.soft(answersIn(tree), goal).toEqual(answers.map((it) => it.bindings));
    compared++;
  }
  expect(compared).toBeGreaterThan(40);
}, 30_000);

test('nothing is printed or asserted, and halt does not leave', async () => {
  const session = await prolog();
  const results = await run(session, 'tree((assertz(seen(1)), write(hello), seen(X))).');
  expect(results.map(answersIn)).toEqual([[{ X: '1' }]]);
  expect((await last(session, 'tree(halt).')).notes).toEqual(['halt ends the search']);
  expect(await shown(session, 'seen(X).')).toEqual(['false']);
});

test('an endless tree is cut, says so, and shows the later branches', async () => {
  const session = await prolog();
  const tree = await last(session, 'tree(left(tom, W)).');
  expect(tree.notes[0]).toMatch(/cut at depth/);
  expect(answersIn(tree)).toEqual([{ W: 'ann' }, { W: 'bob' }, { W: 'liz' }]);
  const wide = await last(session, 'tree(((between(1, inf, X), X < 0) ; X = done)).');
  expect(answersIn(wide)).toEqual([{ X: 'done' }]);
  expect(wide.notes[0]).toMatch(/cut after 10 branches/);
  expect((await last(session, 'tree(loop, depth=3).')).nodes).toHaveLength(4);
});

test.each(['\\+ loop', '(loop -> fail ; true)', 'guarded(X)', 'findall(X, loop, L)'])(
  'a branch that was not followed is not taken for a failure: %s',
  async (goal) => {
    const tree = await last(await prolog(), `tree(${goal}, depth=4).`);
    expect([...ending(tree, 'success'), ...ending(tree, 'failure')]).toEqual([]);
  },
);

test('linear tables are named on the edges, and a command is no goal', async () => {
  const session = await consulted('vending');
  const { nodes } = await last(session, 'tree(coffee, biscuit).');
  expect(nodes.map((it) => it.via)).toEqual([undefined, 'drinks', 'snacks', 'coin']);
  expect((await last(session, 'tree(prove(tea)).')).message).toMatch(/prove is a command/);
});

test("a program's own tree hides the command only at its arity", async () => {
  expect((await last(await prolog('tree(a, b, c).'), 'tree(tree(X, _, _)).')).kind).toBe('tree');
  const session = await prolog('tree(nil).');
  expect(await shown(session, 'tree(X).')).toEqual(['X = nil']);
  expect(answersIn(await last(session, 'tree(tree(X), depth=2).'))).toEqual([{ X: 'nil' }]);
  expect(await shown(await loaded('! tree(oak).'), 'tree(X).')).toEqual(['X = oak']);
});

test('methods put their weights on the edges, and their products at the answers', async () => {
  const session = await loaded(`! 0.5 :: e(a, b). ! 0.4 :: e(b, c).
    ! p(X, Y) :- e(X, Y). ! p(X, Y) :- e(X, Z), p(Z, Y).`);
  expect(ending(await last(session, 'tree(p(a, W)).'), 'success')).toMatchObject([
    { answer: { W: 'b' }, weight: 0.5, product: 0.5 },
    { answer: { W: 'c' }, weight: 0.4, product: 0.2 },
  ]);
});

test("on a network the leaves add up to the event's probability", async () => {
  const session = await consulted('two_roots');
  const leaves = ending(await last(session, 'tree(c=false).'), 'success');
  const { probability } = await last(session, 'c=false.');
  expect(leaves.reduce((sum, it) => sum + it.product, 0)).toBeCloseTo(probability, 12);
  expect(ending(await last(session, 'tree(c=false, depth=1).'), 'depth')).toHaveLength(2);
});

test('a ProbLog proof has the product of its choices, each counted once', async () => {
  const session = await consulted(write('tree.pl', '0.5::a. 0.2::b. c :- a, a. c :- \\+a, b.'));
  expect(ending(await last(session, 'tree(c).'), 'success').map((it) => it.product)).toEqual([
    0.5, 0.1,
  ]);
});

test('the drawing fits the width, top-down where it can', async () => {
  const session = await prolog();
  const small = await last(session, 'tree(first(X)).');
  expect(drawn(small, 80)[1]).toMatch(/┌─+┴─+┐/);
  for (const tree of [small, await last(session, 'tree(left(tom, W), depth=30).')])
    for (const columns of [30, 60, 80])
      expect(Math.max(...drawn(tree, columns).map(widthOf))).toBeLessThanOrEqual(columns);
});

test("a program's text stays text in each file", async () => {
  const session = await prolog(`p('<b>&"\\\\input{x}%$').`);
  await run(session, 'tree(p(X)).');
  const exported = async (name) => {
    expect((await last(session, `export(${at(name)}).`)).kind).toBe('info');
    return readFileSync(join(folder, name), 'utf8');
  };
  expect(await exported('t.svg')).toContain('&#60;b&#62;&#38;&#34;');
  expect(await exported('t.tex')).toContain('{\\symbol{92}}input{\\symbol{123}}x');
  expect(await exported('t.dot')).toContain('<b>&amp;\\"\\\\\\\\input');
  expect(JSON.parse(await exported('t.json')).nodes).toHaveLength(2);
});

test.each([
  ['tree.', /needs a goal/],
  ['tree(loop, depth=0).', /a depth is/],
  ['tree(loop loop).', /expected/],
])('%s is refused', async (query, message) => {
  expect((await last(await prolog(), query)).message).toMatch(message);
});
