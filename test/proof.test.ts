import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Language } from '../src/proof/bipoles.js';
import { firstBadInference } from '../src/proof/mall-check.js';
import { casesOf, evidenceOf, networkFile, withData } from './support/data.js';
import { lehmer, networks, programs, seeded } from './support/random.js';
import {
  at,
  consulted,
  expectClose,
  folder,
  last,
  loaded,
  range,
  run,
  STRATEGIES,
  write,
} from './support/session.js';

const PAPER = 'cloudy=true, rain=true, wet=false, traffic=false.';
const installed = (program) =>
  !spawnSync(program, ['-version'], { timeout: 10_000, input: '' }).error;
const read = (name) => readFileSync(`${folder}/${name}`, 'utf8');

async function after(program, query) {
  const session = await consulted(program);
  await run(session, query);
  return session;
}

/** The value of a formula's arithmetic. */
function evaluate(text) {
  const arithmetic = text.split('  = ')[1].replaceAll('×', '*').replace(/[[\]]/g, '');
  return new Function(`return (${arithmetic})`)();
}

describe("the paper's derivations", () => {
  test.each([
    [
      'sprinkler',
      PAPER,
      ['0.01092', '0.0364', '0.036', '0.0004', '0.36', '0.04'],
      '0.3 × (0.01 × 0.1 × 0.8 × 0.5 + 0.1 × 0.9 × 0.8 × 0.5)',
    ],
    [
      'two_roots',
      'a=true, c=false, d=true.',
      ['0.2425', '0.12', '0.1225'],
      '0.8 × 1 × 0.5 × 0.3 + 0.7 × 0.5 × 0.5 × 0.7',
    ],
  ])('%s comes out of every form with its weights', async (program, query, weights, arithmetic) => {
    const session = await after(program, query);
    await run(
      session,
      ['tex', 'dot', 'json'].map((ending) => `export(${at(`p.${ending}`)}, overwrite).`).join(' '),
    );
    const drawn = (await last(session, 'proof.')).text;
    expect(drawn).toMatch(/─ bra/);
    for (const text of [drawn, read('p.tex').replaceAll('\\ ', ' '), read('p.dot')]) {
      for (const weight of weights) expect(text).toContain(`${weight} ::`);
    }
    const stored = JSON.parse(read('p.json')).derivations[0].steps.map(
      ({ weight }) => `${Number(weight.toPrecision(10))}`,
    );
    expect(stored).toEqual(expect.arrayContaining(weights));
    expect((await last(session, 'formula.')).text).toContain(arithmetic);
  });

  test('a narrow screen gets a tree, and a cut keeps its weights', async () => {
    const session = await after('sprinkler', PAPER);
    const [{ text }] = await run(session, 'proof.', { host: { columns: 50 } });
    expect(text).toMatch(/^0.01092 ::[^]*├─ 0.0004 ::[^]*└─ 0.036 ::/);
    expect(Math.max(...text.split('\n').map((line) => line.length))).toBeLessThanOrEqual(50);
    expect((await last(session, 'formula(depth=2).')).text).toContain('0.3 × ([0.0004] + [0.036])');
    expect((await last(session, 'formula.')).text).toContain('P(traffic=false | rain=true) × (');
  });

  test('a conditional is two derivations', async () => {
    const { text } = await last(await after('sprinkler', 'rain=true | wet=true.'), 'formula.');
    expect(text).toMatch(/numerator[^]*denominator[^]*0.7079276773 = 0.4581 \/ 0.6471/);
  });
});

const TAMPERINGS = [
  (step) => (step.weight = step.weight * 1.001 + 1e-30),
  (step) => step.goal.push('a'),
  (step) => (step.goal[0] = 'stranger'),
  (step) => step.tables.pop(),
  (step) =>
    (step.rule = { term: 'exp^mix', 'exp^mix': 'exp', exp: 'exp^mix', bra: 'exp' }[step.rule]),
  (step) => (step.method ? (step.method.weight += 0.001) : (step.formula.with[0] = ['stranger'])),
  (step) => (step.method ? step.method.body.push('b') : step.premises.pop()),
];

async function expectSound(session, answer, random) {
  expectClose(evaluate((await last(session, 'formula.')).text), answer.probability, 1e-10);
  expect((await last(session, 'proof(mall, depth=99).')).text).toContain('each verified');
  const verdict = await last(
    session,
    `export(${at('d.json')}, overwrite). check(${at('d.json')}).`,
  );
  expect(verdict.text).toContain(`proved: ${answer.text} ::`);
  for (const tamper of TAMPERINGS) {
    const file = JSON.parse(read('d.json'));
    const { steps } = file.derivations[0];
    tamper(steps[Math.floor(random() * steps.length)]);
    write('tampered.json', JSON.stringify(file));
    const { kind, reason, message } = await last(session, `check(${at('tampered.json')}).`);
    expect([kind, reason ?? message], `${tamper}`).toEqual([
      expect.stringMatching(/failure|error/),
      expect.stringMatching(/is wrong|cannot check/),
    ]);
  }
}

describe.each(STRATEGIES)(
  'under %s, each derivation exports, rechecks, expands to MALL and resists tampering',
  (strategy) => {
    const random = lehmer(1);

    test('on random programs', async () => {
      let checked = 0;
      await fc.assert(
        fc.asyncProperty(programs, async ({ text, query }) => {
          const session = await loaded(text, { strategy });
          let count = 0;
          for await (const answer of session.run(query)) {
            if (answer.kind !== 'answer' || ++count > 4) break;
            await expectSound(session, answer, random);
            checked++;
          }
        }),
        seeded(250),
      );
      expect(checked).toBeGreaterThan(100);
    });

    test('on random networks', async () => {
      await fc.assert(
        fc.asyncProperty(networks, async ({ text }) => {
          const session = await loaded(text, { strategy });
          await expectSound(session, await last(session, 'n0=0, n1=0.'), random);
        }),
        seeded(25),
      );
    });
  },
);

describe('check', () => {
  test('names the first bad step and its condition', async () => {
    const session = await after('sprinkler', `${PAPER} export(${at('c.json')}).`);
    write('c.json', read('c.json').replace('"weight":0.8,', '"weight":0.9,'));
    expect((await last(session, `check(${at('c.json')}).`)).reason).toBe(
      'step 5 is wrong: table rain has no such method',
    );
    expect((await last(session, `[asia]. check(${at('c.json')}).`)).reason).toMatch(
      /not the loaded program's/,
    );
    write('c.json', read('c.json').replace('"version":1', '"version":99'));
    expect((await last(session, `check(${at('c.json')}).`)).message).toMatch(/version 99/);
  });

  test('reports cut branches as open', async () => {
    const session = await after('sprinkler', `${PAPER} export(${at('cut.json')}, depth=2).`);
    const { text } = await last(session, `check(${at('cut.json')}).`);
    expect(text).toMatch(/^open: .*\n.*2 branches/);
    expect(text).not.toContain('proved');
  });

  test('reads a stored file of format version 1', async () => {
    expect(
      (await last(await consulted('two_roots'), "check('test/stored/derivation-v1.json').")).text,
    ).toContain('proved: 0.2425');
  });

  test('a derivation that was let go to save memory is derived again', async () => {
    const tables = range(8, (i) => `table t${i} { 0.25 :: a${i}. 0.75 :: b${i}. }`).join('\n');
    const session = await loaded(`${tables} z.`);
    await run(session, `z, ${range(8, (i) => `a${i} & b${i}`)}. export(${at('big.json')}).`);
    expect((await last(session, `check(${at('big.json')}).`)).text).toMatch(/^proved: 1 ::/);
  });
});

test('the MALL checker rejects what is no instance of its rule', () => {
  const language = new Language();
  const [a, notA, b, notB] = ['a', 'b'].flatMap((it) => [
    language.literal('atom', it),
    language.literal('dual', it),
  ]);
  const ax = (...formulas) => ({ formulas, rule: 'ax', premises: [] });
  const both = language.join('⊗', [notA, notB]);
  const tensor = {
    formulas: [both, a, b],
    rule: '⊗',
    principal: both,
    premises: [ax(notA, a), ax(notB, b)],
  };
  const either = language.join('⊕', [notA, notB]);
  const plus = { formulas: [either, a], rule: '⊕₁', principal: either, premises: [ax(notA, a)] };
  expect([tensor, plus].map(firstBadInference)).toEqual([null, null]);
  const wrong = [
    ax(notA, b),
    ax(a, a),
    { ...tensor, formulas: [both, a] },
    { ...tensor, rule: 'mix' },
    { ...tensor, rule: '&' },
    { ...plus, rule: '⊕₂' },
  ];
  for (const proof of wrong) expect(firstBadInference(proof)).toBe(proof);
});

test('listing(bipoles) shows each table as a ⊕ of bipoles', async () => {
  expect((await last(await consulted('abc'), 'listing(bipoles).')).text).toContain('a⊥ ⊗ (b ⅋ c)');
  expect((await last(await consulted('sprinkler_tables'), 'listing(bipoles).')).text).toContain(
    '⊕ ((ff_S⊥ ⊗ ff_S⊥) ⊗ tt_C)',
  );
});

describe('exports go through their own tools', () => {
  const ODD = String.raw`table 'a_b%c&d' { 0.5 :: '\\input{x} "q" $#^~'='[é雨]' :- b_1. 0.5 :: z :- b_1. } b_1.`;
  const exported = async (name, options = '') => {
    const odd = await loaded(ODD);
    await run(odd, String.raw`'\\input{x} "q" $#^~'='[é雨]' & z.`);
    const sessions = [odd, await after('sprinkler', 'rain=true | wet=true.')];
    return Promise.all(
      sessions.map(
        async (session, i) => (await run(session, `export(${at(i + name)}${options}).`), i + name),
      ),
    );
  };

  test.skipIf(!installed('pdflatex'))('pdflatex', async () => {
    for (const file of [
      ...(await exported('plain.tex')),
      ...(await exported('mall.tex', ', mall')),
    ]) {
      const log = execFileSync('pdflatex', ['-halt-on-error', '-no-shell-escape', file], {
        cwd: folder,
        encoding: 'utf8',
      });
      expect(log).toContain('Output written');
    }
  });

  test.skipIf(!installed('dot'))('Graphviz', async () => {
    const [odd, paper] = (await exported('proof.dot')).map((file) =>
      execFileSync('dot', ['-Tsvg', file], { cwd: folder, encoding: 'utf8' }),
    );
    expect(odd).toContain('a_b%c&amp;d');
    expect(odd).toContain('\\\\input{x} &quot;q&quot;');
    expect(paper).toContain('0.4581 ::');
  });
});

describe('why', () => {
  const why = async (session, query) => (await last(session, `${query} why.`)).text;

  test('shows the furthest attempt and the head that was short', async () => {
    const text = await why(
      await consulted('sprinkler'),
      'prove(cloudy=true, sprinkler=true, wet=true, traffic=true).',
    );
    expect(text).toMatch(/never spent: cloudy, rain\n.*Atoms left: +cloudy=true\^2, rain=true\^2/);
    expect(text).toContain('rain needs 3 copies of rain=true; the goal has 2');
  });

  test.each([
    [
      '[tt_R, tt_R, tt_R] :- [tt_C]',
      '[tt_R, tt_R] :- [tt_C]',
      /table rain has 2 copies of tt_R in a head, and needs 3/,
    ],
    ['0    :: [tt_W] :- [ff_R, ff_S].', '', /table wet has no method for tt_W given ff_R, ff_S/],
    [
      '[ff_W] :- [tt_R, tt_S]',
      '[ff_W] :- [tt_R]',
      /table wet needs one atom per parent \(rain, sprinkler\)/,
    ],
  ])('tells a table that just misses a network what is off (%#)', async (from, to, fault) => {
    const session = await loaded(
      readFileSync('programs/sprinkler_tables.plo', 'utf8').replace(from, to),
    );
    expect(await why(session, 'tt_W.')).toMatch(fault);
  });

  test('names the zero methods to blame', async () => {
    const blamed = /weight 0:\n {2}0 :: wet=true :- rain=false, sprinkler=false.$/;
    const session = await consulted('sprinkler');
    expect(await why(session, 'wet=true, rain=false, sprinkler=false.')).toMatch(blamed);
    expect(await why(session, 'cloudy | wet=true, rain=false, sprinkler=false.')).toMatch(blamed);
    expect(await why(await loaded('a :- b. 0 :: b.'), 'a.')).toMatch(/weight 0:\n {2}0 :: b.$/);
  });
});

test.each(STRATEGIES)('under %s, acyclic agrees with depth-first search', async (strategy) => {
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(fc.nat(7), fc.nat(7)), { maxLength: 10 }), async (edges) => {
      const onCycle = (vertex, path) =>
        path.includes(vertex) ||
        edges.some(([from, to]) => from === vertex && onCycle(to, [...path, vertex]));
      const file = write(
        'g.edges',
        ['# a comment', 'alone', ...edges.map(([from, to]) => `v${from}\tv${to}`)].join('\n'),
      );
      const session = await consulted(file, { strategy });
      const { kind, order, cycle } = await last(session, 'acyclic.');
      expect(kind).toBe(range(8).some((vertex) => onCycle(vertex, [])) ? 'failure' : 'answer');
      if (order) {
        expect(order).toHaveLength(new Set(edges.flat()).size + 1);
        for (const [from, to] of edges)
          expect(order.indexOf(`v${from}`)).toBeLessThan(order.indexOf(`v${to}`));
        expect(
          (await last(session, `export(${at('g.json')}, overwrite). check(${at('g.json')}).`)).text,
        ).toMatch(/^proved/);
      } else {
        expect(cycle[0]).toBe(cycle.at(-1));
        cycle
          .slice(1)
          .forEach((to, i) =>
            expect(edges.map(([a, b]) => `v${a} v${b}`)).toContain(`${cycle[i]} ${to}`),
          );
      }
    }),
    seeded(150),
  );
  expect((await last(await consulted(write('loop.edges', 'a a')), 'acyclic.')).cycle).toEqual([
    'a',
    'a',
  ]);
});

withData('on munin', () => {
  test('proofs are cut, and a whole export is refused with its size', async () => {
    const session = await consulted(networkFile('munin'));
    const answer = await last(session, `${evidenceOf(casesOf('munin')[0])}.`);
    expect((await last(session, 'proof.')).text).toContain('cut at depth');
    expectClose(evaluate((await last(session, 'formula.')).text) / answer.probability, 1, 1e-9);
    const { message } = await last(session, `export(${at('m.json')}).`);
    expect(message).toMatch(/it has \d(\.\d)?e\+?\d{3} steps/);
    await run(session, /export\(.*\)\./.exec(message)[0]);
    expect((await last(session, `check(${at('m.json')}).`)).text).toMatch(/^open/);
  });
});
