import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { grid, maze } from '../bench/programs.js';
import { linesOf } from '../src/display/results.js';
import { textOf } from '../src/display/style.js';
import { Session } from '../src/index.js';
import { Estimator } from '../src/inference/estimator.js';
import { ImportanceSampler } from '../src/inference/importance.js';
import { inOrder, MiniBuckets } from '../src/inference/mini-bucket.js';
import { reduce } from '../src/inference/reduce.js';
import { Tally } from '../src/inference/tally.js';
import { distribution } from '../src/inference/infer.js';
import { toNumber } from '../src/logic/weight.js';
import { Network } from '../src/network/network.js';
import { quote } from '../src/terms/atom.js';
import { Random } from '../src/util/random.js';
import { lehmer, networks, seeded } from './support/random.js';
import {
  consulted,
  expectClose,
  finish,
  last,
  loaded,
  probabilities,
  range,
  run,
  write,
} from './support/session.js';

/** A square of two-valued nodes, each below its neighbours above and to the left. A share of the rows is certain. */
function square(side, seed, certain = 0) {
  const random = lehmer(seed);
  return new Network(
    range(side * side, (id) => {
      const parents = [...(id % side > 0 ? [id - 1] : []), ...(id >= side ? [id - side] : [])];
      const rows = range(2 ** parents.length, () =>
        random() < certain ? Math.round(random()) : 0.05 + 0.9 * random(),
      );
      const weights = Float64Array.from(rows.flatMap((p) => [p, 1 - p]));
      return { name: `n${id}`, values: ['0', '1'], parents, cells: { weights } };
    }),
  );
}

const valuesOf = (node) => ({ targets: [node], rows: 2, rowsIn: (valueOf) => [valueOf(node)] });
const exactly = (network, node, evidence) =>
  finish(distribution({ network, memory: 2 ** 26, threads: 1 }, [node], evidence))?.map(toNumber);
/** The last row of a square of 7, every other node with its first value. */
const EVIDENCE = new Map(range(7, (at) => [42 + at, [at % 2]]));

/** With too little memory for whole buckets, and a fixed number of samples. */
function estimated(network, node, evidence, seed, samples = 1500) {
  const budget = { seconds: 0.05, memory: 4000 };
  const estimator = new Estimator(network, evidence, valuesOf(node), budget, new Random(seed));
  return finish(estimator.run(samples)) ? estimator.estimate : 'impossible';
}

describe('the sampler', () => {
  test('is right for every size of bucket, weighted or not, with zeros in the tables', () => {
    const network = square(7, 5, 0.15);
    const [p] = exactly(network, 24, EVIDENCE);
    const problem = finish(reduce(network, EVIDENCE, [24]));
    const open = problem.nodes.filter((id) => problem.domains[id].length > 1);
    const ordered = finish(
      inOrder(
        problem,
        open.toSorted((a, b) => b - a),
      ),
    );
    for (const most of [0, 4, 32, 2 ** 20]) {
      for (const weighted of [false, true]) {
        const buckets = new MiniBuckets(ordered, most);
        finish(buckets.split({ work: Infinity, cells: Infinity }));
        expect(finish(buckets.fill(weighted))).toBe(true);
        const sampler = new ImportanceSampler(
          buckets,
          valuesOf(24),
          weighted ? [24] : [],
          new Random(1),
        );
        range(5000, () => sampler.draw());
        const { probability, low, high } = sampler.tally.intervalOf(0);
        expect(Math.abs(probability - p)).toBeLessThan(high - low);
        expect(high - low).toBeLessThan(0.2);
        if (buckets.isWhole && !weighted) expectClose(sampler.tally.effective, 5000, 1e-6);
      }
    }
  });

  test('covers the exact answer nine times in ten', () => {
    const outcomes = range(60, (seed) => {
      const network = square(7, seed + 1, seed % 2 ? 0.1 : 0);
      return [exactly(network, 24, EVIDENCE)?.[0], estimated(network, 24, EVIDENCE, seed)];
    }).filter(([p, it]) => p !== undefined && it.doubt === null && !it.isSettled);
    const covered = outcomes.filter(([p, { rows }]) => rows[0].low <= p && p <= rows[0].high);
    expect(outcomes.length).toBeGreaterThan(45);
    expect(covered.length).toBeGreaterThanOrEqual(0.9 * outcomes.length);
  });

  test('gives the same estimate for the same seed and number of samples', () => {
    const [a, b, c] = [1, 1, 2].map((seed) => estimated(square(7, 3), 24, EVIDENCE, seed));
    expect(a).toEqual(b);
    expect(a.rows).not.toEqual(c.rows);
  });

  test('does not trust a few samples', () => {
    const estimator = new Estimator(
      square(7, 3),
      EVIDENCE,
      valuesOf(24),
      { seconds: 1e-4, memory: 1 },
      new Random(1),
    );
    finish(estimator.run(20));
    expect(estimator.estimate.doubt).toBe('too few samples count');
  });
});

describe('a tally', () => {
  test('leaves room for a value that was never drawn, however small the weights', () => {
    const tally = new Tally(2);
    range(1000, () => tally.add(-5000, new Map([[0, 1]])));
    expect(tally.intervalOf(0)).toEqual({ probability: 1, low: 0.997, high: 1 });
    expect(tally.intervalOf(1)).toEqual({ probability: 0, low: 0, high: 0.003 });
  });

  test.each([0.2, 0.9])('finds the tail of Pareto weights with k = %d', (k) => {
    const [tally, random] = [new Tally(1), new Random(1)];
    range(20_000, () => tally.add(-k * Math.log(1 - random.next()), new Map()));
    expectClose(tally.paretoK, k, 0.1);
  });
});

describe('estimate', () => {
  test('agrees with enumeration on small networks, or finds the evidence impossible', async () => {
    await fc.assert(
      fc.asyncProperty(networks, async ({ text, sizes, evidence, joint }) => {
        const result = await last(
          await loaded(text),
          `estimate(n1${evidence && ` | ${evidence}`}, 60).`,
        );
        const sum = (worlds) => worlds.reduce((total, { p }) => total + p, 0);
        if (sum(joint) === 0) return void expect(result.message).toMatch(/probability 0/);
        for (const { value, probability } of result.rows)
          expectClose(
            probability,
            sum(joint.filter(({ world }) => world[1] === +value)) / sum(joint),
          );
        expect(result.rows).toHaveLength(sizes[1]);
      }),
      seeded(100),
    );
  });

  test.each([
    'rain | wet=true',
    'rain, cloudy | do(sprinkler=true), likely(wet, [0.8, 0.2])',
    'rain=true, sprinkler=false | wet=true',
    '(rain=true, wet=true) & (rain=false, wet=false)',
  ])('takes %s', async (query) => {
    const session = await consulted('sprinkler');
    for (const before of ['', 'observe(traffic=true).']) {
      const exact = await last(session, `${before} ${query}.`);
      const result = await last(session, `estimate(${query}).`);
      expectClose(probabilities(result), exact.rows ? probabilities(exact) : exact.probability);
      expect(result.given).toEqual(exact.given);
      for (const { low, high } of result.rows) expect(high).toBeGreaterThan(low);
    }
  });

  test.each([
    ['estimate.', /needs an argument/],
    ['estimate(rain, 0).', /seconds must be above 0/],
    ['estimate(rain=true^2).', /takes some nodes/],
    ['estimate(rain=true & rain=true).', /same case twice/],
    ['estimate(rain | wet=true, sprinkler=false, rain=false).', /impossible.*cannot hold together/],
  ])('refuses %s', async (query, message) => {
    expect((await last(await consulted('sprinkler'), query)).message).toMatch(message);
  });

  test('yields to a node of its name', async () => {
    expect((await last(await loaded('node estimate { 0.2, 0.8. }'), 'estimate.')).kind).toBe(
      'distribution',
    );
  });

  test('says so if no sample meets the evidence', async () => {
    // Five nodes of four values cannot all differ, which no small bucket shows.
    const pairs = range(5).flatMap((a) => range(a, (b) => `2 ${a} ${b}`));
    const differ = `16 ${range(16, (cell) => +(cell % 5 !== 0)).join(' ')}\n`;
    const file = write('k5.uai', `MARKOV 5 4 4 4 4 4 10 ${pairs.join(' ')} ${differ.repeat(10)}`);
    const result = await last(await consulted(file, { memory: 0.001 }), 'estimate(x0, 0.05).');
    expect(result.message).toMatch(/none of .* met the evidence/);
    expect((await last(await consulted(file), 'estimate(x0).')).message).toMatch(
      /impossible|every world/,
    );
  });

  test('is suggested for a wide grid, takes evidence on it, and gives what it has on Ctrl-C', async () => {
    const session = await loaded(grid(40));
    expect((await last(session, 'g1599.')).message).toMatch(/too large.*estimate\(query\)/);
    expect((await last(session, 'observe(g1599=true).')).text).toBe('evidence: g1599=true');
    const controller = new AbortController();
    const host = { progress: (_, __, sofar) => sofar?.()?.samples > 50 && controller.abort() };
    const [result, stop] = await run(session, 'estimate(g820, 1000).', {
      host,
      signal: controller.signal,
    });
    expect(result).toMatchObject({ kind: 'estimate', nodes: ['g820'], given: ['g1599=true'] });
    expect(stop.message).toBe('interrupted');
  }, 60_000);

  test('never looks exact', () => {
    const rows = [
      { value: 'a', probability: 0.31234, low: 0.29111, high: 0.33357 },
      { value: 'b', probability: 2.34e-7, low: 2.21e-7, high: 2.47e-7 },
    ];
    const result = {
      kind: 'estimate',
      rows,
      samples: 900,
      effective: 40,
      trusted: false,
      doubt: 'why',
    };
    const lines = linesOf(result, { columns: 80, screen: true }).map((it) =>
      it.map(textOf).join(''),
    );
    expect(lines[0]).toMatch(/^a +≈ 0.31 +0.29 to 0.34 /);
    expect(lines[1]).toMatch(/^b +≈ 2.3e-7 +2.2e-7 to 2.5e-7 /);
    expect(lines[3]).toMatch(/not to be trusted: why/);
  });
});

describe('estimate in ProbLog', () => {
  test.each([
    'reach(2, 2)',
    '\\+ reach(1, 1) | reach(2, 2), \\+ open(0, 2)',
    'open(1, X) | reach(2, 2)',
  ])('takes %s', async (query) => {
    const session = await consulted(write('maze.pl', maze(3)));
    const exact = await run(session, `${query}.`);
    const { rows } = await last(session, `estimate(${query}, 60).`);
    expect(rows.map(({ value }) => value)).toEqual(exact.map(({ goal }) => goal));
    expectClose(
      probabilities({ rows }),
      exact.map(({ probability }) => probability),
    );
  });

  test("can be asked after the file's own query is stopped", async () => {
    const file = write('wide.pl', `${maze(24)}query(reach(23, 23)).`);
    const [session, controller] = [new Session(), new AbortController()];
    const host = { progress: () => session.hasProgram && controller.abort() };
    const results = await run(session, `consult(${quote(file)}).`, {
      host,
      signal: controller.signal,
    });
    expect(results.map(({ kind }) => kind)).toEqual(['loaded', 'warning', 'error']);
    expect((await last(session, 'estimate(reach(23, 23), 0.1).')).kind).toBe('estimate');
  }, 60_000);
});
