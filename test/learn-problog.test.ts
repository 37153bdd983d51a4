// Learning a ProbLog program's weights, against counting, and against EM over all worlds.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { Session } from '../src/index.js';
import { Random } from '../src/util/random.js';
import {
  at,
  consulted,
  errorsIn,
  expectClose,
  folder,
  last,
  range,
  run,
  write,
} from './support/session.js';

// Only a large program is not unrolled, and only a very wide one is weighed by branching, so a test asks for each.
const method = vi.hoisted(() => ({ name: 'unrolled' }));
vi.mock('../src/inference/unrolled.js', async (original) => {
  const real = await original<typeof import('../src/inference/unrolled.js')>();
  const unrolledSize = (plan) => (method.name === 'unrolled' ? real.unrolledSize(plan) : Infinity);
  return { ...real, unrolledSize };
});
vi.mock('../src/inference/choose.js', async (original) => {
  const real = await original<typeof import('../src/inference/choose.js')>();
  const { Brancher } = await import('../src/inference/branch.js');
  const scheduleOrCount = (problem, targets, resources, prepare) =>
    method.name === 'branching'
      ? new Brancher(problem, targets, resources.memory).run(
          real.ranksByInfluence(problem),
          Infinity,
        )
      : real.scheduleOrCount(problem, targets, resources, prepare);
  return { ...real, scheduleOrCount };
});

/** An example such as `a -b` says that a is true and b is false. */
const evOf = (examples: readonly string[]) =>
  examples
    .map((it) => it.replace(/(-?)(\S+)/g, (_, no, atom) => `evidence(${atom}, ${!no}).`))
    .join('\n---\n');

async function model(program: string, options = {}) {
  const session = await consulted(write('model.pl', program), { seed: 1, ...options });
  return {
    session,
    learn: (examples: readonly string[], option = '') => {
      write('data.ev', evOf(examples));
      return run(session, `learn(${at('data.ev')}${option}).`);
    },
    p: (goals: string) => probabilitiesIn(session, goals),
  };
}

async function probabilitiesIn(session: Session, goals: string) {
  const found: number[] = [];
  for (const goal of goals.split(' ')) found.push((await last(session, `${goal}.`)).probability);
  return found;
}

const warningsIn = (results) => results.filter(({ kind }) => kind === 'warning');

test('the heads of a disjunction get their frequencies', async () => {
  const { learn, p } = await model('t(_)::f(a); t(_)::f(b); t(_)::f(c).');
  const [result] = await learn(['f(a)', 'f(a)', 'f(b)', 'f(b)', 'f(c)']);
  expect(result).toMatchObject({ kind: 'learned', cases: 5, iterations: 1 });
  expectClose(result.logLikelihood, 4 * Math.log(0.4) + Math.log(0.2));
  expectClose(await p('f(a) f(b) f(c)'), [0.4, 0.4, 0.2], 1e-15);
});

test('t(_, T) is a weight for each T, and t(_) one for all', async () => {
  const { learn, p } = await model('t(_, T)::topic(T). t(_)::tied(T).');
  await learn(['topic(x) -topic(y) tied(x) tied(y)', 'topic(x) topic(y) tied(x) -tied(z)']);
  expectClose(await p('topic(x) topic(y) topic(z) tied(w)'), [1, 0.5, 0.5, 0.75], 1e-15);
});

test('a weight that no example touches keeps its start', async () => {
  const { learn, p } = await model('t(_)::a. t(0.3)::b. t(0.2)::c :- a. t(_)::d :- a.');
  const [result] = await learn(['-a -c -d'], ', prior=1');
  expect(result.unreached.count).toBe(3);
  expectClose(await p('a b c|a d|a'), [1 / 3, 0.3, 0.2, 0.5]);
});

test('a t(_) that cannot matter to the examples is not left at its random start', async () => {
  const { learn, p } = await model('t(_)::a. t(_)::b. c :- a. c :- b.');
  expect((await learn(['b c']))[0].unreached.first).toEqual(['a (line 1)']);
  expect(await p('a b')).toEqual([0.5, 1]);
});

test('a long example does not underflow, and an impossible one is reported by number', async () => {
  const { learn, p } = await model('t(_)::on. t(_)::x(_) :- on. y :- x(0).');
  const long = range(1200, (n) => `${n % 3 ? '-' : ''}x(${n})`).join(' ');
  const [warning, result] = await learn([long, '-x(0) y']);
  expect(warning).toMatchObject({ line: 3, message: expect.stringMatching(/^example 2 is imp/) });
  expect(result.cases).toBe(1);
  expectClose(result.logLikelihood, 400 * Math.log(1 / 3) + 800 * Math.log(2 / 3), 1e-6);
  expectClose(await p('x(1)|on'), 1 / 3, 1e-6);
});

test('before learning, a query uses the starts and says so', async () => {
  const { session, learn, p } = await model(
    't(0.3)::a. t(_)::b. t(_)::c; t(_)::d; 0.4::e. 0.1::f.',
  );
  expectClose(await p('a b c'), [0.3, 0.5, 0.3]);
  expect(warningsIn(await run(session, 'a.'))[0].message).toMatch(/starting values/);
  expect(warningsIn(await run(session, 'f.'))).toEqual([]);
  await learn(['a']);
  expect(warningsIn(await run(session, 'a.'))).toEqual([]);
});

test('a clause counts only where its body holds, and plain weights stay', async () => {
  const { learn, p } = await model('0.5::r. t(_)::a; t(_)::b; 0.2::c :- r.');
  const [result] = await learn(['r a', 'r a', 'a', 'b', 'c', '-r', '-r -a -b']);
  expect(result.iterations).toBe(1);
  expect(result.moved[0]).toMatchObject({ parameter: 'a (line 1)', before: 0.4 });
  expectClose(await p('r a|r b|r c|r'), [0.5, 0.6, 0.2, 0.2]);
});

test('a disjunction leaves room for no head only if an example needs it', async () => {
  const { learn, p } = await model('t(_)::a; t(_)::b. t(_)::c; t(_)::d.');
  await learn(['a c', 'b -c', '-a -b -c', 'a -c']);
  expectClose(await p('a b c d'), [0.5, 0.25, 0.25, 0.75]);
});

test('a second learn is not held back by a weight of 0, and assert keeps the weights', async () => {
  const { session, learn, p } = await model('t(_)::a.');
  await learn(['-a']);
  await learn(['a', 'a', '-a']);
  await run(session, 'assert(b :- a).');
  expectClose(await p('b'), 2 / 3);
});

// Each choice is a bit of a world: its clause's number, and what it needs.
const CYCLE = `t(0.3)::a. t(0.6)::b. t(0.4)::a :- b. t(0.5)::b :- a.
t(0.7)::c(X) :- between(1, 2, X), (a ; X = 2, \\+b).`;

function likelihoodOf(weights: number[], examples: string[]): number {
  const worlds = range(64, (bits) => {
    const [fa, fb, ab, ba, c1, c2] = range(6, (bit) => !!((bits >> bit) & 1));
    const [a, b] = [fa || (ab && fb), fb || (ba && fa)];
    const p = range(6, (bit) => {
      const weight = weights[Math.min(bit, 4)];
      return (bits >> bit) & 1 ? weight : 1 - weight;
    }).reduce((x, y) => x * y);
    return { p, holds: { a, b, 'c(1)': c1 && a, 'c(2)': c2 && (a || !b) } };
  });
  const fits = (example: string, holds) =>
    example.split(' ').every((it) => holds[it.replace('-', '')] === (it[0] !== '-'));
  const logs = examples.map((it) =>
    Math.log(worlds.reduce((sum, { p, holds }) => sum + (fits(it, holds) ? p : 0), 0)),
  );
  return logs.reduce((x, y) => x + y);
}

test.each([
  [1, 'unrolled'],
  [2, 'unrolled'],
  [2, 'planned'],
  [3, 'branching'],
])('with a cycle and blanks, EM climbs to a maximum (seed %i, %s)', async (seed, name) => {
  const random = new Random(seed);
  const examples = range(40, () => {
    const [a, b] = [random.next() < 0.6, random.next() < 0.5];
    const [c1, c2] = [a && random.next() < 0.5, (a || !b) && random.next() < 0.5];
    const said = Object.entries({ a, b, 'c(1)': c1, 'c(2)': c2 }).filter(() => random.next() < 0.6);
    return said.map(([atom, holds]) => (holds ? atom : `-${atom}`)).join(' ');
  }).filter(Boolean);
  const { session, learn } = await model(CYCLE);
  method.name = name;
  const [{ logLikelihood }] = await learn(examples);
  method.name = 'unrolled';
  await run(session, `save(${at('cycle.pl')}, overwrite).`);
  const text = readFileSync(join(folder, 'cycle.pl'), 'utf8');
  const weights = text.match(/[\d.e-]+(?=::)/g)!.map(Number);
  expectClose(logLikelihood, likelihoodOf(weights, examples));
  expect(logLikelihood).toBeGreaterThan(likelihoodOf([0.3, 0.6, 0.4, 0.5, 0.7], examples));
  for (const place of weights.keys())
    for (const step of [-0.01, 0.01]) {
      const near = weights.with(place, Math.min(1, Math.max(0, weights[place] + step)));
      expect(likelihoodOf(near, examples)).toBeLessThan(logLikelihood + 1e-6);
    }
});

test('a CSV of atoms gives what the same examples do', async () => {
  const { session, p } = await model('t(_)::e(_, _). t(_)::w :- e(a, b).');
  write('data.csv', '\ufeffA title\nid,"e(a, b)",W\n1,TRUE,1\n2,yes,0\n,,\n3,false,\n4,?,true\n');
  expect(await last(session, `learn(${at('data.csv')}).`)).toMatchObject({ cases: 4 });
  expectClose(await p('e(a,b) w|e(a,b)'), [3 / 4, 2 / 3]);
});

test.each([
  ['x.ev', 'evidence(a).\n---\nevidence(a, maybe).', 3, /true or false, and not maybe/],
  ['x.ev', 'evidence(a).\n---\n\nevidence(edgy(1, 2)).', 4, /no clause for edgy\/2.*edge\/2/],
  ['x.ev', 'evidence(a).\n---\nevidence(a', 3, /expected/],
  ['x.ev', '---\na.', 2, /this is a\/0/],
  ['x.ev', 'evidence(edge(X, 1)).', 1, /only ground atoms/],
  ['x.ev', 'evidence(a). evidence(a, false).', 1, /no example is possible/],
  ['x.ev', '% nothing\n---\n', 1, /no example that says anything/],
  ['x.csv', 'a\ntrue\nmaybe\n', 3, /a has no value maybe/],
  ['x.csv', 'a,edge(1,2)\ntrue,true\n', 1, /needs double quotes/],
  ['x.csv', 'edge(1,2),edge(2,3)\ntrue,true\n', 1, /needs double quotes/],
])('%s with %j is refused, and the weights stay', async (name, text, line, message) => {
  const { session, p } = await model('t(0.3)::a. t(_)::edge(_, _).');
  write(name, text);
  const [error] = errorsIn(await run(session, `learn(${at(name)}).`));
  expect(error).toMatchObject({ line, message: expect.stringMatching(message) });
  expect(await p('a')).toEqual([0.3]);
});

test('an example may give its evidence by rules', async () => {
  const { session, p } = await model('t(_)::a(_).');
  write('x.ev', 'evidence(a(X)) :- between(1, 3, X).\nobserve(\\+a(4)). evidence(a(5), none).');
  await run(session, `learn(${at('x.ev')}).`);
  expectClose(await p('a(9)'), 0.75);
});

test('sensitivity is to the learned weights, and set leaves them alone', async () => {
  const { session, learn, p } = await model('t(_)::a. 0.5::b. c :- a, b.');
  await learn(['a', '-a', '-a', '-a']);
  const { parameters } = await last(session, 'sensitivity(c).');
  expect(parameters).toMatchObject([
    { parameter: 'a', value: 0.25, derivative: 0.5 },
    { parameter: 'b', value: 0.5, derivative: 0.25 },
  ]);
  expect((await last(session, 'set(a, 0.9).')).message).toMatch(/which learn sets/);
  await run(session, 'set(b, 1).');
  expect(await p('c')).toEqual([0.25]);
});

test('Ctrl-C leaves the old weights', async () => {
  const stop = new AbortController();
  const progress = (_: unknown, stage: string) => void (/^round/.test(stage) && stop.abort());
  const { session, p } = await model('t(0.3)::h. t(0.4, X)::x(X) :- h. t(0.1, X)::x(X).');
  const random = new Random(1);
  const example = () => range(9, (n) => `${random.next() < 0.5 ? '-' : ''}x(${n})`).join(' ');
  write('x.ev', evOf(range(60, example)));
  const options = { signal: stop.signal, host: { progress } };
  const results = await run(session, `learn(${at('x.ev')}).`, options);
  expect(stop.signal.aborted).toBe(true);
  expect(results.map(({ kind }) => kind)).not.toContain('learned');
  expect(await p('h')).toEqual([0.3]);
});

test('save keeps the text, and the saved program gives the same answers', async () => {
  write('other.pl', 't(_)::far.');
  const { session, learn, p } = await model(`% Weather
:- consult(other).
t(_)::sun ; /* or */ t(_)::rain. % one of them
(t(0.2, X))::wet(X) :- (rain ; X = -1).
t(_, X, Y)::pair(X, Y).
t(_, X)::dry(X) :- sun ; X = a-b.
t(P)::odd :- P = 1.
t(_)::left ; P::right :- P is 1 / 4.`);
  await run(session, 'assert(t(_)::typed).');
  await learn(['sun wet(-1) far typed dry(a-b)', "rain -wet(-1) wet('A') pair(1,[x])", 'sun -far']);
  expect(errorsIn(await run(session, `save(${at('saved.pl')}).`))).toEqual([]);
  const text = readFileSync(join(folder, 'saved.pl'), 'utf8');
  expect(text).toContain('0.666666666666667::sun ; /* or */ 0.333333333333333::rain. % one of');
  expect(text).not.toMatch(/\bt\(|consult/);
  const goals = `sun wet(-1) wet('A') wet(b) pair(1,[x]) pair(1,2) dry(a-b) dry(c) odd left far typed`;
  const saved = await consulted(join(folder, 'saved.pl'));
  expectClose(await probabilitiesIn(saved, goals), await p(goals), 1e-14);
});
