// First-order search, against Tau Prolog and SWI-Prolog, and how it scales.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Session } from '../dist/index.js';
import { figure, median, printTable } from './measure.js';

const SELF = fileURLToPath(import.meta.url);

const HORN = `
pick(X, [X|T], T).
pick(X, [H|T], [H|R]) :- pick(X, T, R).
range(N, N, [N]).
range(L, H, [L|T]) :- L < H, M is L + 1, range(M, H, T).
queens(N, Qs) :- range(1, N, Ns), place(Ns, [], Qs).
place([], Qs, Qs).
place(Ns, Placed, Qs) :- pick(Q, Ns, Rest), safe(Placed, Q, 1), place(Rest, [Q|Placed], Qs).
safe([], _, _).
safe([P|Ps], Q, D) :- Q =\\= P + D, Q =\\= P - D, E is D + 1, safe(Ps, Q, E).
app([], L, L).
app([H|T], L, [H|R]) :- app(T, L, R).
nrev([], []).
nrev([H|T], R) :- nrev(T, S), app(S, [H], R).
reversed(N, First) :- range(1, N, L), nrev(L, [First|_]).
size([], 0).
size([_|T], N) :- size(T, M), N is M + 1.
sized(N, Size) :- range(1, N, L), size(L, Size).
count(0).
count(N) :- N > 0, M is N - 1, count(M).
grow(X) :- grow(s(X)).
`;

/** Five rings of ten places make 100,000 states, and none has a derivation. */
const PETRI = `${Array.from({ length: 50 }, (_, at) => `p${at}, clock :- p${at - (at % 10) + ((at + 1) % 10)}, clock.`).join('\n')}\np0, p1, clock.`;

const RACES = [
  ['eight queens, all answers', 'queens(8, Qs)', 92],
  ['naive reverse of 1,000', 'reversed(1000, X)', 1],
];

const SCALES = [
  ['naive reverse', 'reversed(316, X)', 'reversed(1000, X)'],
  ['length of 100,000 items', 'sized(10000, N)', 'sized(100000, N)'],
  ['counting to a million', 'count(100000)', 'count(1000000)'],
];

async function ours(file, goal) {
  const session = new Session();
  for await (const { kind, message } of session.run(`consult('${file}').`))
    if (kind === 'error') throw new Error(message);
  let [answers, last] = [0, null];
  const once = async () => {
    const start = performance.now();
    answers = 0;
    for await (last of session.run(goal)) if (last.kind === 'answer') answers++;
    return performance.now() - start;
  };
  return {
    ms: await once(),
    again: answers > 0 ? await once() : undefined,
    answers,
    kind: last.kind,
    megabytes: process.resourceUsage().maxRSS / 1024,
  };
}

async function tau(goal) {
  const session = createRequire(import.meta.url)('tau-prolog').create(Infinity);
  const call = (method, text) =>
    new Promise((success, error) => session[method](text, { success, error }));
  await call('consult', HORN);
  let answers = 0;
  const once = async () => {
    const start = performance.now();
    await call('query', `${goal}.`);
    answers = 0;
    while (
      await new Promise((done, error) =>
        session.answer({ success: done, fail: () => done(null), error }),
      )
    )
      answers++;
    return performance.now() - start;
  };
  return { ms: await once(), again: await once(), answers };
}

function swi(file, goal) {
  const timed = `get_time(A), aggregate_all(count, ${goal}, N), get_time(B), T is 1000 * (B - A), format('{"ms":~w,"answers":~w}', [T, N])`;
  return spawnSync('swipl', ['-q', '-g', timed, '-t', 'halt', file], { encoding: 'utf8' }).stdout;
}

const inNewProcess = (...args) =>
  spawnSync(process.execPath, [SELF, ...args], { encoding: 'utf8', timeout: 30_000 }).stdout;

/** The run with the median time; null if the program is missing or takes over 30 s. */
function middle(runs, once, answers) {
  const all = [];
  while (all.length < runs) {
    const printed = once();
    if (!printed) return null;
    all.push(JSON.parse(printed));
    if (all.at(-1).answers !== answers) throw new Error(`wrong number of answers: ${printed}`);
  }
  return all.find(({ ms }) => ms === median(all.map((it) => it.ms)));
}

export function benchLogic() {
  const scratch = mkdtempSync(join(tmpdir(), 'problo-bench-'));
  const saved = (name, text) => (writeFileSync(join(scratch, name), text), join(scratch, name));
  const [horn, prolog, petri] = [
    saved('horn.plo', `:- reusable.${HORN}`),
    saved('horn.pl', HORN),
    saved('petri.plo', `:- reusable.\n${PETRI}`),
  ];
  const time = (goal, answers = 1, file = horn, runs = 5) =>
    middle(runs, () => inNewProcess('ours', goal, file), answers);
  printTable(
    ['program', 'problo', 'again', 'Tau Prolog', 'again', 'SWI-Prolog'],
    RACES.map(([name, goal, answers]) => [
      name,
      ...[
        time(goal, answers),
        middle(3, () => inNewProcess('tau', goal), answers),
        middle(5, () => swi(prolog, goal), answers),
      ].flatMap((it, at) => [figure(it?.ms), ...(at < 2 ? [figure(it?.again)] : [])]),
    ]),
  );
  printTable(
    ['program', 'ms', 'ms at a tenth of the steps', 'ratio'],
    SCALES.map(([name, ...goals]) => {
      const [small, large] = goals.map((goal) => time(goal).ms);
      return [name, figure(large), figure(small), figure(large / small)];
    }),
  );
  const endings = [
    ['a Petri net of 100,000 states', time('p0, p10, p20, p30, p40, clock', 0, petri, 1)],
    ['`grow(0)`, which never ends', time('grow(0)', 0, horn, 1)],
  ];
  printTable(
    ['goal', 'ms', 'MB', 'ends in'],
    endings.map(([name, { ms, megabytes, kind }]) => [name, figure(ms), figure(megabytes), kind]),
  );
  rmSync(scratch, { recursive: true });
}

if (process.argv[1] === SELF) {
  const [who, goal, file] = process.argv.slice(2);
  console.log(JSON.stringify(await (who === 'tau' ? tau(goal) : ours(file, goal))));
}
