// Random ProbLog programs. Each kind gives its clauses and some goals, over the same few facts.
import { range } from './dice.js';

const NAMES = ['a', 'b', 'c'];

const p = (d) => d.pick([0.1, 0.2, 0.3, 0.45, 0.5, 0.8, '1/3']);
const maybe = (d, often = 0.5) => (d.chance(often) ? `${p(d)}::` : '');
const numbers = (d) => d.list(1, 4, [1, 2, 3, 5]);

/** Each predicate calls only earlier ones, so any of them may be denied. */
function rules(d, { denials = 0, choices = 0 }) {
  const call = (level, names) =>
    `${d.pick(['f', 'f', 'g', ...range(level, (at) => `r${at}`)])}(${d.pick(names)})`;
  const literal = (level) => {
    const [one, other] = range(2, () => call(level, ['X', 'X', 'Y', 'a']));
    if (d.chance(denials)) return d.pick([`\\+ ${one}`, `not(${one})`, `\\+ (${one}, ${other})`]);
    return d.chance(choices) ? `(${one} ; ${other}${d.pick(['', ', X \\= b', ' ; X = c'])})` : one;
  };
  const clauses = range(3, (level) =>
    d.some(
      1,
      3,
      () =>
        `${maybe(d)}r${level}(X) :- ${[call(level, ['X']), ...d.some(0, 2, () => literal(level))].join(', ')}.`,
    ),
  ).flat();
  if (d.chance(denials / 2)) clauses.push(`${p(d)}::\\+r0(X) :- g(X).`);
  return { clauses, goals: ['r2(X)', 'r2(X)', 'r1(X)', 'r2(a)', 'r0(b)', 'r1(X), g(X)'] };
}

function disjunctions(d) {
  const heads = (arg) =>
    d
      .shuffled(['red', 'green', 'blue'])
      .slice(d.int(0, 1))
      .map((it) => [d.pick([0.1, 0.25, 0.3]), `is_(${arg}, ${it})`]);
  const lpad = d.chance(0.25);
  const show = (arg) =>
    heads(arg)
      .map(([w, atom]) => (lpad ? `${atom}:${w}` : `${w}::${atom}`))
      .join('; ');
  const clauses = [
    `${show('a')}.`,
    ...d.some(1, 2, () => `${show('X')} :- ${d.pick(['f(X)', 'g(X)', 'f(X), g(_)'])}.`),
    'alike(X, Y) :- is_(X, C), is_(Y, C), X \\== Y.',
    `P::drawn(N) :- between(1, ${d.int(2, 4)}, N), P is 1 / (N + 1).`,
  ];
  return {
    clauses,
    goals: ['is_(X, C)', 'is_(a, C)', 'alike(a, Y)', 'is_(a, red), is_(a, blue)', 'drawn(N)'],
  };
}

function cycles(d) {
  const vertex = () => d.pick([...NAMES, 'd']);
  const step = d.pick([
    'edge(X, Y), path(Y, Z)',
    'path(X, Y), edge(Y, Z)',
    'path(X, Y), path(Y, Z)',
  ]);
  const clauses = [
    ...d.some(3, 7, () => `${maybe(d, 0.8)}edge(${vertex()}, ${vertex()}).`),
    ...d.shuffled(['path(X, Y) :- edge(X, Y).', `path(X, Z) :- ${step}.`]),
    'ill(X) :- f(X).',
    `${maybe(d)}ill(X) :- ${d.shuffled(['edge(X, Y)', 'ill(Y)']).join(', ')}.`,
    'safe(X) :- g(X), \\+ ill(X).',
  ];
  return {
    clauses,
    goals: ['path(a, X)', 'path(X, Y)', 'path(X, X)', `path(a, ${vertex()})`, 'ill(X)', 'safe(X)'],
  };
}

/** A kind whose one rule `t(R)` has bodies drawn from a list. */
const bodies =
  (choices, helpers = []) =>
  (d) => ({
    clauses: [...helpers, ...d.some(1, 3, () => `${maybe(d, 0.3)}t(R) :- ${d.pick(choices(d))}.`)],
    goals: ['t(R)', 't(R)', 't(R), f(a)'],
  });

const collecting = bodies((d) => {
  const all = d.pick(['findall', 'all']);
  return [
    `${all}(X, f(X), R)`,
    `${all}(X, (f(X) ; g(X)), L), length(L, R)`,
    `${all}(X-Y, (g(X), member(Y, ${numbers(d)})), R)`,
    `${all}(X, (f(X), \\+ g(X)), L), sort(L, R)`,
    `${all}(L, (g(X), findall(Y, (f(Y), Y \\== X), L)), R)`,
    `${all}(X, (between(1, ${d.int(0, 4)}, X), X > 1), R)`,
    'g(R), forall(f(X), g(X))',
  ];
});

const calls = bodies(
  (d) => [
    `call(${d.pick(['f', 'g'])}, R)`,
    'member(P, [f, g]), call(P, R)',
    `G = both(${d.pick(NAMES)}), call(G, R)`,
    'G =.. [f, R], call(G)',
    'call((f(R), \\+ g(R)))',
    'call(call, both, R, _)',
    `call(plus(${d.int(0, 3)}), 2, R)`,
  ],
  [':- use_module(library(lists)).', 'both(X, Y) :- f(X), g(Y).'],
);

const builtins = bodies((d) => {
  const term = () => d.pick(['a', '1', '2.5', 'h(a, b)', '[a]', 'h(1)']);
  return [
    `between(1, 4, X), R is (X - ${d.int(0, 5)}) ${d.pick(['+', '*', '/', '//', 'mod', '**'])} ${d.int(1, 3)}`,
    `between(-2, 3, X), R is ${d.pick(['round', 'abs', 'floor', 'ceiling', 'sign', 'exp'])}(X / 2)`,
    `between(1, 4, R), R ${d.pick(['<', '>', '=<', '>=', '=:=', '=\\='])} 2`,
    `f(X), f(Y), X ${d.pick(['@<', '@>=', '==', '\\==', '\\=', '='])} Y, R = X-Y`,
    `succ(X, ${d.int(1, 4)}), plus(X, R, 7)`,
    `compare(R, ${term()}, ${term()})`,
    `sort([${d.some(2, 5, term)}], R)`,
    `${term()} =.. R`,
    `functor(${term()}, N, A), R = N/A`,
    `arg(${d.int(1, 3)}, h(a, b), R)`,
    `member(R, [${d.some(2, 5, term)}]), ${d.pick(['atom', 'number', 'integer', 'float', 'compound', 'atomic', 'is_list', 'ground', 'nonvar', 'var'])}(R)`,
    `length(L, ${d.int(0, 2)}), maplist(f, L), R = L`,
    'f(R), writeln(R)',
  ];
});

const libraries = bodies(
  (d) => {
    const [xs, ys, names] = [numbers(d), numbers(d), d.list(1, 3, NAMES)];
    return [
      `append(R, _, ${xs})`,
      `select(X, ${names}, R), f(X)`,
      `${d.pick(['permutation', 'reverse', 'last', 'sum_list', 'max_list', 'list_to_set'])}(${xs}, R)`,
      `${d.pick(['union', 'subtract', 'intersection', 'append'])}(${xs}, ${ys}, R)`,
      `${d.pick(['nth0', 'nth1'])}(R, ${names}, X), g(X)`,
      `flatten([${xs}, [a, ${ys}]], R)`,
      `select_uniform(id, ${names}, R, _)`,
      'select_weighted(id, [1, 2, 5], [a, b, c], R, _)',
      `maplist(twice, ${xs}, R)`,
      `${d.pick(['include', 'exclude'])}(f, ${names}, R)`,
      `${d.pick(['foldl', 'scanl'])}(plus, ${xs}, 0, R)`,
    ];
  },
  [
    ':- use_module(library(lists)).',
    ':- use_module(library(apply)).',
    'twice(X, Y) :- Y is 2 * X.',
  ],
);

const recursion = bodies(
  (d) => [
    `heads(${d.int(1, 5)}, R)`,
    `fib(${d.int(2, 25)}, R)`,
    `between(1, 3, R), heads(3, K), K >= R`,
  ],
  [
    '0.4::coin(_).',
    'heads(0, 0).',
    'heads(N, K) :- N > 0, M is N - 1, heads(M, J), (coin(N), K is J + 1 ; \\+ coin(N), K = J).',
    'fib(0, 0). fib(1, 1).',
    'fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, X), fib(B, Y), F is X + Y.',
  ],
);

const errors = bodies(() => [
  'f(R), missing(R)',
  'R is X + 1, f(X)',
  'f(X), R is X + 1',
  'between(0, 2, X), R is 1 / X',
  'f(R), \\+ t(R)',
  'call(G), f(G), R = 1',
  'call(3, R)',
  'between(1, a, R)',
  'R = h(R)',
  'g(_), R = h(_)',
  'f(R), !',
]);

const KINDS = {
  rules: (d) => rules(d, {}),
  negation: (d) => rules(d, { denials: 0.5, choices: 0.2 }),
  or: (d) => rules(d, { choices: 0.7 }),
  disjunctions,
  cycles,
  collecting,
  calls,
  builtins,
  libraries,
  recursion,
  errors,
};

export const PROBLOG_KINDS = [...Object.keys(KINDS), 'cycles'];

export function problogCase(kind, d) {
  const { clauses, goals } = KINDS[kind](d);
  const facts = [
    `${p(d)}::f(a).`,
    ...d.some(1, 3, () => `${maybe(d, 0.9)}f(${d.pick(NAMES)}).`),
    ...d.some(1, 3, () => `${maybe(d, 0.75)}g(${d.pick(NAMES)}).`),
  ];
  const seen = () => (d.chance(0.9) ? d.pick(facts).match(/[fg]\(.\)/)[0] : 'g(c)');
  const questions = [
    ...(d.chance(0.25) ? [`evidence(${seen()}, ${d.chance(0.6)}).`] : []),
    ...(d.chance(0.25) ? [`query(${goals[0]}).`] : []),
  ];
  const given = () => (d.chance(0.2) ? ` | ${d.pick(['', '\\+ '])}${seen()}` : '');
  return {
    name: 'case.pl',
    text: [...facts, ...clauses, ...questions].join('\n'),
    queries: [...new Set(range(2, () => `${d.pick(goals)}${given()}.`))],
    // The naive strategy derives the whole network, and often runs out of time.
    options: { strategy: d.chance(0.03) ? 'naive' : 'guided' },
  };
}
