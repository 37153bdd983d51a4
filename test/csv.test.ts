// Cases as spreadsheets and R write them, and saved networks as pyAgrum takes them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cutRow } from '../src/formats/csv-row.js';
import { CsvFile } from '../src/formats/csv.js';
import { seeded } from './support/random.js';
import { at, consulted, errorsIn, folder, last, loaded, run, write } from './support/session.js';

/** With `a` and `b` as targets, each answer shows what was read. */
const MODEL = `node a [yes, no] { 0.5, 0.5. } node b [false, true] { 0.5, 0.5. }
  node size ['very big', small] { 0.5, 0.5. } node bit ['0', '1'] { 0.5, 0.5. }`;

async function read(content, targets = 'a, b') {
  write('in.csv', content);
  const results = await run(await loaded(MODEL), `cases(${at('in.csv')}, [${targets}]).`);
  const valueOf = (chances) => Object.keys(chances).find((it) => chances[it] === 1) ?? '?';
  return {
    rows: results.flatMap(({ nodes }) =>
      nodes ? Object.values(nodes).map(valueOf).join(' ') : [],
    ),
    errors: errorsIn(results).map(({ line, column, message }) => `${line}:${column} ${message}`),
    summary: results.at(-1).text,
  };
}

async function score(from, to, targets = 'a') {
  const results = await run(
    await loaded(MODEL),
    `cases(${at(from)}, [${targets}], ${at(to)}, overwrite).`,
  );
  expect(results.map(({ kind }) => kind)).toEqual(['info']);
  return readFileSync(join(folder, to), 'utf8');
}

describe('a stray quote', () => {
  test.each([
    ['before a quoted cell', 'name,a\n"Ada,yes\n"Bo",no\n', '2:1', ['no ?']],
    ['before many', 'name,a\n"Ada,yes\n"Bo",no\n"Cy",yes\n', '2:1', ['no ?', 'yes ?']],
    ['that a later row closes', 'name,a\n"Ada,yes\nBo,no\nCy 6\'2",no\n', '2:1', ['no ?', 'no ?']],
    ['closed by a row with nothing seen', 'name,a\n"Ada,yes\nBo",\n', '2:1', ['? ?']],
    ['in the last column', 'a,note\nyes,"tall\nno,6"\n', '2:5', ['no ?']],
    ['before an empty quoted cell', 'name,a\n"Ada,yes\n"",no\n', '2:1', ['no ?']],
    ['after a space', 'id,name,a\n1, "Ada,yes\n2,"Bo",no\n', '2:3', ['no ?']],
    ['in the last row', 'name,a\nBo,no\n"Ada,yes', '3:1', ['no ?']],
  ])('%s costs one row, which is named', async (_, content, place, rows) => {
    expect(await read(content)).toMatchObject({
      rows,
      errors: [`${place} a quote in this row is never closed`],
    });
  });

  test.each([
    ['note,a\n"one\ntwo, three\n\nfour",yes\nx,no\n'],
    ['a,note\nyes,"one, two\nthree, four"\nno,\n'],
    ['note,a,more\n"one\n""two""",yes,"three\nfour"\n5" nail,no,"Big" Al\n'],
  ])('is not seen in a cell with line breaks: %j', async (content) => {
    const { rows, errors, summary } = await read(content);
    expect([rows, errors]).toEqual([['yes ?', 'no ?'], []]);
    expect(summary).toMatch(/1 row with a line break in quotes \(line 2\)/);
  });

  test('nor where such cells cross the pieces of a long file', async () => {
    const { rows, errors } = await read(`note,a\n${`"${'word\n'.repeat(200)}",yes\n`.repeat(150)}`);
    expect([rows.length, errors]).toEqual([150, []]);
  });

  test('whatever is written is cut into the same cells', () => {
    const cell = fc.string({ unit: fc.constantFrom(...'ab ,;"\n|'), maxLength: 5 });
    fc.assert(
      fc.property(
        fc.array(cell, { minLength: 1 }),
        fc.constantFrom(...',;\t| '),
        (cells, delimiter) => {
          const file = Object.assign(new CsvFile('', undefined), {
            delimiter,
            escapes: delimiter === ' ',
          });
          expect(cutRow(file.lineOf(cells), 0, file).cells).toEqual(cells);
        },
      ),
      seeded(500),
    );
  });
});

test.each([
  ['a,b\nyes,\n,\nno,\n', /; skipped 1 empty row \(line 3\)$/],
  ['a,b\n\nyes,\n"", \n\nno,\n,\n\n\n', /; skipped 4 empty rows \(first on line 2\)$/],
  ['a\nyes\n\nno\n', /; skipped 1 empty row \(line 3\)$/],
  ['a,b\nyes,\nno,\n\n\n', /in\.csv$/],
])('empty rows are counted, but for blank lines at the end: %j', async (content, summary) => {
  expect(await read(content)).toEqual({
    rows: ['yes ?', 'no ?'],
    errors: [],
    summary: expect.stringMatching(summary),
  });
});

describe('the same two cases', () => {
  test.each([
    ['write.table', '"a" "b"\n"1" "yes" TRUE\n"2" "no" NA\n'],
    ['write.table without quotes', 'a b\n1 yes TRUE\n2 no NA\n'],
    ['write.table without row names', '"a" "b"\n"yes" TRUE\n"no" NA\n'],
    ['write.table with commas', '"a","b"\n"Ada","yes",TRUE\n"Bo","no",\n'],
    ['write.table with tabs and numbers', 'a\tb\n1\t1\t1\n2\t0\tNA\n'],
    [
      'write.table with an escaped quote',
      '"note" "a" "b"\n"1" "5\\" x" "yes" 1\n"2" "y" "no" NA\n',
    ],
    ['write.csv', '"","a","b"\n"1","yes",TRUE\n"2","no",NA\n'],
    ['a printed data frame', '    a    b\n1 yes TRUE\n2  no <NA>\n'],
    ['1 and 0', 'a,b\n1,1\n0,\n'],
    ['the floats of pandas', ',a,b\n0,1.0,1.0\n1,0.0,\n'],
    ['the other words for truth', 'a,b\nTRUE,Yes\nFALSE,#N/A\n'],
    ['a comma after every row', 'a,b\nyes,true,\nno,,\n'],
    ['a title that names nodes', 'a by b and size\n\nid;A;B\n1;YES;True\n2;No;\n'],
    ["Excel's sep line", '\ufeffsep=;\r\nb;x;a\r\ntrue;1,5;yes\r\n;2,5;no\r\n'],
  ])('%s', async (_, content) => {
    expect(await read(content)).toMatchObject({ rows: ['yes true', 'no ?'], errors: [] });
  });

  test('one column, with row names or with spaces in its values', async () => {
    for (const content of [
      'size\nvery big\nsmall\n',
      '"size"\n"1" "very big"\n"2" "small"\n',
      'size\n1,very big\n2,small\n',
    ])
      expect(await read(content, 'size')).toMatchObject({
        rows: ['very big', 'small'],
        errors: [],
      });
  });

  test('with so many spellings that they are not all remembered', async () => {
    const rows = Array.from(
      { length: 150 },
      (_, at) => `${' '.repeat(at)}yes,${' '.repeat(at)}false\n`,
    );
    expect((await read(`a,b\n${rows.join('')}\u00a0no,true\n`)).rows).toEqual([
      ...rows.map(() => 'yes false'),
      'no true',
    ]);
  });

  test("a node's own 0 and 1 mean themselves", async () => {
    expect((await read('bit\n0\n1\nTRUE\n', 'bit')).rows).toEqual(['0', '1', '1']);
  });
});

test.each([
  ['a,size\nyes,1\n', /^2:5 size has no value 1/],
  ['a,b\n2,true\n', /^2:1 a has no value 2/],
  ['"a" "b"\n"1" "yes" TRUE\n"2" "no" "perhaps"\n', /^3:10 b has no value perhaps/],
  ['"a" "b"\n"1" "yes" TRUE\n"2" "no" TRUE\n"3"  TRUE\n', /^4:1 this row has 2 cells.*row's name/],
  ['a,b\nyes,true,false\n', /^2:1 this row has 3 cells/],
  ['x,a\n5" nail,maybe\n', /^2:9 a has no value maybe/],
])('what cannot be read names its row and column: %j', async (content, error) => {
  expect((await read(content)).errors).toEqual([expect.stringMatching(error)]);
});

describe('scoring an output file again', () => {
  test.each(['id,a,b\n1,yes,\n2,,true\n', '"note" "b"\n"1" "x y" TRUE\n"2" "" NA\n'])(
    'changes nothing: %j',
    async (content) => {
      write('in.csv', content);
      expect(await score('in.csv', 'once.csv')).toBe(await score('once.csv', 'twice.csv'));
    },
  );

  test('replaces old answers where they stand, and adds new ones', async () => {
    write('in.csv', 'a,a=yes,a=no,note\nno,1,0,x\n');
    expect(await score('in.csv', 'out.csv', 'b, a')).toBe(
      'a,a=yes,a=no,note,b=false,b=true\nno,0,1,x,0.5,0.5\n',
    );
  });
});

describe('saving for pyAgrum', () => {
  const warnings = async (session, name) =>
    (await run(session, `save(${at(name)}, overwrite).`)).slice(0, -1).map((it) => it.message);
  const withValue = (value) => loaded(`node n [${value}, z] { 0.3, 0.7. }`);

  test('.bifxml is XMLBIF, and draws no warning', async () => {
    expect(await warnings(await consulted('asia'), 'a.bifxml')).toEqual([]);
    const { text } = await last(await consulted(join(folder, 'a.bifxml')), 'dysp=yes.');
    expect(text).toBe('0.4359706');
    expect(await warnings(await consulted('asia'), 'a.xml')).toEqual([
      expect.stringMatching(/\.bifxml/),
    ]);
  });

  test.each([
    ...["'Asy/Patch'", "'0.5'", "'<5'", "'5-12'", "'1e'", "'é'", 'table'].map((it) => [
      'bif',
      it,
      1,
    ]),
    ...["'12'", "'-1'", "'1st'", "'a-b.c?'"].map((it) => ['bif', it, 0]),
    ['net', "'é'", 1],
    ['net', "'Asy/Patch'", 0],
  ])('.%s with the value %s draws %i', async (ending, value, count) => {
    expect(await warnings(await withValue(value), `v.${ending}`)).toEqual(
      Array(count).fill(expect.stringMatching(/^pyAgrum rejects.*\.bifxml$/)),
    );
  });

  test('a node with one value', async () => {
    expect(await warnings(await loaded('node n [only] { 1. }'), 'one.net')).toEqual([
      expect.stringMatching(/only one value.*\.bifxml/),
    ]);
  });

  test('XDSL names the tables that differ when their parents are reversed', async () => {
    expect(await warnings(await consulted('asia'), 'a.xdsl')).toEqual([
      expect.stringMatching(/misread the table of dysp; .*\.bifxml/),
    ]);
    expect(await warnings(await consulted('sprinkler'), 's.xdsl')).toEqual([]);
  });
});
