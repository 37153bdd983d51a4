// Prolog programs in a session. The values in the files of cases are SWI-Prolog 9's.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Session } from '../src/index.js';
import { quote } from '../src/terms/atom.js';
import { errorsIn, run, shown, write } from './support/session.js';

/** Prints a goal's solutions or its exception, with the variables as letters. */
const DRIVER = `
solutions(Text) :-
  term_to_atom(Goal, Text),
  catch(findall(Goal, Goal, Found), Ball, (Ball = error(Formal, _) -> Found = error(Formal) ; Found = ball(Ball))),
  numbervars(Found, 0, _), writeq(Found).
`;

const textOf = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');

async function prolog(program = '') {
  const session = new Session({ language: 'prolog' });
  const results = await run(session, `consult(${quote(write('program.pl', program))}).`);
  return { session, errors: errorsIn(results).map(({ message }) => message) };
}

const ENGINE = textOf('prolog-engine.pl');

test.each([
  ['prolog-library.cases.txt', ''],
  ['prolog-engine.cases.txt', ENGINE],
])(
  '%s',
  async (name, program) => {
    const { session, errors } = await prolog(program + DRIVER);
    expect(errors).toEqual([]);
    for (const line of textOf(name).trimEnd().split('\n')) {
      const [goal, wanted] = line.split(' ==> ');
      const results = await run(session, `solutions('${goal.replace(/['\\]/g, '\\$&')}').`);
      const printed = results.map((it) => (it.kind === 'output' ? it.text : (it.message ?? '')));
      expect.soft(printed.join('').replaceAll('\n', '⏎'), goal).toBe(wanted);
    }
  },
  30_000,
);

test('recursion, lists and terms may be far deeper than the stack', async () => {
  const { session } = await prolog(ENGINE);
  const query = `depth(200000, D), numlist(1, 200000, _L), reverse(_L, _R), msort(_R, _L), sum_list(_L, S),
    nested(200000, _T), assertz(d(_T)), d(_U), _T == _U, term_to_atom(_T, _A), atom_length(_A, N).`;
  expect(await shown(session, query)).toEqual(['D = 200000, S = 20000100000, N = 600001']);
}, 30_000);

test('a cyclic answer is written with its own variable', async () => {
  const { session } = await prolog();
  expect(await shown(session, 'father(X) = X.')).toEqual(['X = father(X)']);
  expect(await shown(session, 'X = [a|X], Y = g(X).')).toEqual(['X = [a|X], Y = g(X)']);
  expect(await shown(session, '_X = f(_X), format(string(S), "~w", [_X]).')).toEqual([
    'S = "@(S_1,[S_1=f(S_1)])"',
  ]);
}, 30_000);

test.each([
  [':- use_module(library(clpfd)).', 'constraint solvers'],
  ['p(X) :- X #> 1.', 'constraint solvers'],
  [':- open(notes, read, _).', 'file streams'],
  [':- directory_files(notes, _).', 'file streams'],
  [':- thread_create(true, _).', 'threads'],
  ['p(X) :- X = point{x: 1}.', 'dicts'],
  ['p(X), X > 1 => true.', 'single-sided unification'],
  [':- table p(_, min).', 'moded tabling'],
  [':- shell(true).', 'shell'],
])('%s is refused by name', async (program, what) => {
  expect((await prolog(program)).errors).toEqual([expect.stringContaining(what)]);
});
