// Programs of one shape at two sizes. Each is consulted and asked in a process of its own.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { figure, median, printTable } from './measure.js';

const range = (count, each) => Array.from({ length: count }, (_, at) => each(at));
const ROWS = '{ true : 0.7, 0.3. false : 0.4, 0.6. }';

/** Each vertex has up to two parents; with a cycle, the last also points at the middle one. */
function graph(count, cyclic) {
  const parents = range(count, (at) =>
    [...new Set([at - 1, at >> 1])].filter((it) => it >= 0 && it < at),
  );
  if (cyclic) parents[count >> 1].push(count - 1);
  const copies = range(count, () => 1);
  for (const parent of parents.flat()) copies[parent]++;
  const body = (at) =>
    parents[at].length ? ` :- ${parents[at].map((it) => `v${it}`).join(', ')}` : '';
  return [
    ...range(count, (at) => `v${at}^${copies[at]}${body(at)}.`),
    `?- ${range(count, (at) => `v${at}`).join(', ')}.`,
  ];
}

const SHAPES = [
  ['graph, acyclic', 100_000, 'answer', (count) => graph(count, false)],
  ['graph, with a cycle', 100_000, 'failure', (count) => graph(count, true)],
  [
    'chain of nodes',
    100_000,
    'distribution',
    (count) => [
      'node n0 { 0.5, 0.5. }',
      ...range(count - 1, (at) => `node n${at + 1} | n${at} ${ROWS}`),
      `?- n0 | n${count - 1}=true.`,
    ],
  ],
  [
    'the same as a family',
    100_000,
    'distribution',
    (count) => [
      'node n(0) { 0.5, 0.5. }',
      `node n(T) | n(T-1) for between(1, ${count - 1}, T) ${ROWS}`,
      `?- n(0) | n(${count - 1})=true.`,
    ],
  ],
  [
    'root with observed children',
    10_000,
    'distribution',
    (count) => [
      'node root { 0.5, 0.5. }',
      ...range(count, (at) => `node n${at} | root ${ROWS}`),
      `?- root | ${range(count, (at) => `n${at}=${at % 2 === 0}`).join(', ')}.`,
    ],
  ],
  [
    'a chain of `&`',
    100_000,
    'answer',
    (count) => ['0.000001 :: a.', `?- ${range(count, () => 'a').join(' & ')}.`],
  ],
];

const SCRIPT = `
import { Session } from './dist/index.js';
import { timed } from './bench/measure.js';
const { ms, result } = await timed(new Session(), process.argv[1]);
console.log(ms, result.kind);`;

export function benchScaling() {
  const folder = mkdtempSync(join(tmpdir(), 'problo-bench-'));
  const file = join(folder, 'program.plo');
  const rows = SHAPES.map(([name, size, expected, linesOf]) => {
    const [small, large] = [size / 10, size].map((count) => {
      writeFileSync(file, linesOf(count).join('\n'));
      const once = () => {
        const args = ['--input-type=module', '-e', SCRIPT, `consult('${file}').`];
        const [ms, kind] = execFileSync(process.execPath, args, { encoding: 'utf8' })
          .trim()
          .split(' ');
        if (kind !== expected) throw new Error(`${name} gave ${kind}`);
        return Number(ms);
      };
      return median(range(3, once));
    });
    return [name, figure(size), figure(large), figure(small), figure(large / small)];
  });
  rmSync(folder, { recursive: true });
  printTable(['program', 'size', 'ms', 'ms at a tenth', 'ratio'], rows);
}
