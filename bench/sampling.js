// Cases of alarm written to CSV, beside pyAgrum's generator.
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
const PEER = join(dirname(SELF), 'sampling.py');

/** Each run is a process of its own, so that its peak memory is its own. */
const measure = (program, ...args) => JSON.parse(execFileSync(program, args, { encoding: 'utf8' }));

export function benchSampling(python) {
  const folder = mkdtempSync(join(tmpdir(), 'problo-bench-'));
  const [network, output] = ['alarm.bif', 'out.csv'].map((name) => join(folder, name));
  const rows = [];
  try {
    writeFileSync(network, gunzipSync(readFileSync(networkFile('alarm'))));
    for (const [count, evidence] of [
      [1e5, ''],
      [1e6, ''],
      [4e6, ''],
      [1e6, 'BP=HIGH, CVP=HIGH, HRBP=LOW, SAO2=HIGH'],
    ]) {
      const own = measure(process.execPath, SELF, network, output, count, evidence);
      const compared = python && count <= 1e6 && !evidence;
      const peer = compared ? measure(python, PEER, network, output, count) : {};
      const figures = [own.ms, own.megabytes, peer.drawn, peer.ms, peer.megabytes].map(figure);
      rows.push([figure(count) + (evidence && ', with four findings'), ...figures]);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  printTable(['cases of alarm', 'ms', 'MB', 'pyAgrum, ms to draw', 'with CSV', 'MB'], rows);
}

if (process.argv[1] === SELF) {
  const [network, output, count, evidence] = process.argv.slice(2);
  const session = new Session({ seed: 1 });
  await timed(session, `consult(${quoted(network)}). ${evidence && `observe(${evidence}).`}`);
  const { ms } = await timed(session, `sample(${count}, ${quoted(output)}, overwrite).`);
  console.log(JSON.stringify({ ms, megabytes: process.resourceUsage().maxRSS / 1024 }));
}
