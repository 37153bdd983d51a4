// ProbLog's own learning tests, beside its lfi, from the same starting weights and without start-up.
import { execFileSync } from 'node:child_process';
import {
  copyFileSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Session } from '../dist/index.js';
import { figure, geometricMean, printTable, timed } from './measure.js';

/** Two log likelihoods this near are the same. */
const TOLERANCE = 1e-6;

/** Gives each `t(_` a start. Those on one line are one disjunction's, and share what its plain weights leave. */
function withStarts(text, random) {
  return text.replace(/^[^%\n].*/gm, (line) => {
    const drawn = (line.match(/\bt\(_(?=[,)][^:]*::)/g) ?? []).map(() => 0.2 + random());
    const sum = (numbers) => numbers.reduce((a, b) => a + Number(b), 0);
    const left = 1 - sum(line.match(/[\d.]+(?=\)?::)/g) ?? []);
    const whole = drawn.length > 1 ? sum(drawn) : 1.4;
    return line.replace(/\bt\(_(?=[,)][^:]*::)/g, () => `t(${(left * drawn.shift()) / whole}`);
  });
}

async function ours(model) {
  const session = new Session();
  const cpu = process.cpuUsage();
  try {
    const text = `consult(problog('${model}')). learn('${model.replace(/pl$/, 'ev')}').`;
    const { ms, result } = await timed(session, text);
    const { user, system } = process.cpuUsage(cpu);
    return { ms, cpu: (user + system) / 1000, ...result };
  } catch (error) {
    return { error: error.message };
  }
}

/** `checkout` is ProbLog's repository. */
export async function benchProblogLearning(checkout, python = 'python3') {
  const tests = join(checkout, 'test', 'lfi');
  const folder = mkdtempSync(join(tmpdir(), 'problo-lfi-'));
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const names = readdirSync(tests, { recursive: true })
    .filter((it) => it.endsWith('.pl'))
    .sort();
  const models = names.map((name) => {
    const model = join(folder, name.replace(/[/\\]/g, '-'));
    writeFileSync(model, withStarts(readFileSync(join(tests, name), 'utf8'), random));
    copyFileSync(join(tests, name.replace(/pl$/, 'ev')), model.replace(/pl$/, 'ev'));
    return model;
  });
  try {
    // Each side first runs one test untimed, which loads its code.
    await ours(models[0]);
    const rows = [];
    for (const [at, model] of models.entries())
      rows.push({ name: names[at], own: await ours(model) });
    execFileSync(python, [resolve('bench/problog-lfi.py'), ...models], {
      env: { ...process.env, PYTHONPATH: checkout },
      encoding: 'utf8',
    })
      .trim()
      .split('\n')
      .forEach((line, at) => (rows[at].peer = JSON.parse(line)));
    report(rows);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function report(rows) {
  const both = rows.filter(({ own, peer }) => !own.error && !peer.error);
  const gapOf = ({ own, peer }) => own.logLikelihood - peer.score;
  const groups = [...new Set(names(both)), 'all'];
  printTable(
    [
      'tests',
      'count',
      'problo, ms',
      'CPU',
      'ProbLog, ms',
      'CPU',
      'times as fast',
      'geometric mean',
      'likelihood higher',
      'lower',
    ],
    groups.map((group) => {
      const some = both.filter(({ name }) => group === 'all' || name.startsWith(group));
      const total = (side, key) => some.reduce((sum, it) => sum + it[side][key], 0);
      return [
        group,
        some.length,
        ...['own', 'peer'].flatMap((side) => ['ms', 'cpu'].map((key) => figure(total(side, key)))),
        figure(total('peer', 'ms') / total('own', 'ms')),
        figure(geometricMean(some.map(({ own, peer }) => peer.ms / own.ms))),
        some.filter((it) => gapOf(it) > TOLERANCE).length,
        some.filter((it) => gapOf(it) < -TOLERANCE).length,
      ];
    }),
  );
  for (const row of rows) {
    const { name, own, peer } = row;
    if (own.error || peer.error)
      console.log(
        `${name}: problo ${own.error ? 'refuses it' : 'learns'}; ProbLog ${peer.error ?? 'learns'}`,
      );
    else if (Math.abs(gapOf(row)) > TOLERANCE)
      console.log(
        `${name}: log likelihood ${own.logLikelihood.toFixed(6)}; ProbLog ${peer.score.toFixed(6)}`,
      );
  }
  console.log();
}

const names = (rows) => rows.map(({ name }) => name.split(/[/\\]/)[0]);
