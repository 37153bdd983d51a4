// Prolog inside a ProbLog program, and a plain .pl in a script.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Session } from '../src/index.js';
import { consulting } from './support/session.js';

async function said(text: string, goal = ''): Promise<string[]> {
  const file = join(mkdtempSync(join(tmpdir(), 'problo-')), 'a.pl');
  writeFileSync(file, text);
  const lines: string[] = [];
  for await (const it of new Session().run(`consult('${file}'). ${goal}`)) {
    if (it.kind === 'answer') lines.push(`${it.goal} ${it.probability}`);
    else if (it.kind === 'output') lines.push(it.text);
    else if (it.kind === 'error') lines.push(it.message);
  }
  return lines;
}

test.each([
  ['size(N, S) :- (N > 9 -> S = big ; S = small). q(S) :- c, size(12, S).', 'q(big) 0.5'],
  ['f(X) :- member(X, [a, b]), !. q(X) :- c, f(X).', 'q(a) 0.5'],
  ['q(a) :- (1 > 2 -> true ; c).', 'q(a) 0.5'],
  ['q(X) :- c, catch(X is 1 / 0, _, X = no).', 'q(no) 0.5'],
  ['e(1, 2). p(X, Y) :- p(X, Z), e(Z, Y). p(X, X). q(N) :- c, once((p(1, N), N > 1)).', 'q(2) 0.5'],
  ['g --> [a], g. g --> []. q(a) :- c, phrase(g, [a, a]).', 'q(a) 0.5'],
  ['q(a) :- (c -> true ; fail).', 'must reach no weight'],
  ['q(a) :- assertz(x).', 'assertz is not supported'],
])('%s', async (clauses, wanted) => {
  expect(await said(`0.5::c. ${clauses} query(q(_)).`)).toEqual([expect.stringContaining(wanted)]);
});

test('a plain .pl prints, and turns to Prolog when a goal needs it', async () => {
  const text = 'hi :- write(hi). main :- atom_length(tom, N), write(N).';
  expect(await said(text, 'hi, hi. main.')).toEqual(['hihi', 'hi, hi 1', '3', 'main 1']);
});

test('an error says that a file with query/1 was read as ProbLog', async () => {
  expect(await said('query([a, b]).')).toEqual([expect.stringContaining('--language prolog')]);
});

test('a repeated member gives all/3 no impossible list', async () => {
  const program = '0.5::g(b).\nt(R) :- all(X-Y, (g(X), member(Y, [2, 2, 5])), R).\nquery(t(_)).';
  const answers = (await consulting('all.pl', program)).filter(({ kind }) => kind === 'answer');
  expect(answers.map(({ goal }) => goal)).toEqual(['t([b-2, b-5])']);
});

test('a findall inside a findall has no exponential dead ends', async () => {
  const facts = '0.8::f(a). 0.5::f(a). 0.3::f(a). 0.5::g(b). 0.5::g(c). 0.5::g(d). 0.5::g(e).';
  const rule = 'none :- findall(L, (g(X), findall(Y, f(Y), L)), []).';
  const results = await consulting('nested.pl', `${facts}\n${rule}\nquery(none).`);
  expect(results.at(-1).probability).toBeCloseTo(1 / 16, 12);
});
