import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { grid } from '../bench/programs.js';
import { folder, write } from './support/session.js';

const problo = (args, input = '') =>
  spawnSync(process.execPath, ['dist/problo.js', ...args], { input, encoding: 'utf8' });
const objects = ({ stdout }) =>
  stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

test.each([
  [['sprinkler', '-g', 'wet=true'], 0, /^0.6471\n% completed .*\n$/, /^$/],
  [['commute', '-g', 'at_work, at_home.'], 0, /^0.081\n$/, /^$/],
  [
    ['commute', '--all', '--strategy', 'naive', '-g', 'at_work, at_home'],
    0,
    /^0.081\n0.126\n$/,
    /^$/,
  ],
  [
    ['abc', '--trace', '-g', 'a'],
    0,
    /^Call \(1\) exp a {2}1 :: a :- b, c\n +\? :: a, b, c ; a\n/,
    /^$/,
  ],
  [['abc', '-g', 'b', '-g', 'a'], 1, /^false.\n.*\n1\n$/, /^$/],
  [['abc', '-g', 'a,,', '-g', 'b', '-g', 'a'], 2, /\n1\n$/, /^query:1:3: error: expected/],
  [['abc', '-g', 'halt', '-g', 'b'], 0, /^$/, /^$/],
  [['abc', '-g', 'A'], 0, /^1\n$/, /^$/],
  [
    [write('directive.plo', 'a. :- spy(b).'), '-g', 'a'],
    2,
    /^$/,
    /1:11: error[^]*directive failed/,
  ],
  [[write('query.plo', 'a. ?- spy(b).'), '-g', 'a'], 2, /^1\n$/, /1:11: error/],
  [['missing.plo', '-g', 'help'], 2, /^$/, /no file missing.plo/],
  [['--strategy', 'wise'], 2, /^$/, /guided, naive/],
  [['--timeout', 'soon'], 2, /^$/, /above 0/],
  [['--help'], 0, /--memory/, /^$/],
  [['--version'], 0, /^\d+\.\d+\.\d+\n$/, /^$/],
])('problo %j', (args, status, stdout, stderr) => {
  expect(problo(args)).toMatchObject({
    status,
    stdout: expect.stringMatching(stdout),
    stderr: expect.stringMatching(stderr),
  });
});

test('JSON Lines hold every kind of result, errors included', () => {
  const queries = [
    'wet=true',
    'rain=true & wet=true',
    'rain',
    'marginals',
    'mpe',
    'wet=true, rain=false, sprinkler=false',
    'rian',
  ];
  const run = problo(['sprinkler', '--json', ...queries.flatMap((query) => ['-g', query])]);
  expect(objects(run)).toMatchObject([
    {
      kind: 'answer',
      probability: expect.closeTo(0.6471, 12),
      log10: expect.closeTo(Math.log10(0.6471), 12),
    },
    { kind: 'failure', reason: expect.stringContaining('comma') },
    {
      kind: 'distribution',
      nodes: ['rain'],
      rows: [
        { values: ['true'], probability: 0.5 },
        { values: ['false'], probability: 0.5 },
      ],
    },
    { kind: 'marginals', nodes: { cloudy: { true: expect.closeTo(0.5, 12) } } },
    { kind: 'mpe', assignment: { rain: 'true' }, probability: expect.closeTo(0.2268, 12) },
    { kind: 'answer', probability: 0, log10: null },
    { kind: 'error', line: 1, column: 1 },
  ]);
  expect([run.status, run.stderr]).toEqual([2, '']);
  expect(objects(problo(['--json', '--nonsense']))).toMatchObject([{ kind: 'error' }]);
});

test('queries come from a pipe, over several lines, with clauses among them', () => {
  const run = problo(
    [],
    '[user].\n0.5 :: a :- b.\nb.\nend_of_file.\n% a comment.\n?- a\n.\n\nx y.\na. a',
  );
  expect(run.stdout).toBe('% user: 2 tables\n0.5\n0.5\n0.5\n');
  expect(run.stderr).toMatch(/^<stdin>:9:3: error/);
});

test("a file's own queries run once it is loaded, and its warnings go to stderr", () => {
  const run = problo([
    write('own.plo', '?- a=x.\ntable a { 0.5 :: a=x. 0.25 :: a=y. }'),
    '-g',
    'a=y',
  ]);
  expect(run).toMatchObject({
    status: 0,
    stdout: '0.5\n0.25\n',
    stderr: expect.stringMatching(/own.plo:2:1: warning/),
  });
});

test('control characters in a name never reach the terminal', () => {
  const file = write(
    'evil.bif',
    'variable "a\x1b[2J\x9b" { type discrete [1] { "\x07" }; } probability ("a\x1b[2J\x9b") { table 1; }',
  );
  const queries = [
    'marginals',
    'mpe',
    'proof',
    'formula',
    'graph',
    'listing',
    'listing(bipoles)',
    'acyclic',
    'b',
    'x\x1b',
  ].flatMap((query) => ['-g', query]);
  for (const flags of [['--trace'], ['--json']]) {
    const { stdout, stderr } = problo([file, ...flags, ...queries]);
    expect(stdout).toContain('[2J');
    expect(stdout + stderr).not.toMatch(/(?!\n)\p{Cc}/u);
  }
});

test('--timeout stops one query, and the next still runs', () => {
  const run = problo([
    write('grid.plo', grid(28)),
    '--timeout',
    '0.5',
    '-g',
    'g783',
    '-g',
    'g1=true',
  ]);
  expect(run).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(/^0.55/),
    stderr: expect.stringContaining('timeout'),
  });
});

test('a closed pipe ends an endless trace quietly', async () => {
  const child = spawn(process.execPath, [
    'dist/problo.js',
    write('grid.plo', grid(8)),
    '--trace',
    '-g',
    'g63=true',
  ]);
  const errors = [];
  child.stderr.on('data', (data) => errors.push(data));
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect([(await once(child, 'close'))[0], errors]).toEqual([0, []]);
});

test('a code cache that is stale, damaged or unwritable changes nothing', () => {
  const ask = (XDG_CACHE_HOME) => {
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      ['dist/problo.cjs', 'sprinkler', '--json', '-g', 'wet=true'],
      { encoding: 'utf8', env: { ...process.env, NODE_DISABLE_COMPILE_CACHE: '', XDG_CACHE_HOME } },
    );
    expect([status, stderr]).toEqual([0, '']);
    expect(objects({ stdout }).find((it) => it.kind === 'answer').probability).toBeCloseTo(0.6471);
  };
  const home = join(folder, 'cache');
  ask(home);
  const file = join(home, 'problo', readdirSync(join(home, 'problo'))[0]);
  const sound = readFileSync(file);
  const flipped = (at) => sound.map((byte, index) => (index === at ? ~byte : byte));
  // The first byte is of the bundle's hash, so that cache is another build's.
  for (const bad of [flipped(0), flipped(sound.length >> 1), sound.subarray(0, 5)]) {
    writeFileSync(file, bad);
    ask(home);
    expect(readFileSync(file).readInt32LE(4), 'the count of runs starts again').toBe(1);
  }
  ask(write('not-a-folder', ''));
});
