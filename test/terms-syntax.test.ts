import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PROBLOG } from '../src/problog/syntax.js';
import { PLO } from '../src/syntax/dialect.js';
import { SentenceReader } from '../src/syntax/sentences.js';
import { TermReader } from '../src/syntax/term-reader.js';
import { Variables } from '../src/syntax/variables.js';
import { Compound, equal, Float, listOf, unlist } from '../src/terms/term.js';
import { showTerm } from '../src/terms/write.js';
import { seeded } from './support/random.js';

const plain = (term) => showTerm(term, { plain: true });
const read = (text, dialect = PROBLOG) => new SentenceReader(dialect, { text }).next().term;

test('whatever probLO writes reads back as the same term', () => {
  const names = fc.constantFrom(..."a A it's é [] mod is - + ^ * = ,".split(' '));
  const { term } = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 5 },
      fc.oneof(names, fc.integer(), fc.constantFrom(new Float(-2.5), 10n ** 30n)),
      fc.array(tie('term'), { maxLength: 3 }).map((items) => listOf(items)),
      fc
        .tuple(
          names.filter((name) => name !== '[]'),
          fc.array(tie('term'), { minLength: 1, maxLength: 2 }),
        )
        .map(([name, args]) => new Compound(name, args)),
    ),
  }));
  fc.assert(
    fc.property(term, fc.boolean(), (written, isPlain) => {
      const text = showTerm(written, { plain: isPlain });
      const back = new TermReader(PLO, { text }, 0, text.length).readAll(new Variables());
      expect([text, equal(back, written)]).toEqual([text, true]);
    }),
    seeded(1000),
  );
});

test.each([
  ['- 1.', '-1'],
  ['-(1).', "'-'(1)"],
  ['1 - -2.', "'-'(1, -2)"],
  ['-a**b.', "'-'('**'(a, b))"],
  ['-a^b.', "'^'('-'(a), b)"],
  ['f(+, [-]).', "f('+', ['-'])"],
  ['f(a :- b, c).', "f(':-'(a, b), c)"],
  ["0'a + 0x1F.", "'+'(97, 31)"],
  ['a, dynamic b, c.', "','(a, ','(dynamic(b), c))"],
])('%s is %s', (text, expected) => expect(plain(read(text))).toBe(expected));

test('the operators of a copied table can change between sentences', () => {
  const dialect = { ...PROBLOG, operators: PROBLOG.operators.copy() };
  const reader = new SentenceReader(dialect, { text: 'a. 3 km to b. a to b.' });
  reader.next();
  dialect.operators.define(700, 'xfx', 'to');
  dialect.operators.define(100, 'xf', 'km');
  const { term } = reader.next();
  expect([plain(term), showTerm(term, { notation: dialect })]).toEqual([
    'to(km(3), b)',
    '3 km to b',
  ]);
  dialect.operators.define(0, 'xfx', 'to');
  expect(() => reader.next()).toThrow(/found 'to'/);
  expect(PROBLOG.operators.postfix.size).toBe(0);
});

test('after an error, reading goes on from the next full stop', () => {
  const reader = new SentenceReader(PROBLOG, { text: 'f(a b). g(. 1e999. ok.' });
  for (const cause of [/found 'b'/, /found a full stop/, /too large/])
    expect(() => reader.next()).toThrow(cause);
  expect([reader.next().term, reader.next()]).toEqual(['ok', null]);
});

test('a sentence read again from its offset says where its goals stand', () => {
  const text = 'a.  p(X) :- (q(X, [1]) ; r), \\+ s.';
  const { extent } = new SentenceReader(PROBLOG, { text }, { start: 4, extents: true }).next();
  const [head, body] = extent.args;
  const parts = [head, body, ...body.args[0].args, body.args[1]];
  expect(parts.map(({ start, end }) => text.slice(start, end))).toEqual([
    'p(X)',
    '(q(X, [1]) ; r), \\+ s',
    'q(X, [1])',
    'r',
    '\\+ s',
  ]);
});

test('long lists and chains take no stack, nor does depth where it has no limit', () => {
  const many = 50_000;
  expect(unlist(read(`[${'1+2+3, '.repeat(many)}z].`)).items).toHaveLength(many + 1);
  expect(read(`${'a+b+c = d, e ; '.repeat(many)}z.`).name).toBe(';');
  expect(read(`${'a+b+c = d, '.repeat(many)}z.`).name).toBe(',');
  const deep = `${'s('.repeat(many)}z${')'.repeat(many)}`;
  expect(() => read(`${deep}.`)).toThrow(/nested past/);
  expect(plain(read(`${deep}.`, { ...PROBLOG, nesting: undefined }))).toBe(deep);
});
