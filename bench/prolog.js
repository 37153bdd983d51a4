// The programs of SWI-Prolog/bench, beside SWI-Prolog and the Prologs that npm has.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Session } from '../dist/index.js';
import { figure, geometricMean, printTable, timed } from './measure.js';

const SELF = fileURLToPath(import.meta.url);

/** It fails if `top` does, so that a wrong engine gets no time. */
const DRIVER = `
bench_times(0) :- !.
bench_times(N) :- \\+ \\+ top, M is N - 1, bench_times(M).
`;

/** Each loads a text, and returns a function that proves a goal. `from` finds the packages of the peers. */
const ENGINES = {
  async problo({ file }) {
    const session = new Session({ language: 'prolog' });
    for await (const { kind, message } of session.consult([file]))
      if (kind === 'error') throw new Error(message);
    return async (goal) => (await timed(session, goal)).result.kind === 'answer';
  },
  async 'swipl-wasm'({ source }, from) {
    const { prolog } = await from('swipl-wasm')({ arguments: ['-q'] });
    await prolog.load_string(source);
    return (goal) => prolog.query(goal).once().success;
  },
  async trealla({ source }, from) {
    const folder = from.resolve.paths('trealla')[0];
    const { load, Prolog } = await import(pathToFileURL(join(folder, 'trealla/trealla.js')).href);
    await load();
    const prolog = new Prolog();
    await prolog.consultText(source);
    return async (goal) => (await prolog.queryOnce(goal)).status === 'success';
  },
  async 'tau-prolog'({ source }) {
    const session = createRequire(SELF)('tau-prolog').create();
    const step = (method, ...args) =>
      new Promise((done, error) =>
        session[method](...args, { success: () => done(true), fail: () => done(false), error }),
      );
    await step('consult', source);
    return async (goal) => (await step('query', goal), step('answer'));
  },
};

/** In a process of its own. A peer that would take long runs for about a second, and its time is scaled. */
async function measure(engine, file, count, peers) {
  const from = createRequire(join(resolve(peers), 'index.js'));
  const prove = await ENGINES[engine]({ file, source: readFileSync(file, 'utf8') }, from);
  for (let times = engine === 'problo' ? count : 1; ; times = Math.min(count, times * 4)) {
    const start = performance.now();
    if (!(await prove(`bench_times(${times}).`))) return;
    const ms = performance.now() - start;
    if (times === count || ms > 400) return console.log(`\n${(ms * count) / times}`);
  }
}

function timeOf(command, args) {
  const { stdout } = spawnSync(command, args, { encoding: 'utf8', timeout: 20_000 });
  return Number(stdout?.trim().split('\n').at(-1)) || undefined;
}

export function benchProlog(folder, peers, only) {
  const listed = readFileSync(join(folder, 'programs.pl'), 'utf8');
  const engines = Object.keys(ENGINES).slice(0, peers ? undefined : 1);
  const scratch = mkdtempSync(join(tmpdir(), 'problo-bench-'));
  const rows = [...listed.matchAll(/^program\((\w+),\s*(\d+)\)/gm)]
    .filter(([, name]) => only.length === 0 || only.includes(name))
    .map(([, name, count]) => {
      const file = join(scratch, `${name}.pl`);
      writeFileSync(file, readFileSync(join(folder, 'programs', `${name}.pl`), 'utf8') + DRIVER);
      const goal = `get_time(A), bench_times(${count}), get_time(B), T is (B-A)*1000, nl, print(T), nl`;
      const reference = timeOf('swipl', ['-q', '-g', goal, '-t', 'halt', file]);
      const run = (engine) => timeOf(process.execPath, [SELF, engine, file, count, peers ?? '.']);
      return { name, reference, times: engines.map(run) };
    });
  rmSync(scratch, { recursive: true });

  const ratiosOf = (at) =>
    rows.map(({ times, reference }) => times[at] / reference).filter(Number.isFinite);
  const summary = (label, value) => [label, '', ...engines.map((_, at) => value(ratiosOf(at)))];
  printTable(
    ['program', 'SWI-Prolog', ...engines],
    [
      ...rows.map(({ name, reference, times }) => [name, figure(reference), ...times.map(figure)]),
      summary('programs that run', (ratios) => ratios.length),
      summary('ratio, geometric mean', (ratios) => figure(geometricMean(ratios))),
      summary('ratio, worst', (ratios) => figure(Math.max(...ratios))),
    ],
  );
}

if (process.argv[1] === SELF) {
  const [engine, file, count, peers] = process.argv.slice(2);
  await measure(engine, file, Number(count), peers);
  process.exit();
}
