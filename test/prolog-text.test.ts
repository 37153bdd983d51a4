// Prolog's built-ins of text and output, called directly. The expected values are SWI-Prolog 9's.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { tableOf } from '../src/builtins/builtin.js';
import { CHARACTERS } from '../src/builtins/characters.js';
import { FORMAT } from '../src/builtins/format.js';
import { OUTPUT } from '../src/builtins/output.js';
import { readTerm } from '../src/builtins/read-text.js';
import { SUBSTRINGS } from '../src/builtins/substrings.js';
import { TEXT } from '../src/builtins/text.js';
import { ANSWER, Machine } from '../src/machine/machine.js';
import { prologDialect } from '../src/syntax/prolog.js';
import { FUNCTIONS } from '../src/terms/arithmetic.js';
import { PrologError } from '../src/terms/errors.js';
import {
  argumentsOf,
  Compound,
  deref,
  listOf,
  renamed,
  Str,
  unlist,
  variablesOf,
} from '../src/terms/term.js';
import { letterFor } from '../src/terms/variable-names.js';
import { showProlog } from '../src/terms/write-prolog.js';

const TABLE = tableOf([...TEXT, ...SUBSTRINGS, ...CHARACTERS, ...OUTPUT, ...FORMAT]);
const dialect = prologDialect();

function show(term) {
  const variables = variablesOf(term);
  const nameOf = (it) => letterFor(variables.indexOf(it));
  return showProlog(term, dialect.operators, { quoted: true, nameOf });
}

/** `text` has the values of the goal's variables in each solution, or the error; and then any output. */
function run(goal, { column = 0 } = {}) {
  let output = '';
  const io = { dialect, column, write: (text) => (output += text) };
  const m = Object.assign(new Machine(false, FUNCTIONS), { io });
  const { term, bindings } = readTerm(m, goal);
  const values = listOf(unlist(bindings).items.map((it) => it.second));
  const args = argumentsOf(term).map(deref);
  const builtin = TABLE.get(`${term instanceof Compound ? term.name : term}/${args.length}`);
  const code = builtin.code ?? ((m, k) => builtin.test(m, ...args) && m.proceed(k));
  m.next = { code: () => code(m, ANSWER, ...args), parent: null };
  const solutions = [];
  let result, hasChoice;
  try {
    while (solutions.length < 30 && m.run() !== 'failure') {
      if (m.status !== 'answer') continue;
      solutions.push(renamed(values));
      hasChoice = m.hasChoice;
    }
    result = listOf(solutions);
  } catch (error) {
    if (!(error instanceof PrologError)) throw error;
    result = error.formal;
  }
  return { text: show(result) + (output && ` ${show(new Str(output))}`), hasChoice };
}

const CASES = readFileSync(new URL('prolog-text.txt', import.meta.url), 'utf8')
  .trim()
  .split(/\r?\n/)
  .map((line) => line.split(' ==> '));

test.each(CASES)('%s', (goal, expected) => {
  expect(run(goal).text).toBe(expected);
});

test.each([
  'atom_concat(X, Y, abc)',
  'atom_concat(a, X, abc)',
  'sub_atom(abc, B, L, A, S)',
  'sub_atom(abc, B, 1, A, S)',
  'sub_atom(abcabc, B, L, A, b)',
  'sub_string("abc", 0, L, 1, S)',
  'char_type(a, alpha)',
  'char_type(X, digit(3))',
])('%s leaves no choice after its last solution', (goal) => {
  expect(run(goal).hasChoice).toBe(false);
});

test('text_concat makes the kind of text that it is given', () => {
  expect(run('text_concat(a, b, X)').text).toBe('[[ab]]');
  expect(run('text_concat([a], b, X)').text).toBe('[[[a,b]]]');
  expect(run('text_concat(X, b, "ab")').text).toBe('[["a"]]');
});

test('columns count from where the line has got to, but not in a sink', () => {
  expect(run('format("a~t~6|b")', { column: 3 }).text).toBe('[[]] "a  b"');
  expect(run('format("~Na")', { column: 3 }).text).toBe('[[]] "\\na"');
  expect(run('format(atom(A), "a~t~3|b", [])', { column: 3 }).text).toBe("[['a  b']]");
});

test('the standard streams all write to the same output', () => {
  for (const stream of ['user_output', 'user_error', 'user']) {
    expect(run(`writeq(${stream}, 'A')`).text).toBe(`[[]] "'A'"`);
    expect(run(`format(${stream}, "~a", [b])`).text).toBe('[[]] "b"');
  }
});

test('a term that cannot be read is a syntax error', () => {
  expect(run("term_to_atom(X, 'foo(')").text).toMatch(/^syntax_error\(/);
});

test('a long text is converted and searched', () => {
  const text = `${'a'.repeat(200_000)}b`;
  expect(run(`sub_atom(${text}, B, _, _, b)`).text).toBe('[[200000]]');
  expect(run(`atom_codes(${text}, [A|_])`).text).toBe('[[97]]');
});
