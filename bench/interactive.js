// What a person at a terminal waits for. The REPL runs in a real pseudo-terminal, at 80x24.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Session } from '../dist/index.js';
import { Terminal } from '../scripts/terminal.js';
import { casesOf, evidenceOf, networkFile, quoted } from './data.js';
import { figure, median, printTable, timed } from './measure.js';
import { grid } from './programs.js';

async function repeat(count, measure) {
  const times = [];
  while (times.length < count) times.push(await measure(times.length));
  return median(times);
}

async function clock(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function withRepl(args, use) {
  const terminal = new Terminal({ args });
  await terminal.prompt();
  const value = await use(terminal);
  terminal.close();
  return value;
}

const interrupt = (args, query) =>
  withRepl(args, (terminal) =>
    repeat(5, async () => {
      terminal.type(`${query}\r`);
      await terminal.until(/Ctrl-C stops/);
      return clock(() => (terminal.type('\x03'), terminal.prompt()));
    }),
  );

export async function benchInteractive(hasData) {
  const folder = mkdtempSync(join(tmpdir(), 'problo-bench-'));
  const node = (...args) => repeat(15, () => clock(() => spawnSync(process.execPath, args)));
  const prompt = async () => {
    let terminal;
    const ms = await clock(() => (terminal = new Terminal()).prompt());
    // It leaves as a person would, since the code cache is written then.
    terminal.type('\x04');
    await terminal.exited;
    terminal.close();
    return ms;
  };
  writeFileSync(join(folder, 'loop.pro'), 'loop(N) :- M is N + 1, loop(M).');
  writeFileSync(join(folder, 'wide.plo'), grid(28));
  const rows = [
    ['`node -e 0`', await node('-e', '0')],
    [
      '`problo sprinkler -g wet=true`',
      await node('dist/problo.cjs', 'sprinkler', '-g', 'wet=true'),
    ],
    ['start to the first prompt', await repeat(15, prompt)],
    [
      'Ctrl-C to the prompt, in compiled clauses',
      await interrupt([join(folder, 'loop.pro')], 'loop(0).'),
    ],
    [
      'Ctrl-C to the prompt, in an elimination',
      await interrupt([join(folder, 'wide.plo')], 'g783.'),
    ],
  ];
  if (hasData) rows.push(...(await onMunin(folder)));
  printTable(
    ['what', 'ms'],
    rows.map(([what, ms]) => [what, figure(ms)]),
  );
  rmSync(folder, { recursive: true });
}

async function onMunin(folder) {
  const goal = `${evidenceOf(casesOf('munin')[0])}.`;
  const key = await withRepl([networkFile('munin'), '--trace'], async (terminal) => {
    terminal.type(`${goal}\r`);
    await terminal.until(/stop 1 /);
    return repeat(300, (at) =>
      clock(() => (terminal.type('c'), terminal.until(new RegExp(`stop ${at + 2} `)))),
    );
  });
  const session = new Session();
  const saved = quoted(join(folder, 'munin.plo'));
  await timed(session, `consult(${quoted(networkFile('munin'))}). save(${saved}). ${goal}`);
  const [first] = casesOf('alarm');
  const firstQuery = (pause) =>
    repeat(7, () =>
      withRepl([networkFile('alarm')], async (terminal) => {
        await sleep(pause);
        terminal.type(`time(${quoted(first.target)} | ${evidenceOf(first)}).\r`);
        await terminal.until(/% [\d.]+ ms/);
        return Number(/% ([\d.]+) ms/.exec(terminal.screen)[1]);
      }),
    );
  return [
    ['the first posterior on alarm, typed at once', await firstQuery(0)],
    ['the same, typed after a second', await firstQuery(1000)],
    ['a key, tracing munin', key],
    ['`proof.` on munin', (await timed(session, 'proof.')).ms],
    ['`formula.` on munin', (await timed(session, 'formula.')).ms],
    ['loading munin as `.plo`', (await timed(session, `consult(${saved}).`)).ms],
  ];
}
