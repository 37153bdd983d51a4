// Learning alarm's tables from complete cases and from blank ones, beside pyAgrum.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { Session } from '../dist/index.js';
import { networkFile, quoted } from './data.js';
import { figure, printTable, timed } from './measure.js';

const SELF = fileURLToPath(import.meta.url);
const PEER = join(dirname(SELF), 'learning.py');

/** Each run is a process of its own, so that it starts cold and its peak memory is its own. */
function measure(runs, program, ...args) {
  const all = Array.from({ length: runs }, () =>
    JSON.parse(execFileSync(program, args, { encoding: 'utf8' })),
  );
  return all.sort((a, b) => a.ms - b.ms)[runs >> 1];
}

/** The same cases with a seeded share of their cells as `?`. */
function withBlanks(text, share) {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const start = text.indexOf('\n');
  const blanked = text.slice(start).replace(/[^,\n]+/g, (cell) => (random() < share ? '?' : cell));
  return text.slice(0, start) + blanked;
}

export async function benchLearning(python) {
  const folder = mkdtempSync(join(tmpdir(), 'problo-bench-'));
  const [network, cases] = ['network.bif', 'cases.csv'].map((name) => join(folder, name));
  const [rows, ends] = [[], []];
  const compare = (title, task, peerRuns) => {
    const own = measure(3, process.execPath, SELF, task, network, cases);
    const peer = python && peerRuns ? measure(peerRuns, python, PEER, task, network, cases) : {};
    const figures = [own, peer].flatMap(({ ms, cpu, megabytes }) => [ms, cpu, megabytes]);
    const name = task === 'em' ? `${title}, ${own.rounds} rounds` : title;
    rows.push([name, ...[...figures, peer.ms && peer.ms / own.ms].map(figure)]);
    if (task !== 'em' || !peerRuns) return;
    for (const [who, { rounds, logLikelihood }] of Object.entries({ problo: own, pyAgrum: peer }))
      if (rounds) ends.push([who, rounds, logLikelihood.toFixed(5)]);
  };
  try {
    const session = new Session({ seed: 1 });
    const consult = (name) => {
      writeFileSync(network, gunzipSync(readFileSync(networkFile(name))));
      return timed(session, `consult(${quoted(network)}).`);
    };
    await consult('alarm');
    const draw = (count) => timed(session, `sample(${count}, ${quoted(cases)}, overwrite).`);
    for (const count of [1e5, 1e6]) {
      await draw(count);
      compare(`${figure(count)} complete`, 'count', 3);
    }
    const drawBlank = async (count) => {
      await draw(count);
      writeFileSync(cases, withBlanks(readFileSync(cases, 'utf8'), 0.3));
    };
    await drawBlank(1e4);
    compare('10,000, 30% blank: first round', 'round', 1);
    // pyAgrum's own EM is too slow for these, so it gets a small network.
    compare('10,000, 30% blank: to the end', 'em', 0);
    await consult('asia');
    await drawBlank(500);
    compare('500 of asia, 30% blank: to the end', 'em', 1);
  } finally {
    rmSync(folder, { recursive: true });
  }
  printTable(['cases of alarm', 'ms', 'CPU', 'MB', 'pyAgrum', 'CPU', 'MB', 'times as fast'], rows);
  printTable(['EM from the same start', 'rounds', 'log likelihood'], ends);
}

if (process.argv[1] === SELF) {
  const [task, network, cases] = process.argv.slice(2);
  const session = new Session();
  await timed(session, `consult(${quoted(network)}).`);
  const [start, startCpu] = [performance.now(), process.cpuUsage()];
  const report = ({ iterations: rounds, logLikelihood } = {}) => {
    const { user, system } = process.cpuUsage(startCpu);
    const [ms, cpu] = [performance.now() - start, (user + system) / 1000];
    const megabytes = process.resourceUsage().maxRSS / 1024;
    console.log(JSON.stringify({ ms, cpu, megabytes, rounds, logLikelihood }));
    process.exit();
  };
  // The first round has all the reading and planning. It is over once a later one is shown.
  const progress = (_, stage) => {
    if (task === 'round' && Number(/^round (\d+)/.exec(stage)?.[1]) > 1) report();
  };
  for await (const result of session.run(`learn(${quoted(cases)}).`, { host: { progress } })) {
    if (result.kind === 'error') throw new Error(result.message);
    if (result.kind === 'learned') report(result);
  }
}
