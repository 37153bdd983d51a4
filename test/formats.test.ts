import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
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
  ['hugin.net', 'discrete node tap', 'decision tap', 'tap is a decision node'],
  ['hugin.net', 'discrete node tap', 'utility tap', 'tap is a utility node'],
  ['hugin.net', 'discrete node tap', 'continuous node tap', 'tap is a continuous node'],
  ['upper.xml', '"nature"><NAME>tap', '"decision"><NAME>tap', 'tap is a decision node'],
  ['genie.xdsl', /deterministic/g, 'noisymax', 'wet is a noisy-max node'],
  ['genie.xdsl', /deterministic/g, 'utility', 'wet is a utility node'],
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
  expect((await consulting('many.uai', 'MARKOV 99999999999 2 2'))[0].message).toMatch(
    /file ends here/,
  );
});

describe('UAI', () => {
  test('helpers stay out of marginals and mpe, and forget leaves them be', async () => {
    const session = await consulted(write('markov.uai', SAMPLES['markov.uai']));
    await run(session, 'forget. forget(f0).');
    const { nodes } = await last(session, 'marginals.');
    expect(Object.keys(nodes)).toEqual(['x0', 'x1', 'x2']);
    expectClose(Object.values(nodes.x0), [0.5, 0.3, 0.2]);
    expect(await last(session, 'mpe.')).toMatchObject({
      assignment: { x0: '0', x1: '1', x2: '1' },
      text: '0.3',
    });
    await run(session, `save(${at('markov.plo')}). consult(${at('markov.plo')}).`);
    expectClose(probabilities(await last(session, 'x0 | x2=0.')), POSTERIOR);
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
  write('bad.evid', '1 9 0');
  write('good.uai', SAMPLES['bayes.uai']);
  write('binary', Buffer.from([1, 2, 0, 0]));
  for (const files of [
    at('bad.plo'),
    at('none.plo'),
    `asia, ${at('bad.plo')}`,
    'asia, asia',
    at(''),
    at('binary'),
    `${at('good.uai')}, ${at('bad.evid')}`,
  ]) {
    expect((await last(session, `[${files}].`)).kind).toBe('error');
    expect((await last(session, 'rain=true.')).text).toBe('0.8');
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
