// `decide` beside pyAgrum and ProbLog: on generated diagrams, and on the files that are named.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Session } from '../dist/index.js';
import { quoted } from './data.js';
import { maintenance, screening, xmlBifOf } from './diagrams.js';
import { figure, median, printTable, spawned, timed } from './measure.js';

const PEER = join(dirname(fileURLToPath(import.meta.url)), 'decisions.py');

function check(file, own, peer) {
  if (!(Math.abs(own - peer) <= 1e-6 * Math.max(1, Math.abs(own))))
    throw new Error(`${file}: problo gives ${own}, and its peer ${peer}`);
}

/** Reading and solving, inside one process. */
async function diagramRow(file, python, limit) {
  const runs = [];
  while (runs.length < 5)
    runs.push(await timed(new Session(), `consult(${quoted(file)}). decide.`));
  const { utility, policy } = runs[0].result;
  const order = Object.keys(policy).map((name) => `"${name}"`);
  let theirs = '–';
  if (python && /\.(xml|bifxml)$/.test(file)) {
    const { stdout, failure } = spawned(
      `"${python}" "${PEER}" "${file}" ${order.join(' ')}`,
      limit,
    );
    if (!failure) check(file, utility, JSON.parse(stdout).utility);
    theirs = failure || figure(JSON.parse(stdout).ms);
  }
  return [
    basename(file),
    Number(utility.toPrecision(6)),
    figure(median(runs.map(({ ms }) => ms))),
    theirs,
  ];
}

/** Whole processes. */
function programRow(file, problog, limit) {
  const own = spawned(`"${process.execPath}" dist/problo.js --json "${file}" -g decide.`, limit);
  const { utility } = JSON.parse(own.stdout.trim().split('\n').at(-1));
  const peer = problog && spawned(`${problog} dt "${file}"`, limit);
  if (peer && !peer.failure) check(file, utility, Number(/SCORE: (\S+)/.exec(peer.stdout)?.[1]));
  return [
    basename(file),
    Number(utility.toPrecision(6)),
    figure(own.ms),
    peer ? peer.failure || figure(peer.ms) : '–',
  ];
}

export async function benchDecisions(named, { python, problog, limit }) {
  const folder = mkdtempSync(join(tmpdir(), 'problo-bench-'));
  const written = (name, diagram) => {
    writeFileSync(join(folder, name), xmlBifOf(diagram));
    return join(folder, name);
  };
  const rows = [];
  try {
    for (const file of [
      ...named.filter((it) => /\.(xml|bifxml|xdsl|net|dne)$/.test(it)),
      written('maintenance-50.xml', maintenance(50, false)),
      written('maintenance-hidden-8.xml', maintenance(8, true)),
      written('screening-14.xml', screening(14)),
    ])
      rows.push(await diagramRow(file, python, Number(limit)));
  } finally {
    rmSync(folder, { recursive: true });
  }
  printTable(['diagram', 'utility', 'problo, ms', 'pyAgrum, ms'], rows);
  const programs = named.filter((it) => it.endsWith('.pl'));
  if (programs.length > 0)
    printTable(
      ['program', 'utility', 'problo, ms', 'ProbLog, ms'],
      programs.map((file) => programRow(file, problog, Number(limit))),
    );
}
