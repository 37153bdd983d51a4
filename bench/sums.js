// `total` on long hidden Markov models, and on a grammar that is as ambiguous as can be.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, URL } from 'node:url';
import { figure, median, printTable } from './measure.js';

const PROBLO = fileURLToPath(new URL('../dist/problo.cjs', import.meta.url));
const STATES = [0, 1, 2, 3, 4];
const MOVES = [0.4, 0.25, 0.2, 0.1, 0.05];
const EMITS = [0.5, 0.3, 0.2];

const MODEL = [
  ':- reusable.',
  ...STATES.flatMap((from) => [
    `0.2 :: start(s${from}).`,
    ...MOVES.map((p, by) => `${p} :: move(s${from}, s${(from + by) % 5}).`),
    ...EMITS.map((p, by) => `${p} :: emit(s${from}, ${'abc'[(from + by) % 3]}).`),
  ]),
].join('\n');

const symbols = (length) => Array.from({ length }, (_, at) => 'abc'[((at * at) % 7) % 3]);

const asList = (length) => `${MODEL}
seen([${symbols(length).join(', ')}]).
goal :- seen(L), start(S), hmm(S, L).
hmm(_, []).
hmm(S, [X|L]) :- emit(S, X), move(S, T), hmm(T, L).`;

const asFacts = (length) => `${MODEL}
${symbols(length)
  .map((it, at) => `seen(${at}, ${it}).`)
  .join('\n')}
goal :- start(S), hmm(S, 0).
hmm(_, ${length}).
hmm(S, N) :- seen(N, X), emit(S, X), move(S, T), M is N + 1, hmm(T, M).`;

const grammar = (length) => `:- reusable.
goal :- s([${Array(length).fill('a').join(', ')}], []).
0.4 :: s(A, C) :- s(A, B), s(B, C).
0.6 :: s([a|A], A).`;

const CASES = [
  ...[1000, 10_000, 100_000].map((it) => [`five states, a list of ${figure(it)}`, asList(it)]),
  ...[1000, 10_000, 100_000].map((it) => [`five states, ${figure(it)} facts`, asFacts(it)]),
  ...[40, 80].map((it) => [`\`s -> s s\`, ${it} words`, grammar(it)]),
];

/** The whole process is timed: starting, reading the file, and the sum. */
export function benchSums() {
  const folder = mkdtempSync(join(tmpdir(), 'problo-bench-'));
  const file = join(folder, 'sum.plo');
  const rows = CASES.map(([name, program]) => {
    writeFileSync(file, program);
    let sum;
    const times = [1, 2, 3].map(() => {
      const start = performance.now();
      const { stdout } = spawnSync(process.execPath, [
        PROBLO,
        file,
        '--json',
        '-g',
        'total(goal).',
      ]);
      sum = JSON.parse(String(stdout).trim().split('\n').at(-1));
      return performance.now() - start;
    });
    return [name, sum.text ?? sum.message, figure(median(times))];
  });
  rmSync(folder, { recursive: true });
  printTable(['`total` of', 'sum', 'ms'], rows);
}
