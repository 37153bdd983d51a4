// Load, one posterior and all marginals on each public network, for problo and for its peers.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Session } from '../dist/index.js';
import { casesOf, evidenceOf, networkFile, quoted } from './data.js';
import { figure, geometricMean, median, printTable, timed } from './measure.js';
import { plainNetwork } from './plain.js';

const TASKS = ['posterior', 'marginals', 'load'];
const AGAIN = 'again';
const columnsOf = (task) => (task === 'posterior' ? [task, AGAIN] : [task]);

function expectClose(found, { posterior }, tolerance, who) {
  const close = Object.entries(posterior).every(
    ([value, p]) => Math.abs(found(value) - p) < tolerance,
  );
  if (!close) throw new Error(`${who} gave a wrong posterior`);
}

async function ours(name) {
  const session = new Session();
  const load = await timed(session, `consult(${quoted(networkFile(name))}).`);
  const times = { posterior: [], marginals: [], load: [load.ms] };
  for (const each of casesOf(name)) {
    const { ms, result } = await timed(session, `${quoted(each.target)} | ${evidenceOf(each)}.`);
    const found = (value) => result.rows.find((row) => row.values[0] === value).probability;
    expectClose(found, each, 1e-9, `problo on ${name}`);
    times.posterior.push(ms);
  }
  for (const each of casesOf(name)) {
    const { ms, result } = await timed(session, `marginals(${evidenceOf(each)}).`);
    expectClose((value) => result.nodes[each.target][value], each, 1e-9, `marginals on ${name}`);
    times.marginals.push(ms);
  }
  return times;
}

/**
 * A peer's median. Where it runs out of time or memory, the cases that it never reached are left
 * out, and the one that it was on counts as the time it had.
 */
function theirs(command, task, { files, cases, orders }, limit) {
  const { stdout, error } = spawnSync(`exec ${command} ${task} "${files.join('" "')}"`, {
    shell: true,
    encoding: 'utf8',
    timeout: 1000 * limit,
    killSignal: 'SIGKILL',
  });
  const lines = stdout
    .split('\n')
    .slice(0, -1)
    .map((line) => line.split(' ').map(Number));
  if (task === 'load') return lines[0] && { ms: lines[0][0] };
  lines.forEach(([, ...posterior], at) =>
    expectClose((value) => posterior[orders[at].indexOf(value)], cases[at], 1e-5, command),
  );
  const times = lines.map(([ms]) => ms);
  const partial = times.length < cases.length;
  if (partial && error) times.push(1000 * limit - times.reduce((sum, ms) => sum + ms, 0));
  return times.length > 0 ? { ms: median(times), partial } : undefined;
}

export async function benchInference({ names, peers, limit, bayesjs }) {
  // Ours come first, all of them, so that no peer's leftovers disturb the machine.
  const own = new Map();
  for (const name of names) own.set(name, await ours(name));
  // The first networks also pay for compiling our code, which a second pass in new sessions does not.
  for (const name of names) own.get(name)[AGAIN] = (await ours(name)).posterior;
  const peak = process.resourceUsage().maxRSS / 1024;

  const folder = mkdtempSync(join(tmpdir(), 'problo-bench-'));
  const files = [join(folder, 'network.bif'), join(folder, 'cases.txt')];
  const ratios = Object.fromEntries([AGAIN, ...TASKS].map((task) => [task, []]));
  const rows = names.map((name) => {
    const cases = casesOf(name);
    const plain = plainNetwork(networkFile(name), cases);
    writeFileSync(files[0], plain.bif);
    writeFileSync(files[1], plain.cases);
    const job = { files, cases, orders: plain.orders };
    const cells = TASKS.flatMap((task) => {
      const results = peers.map((command) => theirs(command, task, job, limit)).filter(Boolean);
      const [best] = results.sort((a, b) => a.ms - b.ms);
      const mine = columnsOf(task).map((column) => {
        const ms = median(own.get(name)[column]);
        if (best && !best.partial) ratios[column].push([best.ms / ms, name]);
        return figure(ms);
      });
      return [...mine, `${figure(best?.ms)}${best?.partial ? '*' : ''}`];
    });
    const script = bayesjs && theirs(`"${process.execPath}" bench/bayesjs.js`, 'posterior', job, 5);
    return [name, ...cells, figure(script && !script.partial ? script.ms : undefined)];
  });
  rmSync(folder, { recursive: true });

  printTable(
    ['network', ...TASKS.flatMap((task) => [...columnsOf(task), 'peer']), 'bayesjs'],
    rows,
  );
  for (const task of TASKS.flatMap(columnsOf)) {
    const all = ratios[task].sort((a, b) => a[0] - b[0]);
    const [slowest, name] = names
      .map((it) => [Math.max(...own.get(it)[task]), it])
      .sort((a, b) => b[0] - a[0])[0];
    const mean = figure(geometricMean(all.map(([ratio]) => ratio)));
    const against =
      all.length > 0
        ? `${mean} times as fast as the peer over the ${all.length} networks that it finished, and least ${figure(all[0][0])} (${all[0][1]}); `
        : '';
    console.log(`- ${task}: ${against}our slowest case took ${figure(slowest)} ms (${name}).`);
  }
  console.log(`- Peak resident memory over all our cases: ${Math.round(peak)} MB.\n`);
}
