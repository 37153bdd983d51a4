import { describe, expect, test } from 'vitest';
import { DivideAndQuery } from '../src/debugger/blame.js';
import { Session } from '../src/index.js';
import { quote } from '../src/terms/atom.js';
import { start } from './support/repl.js';
import { consulted, errorsIn, last, range, run, write } from './support/session.js';

const PURE = `isort([], []).
isort([X|Xs], S) :- isort(Xs, T), ins(X, T, S).
ins(X, [], [X]).
ins(X, [Y|Ys], [X,Y|Ys]) :- X =< Y.
ins(X, [Y|Ys], [Y|Zs]) :- X > Y, ins(X, Ys, Zs).
app([], Ys, Ys).
app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).
rev([], []).
rev([X|Xs], R) :- rev(Xs, T), app(T, [X], R).
fib(0, 0).
fib(1, 1).
fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, G), fib(B, H), F is G + H.
pick(X, [X|Xs], Xs).
pick(X, [Y|Ys], [Y|Zs]) :- pick(X, Ys, Zs).`;

const IMPURE = `big(X, Y, X) :- X >= Y, !.
big(_, Y, Y).
top([X], X) :- !.
top([X|Xs], M) :- top(Xs, N), big(X, N, M).
has(X, [X|_]).
has(X, [_|Ys]) :- has(X, Ys).
uniq([], []).
uniq([X|Xs], U) :- uniq(Xs, V), ( has(X, V) -> U = V ; U = [X|V] ).
apart([], _).
apart([X|Xs], Ys) :- \\+ has(X, Ys), apart(Xs, Ys).
even(X) :- X mod 2 =:= 0.
evens(Xs, Es) :- findall(X, (has(X, Xs), even(X)), Es).`;

const CHANGES = [
  ['=<', '<'],
  ['>=', '=<'],
  [' > ', ' < '],
  [' + ', ' * '],
  ['N - 2', 'N - 1'],
  ['1, 1', '1, 2'],
  ['[X]', '[]'],
  ['[X]', '[_]'],
  ['[], []', '[], [0]'],
  ['[Y|Zs]', 'Zs'],
  ['[X|Zs]', 'Zs'],
  ['[X,Y|Ys]', '[Y,X|Ys]'],
  ['T, [X]', '[X], T'],
  ['Ys, Ys', '_, []'],
  ['[X|_]', '[X]'],
  ['[_|Ys]', '[_,_|Ys]'],
  ['=:= 0', '=:= 1'],
  ['\\+ ', ''],
  ['[X|V]', 'V'],
];

const PURE_QUERIES = [
  'isort([3,1,2,1], S)',
  'rev([1,2,3], R)',
  'fib(6, F)',
  'fib(6, 8)',
  'pick(X, [1,2,3], R), X > 2',
];
const IMPURE_QUERIES = [
  'top([1,5,2], M)',
  'uniq([1,2,3,2,4], U)',
  'apart([1], [3,1,2])',
  'apart([1], [2])',
  'evens([1,2,3,4], E)',
];

const asPlo = (text) => text.replace(/^/gm, '! ');
const prolog = (text) => consulted(write('program.pro', text));
const first = async (session, query) => (await run(session, query, { all: false })).at(-1);

/** Runs `blame.` with a function that replies to each question. */
async function blamed(session, reply) {
  const questions = [];
  const host = { line: async () => reply(questions.at(-1), questions.length) };
  let result;
  for await (result of session.run('blame.', { host }))
    if (result.kind === 'question') questions.push(result.text);
  return { result, questions };
}

test.each([
  ['pure Prolog', PURE, PURE_QUERIES, 'pro', 20],
  ['Prolog with cuts and negation', IMPURE, IMPURE_QUERIES, 'pro', 8],
  ['probLO', asPlo(PURE), PURE_QUERIES, 'plo', 20],
])(
  'a model names the changed clause of each mutant, in %s',
  async (_, text, queries, ending, least) => {
    const model = write(`model.${ending}`, text);
    const good = await consulted(model);
    const lines = text.split('\n');
    let killed = 0;
    for (const [at, line] of lines.entries())
      for (const [from, to] of CHANGES.filter(([from]) => line.includes(from))) {
        const mutant = lines.with(at, line.replace(from, to));
        const file = write(`mutant.${ending}`, mutant.join('\n'));
        const session = await consulted(file);
        for (const query of queries) {
          const [found, wanted] = [
            await first(session, `${query}.`),
            await first(good, `${query}.`),
          ];
          if (found.kind === 'error') continue;
          const result = await last(session, `blame(${quote(model)}).`);
          expect(result.kind).not.toBe('error');
          const isSame =
            found.kind === wanted.kind &&
            String(Object.values(found.bindings ?? {})) ===
              String(Object.values(wanted.bindings ?? {}));
          if (isSame && result.kind === 'info') continue;
          killed++;
          expect(result, `${mutant[at]} on ${query}`).toMatchObject({
            kind: 'blame',
            file,
            line: at + 1,
          });
        }
      }
    expect(killed).toBeGreaterThanOrEqual(least);
  },
  60_000,
);

describe('a person', () => {
  const SUMS = `t(L, L, L).
t(L, H, S) :- L < H, M is (L + H) // 2, N is M + 1, t(L, M, A), t(N, H, B), S is A + B.`;

  test.each(['pro', 'plo'])(
    'is asked at most 12 questions on 1,023 calls, in .%s',
    async (ending) => {
      const session = await consulted(
        write(`sums.${ending}`, ending === 'plo' ? asPlo(SUMS) : SUMS),
      );
      await first(session, 't(1, 512, S).');
      for (let size = 1; size <= 512; size *= 2)
        for (const low of [1, 513 - size, 1 + size * Math.floor(170 / size)]) {
          const { result, questions } = await blamed(session, (text) => {
            const [from, to] = text.match(/\d+/g).map(Number);
            return from <= low && low + size - 1 <= to ? 'n' : 'y';
          });
          expect(result.call).toContain(`t(${low}, ${low + size - 1}, `);
          expect(result.line).toBe(size === 1 ? 1 : 2);
          expect(questions.length).toBeLessThanOrEqual(12);
        }
    },
    60_000,
  );

  test.each([
    [12, 2],
    [14, 3],
  ])('is asked at most %i wherever the fault is, with %i calls in a body', (limit, width) => {
    const calls = range(1000, (id) => ({
      id,
      below: [],
      premises() {
        return this.below;
      },
    }));
    const parentOf = (id) => Math.floor((id - 1) / width);
    for (const call of calls.slice(1)) calls[parentOf(call.id)].below.push(call);
    let most = 0;
    for (const fault of calls) {
      const wrong = new Set();
      for (let id = fault.id; id > 0; id = parentOf(id)) wrong.add(id);
      const inquiry = new DivideAndQuery([calls[0]], calls[0], () => true);
      let asked = 0;
      for (let next = inquiry.next(); next.length > 0; next = inquiry.next())
        for (const claim of next) {
          asked++;
          inquiry.tell(claim, wrong.has(claim.id) ? 'wrong' : 'right');
          if (wrong.has(claim.id)) break;
        }
      expect(inquiry.wrong).toBe(fault);
      most = Math.max(most, asked);
    }
    expect(most).toBeLessThanOrEqual(limit);
  });

  test('is never asked the same twice, and may not know', async () => {
    const session = await prolog(PURE);
    await first(session, 'fib(8, F).');
    const { result, questions } = await blamed(session, () => 'd');
    expect(questions.length).toBe(8);
    expect(new Set(questions).size).toBe(8);
    expect(result).toMatchObject({ line: 12, unsure: ['fib(7, 13)', 'fib(6, 8)'] });
  });

  test('can undo a reply', async () => {
    const session = await prolog(PURE);
    await first(session, 'rev([1,2,3], R).');
    const { result, questions } = await blamed(session, (_, count) => ['n', 'u'][count - 1] ?? 'y');
    expect(questions[2]).toBe(questions[0]);
    expect(result).toMatchObject({ line: 9, call: 'rev([1, 2, 3], [3, 2, 1])' });
  });

  test('must be there, and make sense', async () => {
    const session = await prolog(PURE);
    expect((await last(session, 'blame.')).message).toContain('ask a query first');
    expect((await last(session, 'rev([1,2], R). blame.')).message).toContain('nobody is there');
    expect((await blamed(session, () => null)).result.message).toContain('nobody is there');
    expect((await blamed(session, () => 'maybe')).result.message).toContain("not 'maybe'");
  });

  test('replies with single keys at the prompt', async () => {
    const repl = await start([write('keys.pro', 'p(X) :- q(X).\nq(1).')]);
    await repl.type('p(X).\r');
    expect(await repl.type('blame.\r')).toMatch(/Is q\(1\) right\?\n.*y yes/);
    expect(await repl.type('n')).toContain('The clause at keys.pro:2 is at fault:\n  q(1).');
  });
});

describe('a model', () => {
  const against = async (program, query, model) => {
    const session = await prolog(program);
    await first(session, query);
    const results = await run(session, `blame(${quote(write('model.pl', model))}).`);
    expect(results.length).toBe(1);
    return { session, result: results[0] };
  };

  test('is silent, is kept apart, and need not be steadfast', async () => {
    const model = ':- write(hi).\nm(X, Y, X) :- write(no), X >= Y, !.\nm(_, Y, Y).';
    const { session, result } = await against('m(_, Y, Y).', 'm(3, 1, M).', model);
    expect(result).toMatchObject({ line: 1, call: 'm(3, 1, 1)', fault: 'wrong' });
    expect((await first(session, 'm(3, 1, M).')).bindings).toEqual({ M: '1' });
  });

  test.each(['', 'q(X) :- q(X).', 'q(_) :- throw(up).'])('does not know with %j', async (q) => {
    const { result } = await against('p(X) :- q(X).\nq(1).', 'p(X).', `p(2).\n${q}`);
    expect(result).toMatchObject({ line: 1, unsure: ['q(1)'] });
  });

  test('that does not parse is refused', async () => {
    expect((await against('p(1).', 'p(X).', 'p(2')).result).toMatchObject({
      kind: 'error',
      line: 1,
    });
  });
});

test("blame yields to a program's own", async () => {
  const session = await prolog('blame(me).');
  expect((await first(session, 'blame(X).')).bindings).toEqual({ X: 'me' });
});

describe('why after false', () => {
  test('passes over negations and conditions, as back. does', async () => {
    const session = await prolog(`p(X) :- \\+ deep(5), ( deep(9) -> true ; true ),
  age(X, 7).
deep(N) :- N > 0, M is N - 1, deep(M).
age(bob, 7).
age(ann, 8).`);
    const { text } = await last(session, 'p(ann). why.');
    expect(text).toContain('age(ann, 7), at program.pro:2');
    expect(text).toContain('program.pro:5: age(ann, 8).');
    expect(text).toContain('argument 2 is 7, but the clause has 8');
    expect(text).not.toContain('deep');
    expect(await last(session, 'back.')).toMatchObject({ port: 'fail', call: 'age(ann, 7)' });
    expect((await last(session, 'age(ann, A), A + 1 < 2 * 3. why.')).text).toContain('that is 9<6');
  });

  test('gives lines and arguments in probLO', async () => {
    const file = write('ages.plo', '! p(X) :- age(X, 7).\n! age(bob, 7).\n! age(ann, 8).');
    const { text } = await last(await consulted(file), 'p(ann). why.');
    expect(text).toContain(
      'age(ann, 7), called at ages.plo:1\n  ages.plo:3: age(ann, 8): argument 2 is 7',
    );
  });
});

test('the demo finds both bugs', async () => {
  const results = await run(new Session(), 'demo(debugging).', { host: { line: async () => 'q' } });
  expect(errorsIn(results)).toEqual([]);
  expect(results.find(({ kind }) => kind === 'blame').line).toBe(17);
  expect(results.find(({ kind }) => kind === 'why').text).toContain('mergesort.pro:16');
});
