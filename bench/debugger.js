// The debugger on Prolog: what a leap costs, and what a key costs a million ports into a run.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Session } from '../dist/index.js';
import { figure, printTable, timed } from './measure.js';

const SELF = fileURLToPath(import.meta.url);

const PROGRAM = `
done(_).
queens(N, Qs) :- numlist(1, N, Ns), place(Ns, [], Qs).
place([], Qs, Qs).
place(Ns, Placed, Qs) :- select(Q, Ns, Rest), safe(Placed, Q, 1), place(Rest, [Q|Placed], Qs).
safe([], _, _).
safe([P|Ps], Q, D) :- Q =\\= P + D, Q =\\= P - D, E is D + 1, safe(Ps, Q, E).
app([], L, L).
app([H|T], L, [H|R]) :- app(T, L, R).
nrev([], []).
nrev([H|T], R) :- nrev(T, S), app(S, [H], R).
count(0) :- !.
count(N) :- M is N - 1, count(M).
`;

const GOALS = [
  ['a search: 16 queens', 'queens(16, X), done(X).'],
  ['naive reverse of 1,000', 'numlist(1, 1000, _L), nrev(_L, [X|_]), done(X).'],
  ['250,000 calls deep', 'X = 250000, count(X), done(X).'],
];
const KEYS = ['creep', 'back', 'creep back', 'creep back', 'leap back', { variable: 'X' }];

async function clock(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** In a process of its own. A key's time covers the step and its view. */
async function measure(file, goal) {
  const session = new Session();
  await timed(session, `consult('${file}').`);
  const { ms: untraced } = await timed(session, goal, { all: false });
  await timed(session, 'spy(done/1).');
  const start = performance.now();
  const row = [];
  const debug = async (tracer, drive) => {
    const leap = performance.now() - start;
    const { number } = tracer.port;
    row.push(number, untraced, leap, leap / untraced, await clock(() => drive(tracer.lookBack())));
    for (const key of KEYS) {
      row.push(await clock(async () => (await drive(tracer.act(key)), tracer.view(24))));
      if (key === 'leap back') await drive(tracer.stopAt(number));
    }
    console.log(JSON.stringify([...row, process.resourceUsage().maxRSS / 1024]));
    process.exit();
  };
  for await (const { kind, message } of session.run(goal, { host: { debug } }))
    if (kind === 'error') throw new Error(message);
}

export function benchDebugger() {
  const folder = mkdtempSync(join(tmpdir(), 'problo-bench-'));
  const file = join(folder, 'program.pro');
  writeFileSync(file, PROGRAM);
  const rows = GOALS.map(([name, goal]) => {
    const { stdout } = spawnSync(process.execPath, [SELF, file, goal], { encoding: 'utf8' });
    return [name, ...JSON.parse(stdout).map(figure)];
  });
  rmSync(folder, { recursive: true });
  const keys = ['Enter', '←', '`C`', '`C` again', '`B`', '`o`'];
  printTable(['goal', 'ports', 'untraced', 'leap', 'ratio', 'idle', ...keys, 'MB'], rows);
}

if (process.argv[1] === SELF) await measure(...process.argv.slice(2));
