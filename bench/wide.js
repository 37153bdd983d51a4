// All marginals of the UAI 2014 instances, each in a new process, beside an earlier build if one is given.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { quoted } from './data.js';
import { figure, geometricMean, printTable, timed } from './measure.js';

const SELF = fileURLToPath(import.meta.url);
const LIMIT = 30;
/** The 65 of this kind are all alike, so every tenth stands for them. */
const SKIPPED = /^ObjectDetection_(?!11|\d0)/;

/**
 * The marginals published for the relational ones disagree with their own evidence files. Those for
 * linkage_15 are not exact: a part of its worlds weighs more than its published total.
 */
export const NO_REFERENCE = /relational|linkage_15/;

/** The largest difference from the published marginals. */
function errorOf(nodes, file) {
  const numbers = readFileSync(`${file}.MAR`, 'utf8').trim().split(/\s+/).slice(2).map(Number);
  let [at, worst] = [0, 0];
  for (const values of Object.values(nodes)) {
    at++;
    for (const p of Object.values(values)) worst = Math.max(worst, Math.abs(p - numbers[at++]));
  }
  return worst;
}

function inNewProcess(library, file) {
  const { stdout } = spawnSync(process.execPath, [SELF, library, file], {
    encoding: 'utf8',
    timeout: 2000 * LIMIT,
  });
  const { ms, error } = stdout ? JSON.parse(stdout) : {};
  if (error > 1e-5 && !NO_REFERENCE.test(file))
    throw new Error(`${library} is off by ${error} on ${file}`);
  return ms;
}

export function benchWide(folder, baseline, only) {
  const rows = readdirSync(folder)
    .filter((name) => name.endsWith('.uai') && !SKIPPED.test(name))
    .filter((name) => only.length === 0 || only.some((it) => name.startsWith(it)))
    .map((name) => ({
      name: name.replace('.uai', ''),
      ours: inNewProcess('dist/index.js', join(folder, name)),
      theirs: baseline && inNewProcess(baseline, join(folder, name)),
    }));
  printTable(
    ['instance', 'ms', 'baseline'],
    rows.map(({ name, ours, theirs }) => [name, figure(ours), figure(theirs)]),
  );
  const within = (who) => rows.filter((row) => row[who] <= 10_000).length;
  console.log(
    `- ${within('ours')} of ${rows.length} finish in 10 s${baseline ? `, and ${within('theirs')} in the baseline` : ''}.`,
  );
  const slow = rows.filter(({ theirs }) => theirs >= 2000);
  if (slow.length === 0) return;
  const mean = geometricMean(slow.map(({ ours = 1000 * LIMIT, theirs }) => theirs / ours));
  console.log(
    `- The ${slow.length} that take the baseline 2 to ${LIMIT} s are ${figure(mean)} times as fast, on the geometric mean.\n`,
  );
}

if (process.argv[1] === SELF) {
  const [library, file] = process.argv.slice(2);
  const { Session } = await import(pathToFileURL(resolve(library)).href);
  const session = new Session({ timeout: LIMIT });
  await timed(session, `consult([${quoted(file)}, ${quoted(`${file}.evid`)}]).`);
  const { ms, result } = await timed(session, 'marginals.');
  console.log(JSON.stringify({ ms, error: errorOf(result.nodes, file) }));
}
