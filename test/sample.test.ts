// Samples fit the exact answers, repeat under a seed, and are written as `cases` reads them.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { linesOf } from '../src/display/results.js';
import { paint } from '../src/display/style.js';
import { Session } from '../src/index.js';
import { networkFile, withData } from './support/data.js';
import { lehmer } from './support/random.js';
import {
  at,
  consulted,
  errorsIn,
  folder,
  last,
  loaded,
  range,
  run,
  write,
} from './support/session.js';

const seed = { seed: 7 };
const textOf = (name) => readFileSync(join(folder, name), 'utf8');

/** Pearson's test, at about one in 10,000. What has probability 0 must never be drawn. */
function expectFit(drawn: string[], exact: Map<string, number>) {
  const counts = new Map();
  for (const key of drawn) counts.set(key, (counts.get(key) ?? 0) + 1);
  for (const key of counts.keys()) expect(exact.get(key), key).toBeGreaterThan(0);
  const bins = [{ seen: 0, due: 0 }];
  for (const [key, p] of [...exact].sort((a, b) => a[1] - b[1])) {
    if (bins.at(-1).due >= 10) bins.push({ seen: 0, due: 0 });
    bins.at(-1).seen += counts.get(key) ?? 0;
    bins.at(-1).due += p * drawn.length;
  }
  const statistic = bins.reduce((sum, { seen, due }) => sum + (seen - due) ** 2 / due, 0);
  const freedom = Math.max(1, bins.length - 1);
  const spread = 2 / (9 * freedom);
  expect(statistic).toBeLessThan(freedom * (1 - spread + 3.72 * Math.sqrt(spread)) ** 3);
}

/** Samples of whole cases, against the joint distribution of some of their nodes. */
async function expectJointFit(session, nodes, count = 4000, referee = session) {
  const { rows } = await last(referee, `${nodes.join(', ')}.`);
  const samples = await run(session, `sample(${count}).`);
  expect(errorsIn(samples)).toEqual([]);
  expect(samples).toHaveLength(count);
  expectFit(
    samples.map(({ assignment }) => nodes.map((it) => assignment[it]).join()),
    new Map(rows.map(({ values, probability }) => [values.join(), probability])),
  );
}

/** A square of nodes, each a child of those above it and to its left. */
function grid(side) {
  const random = lehmer(side);
  const row = () => ((p) => `${p / 10}, ${(10 - p) / 10}.`)(1 + Math.floor(9 * random()));
  return range(side * side, (cell) => {
    const parents = [cell % side > 0 && cell - 1, cell >= side && cell - side].filter(
      (it) => it !== false,
    );
    const labels = [[''], ['a :', 'b :'], ['a, a :', 'a, b :', 'b, a :', 'b, b :']][parents.length];
    const heading = parents.length > 0 ? `| ${parents.map((it) => `n${it}`).join(', ')}` : '';
    return `node n${cell} [a, b] ${heading} { ${labels.map((it) => `${it} ${row()}`).join(' ')} }`;
  }).join('\n');
}

describe('samples of a network', () => {
  it.each([
    '',
    'observe(wet=true).',
    'observe(wet=false, traffic=true).',
    'do(sprinkler=true). observe(wet=true).',
    'likely(rain, [0.9, 0.2]). likely(wet, [3, 1]).',
  ])('fit the joint distribution: %s', async (evidence) => {
    const session = await consulted('sprinkler', seed);
    expect(errorsIn(await run(session, evidence))).toEqual([]);
    await expectJointFit(session, ['cloudy', 'sprinkler', 'rain', 'wet', 'traffic']);
  });

  it('fit under evidence too unlikely for a double', async () => {
    const signs = range(
      80,
      (n) =>
        `node s${n} [y, n] | c { u : 1e-9, 0.999999999. v : ${n % 2 ? '1e-16, 1' : '0.01, 0.99'}. w : 0, 1. }`,
    );
    const session = await loaded(`node c [u, v, w] { 0.2, 0.3, 0.5. } ${signs.join('\n')}`, seed);
    await run(session, `observe(${range(80, (n) => `s${n}=y`).join(', ')}).`);
    await expectJointFit(session, ['c'], 1000);
  });

  it('fit where little memory makes the elimination run in parts', async () => {
    const evidence = 'observe(n99=a, n95=b, n59=b).';
    const [session, referee] = [
      await loaded(grid(10), { ...seed, memory: 0.15 }),
      await loaded(grid(10)),
    ];
    for (const each of [session, referee]) await run(each, evidence);
    await expectJointFit(session, ['n44', 'n55', 'n88', 'n89', 'n98'], 1500, referee);
  });

  it('are found by rejection where elimination is too wide, or else refused', async () => {
    const leaf = `node leaf [a, b] | n1599 { _ : 0.3, 0.7. }
      node up [a, b] | n1599 { a : 1e-30, 1. b : 0.5, 0.5. }
      node down [a, b] | n1599 { a : 0.5, 0.5. b : 1e-30, 1. }`;
    const session = await loaded(`${grid(40)} ${leaf}`, seed);
    const { rows } = await last(session, 'n41 | n42=a.');
    const answers = await run(session, 'sample(n41 | n42=a, leaf=a, 500).');
    expectFit(
      answers.map(({ bindings }) => bindings.n41),
      new Map(rows.map(({ values, probability }) => [values[0], probability])),
    );
    expect((await last(session, 'sample(1 | up=a, down=a).')).message).toMatch(
      /no sample met the evidence/,
    );
  }, 60_000);

  it('answer goals', async () => {
    const session = await consulted('sprinkler', seed);
    const { rows } = await last(session, 'rain, cloudy | wet=true.');
    for (const goal of ['rain=X, cloudy | wet=true', 'rain=X, wet=true, cloudy'])
      expectFit(
        (await run(session, `sample(${goal}, 2000).`)).map(
          ({ bindings }) => `${bindings.X},${bindings.cloudy}`,
        ),
        new Map(rows.map(({ values, probability }) => [values.join(), probability])),
      );
  });

  it.each([
    ['sample(0).', /1, 2, 3/],
    ['sample(rain, 2.5).', /1, 2, 3/],
    ['sample(3, wet=true).', /file name/],
    ['sample(rain=X, wet=X).', /variable of its own/],
    ['sample(rain=Ture).', /no value/],
    ['sample(2 | wet=true, rain=false, sprinkler=false).', /evidence is impossible/],
  ])('refuse %s', async (query, message) => {
    expect((await last(await consulted('sprinkler'), query)).message).toMatch(message);
  });

  it('are a table, or paragraphs on a narrow screen', async () => {
    const session = await loaded('node first [yes, no] { 1, 0. } node b [longer, x] { 1, 0. }');
    const samples = await run(session, 'sample(2).');
    const shown = (columns) =>
      samples.flatMap((it) => linesOf(it, { columns, screen: true })).map((it) => paint(it, false));
    expect(shown(80)).toEqual(['   first  b', '1  yes    longer', '2  yes    longer']);
    expect(shown(16)).toEqual(['1  first=yes,', '   b=longer', '2  first=yes,', '   b=longer']);
  });
});

withData('samples of public networks', () => {
  it('fit on alarm', async () => {
    const session = await consulted(networkFile('alarm'), seed);
    await run(session, 'observe(BP=HIGH, CVP=HIGH, HRBP=LOW, SAO2=HIGH, EXPCO2=ZERO).');
    await expectJointFit(session, ['INTUBATION', 'VENTALV', 'CO', 'TPR', 'HISTORY']);
  });
});

describe('samples in a file', () => {
  it('are the samples of the same seed', async () => {
    const samples = await run(await consulted('sprinkler', seed), 'sample(50 | wet=true).');
    await run(await consulted('sprinkler', seed), `sample(50, ${at('same.csv')} | wet=true).`);
    const rows = samples.map(({ assignment }) => Object.values(assignment));
    expect(textOf('same.csv')).toBe(
      `${[Object.keys(samples[0].assignment), ...rows].join('\n')}\n`,
    );
  });

  it('keep text as text, which cases reads back', async () => {
    const values = ['=1+1', 'a,b', 'say "é"', ' x', '-1', 'NA', '@y', '雨'];
    const session = await loaded(
      `node '=n' [${values.map((it) => `'${it}'`)}] { ${values.map(() => 0.125).join(', ')}. }`,
      seed,
    );
    await run(session, `sample(100, ${at('text.csv')}).`);
    expect(new Set(textOf('text.csv').split('\n'))).toEqual(
      new Set(["'=n", "'=1+1", '"a,b"', '"say ""é"""', ' x', '-1', 'NA', "'@y", '雨', '']),
    );
    const read = (await run(session, `cases(${at('text.csv')}, ['=n']).`)).slice(0, -1);
    const certain = read.map(({ nodes }) => values.find((it) => nodes['=n'][it] === 1));
    expect([read.length, new Set(certain)]).toEqual([100, new Set(values)]);
  });

  it('replace a file only when told to, and whole', async () => {
    const session = await consulted('sprinkler', seed);
    write('kept.csv', 'mine');
    expect((await last(session, `sample(2, ${at('kept.csv')}).`)).message).toMatch(
      /exists already/,
    );
    const controller = new AbortController();
    const options = { signal: controller.signal, host: { progress: () => controller.abort() } };
    const stopped = await run(session, `sample(1e12, ${at('kept.csv')}, overwrite).`, options);
    expect(stopped).toEqual([{ kind: 'error', message: 'interrupted' }]);
    await run(
      session,
      `sample(2, ${at('kept.csv')}, overwrite | wet=true, rain=false, sprinkler=false).`,
    );
    expect(textOf('kept.csv')).toBe('mine');
    expect(readdirSync(folder).filter((it) => it.endsWith('.tmp'))).toEqual([]);
    await run(session, `sample(2, ${at('kept.csv')}, overwrite).`);
    expect(textOf('kept.csv').split('\n')).toHaveLength(4);
  });
});

describe('samples of a ProbLog program', () => {
  const PATHS = `0.6::e(a,b). 0.5::e(b,a). 0.3::e(b,c). 0.2::e(a,c).
    p(X,Y) :- e(X,Y). p(X,Y) :- e(X,Z), p(Z,Y). query(p(a,b)). query(p(a,c)).`;
  const paths = () => consulted(write('paths.pl', PATHS), seed);
  const both = 0.6 * (1 - 0.7 * 0.8);
  const exact = { 'b,c': both, b: 0.6 - both, c: 0.4 * 0.2, '': 0.4 * 0.8 };

  it('fit its queries, with evidence too', async () => {
    const session = await paths();
    const reached = async (query) =>
      (await run(session, query)).map(({ assignment }) =>
        ['b', 'c'].filter((it) => assignment[`p(a,${it})`] === 'true').join(),
      );
    expectFit(await reached('sample(3000).'), new Map(Object.entries(exact)));
    const given = new Map([
      ['b,c', both / (both + exact.c)],
      ['c', exact.c / (both + exact.c)],
    ]);
    expectFit(await reached('sample(3000 | p(a,c)).'), given);
    await run(session, 'observe(p(a,c)).');
    expectFit(await reached('sample(3000).'), given);
    await run(session, `sample(1, ${at('paths.csv')} | p(a,b)).`);
    expect(textOf('paths.csv')).toBe('"p(a,b)","p(a,c)"\ntrue,true\n');
  });

  it('give the answers that hold in each world', async () => {
    const worlds = range(3000, () => []);
    for (const { kind, sample, bindings } of await run(
      await paths(),
      'sample(p(a,X), X \\= a, 3000).',
    ))
      if (kind === 'answer') worlds[sample - 1].push(bindings.X);
    expectFit(
      worlds.map((it) => it.sort().join()),
      new Map(Object.entries(exact)),
    );
  });

  it('take a file in double quotes, and no plain word for one', async () => {
    const session = await paths();
    await run(session, `sample(1, "${join(folder, 'quoted.csv')}").`);
    expect(textOf('quoted.csv')).toMatch(/^"p\(a,b\)"/);
    expect((await last(session, 'sample(1, rain).')).message).toMatch(/file name/);
  });

  it('refuse impossible evidence', async () => {
    const { message } = await last(await paths(), 'sample(2 | p(a,b), \\+ e(a,b)).');
    expect(message).toMatch(/impossible/);
  });
});

describe('sample', () => {
  it('is refused on Prolog', async () => {
    const session = await consulted(write('plain.pro', 'p(1).'));
    expect((await last(session, 'sample(p(X), 2).')).message).toMatch(/not for Prolog/);
  });

  it.each([
    ['own.pro', 'sample(3).'],
    ['own.pl', '0.5::sample(3).'],
    ['own.plo', 'sample(3).'],
  ])("yields to a program's own: %s", async (name, program) => {
    expect((await last(await consulted(write(name, program)), 'sample(3).')).kind).toBe('answer');
  });
});

describe('a seed', () => {
  it('gives the same samples on the command line and in a session', async () => {
    const args = ['dist/problo.js', 'sprinkler', '--json', '--seed', '7', '-g', 'sample(30)'];
    const { stdout } = spawnSync(process.execPath, args, { encoding: 'utf8' });
    const printed = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const drawn = async (options) => run(await consulted('sprinkler', options), 'sample(30).');
    expect(await drawn(seed)).toEqual(printed);
    expect(await drawn({ seed: 8 })).not.toEqual(printed);
  });

  it("fixes Prolog's random", async () => {
    const drawn = async (seed) => (await last(new Session({ seed }), 'random(X).')).bindings.X;
    expect(await drawn(0)).toBe(await drawn(0));
    expect(await drawn(0)).not.toBe(await drawn(1));
  });

  it.each([-1, 0.5, NaN, 2 ** 53])('cannot be %s', (seed) => {
    expect(() => new Session({ seed })).toThrow(RangeError);
  });
});
