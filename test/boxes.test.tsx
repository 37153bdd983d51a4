// The debugger on Prolog programs.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { BoxDebugger } from '../src/debugger/box-debugger.js';
import { Session } from '../src/index.js';
import { KEY, start } from './support/repl.js';
import { consulted, finish, last, run, write } from './support/session.js';

const QUEENS = `:- dynamic seen/1.
queens(N, Qs) :- numlist(1, N, Ns), place(Ns, [], Qs).

place([], Qs, Qs) :- !.
place(Free, Placed, Qs) :-
    select(Row, Free, Rest),
    safe(Placed, Row, 1),
    assertz(seen(Row)),
    place(Rest, [Row|Placed], Qs).

safe([], _, _).
safe([O|Os], Row, D) :-
    Row =\\= O + D,
    Row =\\= O - D,
    E is D + 1,
    safe(Os, Row, E).
bad(X) :- queens(4, [Y|_]), X is foo + Y.
p(1).
p(2).
p(3).
first(X) :- p(X), !.
no(X) :- \\+ p(X).
sign(X, S) :- ( p(X) -> S = in ; S = out ).
risky :- p(X), throw(ball(X)).
guarded(X) :- catch(risky, ball(X), p(X)).
big(X) :- p(X), X > 2.
noisy(X) :- write(hi), nl, read(X), Y is random(1000000), assertz(seen(Y)), big(_).
`;
const queens = write('queens.pro', QUEENS);
const panel = (screen) => screen.slice(screen.search(/^── .* step \d+ ──$/m));

async function ports(query) {
  const results = await run(await consulted(queens), `trace. ${query}`, { all: false });
  return results
    .filter(({ kind }) => kind === 'step')
    .map(({ port, level, call }) => `${port} ${level} ${call}`)
    .join('; ');
}

describe("the ports are SWI-Prolog's", () => {
  test.each([
    ['first(X).', 'call 1 first(X); call 2 p(X); exit 2 p(1); exit 1 first(1)'],
    [
      'no(4).',
      'call 1 no(4); call 2 \\+p(4); call 2 p(4); fail 2 p(4); exit 2 \\+p(4); exit 1 no(4)',
    ],
    [
      'no(1).',
      'call 1 no(1); call 2 \\+p(1); call 2 p(1); exit 2 p(1); fail 2 \\+p(1); fail 1 no(1)',
    ],
    [
      'sign(4, S).',
      'call 1 sign(4, S); call 2 p(4); fail 2 p(4); redo 1 sign(4, S); call 2 S=out; exit 2 out=out; exit 1 sign(4, out)',
    ],
    [
      'big(X).',
      'call 1 big(X); call 2 p(X); exit 2 p(1); call 2 1>2; fail 2 1>2; redo 2 p(X); exit 2 p(2); call 2 2>2; fail 2 2>2; redo 2 p(X); exit 2 p(3); call 2 3>2; exit 2 3>2; exit 1 big(3)',
    ],
    [
      'guarded(X).',
      'call 1 guarded(X); call 2 catch(risky, ball(X), p(X)); call 3 risky; call 4 p(X); exit 4 p(1); call 4 throw(ball(1)); exception 4 throw(ball(1)); exception 3 risky; call 3 p(1); exit 3 p(1); exit 2 catch(risky, ball(1), p(1)); exit 1 guarded(1)',
    ],
  ])('%s', async (query, wanted) => expect(await ports(query)).toBe(wanted));

  test('a step has its rule and its place', async () => {
    const [, , step] = await run(await consulted(queens), 'trace. first(X).');
    expect(step).toMatchObject({ call: 'p(X)', rule: 'term', file: queens, line: 21, level: 2 });
  });
});

describe('at the keyboard', () => {
  test('stop at a line, step back over an assert, and ask where a value came from', async () => {
    const { type } = await start([queens]);
    expect(await type('spy(line(8)).\rqueens(4, Q).\rl')).toMatch(
      /Call \(4\) assertz\(seen\(3\)\)[^]*▶ 8 +assertz\(seen\(Row\)\),\n +\^{18}\n[^]*Row = 3[^]*seen\/1 has seen\(1\)\.\n/,
    );
    expect(await type('\r')).toContain('seen/1 has seen(1).  seen(3).');
    expect(panel(await type(KEY.left))).toContain('seen/1 has seen(1).\n');
    expect(panel(await type('o3'))).toMatch(/Exit \(4\) select\(3, [^]*gave Row its value/);
    expect(panel(await type('B'))).toContain('Call (3) assertz(seen(1))');
    expect(panel(await type('v'))).toContain(
      '1 :: !P ; assertz(seen(1)), place([2, 3, 4], [1], Qs)',
    );
    expect(await type('n\rfindall(X, seen(X), L).\r')).toContain('L = [1, 3, 4, 2, 2, 4, 1, 3]');
  });

  test('s passes over a call, u finishes its caller, and a cut says what it removes', async () => {
    const { type } = await start([queens]);
    expect(panel(await type('trace.\rfirst(X), queens(4, Q).\r\r\r\r'))).toContain(
      'removes the later clauses for p(1) (lines 19, 20)',
    );
    expect(panel(await type('\r\r\r\r\rs'))).toContain(
      'Exit (2) place([1, 2, 3, 4], [], [3, 1, 4, 2])',
    );
    expect(panel(await type('r\ru'))).toContain('Exit (2) place(');
  });

  test.each([
    ['spy(safe([3|_], 2, _)).', 'Call (5) safe([3, 1], 2, 1)'],
    ['spy(queens:15).', 'Call (5) E is 1+1'],
    ["spy('queens.pro':11).", 'Exit (3) safe([], 1, 1)'],
    ['spy(line(12)).', 'Call (5) 2=\\=1+1'],
    ['spy(safe/3).', 'Call (3) safe([], 1, 1)'],
  ])('%s', async (spy, stop) =>
    expect(panel(await (await start([queens])).type(`${spy}\rqueens(4, Q).\r`))).toContain(stop),
  );

  test.each([
    ['spy(line(3)).', /line 3 of queens.pro has no head or goal/],
    ['spy(line(99)).', /queens.pro has 27 lines/],
    ['spy(other:3).', /no file of clauses called other/],
    ['spy(saef/3).', /no predicate saef\/3. Did you mean .*safe\/3/],
  ])('%s is refused', async (spy, message) =>
    expect((await last(await consulted(queens), spy)).message).toMatch(message),
  );

  test('input is read once, however often its step is passed', async () => {
    const { type } = await start([queens]);
    const screen = await type(`trace.\rnoisy(X).\rsa.\r${KEY.home}s\r`);
    expect(screen.match(/^hi$/gm)).toHaveLength(1);
    expect(screen).toContain('X = a');
  });
});

describe('back.', () => {
  test.each([
    ['bad(X).', { port: 'exception', call: 'X is foo+3', line: 17 }],
    ['first(X).', { port: 'exit', call: 'first(1)' }],
    ['first(X), X > 1.', { port: 'fail', call: '1>1' }],
  ])('after %s', async (query, step) =>
    expect(await last(await consulted(queens), `${query} back.`)).toMatchObject(step),
  );

  test('repeats no side effect', async () => {
    const { type } = await start([queens]);
    const screen = await type('noisy(X).\ra.\rback.\rCCCa');
    expect(screen.match(/^hi$/gm)).toHaveLength(1);
    expect(await type('aggregate_all(count, seen(_), N).\r')).toContain('N = 1.');
  });

  test('needs a query', async () =>
    expect((await last(new Session(), 'back.')).message).toMatch(/ask a query first/));
});

test('any walk forwards and backwards reaches the same screen as going straight there', async () => {
  /** The screen after each of some actions, by its position. */
  const walk = async (actions) => {
    const screens = new Map();
    const left = [...actions];
    const debug = async (tracer: BoxDebugger) => {
      while (!tracer.done) {
        const view = tracer.view(10);
        const screen = JSON.stringify([view, tracer.look((it) => it.sequent())]);
        expect(screens.get(view.position) ?? screen).toBe(screen);
        screens.set(view.position, screen);
        const bound = view.variables.find(([, value]) => value !== null);
        const action = left.pop() ?? 'finish';
        finish(tracer.act(action !== 'origin' ? action : bound ? { variable: bound[0] } : 'creep'));
      }
    };
    const query = 'spy(line(8)). trace. guarded(_), sign(4, _), first(_), queens(4, Q), no(5).';
    await run(await consulted(queens), query, { all: false, host: { debug } });
    return screens;
  };
  const straight = await walk(new Array(400).fill('creep'));
  expect(straight.size).toBeGreaterThan(200);
  const forwards = ['creep', 'skip', 'up', 'leap', 'leap', 'forward'];
  const backwards = ['back', 'creep back', 'creep back', 'leap back', 'retry', 'start', 'origin'];
  const actions = fc.array(fc.constantFrom(...forwards, ...backwards), {
    minLength: 15,
    maxLength: 30,
  });
  await fc.assert(
    fc.asyncProperty(actions, async (some) => {
      for (const [position, screen] of await walk(some))
        expect(screen).toBe(straight.get(position));
    }),
    { seed: 21, numRuns: 40 },
  );
});
