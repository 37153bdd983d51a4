import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Run } from '../src/debugger/run.js';
import { asWritten } from '../src/languages/problog/as-written.js';
import { readModel } from '../src/problog/model.js';
import { readSentence } from '../src/problog/syntax.js';
import { finish } from '../src/util/task.js';
import { problogPrograms } from './support/problog-worlds.js';
import { start } from './support/repl.js';

/** The choices of each proof. */
function proofsOf(text, goal) {
  const model = finish(readModel([{ file: 'x.pl', text }], () => null));
  const run = new Run(asWritten(model), readSentence({ text: `${goal}.` }, 0, goal.length));
  const proofs = [];
  for (; run.m.status !== 'failure'; run.resume()) {
    finish(run.until(() => false));
    if (run.m.status === 'answer') proofs.push(run.choices());
  }
  expect(run.uncaught).toBe(null);
  return proofs;
}

/** The chance that some proof holds. */
function chanceOf(proofs) {
  if (proofs.length === 0) return 0;
  if (proofs.some((it) => it.length === 0)) return 1;
  const [[{ of, key, all }]] = proofs;
  const isOther = (it) => it.of !== of || it.key !== key;
  const after = ({ outcome }) =>
    proofs
      .filter((proof) => proof.every((it) => isOther(it) || it.outcome === outcome))
      .map((proof) => proof.filter(isOther));
  return all.reduce((sum, it) => sum + it.weight * chanceOf(after(it)), 0);
}

test('the proofs cover just the worlds in which a goal holds', () => {
  const plain = problogPrograms.filter(({ text }) => !text.includes('evidence'));
  fc.assert(
    fc.property(plain, ({ text, wanted }) =>
      wanted.forEach((p, at) => expect(chanceOf(proofsOf(text, `a(${at})`))).toBeCloseTo(p, 9)),
    ),
    { seed: 1, numRuns: 25 },
  );
});

test.each([
  ['0.5::e(a,b). 0.5::e(b,c). 0.5::e(c,a). r(X,X). r(X,Z) :- r(X,Y), e(Y,Z).', 'r(a,c)', 0.25],
  ['0.5::f(1). 0.2::f(2). g :- findall(X, f(X), [_]).', 'g', 0.5],
  ['0.5::f(1). 0.2::f(2). g :- forall(member(X, [1,2]), f(X)).', 'g', 0.1],
  ['g :- select_weighted(i, [1,3], [a,b], b, _).', 'g', 0.75],
  ['P::g <- P is 1/4.', 'g', 0.25],
])('%s', (text, goal, p) => expect(chanceOf(proofsOf(text, goal))).toBeCloseTo(p, 9));

test('a goal opens on boxes, and v goes round to the network and back', async () => {
  const repl = await start();
  expect(await repl.type('trace.\rconsult(alarm_calls).\r')).toMatch(/storm\(light\) +0.2798/);
  const screen = await repl.type('calls(ines).\rccccccc');
  expect(screen).toContain('probability 0.2611884038');
  expect(screen).toContain('choices 0.014 = 0.7::at_home(ines) × 0.02::burglary');
  expect(screen).not.toContain(' has ');
  expect(await repl.type('vv')).toContain('numerator');
  expect(await repl.type('vv')).toBe(screen);
  expect(await repl.type('n')).toMatch(/calls\(ines\) +0.7 /);
});

test.each(['line(9)', 'storm', 'storm(heavy)', 'storm(_)', 'storm/1'])('spy(%s)', async (spy) => {
  const repl = await start(['alarm_calls']);
  expect(await repl.type(`spy(${spy}).\ralarm.\r`)).toMatch(/Call \(2\) storm\(heavy\) +\* spy/);
});

test('the pager leaves a query that was typed ahead whole', async () => {
  const repl = await start(['sprinkler']);
  const screen = await repl.type('rain=true | wet=true.\rproof.\rq ');
  expect(screen).not.toContain('not shown');
  expect(screen).toMatch(/\?- q$/);
});
