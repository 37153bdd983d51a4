// How often `estimate` covers the exact answer, and its error beside pyAgrum's samplers.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, URL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { Session } from '../dist/index.js';
import { casesOf, DATA, evidenceOf, networkFile, networkNames, quoted } from './data.js';
import { figure, printTable, timed } from './measure.js';
import { grid, maze } from './programs.js';
import { NO_REFERENCE } from './wide.js';

const PEER = fileURLToPath(new URL('agrum-samplers.py', import.meta.url));
const SAMPLERS = [
  'WeightedSampling',
  'ImportanceSampling',
  'LoopyImportanceSampling',
  'GibbsSampling',
];
/** In megabytes. Most of these networks can be summed, so the second leaves no room for that. */
const MEMORIES = [2048, 0.1];
/** The published marginals have six digits. */
const PUBLISHED = 1e-6;

const mean = (values) => values.reduce((sum, it) => sum + it, 0) / values.length;

/** The largest error over a case's values. */
const errorOf = (found, posterior) =>
  Math.max(...Object.entries(posterior).map(([value, p]) => Math.abs(found[value] - p)));

function networkOf(name) {
  const cases = casesOf(name).map((it) => ({
    ...it,
    query: `${quoted(it.target)} | ${evidenceOf(it)}`,
  }));
  return { name, files: [networkFile(name)], cases, slack: 0 };
}

/** Ten of its unobserved variables, evenly spread. */
function instanceOf(folder, name) {
  const file = join(folder, name);
  const numbers = readFileSync(`${file}.MAR`, 'utf8').trim().split(/\s+/).slice(2).map(Number);
  const all = [];
  for (let id = 0; numbers.length > 0; id++) {
    const values = numbers.splice(0, numbers.shift());
    if (!values.includes(1)) all.push({ query: `x${id}`, posterior: { ...values } });
  }
  const cases = all.filter((_, at) => at % Math.ceil(all.length / 10) === 0);
  return { name, files: [file, `${file}.evid`], cases, slack: PUBLISHED };
}

async function ours({ files, cases, slack }, seconds, memory) {
  const session = new Session({ memory });
  await timed(session, `consult([${files.map(quoted).join(', ')}]).`);
  const outcomes = [];
  for (const { query, posterior } of cases) {
    const { result } = await timed(session, `estimate(${query}, ${seconds}).`).catch((error) => {
      if (!/met the evidence/.test(error.message)) throw error;
      return {};
    });
    const covers = ({ value, low, high }) =>
      low - slack <= posterior[value] && posterior[value] <= high + slack;
    const found = result && Object.fromEntries(result.rows.map((it) => [it.value, it.probability]));
    outcomes.push({
      settled: result?.settled,
      trusted: result?.trusted,
      covered: result?.rows.every(covers),
      error: found && errorOf(found, posterior),
    });
  }
  return outcomes;
}

/** Per case, the error; undefined where it gave no answer, or overran its time by far. */
function theirs(python, sampler, { files, cases }, seconds, folder) {
  const file = join(folder, 'network.bif');
  writeFileSync(file, gunzipSync(readFileSync(files[0])));
  const { stdout } = spawnSync(python, [PEER, sampler, file, seconds], {
    input: JSON.stringify(cases),
    encoding: 'utf8',
    timeout: 1000 * (10 + 2 * seconds * cases.length),
  });
  const answers = (stdout ?? '')
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  return cases.map(({ posterior }, at) =>
    answers[at] ? errorOf(answers[at], posterior) : undefined,
  );
}

function summaryOf(outcomes) {
  const count = (test) => outcomes.filter(test).length;
  const errors = outcomes.flatMap(({ error }) => error ?? []);
  return [
    outcomes.length,
    count((it) => it.settled),
    count((it) => it.trusted && it.covered),
    count((it) => it.trusted && !it.covered),
    count((it) => it.trusted === false),
    count((it) => it.error === undefined),
    errors.length > 0 ? mean(errors).toExponential(1) : '–',
  ];
}

async function benchTooWide(seconds, folder) {
  const rows = [];
  for (const [name, text, query] of [
    ['grid.plo', grid(40), 'g820=true | g1599=true'],
    ['maze.pl', maze(30), 'reach(29, 29)'],
  ]) {
    const session = new Session();
    writeFileSync(join(folder, name), text);
    await timed(session, `consult(${quoted(join(folder, name))}).`);
    const { result } = await timed(session, `estimate(${query}, ${seconds}).`);
    const [{ probability, low, high }] = result.rows;
    rows.push([
      name,
      ...[probability, low, high].map((it) => it.toFixed(4)),
      figure(result.effective),
    ]);
  }
  printTable(['program', 'estimate', 'low', 'high', 'effective samples'], rows);
}

export async function benchEstimate(only, seconds, python, uai = join(DATA, 'uai2014')) {
  const wanted = (name) => only.length === 0 || only.some((it) => name.startsWith(it));
  const networks = networkNames().filter(wanted).map(networkOf);
  const instances = readdirSync(uai)
    .filter((name) => name.endsWith('.uai') && wanted(name) && !NO_REFERENCE.test(name))
    .map((name) => instanceOf(uai, name));
  const errors = [];
  for (const memory of MEMORIES) {
    const all = [];
    for (const model of [...networks, ...instances])
      all.push([model.name, await ours(model, seconds, memory)]);
    const total = ['all', all.flatMap(([, outcomes]) => outcomes)];
    printTable(
      [`${memory} MB`, 'cases', 'settled', 'covered', 'missed', 'untrusted', 'no answer', 'error'],
      [...all, total].map(([name, outcomes]) => [name, ...summaryOf(outcomes)]),
    );
    errors.push(all.slice(0, networks.length).flatMap(([, it]) => it.map(({ error }) => error)));
  }
  const folder = mkdtempSync(join(tmpdir(), 'problo-bench-'));
  try {
    await benchTooWide(seconds, folder);
    if (!python) return;
    const rows = SAMPLERS.map((sampler) => {
      const own = networks.flatMap((it) => theirs(python, sampler, it, seconds, folder));
      const shared = [...own.keys()].filter((at) => [own, ...errors].every((it) => it[at] >= 0));
      const means = [own, ...errors].map((it) => mean(shared.map((at) => it[at])).toExponential(1));
      return [sampler, shared.length, ...means];
    });
    printTable(
      ['pyAgrum', 'cases both answer', 'its error', ...MEMORIES.map((it) => `ours, ${it} MB`)],
      rows,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
