// Reusable `.plo` programs against SWI-Prolog, how they scale, and how endless ones end.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Session } from '../dist/index.js';
import { figure, geometricMean, median, printTable } from './measure.js';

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
tak(X, Y, Z, Z) :- X =< Y.
tak(X, Y, Z, A) :- X > Y, X1 is X - 1, Y1 is Y - 1, Z1 is Z - 1,
  tak(X1, Y, Z, A1), tak(Y1, Z, X, A2), tak(Z1, X, Y, A3), tak(A1, A2, A3, A).
up(N) :- M is N + 1, up(M).
grow(X) :- grow(s(X)).
left(X) :- left(X), count(X).
`;

/** Each of 100,000 vertices has one edge. The goal finds those that are back home after three. */
const JOIN = `${Array.from({ length: 100_000 }, (_, at) => `edge(${at}, ${(at * 7 + 2) % 100_000}).`).join('\n')}
triangle(X) :- edge(X, Y), edge(Y, Z), edge(Z, X).`;

/** Five rings of ten places make 100,000 states, and none has a derivation. */
const PETRI = `${Array.from({ length: 50 }, (_, at) => `p${at}, clock :- p${at - (at % 10) + ((at + 1) % 10)}, clock.`).join('\n')}\np0, p1, clock.`;

const RACES = [
  ['naive reverse of 1,000', 'reversed(1000, X)', 1],
  ['`tak(18, 12, 6, A)`', 'tak(18, 12, 6, A)', 1],
  ['eight queens, all answers', 'queens(8, Qs)', 92],
  ['counting down from a million', 'count(1000000)', 1],
  ['a join over 100,000 facts', 'triangle(X)', 2, 'join'],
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

function swi(file, goal) {
  const timed = `get_time(T0), aggregate_all(count, ${goal}, N0), get_time(T1), T is 1000 * (T1 - T0), format('{"ms":~w,"answers":~w}', [T, N0])`;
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
  const files = Object.fromEntries(
    Object.entries({ horn: HORN, join: JOIN, petri: PETRI }).map(([name, text]) => [
      name,
      { plo: saved(`${name}.plo`, `:- reusable.\n${text}`), prolog: saved(`${name}.pl`, text) },
    ]),
  );
  const time = (goal, answers = 1, name = 'horn', runs = 5) =>
    middle(runs, () => inNewProcess(goal, files[name].plo), answers);
  const races = RACES.map(([title, goal, answers, name = 'horn']) => {
    const { ms, again } = time(goal, answers, name);
    const peer = middle(5, () => swi(files[name].prolog, goal), answers)?.ms;
    return { title, cells: [ms, again, peer, peer && ms / peer] };
  });
  printTable(
    ['program', 'problo', 'again', 'SWI-Prolog', 'ratio'],
    races.map(({ title, cells }) => [title, ...cells.map(figure)]),
  );
  if (races[0].cells[3])
    console.log(`Geometric mean: ${figure(geometricMean(races.map(({ cells }) => cells[3])))}\n`);
  printTable(
    ['program', 'ms', 'ms at a tenth of the steps', 'ratio'],
    SCALES.map(([name, ...goals]) => {
      const [small, large] = goals.map((goal) => time(goal).ms);
      return [name, figure(large), figure(small), figure(large / small)];
    }),
  );
  const endings = [
    ['a Petri net of 100,000 states', time('p0, p10, p20, p30, p40, clock', 0, 'petri', 1)],
    ['counting down from ten million', time('count(10000000)', 1, 'horn', 1)],
    ['counting up for ever', time('up(0)', 0, 'horn', 1)],
    ['a term that grows for ever', time('grow(0)', 0, 'horn', 1)],
    ['left recursion', time('left(X)', 0, 'horn', 1)],
  ];
  printTable(
    ['goal', 'ms', 'MB', 'ends in'],
    endings.map(([name, { ms, megabytes, kind }]) => [name, figure(ms), figure(megabytes), kind]),
  );
  rmSync(scratch, { recursive: true });
}

if (process.argv[1] === SELF) {
  const [goal, file] = process.argv.slice(2);
  console.log(JSON.stringify(await ours(file, goal)));
}
