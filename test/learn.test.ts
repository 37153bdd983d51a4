import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { em } from '../src/learning/em.js';
import { Cases } from '../src/learning/cases.js';
import { Expecter } from '../src/learning/expect.js';
import { assemble } from '../src/program/assemble.js';
import { ProgramReader } from '../src/program/reader.js';
import { quote } from '../src/terms/atom.js';
import { lehmer, networks, seeded, worlds } from './support/random.js';
import {
  at,
  consulted,
  errorsIn,
  expectClose,
  finish,
  last,
  loaded,
  range,
  run,
  write,
} from './support/session.js';

const PAIR = `node a { 0.5, 0.5. }
node b [x, y, z] | a { true : 0.2, 0.3, 0.5. false : 0.6, 0.4, 0. }`;
const COUNTED = 'a,b\ntrue,x\ntrue,x\ntrue,y\nfalse,y\n';

const learning = (session, csv, more = '', options?) =>
  run(session, `learn(${quote(write('cases.csv', csv))}${more}).`, options);
const learnedIn = (results) => results.find(({ kind }) => kind === 'learned');
const rowsOf = async (session, node) =>
  (await last(session, `show(${node}).`)).rows.map((row) => row.probabilities);

function networkOf(text) {
  const reader = new ProgramReader([]);
  finish(reader.addClauses({ file: 'user', text }, '', []));
  return finish(assemble({ files: [], declared: reader.declarations, typed: [] }, [])).network;
}

function expecterFor(network, all, memory = 2 ** 30) {
  const cases = new Cases(network);
  all.forEach((values, line) => cases.add(Int32Array.from(values), line));
  return new Expecter(cases, { memory, threads: 1 });
}

/** One E step by trying every world. A node with nothing observed at or below it is not counted. */
function byEveryWorld(network, all) {
  const { nodes, children } = network;
  const counts = nodes.map(({ cells }) => range(cells.weights.length, () => 0));
  const cellIn = (world, id) => network.cellOf(id, (it) => world[it]);
  const weightOf = (world) =>
    nodes.reduce((p, { cells }, id) => p * cells.weights[cellIn(world, id)], 1);
  let logLikelihood = 0;
  for (const values of all) {
    const matters = (id) => values[id] >= 0 || children[id].some(matters);
    const own = worlds(nodes.map((it, id) => (values[id] < 0 ? it.values.length : 1))).map(
      (world) => world.map((it, id) => (values[id] < 0 ? it : values[id])),
    );
    const total = own.reduce((sum, world) => sum + weightOf(world), 0);
    logLikelihood += Math.log(total);
    for (const world of own)
      for (const id of [...nodes.keys()].filter(matters))
        counts[id][cellIn(world, id)] += weightOf(world) / total;
  }
  return { counts: counts.flat(), logLikelihood };
}

function expectSameStep(network, all, memory?) {
  const expecter = expecterFor(network, all, memory);
  const [found, wanted] = [finish(expecter.expect(expecter.start)), byEveryWorld(network, all)];
  expectClose(found.logLikelihood, wanted.logLikelihood);
  const counts = found.counts.flatMap((row) => [...row]);
  expect(Math.max(...counts.map((it, cell) => Math.abs(it - wanted.counts[cell])))).toBeLessThan(
    1e-9,
  );
}

/** Random networks whose rows sum to 1, each with possible cases that have blanks. */
const withCases = fc
  .tuple(networks, fc.noBias(fc.nat()))
  .map(([{ text }, seed]) => [networkOf(text), lehmer(seed)])
  .filter(([network]) => network?.unnormalised.length === 0)
  .map(([network, random]) => {
    const possible = worlds(network.domains.map(({ length }) => length)).filter((world) =>
      network.nodes.every(({ cells }, id) => cells.weights[network.cellOf(id, (it) => world[it])]),
    );
    const draw = () => possible[Math.floor(random() * possible.length)];
    return { network, all: range(12, () => draw().map((it) => (random() < 0.45 ? -1 : it))) };
  });

describe('complete cases', () => {
  test('give the counted frequencies exactly, and the likelihood of those', async () => {
    const session = await loaded(PAIR);
    const result = learnedIn(await learning(session, COUNTED));
    expect(await rowsOf(session, 'a')).toEqual([[3 / 4, 1 / 4]]);
    expect(await rowsOf(session, 'b')).toEqual([
      [2 / 3, 1 / 3, 0],
      [0, 1, 0],
    ]);
    expect(result).toMatchObject({ cases: 4, iterations: 1, converged: true, changed: 3 });
    expectClose(result.logLikelihood, Math.log(0.5 * 0.5 * 0.25 * 0.25));
    expect(result.moved[0]).toEqual({ parameter: 'b=x | a=false', before: 0.6, after: 0 });
  });

  test('a prior is added to each cell, but a row that no case reaches keeps its weights', async () => {
    const session = await loaded(PAIR);
    const result = learnedIn(await learning(session, 'a,b\ntrue,x\n', ', prior=0.5'));
    expect(await rowsOf(session, 'b')).toEqual([
      [0.6, 0.2, 0.2],
      [0.6, 0.4, 0],
    ]);
    expect(result.unreached).toEqual({ count: 1, first: ['b | a=false'] });
  });

  test('one that uses a weight of 0 is counted, with a warning', async () => {
    const session = await loaded(PAIR);
    const [warning] = await learning(session, 'a,b\nfalse,x\nfalse,z\n');
    expect(warning).toMatchObject({ kind: 'warning', line: 3 });
    expect(warning.message).toContain('b=z | a=false had weight 0');
    expect((await rowsOf(session, 'b'))[1]).toEqual([0.5, 0, 0.5]);
  });

  test('may be as a spreadsheet saves them', async () => {
    const sheet =
      '\ufeffMy cases\r\n\r\nid;B;A\r\n1;X;TRUE\r\n2;x;true\r\n;;\r\n3;Y;True\r\n4;y;FALSE\r\n';
    expect(learnedIn(await learning(await loaded(PAIR), sheet))).toEqual(
      learnedIn(await learning(await loaded(PAIR), COUNTED)),
    );
  });
});

describe('EM', () => {
  test('expects what trying every world does', () => {
    fc.assert(
      fc.property(withCases, ({ network, all }) => expectSameStep(network, all)),
      seeded(80),
    );
  });

  test('never lowers the likelihood, reports that of its last weights, and leaves the start alone', () => {
    fc.assert(
      fc.property(withCases, ({ network, all }) => {
        const expecter = expecterFor(network, all);
        const [start, seen] = [expecter.start.map((row) => row.slice()), []];
        const options = { mostRounds: 30, onRound: (_, it) => seen.push(it) };
        const fit = finish(em(expecter.start, (rows) => expecter.expect(rows), options));
        expect(seen.slice(1).every((it, round) => it > seen[round] - 1e-10)).toBe(true);
        expect(fit.logLikelihood).toBe(finish(expecter.expect(fit.rows)).logLikelihood);
        expect(expecter.start).toEqual(start);
      }),
      seeded(40),
    );
  });

  /** Hidden roots, and an observed child of every two, so that the plan is as wide as there are roots. */
  function clique(roots, random) {
    const row = () => ((p) => `${p / 100}, ${(100 - p) / 100}.`)(1 + Math.floor(98 * random()));
    const pairs = range(roots).flatMap((i) => range(i, (j) => [i, j]));
    const labels = ['true, true', 'true, false', 'false, true', 'false, false'];
    const text = [
      ...range(roots, (i) => `node r${i} { ${row()} }`),
      ...pairs.map(
        ([i, j]) =>
          `node c${i}_${j} | r${i}, r${j} { ${labels.map((it) => `${it} : ${row()}`).join(' ')} }`,
      ),
    ];
    const all = range(2, () => [...range(roots, () => -1), ...pairs.map(() => +(random() < 0.5))]);
    return { network: networkOf(text.join('\n')), all };
  }

  test('a part too large to unroll gets the same counts as its completions, in a later round too', () => {
    const { network, all } = clique(15, lehmer(1));
    const expecter = expecterFor(network, all);
    const { rows } = finish(em(expecter.start, (it) => expecter.expect(it), { mostRounds: 1 }));
    const found = finish(expecter.expect(rows));
    const [counts, wanted] = [found.counts.flatMap((it) => [...it]), { counts: [], sum: 0 }];
    // With five roots observed, the rest is unrolled.
    for (const values of all) {
      const steps = worlds([2, 2, 2, 2, 2]).map((first) =>
        finish(expecterFor(network, [[...first, ...values.slice(5)]]).expect(rows)),
      );
      const total = steps.reduce((sum, it) => sum + Math.exp(it.logLikelihood), 0);
      wanted.sum += Math.log(total);
      for (const step of steps)
        step.counts
          .flatMap((it) => [...it])
          .forEach((it, cell) => {
            wanted.counts[cell] =
              (wanted.counts[cell] ?? 0) + (it * Math.exp(step.logLikelihood)) / total;
          });
    }
    expectClose(found.logLikelihood, wanted.sum);
    expect(Math.max(...counts.map((it, cell) => Math.abs(it - wanted.counts[cell])))).toBeLessThan(
      1e-9,
    );
  });

  test('plans that there is no room to keep are made again', () => {
    const { network, all } = clique(5, lehmer(2));
    expectSameStep(network, all, 8000);
  });

  test('a case whose probability underflows is not taken for impossible', () => {
    const children = range(
      400,
      (i) => `node c${i} | h { true : 0.1, 0.9. false : 0.1001, 0.8999. }`,
    );
    const network = networkOf(`node h { 0.5, 0.5. } ${children.join('\n')}`);
    const expecter = expecterFor(network, [[-1, ...range(400, () => 0)]]);
    const { counts, logLikelihood } = finish(expecter.expect(expecter.start));
    expectClose(logLikelihood, 400 * Math.log(0.1) + Math.log(0.5 + 0.5 * 1.001 ** 400));
    expectClose(counts[0][0], 1 / (1 + 1.001 ** 400));
  });

  test('ends at the known maximum where a parent is sometimes blank', async () => {
    const session = await loaded(PAIR);
    const result = learnedIn(
      await learning(session, 'a,b\ntrue,x\nfalse,x\ntrue,y\n,y\n?,y\nNA,x\n,y\n'),
    );
    expectClose((await last(session, 'b=y.')).probability, 4 / 7, 1e-5);
    expectClose((await last(session, 'a=true | b=x.')).probability, 1 / 2, 1e-4);
    expectClose(result.logLikelihood, Math.log((3 / 7) ** 3 * (4 / 7) ** 4 * 0.25), 1e-8);
  });

  test('a missing column is a hidden node, and a start that cannot move is warned of', async () => {
    const text = (p) =>
      `node h { 0.5, 0.5. } ${['u', 'v'].map((it) => `node ${it} | h { true : ${p}, ${1 - p}. false : 0.5, 0.5. }`).join(' ')}`;
    const csv = 'u,v\ntrue,true\nfalse,false\n';
    const results = await learning(await loaded(text(0.75)), csv);
    expect(results.map(({ kind }) => kind)).toEqual(['learned', 'info', 'info']);
    expectClose(results[0].logLikelihood, 2 * Math.log(0.5));
    expect(results[1].text).toBe('there is no column for h');
    const [warning] = await learning(await loaded(text(0.5)), csv);
    expect(warning.message).toContain('cannot tell the values of h apart');
  });
});

describe('the old weights stay', () => {
  test.each([
    ['a,b\ntrue,x\ntrue,w\n', '', { line: 3, column: 6 }, 'b has no value w'],
    ['a,b\n"true,x\ntrue,y\n', '', { line: 2 }, 'never closed'],
    ['a,b\n', '', {}, 'no cases'],
    ['p,q\n1,2\n', '', {}, 'names a node'],
    [COUNTED, ', prior=many', {}, 'a prior is a count'],
    [COUNTED, ', 1', {}, 'as in prior=1'],
  ])('after an error in %j%s', async (csv, more, place, message) => {
    const session = await loaded(PAIR);
    const [error] = errorsIn(await learning(session, csv, more));
    expect(error).toMatchObject(place);
    expect(error.message).toContain(message);
    expect(await rowsOf(session, 'a')).toEqual([[0.5, 0.5]]);
  });

  test('after an impossible case, the first of which is named', async () => {
    const session = await consulted('asia');
    const csv = 'lung,tub,either,xray\nno,,no,no\nyes,no,yes,\n,yes,no,no\nyes,,no,no\n';
    const [error] = await learning(session, csv);
    expect(error).toMatchObject({ kind: 'error', line: 4 });
    expect(error.message).toMatch(/impossible.*(tub=yes, either=no|either=no, tub=yes) cannot/);
    expect((await last(session, 'smoke=yes.')).probability).toBe(0.5);
  });

  test('after Ctrl-C, and the rounds are shown until then', async () => {
    const random = lehmer(3);
    const nodes = range(12, (i) => `node c${i} | h { true : 0.5, 0.5. false : 0.4, 0.6. }`);
    const session = await loaded(`node h { 0.5, 0.5. } ${nodes.join('\n')}`);
    const rows = range(3000, () => range(12, () => random() < 0.5).join());
    const controller = new AbortController();
    const progress = (_, stage) => /^round \d+, log lik/.test(stage) && controller.abort();
    const csv = [range(12, (i) => `c${i}`).join(), ...rows].join('\n');
    const results = await learning(session, csv, '', {
      signal: controller.signal,
      host: { progress },
    });
    expect(controller.signal.aborted).toBe(true);
    expect(learnedIn(results)).toBeUndefined();
    expect(await rowsOf(session, 'h')).toEqual([[0.5, 0.5]]);
  });

  test.each([
    ['0.5 :: a. 0.5 :: a :- b. b.', 'learn needs a network'],
    ['table a { 1 :: a=true. 1 :: a=false. }', 'rows that sum to 1'],
    [`${PAIR} node f | a { true : 0.3, 0.7. false : 0.1, 0.9. } :- helpers(f).`, 'Markov'],
  ])('where there is no Bayesian network: %s', async (text, message) => {
    expect((await learning(await loaded(text), COUNTED))[0].message).toContain(message);
  });
});

describe('what is learned', () => {
  test.each(['plo', 'bif', 'xml', 'net', 'xdsl'])(
    'is saved as .%s, which learns too',
    async (ending) => {
      const session = await loaded(PAIR);
      await learning(session, COUNTED, ', prior=1');
      await run(session, `save(${at(`learned.${ending}`)}).`);
      const again = await consulted(
        write(`copy.${ending}`, readFileSync(at(`learned.${ending}`).slice(1, -1))),
      );
      expect(await rowsOf(again, 'b')).toEqual(await rowsOf(session, 'b'));
      await learning(again, COUNTED);
      expect(await rowsOf(again, 'a')).toEqual([[0.75, 0.25]]);
    },
  );

  test('keeps the evidence, outlasts make, gives way to set, and goes with consult', async () => {
    const path = write('pair.plo', PAIR);
    const session = await consulted(path);
    await run(session, 'observe(b=y). set(a=true, 0.1).');
    await learning(session, COUNTED);
    expectClose((await last(session, 'make. a=true.')).probability, 0.5);
    await run(session, 'set(a=true, 0.9).');
    expect(await rowsOf(session, 'a')).toEqual([[0.9, 0.1]]);
    await learning(session, COUNTED);
    expect(await rowsOf(session, 'a')).toEqual([[0.75, 0.25]]);
    await run(session, `consult(${quote(path)}).`);
    expect(await rowsOf(session, 'a')).toEqual([[0.5, 0.5]]);
  });

  test('goes into written tables, whose proofs then check', async () => {
    const session = await loaded(`table first { 0.5 :: a=true^2. 0.5 :: a=false^2. }
      table second { 0.5 :: b=y :- a=false. 0.5 :: b=x :- a=true. 0.5 :: b=x :- a=false. 0.5 :: b=y :- a=true. }`);
    await learning(session, COUNTED, ', prior=1');
    await learning(session, COUNTED);
    expect((await last(session, 'make. listing(second).')).text).toContain('1 :: b=y :- a=false');
    const results = await run(
      session,
      `a=true, b=x. export(${at('proof.json')}). check(${at('proof.json')}).`,
    );
    expect(errorsIn(results)).toEqual([]);
    expect(results[0].probability).toBe(0.5);
  });

  test('leaves the members of a family their terms', async () => {
    const session = await consulted('umbrellas');
    await learning(session, 'rain(1)\ntrue\n');
    expect((await last(session, 'rain(1)=true.')).probability).toBe(1);
    expect((await last(session, 'listing(rain(1)).')).text).toContain('rain(1)');
  });
});
