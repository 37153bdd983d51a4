import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { Scanner } from '../src/formats/scanner.js';
import { Session } from '../src/index.js';
import { lehmer } from './support/random.js';
import { POSTERIOR, queryFor, SAMPLES } from './support/samples.js';
import {
  at,
  consulted,
  consulting,
  errorsIn,
  expectClose,
  folder,
  last,
  loaded,
  probabilities,
  range,
  run,
  write,
} from './support/session.js';

const utf16 = (text) => Buffer.from(text, 'utf16le');
const FORMS = {
  'as it is': (text) => text,
  gzipped: (text) => gzipSync(text),
  'with a byte-order mark': (text) => `\ufeff${text}`,
  'in UTF-16 LE': (text) => utf16(`\ufeff${text}`),
  'in UTF-16 BE': (text) => utf16(`\ufeff${text}`).swap16(),
  'in UTF-16 with no mark': utf16,
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'with CR': (text) => text.replaceAll('\n', '\r'),
  'with no final newline': (text) => text.trimEnd(),
  'with non-breaking spaces': (text) => text.replace(/(?<=\d) (?=\d)|(?<=,) /g, '\u00a0'),
};

describe.each(Object.entries(SAMPLES))('%s', (name, text) => {
  const expectPosterior = async (file, query = queryFor(name)) =>
    expectClose(probabilities(await last(await consulted(file), query)), POSTERIOR);

  test.each(Object.keys(FORMS))('gives the right answer %s', (form) =>
    expectPosterior(write(name, FORMS[form](text))),
  );

  test('is told by its content where the ending misleads', async () => {
    for (const ending of ['txt', 'plo', 'bif', 'net.gz', 'uai'])
      await expectPosterior(write(`misnamed.${ending}`, text));
  });

  if (!name.endsWith('.uai')) {
    test('has its accents read alike in Latin-1 and in either Unicode form', async () => {
      const accented = text.replace(/\byes\b/g, 'été');
      for (const bytes of [Buffer.from(accented, 'latin1'), accented.normalize('NFD'), accented]) {
        for (const form of ['NFC', 'NFD'])
          await expectPosterior(write(name, bytes), 'sky | wet=été.'.normalize(form));
      }
    });
  }

  test('names a decimal comma', async () => {
    const [error] = await consulting(
      name,
      text.replace(/(\d)\.(\d)/g, (all, a, b, offset) =>
        /version="\d$/i.test(text.slice(0, offset + 1)) ? all : `${a},${b}`,
      ),
    );
    expect(error).toMatchObject({
      kind: 'error',
      message: expect.stringContaining('decimal comma'),
    });
  });

  test('with a long run of one sign in it, it ends in a program or in an error with a line', async () => {
    const lineStarts = [0, ...[...text.matchAll(/[{\n]/g)].map(({ index }) => index + 1)];
    for (const sign of ['%', '# ', '1', '/', '\\"', '\n']) {
      for (const start of lineStarts.slice(0, 5)) {
        const spoilt = `${text.slice(0, start)}${sign.repeat(5000)}x\n${text.slice(start)}`;
        const [first] = await consulting(name, spoilt);
        expect(first.kind === 'loaded' || first.line > 0, first.message).toBe(true);
      }
    }
  });

  test('mutated, it ends in a program or in an error with a line', async () => {
    const random = lehmer(name.length);
    const pick = (list) => Math.floor(random() * list.length);
    let refused = 0;
    for (let round = 0; round < 400; round++) {
      const tokens = text.match(/[\w.]+|\s+|[^]/g);
      const [i, j] = [pick(tokens), pick(tokens)];
      if (round % 4 === 0) tokens.length = i;
      else if (round % 4 === 1) tokens.splice(i, 1);
      else if (round % 4 === 2) [tokens[i], tokens[j]] = [tokens[j], tokens[i]];
      else tokens.splice(i, 0, tokens[i], round % 8 === 3 ? ' ' : '');
      const session = new Session();
      write(name, tokens.join(''));
      const errors = errorsIn(await run(session, `consult(${at(name)}).`));
      for (const { message, line } of errors)
        expect([message, line > 0]).toEqual([
          expect.not.stringMatching(/internal|NaN|undefined/),
          true,
        ]);
      if (errors.length > 0) refused++;
      else expect(JSON.stringify(await run(session, 'marginals.'))).not.toMatch(/:null|internal/);
    }
    expect(refused).toBeGreaterThan(100);
  });
});

test('curly quotes and dashes from a PDF are read as straight ones', async () => {
  expect((await last(await loaded('0.5 :: ‘a b’ :− “c d”.\n‘c d’.'), '‘a b’.')).text).toBe('0.5');
  const curly = SAMPLES['flat.bif'].replace(/"(\w+)"/g, '“$1”');
  expectClose(
    probabilities(await last(await consulted(write('curly.bif', curly)), 'sky | wet=yes.')),
    POSTERIOR,
  );
});

test('a non-breaking space in a quoted name is a plain one', async () => {
  const session = await loaded("node 'a\u00a0b' { 0.2, 0.8. }");
  expect((await last(session, "'a b'=true.")).text).toBe('0.2');
});

test('a comment does not decide the format', async () => {
  const session = await loaded(`node rain {\n  ${'%'.repeat(60)} p = 0.3\n  0.3, 0.7.\n}`);
  expect((await last(session, 'rain=true.')).text).toBe('0.3');
});

test.each([
  ['long.plo', `a.\n'${'x'.repeat(1e7)}'.`],
  ['long.bif', `network n { }\nvariable a { property ${'x'.repeat(2e7)}; }`],
])('in %s, a token of megabytes is an error with its line', async (name, text) => {
  expect((await consulting(name, text))[0]).toMatchObject({
    message: expect.stringContaining('too long'),
    line: 2,
  });
});

describe('BIF comments', () => {
  const ROOT = 'variable a { type discrete [2] { y, n }; }\n';

  test('one that is never closed is an error', async () => {
    const text = `${ROOT}probability (a) { table 0.2, 0.8; }\n/* and the rest`;
    expect((await consulting('open.bif', text))[0]).toMatchObject({ kind: 'error', line: 3 });
  });

  test('a web address starts none', async () => {
    const text = `${ROOT}probability (a) { property url = http://example.org/a; table 0.2, 0.8; }`;
    expect((await last(await consulted(write('url.bif', text)), 'a=y.')).text).toBe('0.2');
  });
});

describe('unnamed Hugin states', () => {
  const dose = (attributes) =>
    `net {} node dose { ${attributes} } potential (dose) { data = (0.2 0.8); }`;

  test.each([
    ['states = ("" ""); subtype = number; state_values = (1 5);', ['1', '5']],
    ['subtype = number; state_values = (1 5);', ['1', '5']],
    ['subtype = interval; state_values = (0 10 inf); states = ("" "");', ['0-10', '10-inf']],
    ['states = ("" ""); subtype = boolean;', ['false', 'true']],
    ['states = ("low" "high"); subtype = number; state_values = (1 5);', ['low', 'high']],
    ['states = ("" "");', ['0', '1']],
  ])('with %s are %j', async (attributes, values) => {
    const { rows } = await last(await consulted(write('dose.net', dose(attributes))), 'dose.');
    expect(rows.map((row) => row.values[0])).toEqual(values);
  });

  test('must be as many as their numbers', async () => {
    const [error] = await consulting('dose.net', dose('states = ("" ""); state_values = (1 2 5);'));
    expect(error.message).toMatch(/dose has 2 states.* give 3/);
  });
});

describe('edge lists', () => {
  test.each([
    ['“New York” b', ['New York', 'b']],
    ['“New York”', ['New York']],
    ['a->b', ['a', 'b']],
    ['"a,b" -> c-d # why', ['a,b', 'c-d']],
    ['(0,1) (0,2)', ['(0,1)', '(0,2)']],
  ])('%s has the order %j', async (line, order) => {
    expect(await last(await consulted(write('g.edges', line)), 'acyclic.')).toMatchObject({
      order,
    });
  });

  test.each(['a,b', 'a, b', '“a b', 'a ->', 'a -> b c'])('%s is refused', async (line) => {
    expect((await consulting('g.edges', `x y\n${line}`))[0]).toMatchObject({
      kind: 'error',
      line: 2,
    });
  });

  test('two that are named together are one graph', async () => {
    write('there.edges', 'a b');
    write('back.edges', 'b a');
    const text = `[${at('there.edges')}, ${at('back.edges')}]. acyclic.`;
    expect((await last(new Session(), text)).cycle).toEqual(['a', 'b', 'a']);
  });
});

describe('rows', () => {
  const withSky = (row) =>
    consulting(
      'drift.bif',
      SAMPLES['rows.bif']
        .replace('0.5, 0.3, 0.2', row)
        .replace('0.25, 0.75', row.includes('0.34') ? '0.25, 0.76' : '0.25, 0.75'),
    );

  test('small drift is rescaled silently, and more with one warning', async () => {
    expect((await withSky('0.333, 0.333, 0.333')).map(({ kind }) => kind)).toEqual(['loaded']);
    expect((await withSky('0.34, 0.34, 0.34')).map(({ kind }) => kind)).toEqual([
      'warning',
      'loaded',
    ]);
    expect((await last(await consulted(`${folder}/drift.bif`), 'sky=grey.')).text).toBe(
      '0.3333333333',
    );
  });

  test.each([
    [
      '(grey, off) 0.45, 0.55',
      '(grey, off) 0.45, 0.58',
      /row of wet for sky=grey, tap=off sums to 1.03/,
      11,
    ],
    ['(grey, off) 0.45, 0.55;', '', /no row for sky=grey, tap=off/, 7],
    [/probability \( wet[^]*/, '', /wet has no table/, 4],
    ['(grey, off)', '(grey, on)', /two rows for sky=grey, tap=on/, 11],
    ['(grey, off)', '(gray, off)', /Did you mean grey/, 11],
    ['0.45, 0.55', '-0.45, 1.45', /negative/, 11],
    ['0.45, 0.55', 'NaN, 0.55', /found 'NaN'/, 11],
    [
      '( sky ) { table 0.5, 0.3, 0.2;',
      '( sky | wet ) { default 0.5, 0.3, 0.2;',
      /cycle: sky → wet → sky/,
      2,
    ],
  ])('%j as %j is an error', async (from, to, message, line) => {
    expect((await consulting('bad.bif', SAMPLES['rows.bif'].replace(from, to)))[0]).toMatchObject({
      message: expect.stringMatching(message),
      line,
    });
  });
});

test.each([
  ['rows.bif', 'discrete [ 2 ] { on, off }', 'continuous', 'tap is a continuous node'],
  ['hugin.net', 'discrete node tap', 'utility tap', 'tap is a utility node'],
  ['hugin.net', 'discrete node tap', 'continuous node tap', 'tap is a continuous node'],
  ['genie.xdsl', /deterministic/g, 'noisyadder', 'wet is a noisy-adder node'],
])('%s refuses a node of another kind by name (%#)', async (name, from, to, message) => {
  expect((await consulting(name, SAMPLES[name].replace(from, to)))[0].message).toContain(message);
});

test('a BIF table that lists single causes is completed by noisy-max, with a warning', async () => {
  const root = (name) =>
    `variable ${name} { type discrete [2] { 0, 1 }; } probability (${name}) { table 0.5, 0.5; }`;
  const text = `${root('a')} ${root('b')} variable c { type discrete [2] { 0, 1 }; }
    probability (c | a, b) { property function max; (0, 0) 0.8, 0.2; (1, 0) 0.4, 0.6; (0, 1) 0.2, 0.8; }`;
  expect((await consulting('max.bif', text))[0].message).toMatch(/^c: .*noisy-max/);
  expect((await last(await consulted(`${folder}/max.bif`), 'c=0 | a=1, b=1.')).text).toBe('0.1');
});

test('no external entity is read', async () => {
  const secret = write('secret.txt', 'hidden');
  const text = SAMPLES['upper.xml']
    .replace('<!ELEMENT', `<!ENTITY x SYSTEM "file://${secret}"> <!ELEMENT`)
    .replace('storm', '&x;');
  const results = await consulting('entity.xml', text);
  expect(results[0].message).toMatch(/entit/);
  expect(JSON.stringify(results)).not.toContain('hidden');
});

test('past a limit, a file is refused', async () => {
  const bomb = Buffer.concat(new Array(130).fill(gzipSync(Buffer.alloc(2 ** 20, ' '))));
  expect((await consulting('bomb.bif.gz', bomb))[0].message).toMatch(/limit of 128 MB/);
  expect(
    (await consulting('cut.bif.gz', gzipSync(SAMPLES['rows.bif']).subarray(0, 60)))[0].message,
  ).toMatch(/cut short/);
  expect((await consulting('deep.xml', '<BIF>'.repeat(200)))[0].message).toMatch(/nested past/);
  expect((await consulting('wide.uai', 'MARKOV 3 999 999 999 1 3 0 1 2'))[0].message).toMatch(
    /past the limit/,
  );
  const values = `MARKOV 100 ${'1000000 '.repeat(100)}0`;
  expect((await consulting('values.uai', values))[0].message).toMatch(/past the limit/);
  expect((await consulting('many.uai', 'MARKOV 99999999999 2 2'))[0].message).toMatch(
    /file ends here/,
  );
});

describe('UAI', () => {
  test.each([
    ['as read', ''],
    ['saved and read again', `save(${at('markov.plo')}). consult(${at('markov.plo')}).`],
  ])('%s, helpers stay out of marginals and mpe, and forget leaves them be', async (_, first) => {
    const session = await consulted(write('markov.uai', SAMPLES['markov.uai']));
    expect(errorsIn(await run(session, `${first} forget. forget(f0).`))).toEqual([]);
    const { nodes } = await last(session, 'marginals.');
    expect(Object.keys(nodes)).toEqual(['x0', 'x1', 'x2']);
    expectClose(Object.values(nodes.x0), [0.5, 0.3, 0.2]);
    expect(await last(session, 'mpe.')).toMatchObject({
      assignment: { x0: '0', x1: '1', x2: '1' },
      text: '0.3',
    });
    expectClose(probabilities(await last(session, 'x0 | x2=0.')), POSTERIOR);
  });

  test('a factor may span more than a double does', async () => {
    const session = await consulted(write('span.uai', 'MARKOV 1 2 1 1 0 2 1e-200 1e200'));
    expect((await last(session, 'x0=0.')).text).toBe('1e-400');
    const { rows } = await last(session, 'x0.');
    expectClose(rows[0].log10, -400);
    expect(rows[1]).toEqual({ values: ['1'], probability: 1 });
  });

  test.each(['1 2 0', '1\n1 2 0\n'])(
    'the evidence file %j becomes standing evidence',
    async (text) => {
      write('m.uai', SAMPLES['markov.uai']);
      write('m.evid', text);
      expectClose(
        probabilities(await last(new Session(), `[${at('m.evid')}, ${at('m.uai')}]. x0.`)),
        POSTERIOR,
      );
    },
  );
});

test('after any failed consult, the old program and its evidence still answer', async () => {
  const session = await consulted('sprinkler');
  await run(session, 'observe(cloudy=true).');
  write('bad.plo', 'a :- .');
  write('directive.plo', 'node a { 0.5, 0.5. } :- trace. :- observe(b=true). ?- a.');
  write('helpers.plo', 'node a { 0.5, 0.5. } :- helpers(b).');
  write('bad.evid', '1 9 0');
  write('good.uai', SAMPLES['bayes.uai']);
  write('binary', Buffer.from([1, 2, 0, 0]));
  for (const files of [
    at('bad.plo'),
    at('directive.plo'),
    at('helpers.plo'),
    at('none.plo'),
    `asia, ${at('bad.plo')}`,
    'asia, asia',
    at(''),
    at('binary'),
    `${at('good.uai')}, ${at('bad.evid')}`,
  ]) {
    expect((await last(session, `[${files}].`)).kind).toBe('error');
    expect(await run(session, 'rain=true.')).toMatchObject([{ text: '0.8' }]);
  }
  expect((await last(session, 'consult(sprinkelr).')).message).toMatch(/Did you mean sprinkler/);
});

describe('save', () => {
  const ODD = String.raw`node 'a "b", \\ {c}' ['x, y', '(0,5]', '\u{1b}[2J', '', '//'] { 0.1, 0.2, 0.3, 0.15, 0.25. }
    node __proto__ [constructor, '_'] | 'a "b", \\ {c}' { '(0,5]' : 0.5, 0.5. _ : 1, 0. }`;

  test.each(['plo', 'bif'])('odd names come back from .%s', async (ending) => {
    const session = await loaded(ODD);
    const before = await last(session, 'marginals(__proto__=constructor).');
    expect(Object.keys(before.nodes)).toHaveLength(2);
    const after = await last(
      session,
      `save(${at(`odd.${ending}`)}). [${at(`odd.${ending}`)}]. marginals(__proto__=constructor).`,
    );
    expect(JSON.stringify(after)).toBe(JSON.stringify(before));
    expect(readFileSync(`${folder}/odd.${ending}`, 'utf8')).not.toContain('\x1b');
  });

  test('it overwrites only when told to, and leaves nothing behind', async () => {
    const session = await consulted('sprinkler');
    write('mine.dot', 'precious');
    expect((await last(session, `save(${at('mine.dot')}).`)).message).toMatch(
      /exists already.*overwrite/,
    );
    expect(readFileSync(`${folder}/mine.dot`, 'utf8')).toBe('precious');
    await run(session, `save(${at('mine.dot')}, overwrite).`);
    expect(readFileSync(`${folder}/mine.dot`, 'utf8')).toContain('n0 -> n2');
    expect((await last(session, `save(${at('no/such.plo')}).`)).message).toMatch(/cannot write/);
    expect((await last(await consulted('abc'), `save(${at('abc.bif')}).`)).message).toMatch(
      /needs a network/,
    );
    expect([
      existsSync(`${folder}/abc.bif`),
      readdirSync(folder).filter((name) => name.endsWith('.tmp')),
    ]).toEqual([false, []]);
  });
});

test('a number is read to the last bit, however many digits it has', () => {
  const random = lehmer(7);
  const digits = (most) =>
    range(Math.floor(random() * most), () => Math.floor(random() * 10)).join('');
  const numerals = range(5000, () => `${digits(4)}.${digits(19)}`).filter((it) => it !== '.');
  numerals.push('7', '007', '1e-3', '2.5E2', '+0.1', '9007199254740993');
  expect(new Scanner({ text: `${numerals.join(', ')};` }).numbers()).toEqual(numerals.map(Number));
  for (const text of ['0.1.2;', '1x;', '. ;', '1-2;'])
    expect(new Scanner({ text }).number()).toBeNull();
});

test('a BIF row of the usual form reads as it does in any other', async () => {
  const numbers = ['0.25', '.125', '1.5e-05', '0.1234567890123456789', '3e-30', '0.', '7E-2', '0'];
  const values = ['a', 'ab', 'abc', 'b', '1', '1.5', '<5', 'x/y'];
  const bif = (row) =>
    `variable p { type discrete [ 8 ] { ${values.join(', ')} }; }
     variable c { type discrete [ 2 ] { y, n }; }
     probability ( p ) { table ${values.map(() => 0.125).join(', ')}; }
     probability ( c | p ) { ${values.map(row).reverse().join('\n')} }`;
  const rest = (at) => 1 - Number(numbers[at]);
  for (const row of [
    (value, at) => `(${value}) ${numbers[at]}, ${rest(at).toFixed(15)};`,
    (value, at) => `( "${value}" ) ${numbers[at]} ${rest(at).toFixed(15)} ;`,
  ]) {
    const session = await consulted(write('usual.bif', bif(row)));
    for (const [at, value] of values.entries()) {
      const [found] = probabilities(await last(session, `c | p='${value}'.`));
      expect(Math.abs(found - Number(numbers[at]))).toBeLessThanOrEqual(1e-14 * found);
    }
  }
});
