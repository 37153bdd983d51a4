// Files as other tools really write them. Each sample is the lopsided network, bent one way.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Session } from '../src/index.js';
import { quote } from '../src/terms/atom.js';
import { dataFile, withData } from './support/data.js';
import { networks, seeded } from './support/random.js';
import { POSTERIOR, SAMPLES, WET } from './support/samples.js';
import {
  at,
  consulted,
  consulting,
  expectClose,
  folder,
  last,
  loaded,
  probabilities,
  range,
  run,
  write,
} from './support/session.js';

/** The warnings of a consult, and the last result of a query. */
async function open(name, content, query, options?) {
  const results = await run(
    new Session(options),
    `consult(${quote(write(name, content))}). ${query}`,
  );
  const problems = results
    .filter(({ message }) => message)
    .map(({ kind, message }) => `${kind}: ${message}`);
  return { problems, result: results.at(-1) };
}

const both = (p) => [p, Number((1 - p).toFixed(2))];
const FLAT = WET.flatMap(both).join(' ');
/** The rows with sky fastest. */
const SKY_FASTEST = [0, 2, 4, 1, 3, 5].map((row) => both(WET[row]));
const ownSlowest = (rows) => [0, 1].flatMap((own) => rows.map((row) => row[own])).join(' ');
const uai = (scope, table, rest = '') =>
  `BAYES 3 3 2 2 3\n1 0\n1 1\n3 ${scope}\n3 0.5 0.3 0.2 2 0.25 0.75 12 ${table} ${rest}`;
const net = (from, to) => SAMPLES['hugin.net'].replace(from, to);
const xdsl = SAMPLES['genie.xdsl'];

test.each([
  ['a.uai', uai('0 1 2', ownSlowest(SKY_FASTEST)), /pgmpy/],
  ['a.uai', uai('2 0 1', SKY_FASTEST.flat().join(' ')), /older aGrUM/],
  ['a.uai', uai('2 0 1', ownSlowest(WET.map(both))), /named first and varying slowest/],
  ['a.uai', uai('0 1 2', SKY_FASTEST.flat().join(' '), '# by aGrUM'), /names aGrUM/],
  ['a.uai', uai('0 1 2', FLAT).replace(/^(1 0|1 1|3 0 1 2)$/gm, '$1 # name'), /suggest that aGrUM/],
  ['a.uai', uai('0 1 2', FLAT, '0 2 0 1'), /after the last table/],
  ['a.uai', SAMPLES['unscaled.uai'], /Markov network/],
  [
    'a.xdsl',
    xdsl.replace(FLAT, SKY_FASTEST.flat().join(' ')).replace('<genie>', '<genie app="aGrUM 2">'),
    /aGrUM wrote/,
  ],
  ['a.xdsl', xdsl.replaceAll('node_1', 'the sky').replace('"much"', '"very much"'), null],
  [
    'a.xdsl',
    xdsl.replace(
      '</nodes>',
      '<utility id="u"><parents>wet</parents><utilities>1 -2</utilities></utility></nodes>',
    ),
    /u is a utility/,
  ],
  ['a.xml', SAMPLES['upper.xml'].replace(FLAT, ownSlowest(WET.map(both))), /version 0.2/],
  [
    'a.bif',
    SAMPLES['rows.bif']
      .replaceAll('tap', 'garden tap')
      .replace(/\bon\b/g, '[0,1]')
      .replace(/\boff\b/g, '(1,Inf)'),
    null,
  ],
  [
    'a.net',
    net('(0.5 0.3 0.2)', '(50 30 20)').replace('(0.25 0.75)', '(1 3)'),
    /counts.*1 other row/,
  ],
  ['a.net', SAMPLES['hugin.net'].replaceAll('tap', 'tap(g1)'), null],
  [
    'a.net',
    `${SAMPLES['hugin.net']} utility gain {} potential (gain | wet) { data = (5 -5); }`,
    /gain is a utility/,
  ],
  [
    'a.dne',
    SAMPLES['netica.dne'].replace(
      'node sky',
      'node gain { kind = UTILITY; parents = (wet); functable = (-1, 2); }; node sky',
    ),
    /gain is a utility/,
  ],
])('%s (%#) is read rightly, with the warning %s', async (name, text, warning) => {
  const { problems, result } = await open(
    name,
    text,
    name.endsWith('uai') ? 'x0 | x2=0.' : 'sky | wet=yes.',
  );
  expect(problems).toEqual(warning ? [expect.stringMatching(warning)] : []);
  expectClose(probabilities(result), POSTERIOR);
});

test.each([
  ['a.net', net('data = (0.25 0.75);', ''), 0.5, /no data/],
  ['a.net', net('(0.25 0.75)', '(0 0)'), 0.5, /zeros/],
  ['a.net', net('(0.25 0.75)', '(1.0 -1.2E-7)'), 1, null],
  ['a.net', net('discrete node tap', 'decision tap'), 0.5, /tap is a decision/],
  ['a.bif', SAMPLES['rows.bif'].replace('0.25, 0.75', '0, 0'), 0.5, /zeros/],
  [
    'a.xml',
    SAMPLES['upper.xml'].replace('"nature"><NAME>tap', '"decision"><NAME>tap'),
    0.5,
    /decision/,
  ],
  [
    'a.xdsl',
    xdsl.replace(/<cpt id="tap">(.*?)<prob.*/, '<decision id="tap">$1</decision>'),
    0.5,
    /decision/,
  ],
  ['a.dne', SAMPLES['netica.dne'].replace('(0.25)', '(*, *)'), 0.5, /zeros/],
])('in %s (%#), the tap is on with %s', async (name, text, p, warning) => {
  const { problems, result } = await open(name, text, 'tap=on.');
  expect(problems).toEqual(warning ? [expect.stringMatching(warning)] : []);
  expect(result.probability).toBe(p);
});

test.each([
  ['a.net', net('(0.25 0.75)', '(0.25 0.65)'), /sums to 0.9/],
  ['a.net', net('(0.25 0.75)', '(0.3 7)'), /sums to 7.3/],
  ['a.net', net('data = (0.25 0.75);', 'model_data = (Binomial(1, 0.3));'), /formula and no data/],
  ['a.bif', SAMPLES['rows.bif'].replace('0.25, 0.75', '25, 75'), /sums to 100/],
  ['a.dsc', SAMPLES['msbn.dsc'].replace('(2, 1)', '(2, 2)'), /no value number 2/],
  ['a.pgmx', '<?xml version="1.0"?><ProbModelXML/>', /OpenMarkov.*XMLBIF/],
  ['a.neta', Buffer.from([1, 2, 0, 0, 3]), /Netica.*\.dne/],
  ['a.dsl', 'net Unnamed\n{\n HEADER = {};\n};', /GeNIe.*\.xdsl/],
  ['a.elv', 'bnet "x" {\n}', /Elvira/],
  ['a.txt', '{"nodes": []}', /JSON/],
])('%s (%#) is refused', async (name, text, message) => {
  expect(await consulting(name, text)).toMatchObject([
    { kind: 'error', line: expect.any(Number), message: expect.stringMatching(message) },
  ]);
});

test("GeNIe's noisy-max follows its strengths", async () => {
  const node =
    '<noisymax id="mud"><state id="deep"/><state id="some"/><state id="none"/><parents>tap wet</parents><strengths>0 1 1 0</strengths><parameters>0.2 0.3 0.5  0 0 1  0.1 0.5 0.4  0 0 1  0 0.1 0.9</parameters></noisymax></nodes>';
  const { result } = await open('a.xdsl', xdsl.replace('</nodes>', node), 'mud | tap=on, wet=yes.');
  expectClose(probabilities(result), [1 - 0.8 * 0.9, 0.8 * 0.9 - 0.5 * 0.4 * 0.9, 0.5 * 0.4 * 0.9]);
});

test('an encoding is declared, given, or assumed with a warning', async () => {
  const bytes = (text, name) => Buffer.from(text.replaceAll('tap', name), 'latin1');
  const declared = bytes(
    SAMPLES['upper.xml'].replace('"1.0"', '"1.0" encoding="windows-1251"'),
    '\xca\xf0\xe0\xed',
  );
  expect(await open('e.xml', declared, 'Кран=on.')).toMatchObject({
    problems: [],
    result: { probability: 0.25 },
  });
  const gbk = bytes(SAMPLES['rows.bif'], '\xcb\xae\xc1\xfa');
  expect((await open('e.bif', gbk, '')).problems).toEqual([
    expect.stringMatching(/Windows-1252 was assumed/),
  ]);
  expect(await open('e.bif', gbk, '水龙=on.', { encoding: 'gbk' })).toMatchObject({
    problems: [],
    result: { probability: 0.25 },
  });
  expect(
    (await open('e.bif', Buffer.from(`// caf\xe9\n${SAMPLES['rows.bif']}`, 'latin1'), '')).problems,
  ).toEqual([]);
  expect(() => new Session({ encoding: 'nonesuch' })).toThrow(RangeError);
});

test.each(['bif', 'xdsl', 'net', 'xml'])(
  'random networks with odd names survive .%s',
  async (ending) => {
    const odd = ['a b', 'x"<&>\\', 'node', 'é?', '1st', 'a_b'];
    let saved = 0;
    await fc.assert(
      fc.asyncProperty(networks, async ({ text }) => {
        const session = await loaded(
          text.replace(/\bn(\d)/g, (_, id) => quote(odd[id])).replaceAll('=2', "='(0,1]'"),
        );
        if ((await last(session, `save(${at(`r.${ending}`)}, overwrite).`)).kind === 'error')
          return;
        const [before, after] = [
          await last(session, 'marginals.'),
          await last(await consulted(`${folder}/r.${ending}`), 'marginals.'),
        ];
        expect(Object.keys(after.nodes).sort()).toEqual(Object.keys(before.nodes).sort());
        for (const [name, values] of Object.entries(before.nodes))
          expectClose(
            Object.keys(values).map((value) => after.nodes[name][value]),
            Object.values(values),
            1e-12,
          );
        saved++;
      }),
      seeded(60),
    );
    expect(saved).toBeGreaterThan(25);
  },
);

test('saved BIF quotes only what it must, and says so', async () => {
  const results = await run(
    await loaded("node 'smoker?' ['>=2', 'a b'] { 0.3, 0.7. }"),
    `save(${at('q.bif')}).`,
  );
  expect(readFileSync(`${folder}/q.bif`, 'utf8')).toMatch(
    /variable smoker\? \{[^]*\{ >=2, "a b" \}/,
  );
  expect(results[0].message).toMatch(/write 'a b', so it is quoted/);
});

test('overwrite keeps the mode', async () => {
  chmodSync(write('mode.plo', ''), 0o666);
  await run(await consulted('abc'), `save(${at('mode.plo')}, overwrite).`);
  expect(statSync(`${folder}/mode.plo`).mode & 0o777).toBe(0o666);
});

test('a signal during save leaves nothing behind', async () => {
  const parents = range(20, (id) => `p${id}`);
  const file = write(
    'wide.plo',
    `${parents.map((p) => `node ${p} { 1, 0. }`).join('\n')} node x | ${parents} { ${parents.map(() => '_')} : 1, 0. }`,
  );
  const child = spawn(process.execPath, ['dist/problo.js', file, '-g', `save(${at('wide.bif')})`]);
  const made = () => readdirSync(folder).filter((name) => name.includes('wide.bif'));
  await vi.waitFor(() => expect(made()).toHaveLength(1), { timeout: 30_000, interval: 2 });
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([null, 'SIGTERM']);
  expect(made()).toEqual([]);
});

test('what cannot fit the heap is refused before V8 aborts', async () => {
  const file = write(
    'many.bif',
    range(
      150_000,
      (id) =>
        `variable v${id} { type discrete [2] { a, b }; } probability (v${id}) { table 1, 0; }`,
    ).join('\n'),
  );
  const child = spawn(process.execPath, [
    '--max-old-space-size=100',
    'dist/problo.js',
    file,
    '--json',
    '-g',
    'v1',
  ]);
  expect(String((await once(child.stdout, 'data'))[0])).toMatch(/too large to load/);
  expect((await once(child, 'exit'))[0]).toBe(2);
});

withData('the public dialects', () => {
  test.each([
    ['agrum-written.xdsl', 'C=c0', 0.246, 1],
    ['uai-own-value-slowest.uai', 'x1=0', 0.55, 1],
    ['uai-child-first.uai', 'x1=0', 0.55, 1],
    ['uai-first-parent-fastest.uai', 'x2=0', 0.358, 1],
    ['declared-cp1251.xml', 'Дождь=yes', 0.2, 0],
    ['bnlearn-intervals.bif', 'Risk=low', 0.54, 0],
    ['noisymax.xdsl', 'loss=yes', 0.3844, 0],
    ['counts.net', 'crop=good', 0.62, 1],
    ['farm.dne', 'crop=good', 0.55, 0],
    ['farm.dsc', 'crop=good', 0.55, 0],
  ])('%s has %s at %s', async (name, query, p, warnings) => {
    const { problems, result } = await open(
      name,
      readFileSync(dataFile('dialects', name)),
      `${query}.`,
    );
    expect(problems).toHaveLength(warnings);
    expectClose(result.probability, p);
  });
});
