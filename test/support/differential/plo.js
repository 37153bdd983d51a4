// Random probLO programs. Each kind gives its clauses, and a function that makes a goal for them.
import { range } from './dice.js';

const NAMES = ['a', 'b', 'c'];

const weight = (d, often = 0.4) =>
  d.chance(often) ? `${d.pick([0.1, 0.25, 0.3, 0.5, 0.5, 0.7, 0.9, 0.9, 1, 0])} :: ` : '';
const clause = (head, body) => `${head}${body.length > 0 ? ` :- ${body.join(', ')}` : ''}.`;
const reusable = (d, clauses, often) => clauses.map((it) => `!${weight(d, often)}${it}`);

function term(d, leaves, depth = 2) {
  if (depth === 0 || d.chance(0.7)) return d.pick(leaves);
  const [x, y] = range(2, () => term(d, leaves, depth - 1));
  return d.pick([`f(${x})`, `f(${x})`, `g(${x}, ${y})`, `[${x}|${y}]`, `[${x}, ${y}]`, '[]']);
}

/** Each predicate calls only earlier ones, so every search ends. */
function horn(d) {
  const valued = d.int(0, 7);
  const atom = (level, next) =>
    level === valued
      ? `p${level}(${next()})=${d.pick(['on', 'on', 'off'])}`
      : `p${level}(${next()}, ${next()})`;
  const facts = (level) =>
    d.some(3, 6, () => `${atom(level, () => term(d, [...NAMES, 'a', 'X', '_']))}.`);
  const rules = (level) =>
    d.some(2, 3, () =>
      clause(
        atom(level, () => term(d, ['X', 'Y', 'X', 'Y', 'a'], 1)),
        d.some(1, 3, () =>
          atom(d.int(0, level - 1), () => d.pick(['X', 'Y', 'Z', '_', 'X', 'Y', 'f(Z)'])),
        ),
      ),
    );
  const clauses = reusable(d, [...facts(0), ...facts(1), ...rules(2), ...rules(3)], 0.2);
  return {
    clauses: [...clauses, ...d.some(0, 2, () => d.pick(clauses))],
    goal: () =>
      d.some(1, 2, () => atom(d.int(1, 3), () => d.pick(['U', 'V', 'W', '_', 'a']))).join(', '),
  };
}

/** Heads and goals that share variables, so that some unifications need the occurs check. */
function occurs(d) {
  const pair = (leaves) => `${term(d, leaves)}, ${term(d, leaves)}`;
  const clauses = [
    'same(X, X).',
    ...d.some(2, 4, () => `same(${pair(['X', 'X', 'Y', 'f(X)'])}).`),
    `link(X, Y) :- same(X, Z), same(${pair(['Y', 'Z', 'f(Z)'])}).`,
    `link(X, Y) :- X = ${term(d, ['Y', 'f(Y)', 'f(X)'])}, same(Y, ${term(d, ['X', 'a'])}).`,
  ];
  return {
    clauses: reusable(d, clauses, 0.2),
    goal: () => `${d.pick(['same', 'link'])}(${pair(['U', 'V', 'U', 'f(U)'])})`,
  };
}

/** Enough facts for an index, with keys of every type, and variables among them. */
function facts(d) {
  const keys = [
    ...NAMES,
    '1',
    '2',
    '1.0',
    '-1',
    "'1'",
    "'A b'",
    '[]',
    '[a]',
    'f(a)',
    'f(b)',
    'f(a, b)',
  ];
  const key = () => (d.chance(0.08) ? d.pick(['_', 'f(_)', '[_|_]']) : d.pick(keys));
  const clauses = [
    ...d.some(31, 45, () => `r(${key()}, ${key()}).`),
    'two(X, Z) :- r(X, Y), r(Y, Z).',
  ];
  const args = () => d.pick([`${key()}, U`, `U, ${key()}`, 'U, U', 'U, V', `${key()}, ${key()}`]);
  return {
    clauses: reusable(d, clauses, 0.1),
    goal: () => `${d.pick(['r', 'r', 'two'])}(${args()})`,
  };
}

function lists(d) {
  const list = () => d.list(1, 4, [...NAMES, 'a', 'W']);
  const clauses = [
    'pairs([], []).',
    'pairs([X|Xs], [X-Y|Ys]) :- member(Y, [0, 1]), pairs(Xs, Ys).',
    'sub([], []).',
    ...d.shuffled(['sub([X|Xs], [X|Ys]) :- sub(Xs, Ys).', 'sub([_|Xs], Ys) :- sub(Xs, Ys).']),
  ];
  const goal = () =>
    d.pick([
      `append(U, V, ${list()})`,
      `append(U, [${d.pick(NAMES)}|V], ${list()})`,
      `member(U, ${list()}), member(U, ${list()})`,
      `select(U, ${list()}, V)`,
      `permutation(${list()}, U)`,
      `reverse(${list()}, U), last(U, V)`,
      `nth1(U, ${list()}, V)`,
      `length(U, ${d.int(0, 3)}), member(a, U)`,
      `numlist(1, ${d.int(0, 6)}, U), sum_list(U, V)`,
      `pairs(${list()}, U)`,
      `sub(${list()}, U), length(U, V)`,
    ]);
  return { clauses: [':- include(lists).', ...reusable(d, clauses)], goal };
}

/** The goal is what one method of each table leaves, so that most goals are derivable. */
function resources(d, { heads, methods }) {
  const atom = () => ({ name: d.pick(['p', 'q', 'r']), arg: d.pick(['a', 'a', 'b']) });
  const show =
    (open) =>
    ({ name, arg }) =>
      `${name}(${d.chance(0.4) ? open[arg] : arg})`;
  const inClause = show({ a: 'X', b: 'Y' });
  const owed = [];
  const method = (isUsed) => {
    const head = d.some(1, heads, atom);
    const body = d.some(0, 2, () => (isUsed ? owed.pop() : atom())).filter(Boolean);
    if (isUsed) owed.unshift(...head);
    return (
      weight(d, methods > 1 ? 0.9 : 0.3) + clause(head.map(inClause).join(', '), body.map(inClause))
    );
  };
  const tables = d.some(2, 4, (at) => {
    const all = d.shuffled(d.some(1, methods, (index) => method(index === 0)));
    const mark = !all.join().includes(':-') && d.chance(0.25) ? '!' : '';
    return mark + (all.length > 1 ? `table t${at} { ${all.join(' ')} }` : all[0]);
  });
  const copies = d.some(0, 2, () => 'coin.');
  const spare = d.chance(0.3) ? [`!${inClause(atom())}.`] : [];
  const goal = () => {
    const atoms = [...owed, ...(d.chance(0.1) ? [atom()] : [])].map(show({ a: 'U', b: 'V' }));
    return d.shuffled([...atoms, ...copies.map(() => 'coin')]).join(', ');
  };
  return { clauses: d.shuffled([...tables, ...copies, ...spare]), goal };
}

/** Reusable methods with many heads, which rewrite a state and may come back to it. */
function rewriting(d) {
  const place = () => d.pick(NAMES);
  const clauses = [
    ...d.some(
      2,
      4,
      () => `at(${place()}), has(N) :- N < ${d.int(1, 3)}, M is N + 1, at(${place()}), has(M).`,
    ),
    ...d.some(1, 2, () => `at(${place()}), has(${d.int(0, 2)}).`),
    'at(X), at(Y) :- X \\= Y, at(X).',
    ...(d.chance(0.4)
      ? ['at(a), has(0) :- at(b), has(0).', 'at(b), has(0) :- at(a), has(0).']
      : []),
  ];
  return {
    clauses: reusable(d, d.shuffled(clauses)),
    goal: () => [...d.some(1, 2, () => `at(${d.pick([...NAMES, 'U'])})`), 'has(0)'].join(', '),
    loops: clauses.at(-1).startsWith('at(b), has(0) :-'),
  };
}

function expression(d, leaves, depth = 2) {
  if (depth === 0 || d.chance(0.35)) return d.pick([...leaves, ...leaves, '1', '2', '3']);
  const [x, y] = range(2, () => expression(d, leaves, depth - 1));
  if (d.chance(0.6)) return `(${x} ${d.pick(['+', '-', '*'])} ${y})`;
  return d.pick([
    `(${x} ${d.pick(['/', '//', 'mod', 'rem', 'div', '/\\', '\\/', 'xor'])} ${y})`,
    `(${x} ${d.pick(['**', '^', '<<', '>>'])} ${d.pick([2, 3, 70])})`,
    `${d.pick(['min', 'max', 'gcd'])}(${x}, ${y})`,
    `${d.pick(['abs', 'sign', 'float', 'sqrt', 'log', 'sin', '-'])}(${x})`,
    `${d.pick(['round', 'integer', 'truncate', 'floor', 'ceiling'])}(${x} / 2)`,
    `(${x} ${d.pick(['+', '*'])} ${d.pick(['0.5', '9007199254740991', 'pi'])})`,
  ]);
}

/** Guards stand anywhere, so some wait; `Free` is never bound, and `a` is no number. */
function guards(d) {
  const variable = () => (d.chance(0.04) ? 'Free' : d.pick(['X', 'Y', 'Z']));
  const test = () =>
    d.pick([
      `${variable()} ${d.pick(['<', '>', '=<', '>=', '=:=', '=\\='])} ${expression(d, ['X', 'Y'], 1)}`,
      `${variable()} ${d.pick(['==', '\\==', '\\=', '='])} ${d.pick([variable(), d.int(0, 3)])}`,
      `${variable()} \\= ${d.pick(['f(_)', 'f(Y)', '2'])}`,
      d.pick(['between(0, 3, X)', 'between(X, inf, 2)']),
    ]);
  const body = () => [
    'n(X)',
    d.pick(['n(Y)', 'n(Y)', `between(${d.int(0, 2)}, ${d.pick(['X', '3', 'X + 1'])}, Y)`, 'Y = X']),
    d.chance(0.85) ? `Z is ${expression(d, ['X', 'Y'])}` : 'Z = f(Y)',
    ...d.some(0, 2, test),
  ];
  const clauses = [
    ...d.some(2, 4, () => `n(${d.chance(0.06) ? d.pick(['a', '_', '1.5']) : d.int(0, 4)}).`),
    ...d.some(1, 3, () => clause('t(X, Z)', d.shuffled(body()))),
    `late(X, Y) :- ${d.pick(['X < Y', 'X \\= Y', 'Y is X + 1', 'X \\== Y', 'between(1, X, Y)'])}.`,
  ];
  const goal = () =>
    d.pick([
      't(U, V)',
      't(U, V)',
      `t(${d.int(0, 3)}, V)`,
      d.shuffled(['t(U, V)', `U ${d.pick(['>', '=<', '\\='])} 1`]).join(', '),
      d.shuffled(['late(U, V)', 'n(U)', ...(d.chance(0.8) ? ['n(V)'] : [])]).join(', '),
      `between(1, inf, U), V is ${expression(d, ['U'])}`,
    ]);
  return { clauses: reusable(d, clauses, 0.2), goal };
}

function cycles(d) {
  const atom = () => `s(${d.int(0, 4)})`;
  const body = () => [...d.some(0, 1, () => `ok(${d.int(0, 3)})`), atom()];
  const clauses = [
    ...d.some(4, 8, () => clause(atom(), body())),
    ...d.some(1, 3, () => `${atom()}.`),
    ...range(3, (at) => `ok(${at}).`),
  ];
  return { clauses: reusable(d, d.shuffled(clauses)), goal: atom, loops: true };
}

function reach(d) {
  const size = d.int(3, 6);
  const vertex = () => `v${d.int(1, size)}`;
  const clauses = [
    ...d.some(size, 2 * size, () => `edge(${vertex()}, ${vertex()}).`),
    ...d.shuffled([
      d.pick(['path(X, X).', 'path(X, Y) :- edge(X, Y).']),
      'path(X, Z) :- edge(X, Y), path(Y, Z).',
    ]),
  ];
  return {
    clauses: reusable(d, clauses),
    goal: () => `path(${d.chance(0.25) ? 'U' : vertex()}, ${vertex()})`,
    loops: true,
  };
}

/** A chain of diamonds has 2^n paths, and may fail at its end. */
function diamonds(d) {
  const size = d.int(2, 7);
  const clauses = [
    ...['left', 'right'].flatMap((side) => [
      `top(N) :- N < ${size}, ${side}(N).`,
      `${side}(N) :- M is N + 1, top(M).`,
    ]),
    `top(${size + d.int(0, 1)}).`,
    ...(d.chance(0.4) ? [`right(${d.int(0, size)}).`] : []),
  ];
  return {
    clauses: reusable(d, d.shuffled(clauses)),
    goal: () => d.pick(['top(0)', 'top(1)', 'between(0, 2, U), top(U)', 'top(1), left(1)']),
  };
}

function counters(d) {
  const top = d.pick([3, 5, 8, 40, 300]);
  const body = (...goals) => (d.chance(0.7) ? goals : [goals[0], ...d.shuffled(goals.slice(1))]);
  const clauses = [
    'down(0).',
    `down(N) :- N > 0, M is N - ${d.int(1, 2)}, down(M).`,
    `up(N, N) :- N ${d.pick(['>=', '=:='])} ${top}.`,
    clause('up(N, R)', body(`N < ${top}`, 'M is N + 1', 'up(M, R)')),
    'total(0, 1).',
    clause(
      'total(N, S)',
      body('N > 0', 'M is N - 1', 'total(M, T)', `S is T ${d.pick(['+', '*'])} N`),
    ),
    'peano(0, z).',
    'peano(N, s(P)) :- N > 0, M is N - 1, peano(M, P).',
    'ring(2).',
    `ring(N) :- M is (N + ${d.int(1, 3)}) mod ${Math.min(top, 40)}, ring(M).`,
  ];
  const names = d.some(1, 2, () => d.pick(['down', 'up', 'total', 'peano', 'ring']));
  const goals = {
    down: `down(${top})`,
    up: 'up(0, U)',
    total: `total(${Math.min(top, 25)}, U)`,
    peano: `peano(${d.int(0, 5)}, U)`,
    ring: 'ring(0)',
  };
  return {
    clauses: reusable(
      d,
      d.shuffled(clauses.filter((it) => names.includes(it.split('(')[0]))),
      0.25,
    ),
    goal: () => goals[d.pick(names)],
    loops: names.includes('ring'),
  };
}

const KINDS = {
  horn,
  occurs,
  facts,
  lists,
  linear: (d) => resources(d, { heads: 1, methods: 1 }),
  'many-headed': (d) => resources(d, { heads: 3, methods: 1 }),
  tables: (d) => resources(d, { heads: 2, methods: 3 }),
  rewriting,
  guards,
  cycles,
  reach,
  diamonds,
  counters,
};

export const PLO_KINDS = [...Object.keys(KINDS), 'horn', 'guards', 'guards'];

export function ploCase(kind, d) {
  const { clauses, goal, loops } = KINDS[kind](d);
  const query = () => {
    const text = d.chance(0.15) ? `(${goal()}) & (${goal()})` : goal();
    return d.chance(0.2) ? `best(${text.replaceAll('inf', '9')}).` : `${text}.`;
  };
  // The naive strategy cuts no loop, and would only run out of time.
  const strategy = !loops && d.chance(0.35) ? 'naive' : 'guided';
  return {
    name: 'case.plo',
    text: clauses.join('\n'),
    queries: range(2, query),
    options: { strategy },
  };
}
