// Explaining a posterior on munin, and scoring many cases on alarm.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Session } from '../dist/index.js';
import { casesOf, evidenceOf, networkFile, quoted } from './data.js';
import { figure, median, printTable, timed } from './measure.js';

const SELF = fileURLToPath(import.meta.url);

async function onMunin() {
  const session = new Session();
  await timed(session, `consult(${quoted(networkFile('munin'))}).`);
  const times = { 'why.': [], suggest: [], 'changes.': [], 'marginals.': [], sensitivity: [] };
  for (const each of casesOf('munin')) {
    await timed(session, `forget. observe(${evidenceOf(each)}). ${quoted(each.target)}.`);
    for (const [name, all] of Object.entries(times))
      all.push(
        (await timed(session, name.endsWith('.') ? name : `${name}(${quoted(each.target)}).`)).ms,
      );
  }
  printTable(
    ['on munin, with 30 findings', 'median', 'slowest'],
    Object.entries(times).map(([name, all]) => [
      `\`${name}\``,
      figure(median(all)),
      figure(Math.max(...all)),
    ]),
  );
  const ratios = times.sensitivity.map((ms, at) => ms / times['marginals.'][at]);
  printTable(
    ['on the same evidence', 'median', 'largest'],
    [['`sensitivity` over `marginals.`', figure(median(ratios)), figure(Math.max(...ratios))]],
  );
}

/** Seeded rows over alarm's leaves, with each cell left blank at this rate. */
async function rowsOfAlarm(count, blank) {
  const session = new Session();
  const { result: graph } = await timed(
    session,
    `consult(${quoted(networkFile('alarm'))}). graph.`,
  );
  const { result } = await timed(session, 'nodes.');
  const leaves = result.nodes.filter(
    ({ name }) => !graph.nodes.some(({ parents }) => parents.includes(name)),
  );
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const row = () =>
    leaves.map(({ values }) =>
      random() < blank ? '' : values[Math.floor(random() * values.length)],
    );
  return [leaves.map(({ name }) => name), ...Array.from({ length: count }, row)].join('\n');
}

export async function benchDiagnosis() {
  await onMunin();
  const folder = mkdtempSync(join(tmpdir(), 'problo-bench-'));
  const rows = [];
  for (const blank of [0, 0.3]) {
    for (const count of [10_000, 100_000]) {
      writeFileSync(join(folder, 'in.csv'), await rowsOfAlarm(count, blank));
      const { ms, megabytes } = JSON.parse(
        spawnSync(process.execPath, [SELF, folder], { encoding: 'utf8' }).stdout,
      );
      rows.push([figure(count), `${100 * blank}%`, figure(ms), figure(megabytes)]);
    }
  }
  printTable(['cases on alarm', 'blank', 'ms', 'MB'], rows);
  rmSync(folder, { recursive: true });
}

if (process.argv[1] === SELF) {
  const [input, output] = ['in.csv', 'out.csv'].map((name) => quoted(join(process.argv[2], name)));
  const query = `cases(${input}, [HYPOVOLEMIA, LVFAILURE, INTUBATION], ${output}, overwrite).`;
  const { ms } = await timed(new Session(), `consult(${quoted(networkFile('alarm'))}). ${query}`);
  console.log(JSON.stringify({ ms, megabytes: process.resourceUsage().maxRSS / 1024 }));
}
