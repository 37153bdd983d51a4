import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { grid } from '../bench/programs.js';
import { quote } from '../src/terms/atom.js';
import { casesOf, evidenceOf, networkFile, networkNames, withData } from './support/data.js';
import { networks, seeded } from './support/random.js';
import {
  consulted,
  expectClose,
  last,
  loaded,
  probabilities,
  range,
  run,
} from './support/session.js';

const sum = (entries) => entries.reduce((total, { p }) => total + p, 0);

test.each([
  ['elimination and the clique tree', {}, 400],
  ['conditioning under a tiny budget', { memory: 1e-6 }, 400],
  ['the guided search', { trace: true }, 60],
  ['the naive search', { strategy: 'naive' }, 60],
])('on random networks, enumeration agrees with %s', async (_, options, runs) => {
  await fc.assert(
    fc.asyncProperty(networks, async ({ text, sizes, evidence, joint }) => {
      const session = await loaded(text, options);
      const total = sum(joint);
      const given = evidence && ` | ${evidence}`;
      const call = (name) => last(session, evidence ? `${name}(${evidence}).` : `${name}.`);
      const marginal = (id) =>
        range(sizes[id], (value) => sum(joint.filter(({ world }) => world[id] === value)) / total);
      if (evidence) expectClose((await last(session, `${evidence}.`)).probability, total, 1e-12);
      const [pair, all, best] = [
        await last(session, `n1, n0${given}.`),
        await call('marginals'),
        await call('mpe'),
      ];
      if (total === 0) {
        for (const { message } of [pair, all, best]) expect(message).toMatch(/impossible/);
        return;
      }
      for (const { values, probability } of pair.rows) {
        expectClose(
          probability,
          sum(joint.filter(({ world }) => `${world[1]},${world[0]}` === `${values}`)) / total,
          1e-12,
        );
      }
      sizes.forEach((size, id) =>
        expectClose(
          range(size, (value) => all.nodes[`n${id}`][value]),
          marginal(id),
          1e-12,
        ),
      );
      if (evidence)
        expectClose((await last(session, `n0=0${given}.`)).probability, marginal(0)[0], 1e-12);
      const chosen = joint.find(({ world }) =>
        world.every((value, id) => best.assignment[`n${id}`] === `${value}`),
      );
      const most = Math.max(...joint.map(({ p }) => p));
      expectClose([best.probability, chosen.p], [most, most], 1e-12);
    }),
    seeded(runs),
  );
});

describe('queries', () => {
  const ask = async (query) => last(await consulted('sprinkler'), query);

  test('a joint table is in the order asked', async () => {
    const { nodes, rows } = await ask('rain, sprinkler | wet=true.');
    expect([nodes, rows.map(({ values }) => values.join())]).toEqual([
      ['rain', 'sprinkler'],
      ['true,true', 'true,false', 'false,true', 'false,false'],
    ]);
    expectClose(
      probabilities({ rows }),
      [0.0891, 0.369, 0.189, 0].map((p) => p / 0.6471),
    );
  });

  test.each([
    ['wet=true | wet=true.', '1'],
    ['wet=true | wet=false.', '0'],
    ['wet=true | wet=true, wet=true.', '1'],
    ['rain=true | wet=true & wet=false.', '0.5'],
    ['RAIN=TRUE.', '0.5'],
    ['rain=true & rain=true.', '1'],
    ['(rain=true, cloudy=true) & (rain=false, cloudy=false).', '0.8'],
    ['(rain=true, sprinkler=true) & (rain=false, sprinkler=true) | cloudy=true.', '0.1'],
    ['observe(cloudy=true). rain=true.', '0.8'],
    ['observe(cloudy=true). observe(cloudy=false). rain=true.', '0.2'],
    ['observe(cloudy=true, wet=true). forget(wet). time(rain=true). rain=true.', '0.8'],
    ['observe(cloudy=true). forget. rain=true.', '0.5'],
    [
      'observe(cloudy=false). prove(cloudy=true, sprinkler=false, rain=true, wet=true, traffic=true).',
      '0.2268',
    ],
    ['mpe(wet=true).', '0.2268'],
  ])('%s gives %s', async (query, text) => expect((await ask(query)).text).toBe(text));

  test.each([
    ['rain=true & wet=true.', 'failure', /use a comma/],
    ['cloudy | rain=true & wet=true.', 'failure', /use a comma/],
    ['rain=true, rain=true.', 'failure', /left over/],
    ['prove(rain=true).', 'failure', /left over/],
    ['rian.', 'error', /no node rian. Did you mean rain\?/],
    ['rain=ture.', 'error', /Did you mean true\?/],
    ['lisitng.', 'error', /Did you mean listing\?/],
    ['obsreve(wet=true).', 'error', /Did you mean observe\?/],
    ['rain, wet=true.', 'error', /needs a value/],
    ['listing, rain=true.', 'error', /is a command/],
    ['evidence(wet, true).', 'error', /observe/],
    ['rain | wet=true, wet=false.', 'error', /wet=true conflicts with wet=false/],
    [
      'cloudy | traffic=true, wet=true, rain=false, sprinkler=false.',
      'error',
      /: wet=true, rain=false, sprinkler=false cannot hold/,
    ],
  ])('%s is refused', async (query, kind, pattern) => {
    const result = await ask(query);
    expect(result.kind).toBe(kind);
    expect(result.reason ?? result.message).toMatch(pattern);
  });

  test('impossible evidence is not kept, and is found even where it is cut off from the target', async () => {
    const xor = (name, rows) =>
      `node ${name} | a, b { true, true : ${rows[0]}. false, false : ${rows[0]}. _, _ : ${rows[1]}. }`;
    const session = await loaded(
      `node a { 0.5, 0.5. } node b { 0.5, 0.5. } node far { 0.1, 0.9. } ${xor('same', ['1, 0', '0, 1'])} ${xor('differ', ['0, 1', '1, 0'])}`,
    );
    expect((await last(session, 'far | same=true, differ=true.')).message).toMatch(/impossible/);
    expect((await last(session, 'observe(same=true, differ=true).')).kind).toBe('error');
    expect((await last(session, 'far=true.')).text).toBe('0.1');
  });

  test('a case that matches two things is not guessed', async () => {
    const session = await loaded('node ab { 0.1, 0.9. } node AB { 0.2, 0.8. }');
    expect((await last(session, 'AB=true.')).text).toBe('0.2');
    expect((await last(session, 'Ab=true.')).kind).toBe('error');
  });
});

describe('underflow', () => {
  const star = (count) =>
    `node r { 0.3, 0.7. }\n${range(count, (i) => `node c${i} | r { true : 0.9, 0.1. false : 0.1, 0.9. }`).join('\n')}`;

  test('1,500 observations for a value and then 1,500 against it cancel', async () => {
    const session = await loaded(star(3001));
    const evidence = range(3000, (i) => `c${i}=${i < 1500}`).join(', ');
    expectClose(probabilities(await last(session, `r | ${evidence}.`)), [0.3, 0.7]);
    expectClose((await last(session, `${evidence}.`)).log10, 1500 * Math.log10(0.09));
    expectClose((await last(session, `marginals(${evidence}).`)).nodes.c3000.true, 0.34);
    const best = await last(session, `mpe(${evidence}).`);
    expect(best.assignment.r).toBe('false');
    expectClose(best.log10, 1500 * Math.log10(0.09) + Math.log10(0.7 * 0.9));
  });

  test('the same holds along a chain of copies', async () => {
    const links = range(
      3000,
      (i) =>
        `node h${i + 1} | h${i} { true : 1, 0. false : 0, 1. } node c${i} | h${i} { true : 0.9, 0.1. false : 0.1, 0.9. }`,
    );
    const session = await loaded(`node h0 { 0.3, 0.7. } ${links.join('\n')}`);
    const { nodes } = await last(session, `marginals(${range(3000, (i) => `c${i}=${i < 1500}`)}).`);
    expectClose([nodes.h0.true, nodes.h1500.true, nodes.h3000.true], [0.3, 0.3, 0.3]);
  });

  test('1e-4000 is read, printed and divided by', async () => {
    const session = await loaded(
      'node a { 0.5, 0.5. } node b | a { true : 1e-4000, 1. false : 3e-4000, 1. }',
    );
    expect(await last(session, 'b=true.')).toMatchObject({ text: '2e-4000', probability: 0 });
    expect((await last(session, 'a=true | b=true.')).text).toBe('0.25');
  });
});

describe('large work', () => {
  test('a small budget changes no answer', async () => {
    const [roomy, tight] = [await loaded(grid(10)), await loaded(grid(10), { memory: 0.02 })];
    expectClose(
      probabilities(await last(tight, 'g0 | g99=true.')),
      probabilities(await last(roomy, 'g0 | g99=true.')),
    );
    expectClose(
      (await last(tight, 'mpe(g99=true).')).log10,
      (await last(roomy, 'mpe(g99=true).')).log10,
    );
    expectClose(
      (await last(tight, 'marginals.')).nodes.g88.true,
      (await last(roomy, 'marginals.')).nodes.g88.true,
    );
  });

  test('what is past hope is refused, with the estimate and what to try', async () => {
    const session = await loaded(grid(50));
    for (const query of ['g2499.', 'marginals.', 'mpe.']) {
      expect((await last(session, query)).message).toMatch(
        /too large.*\de\+\d+ multiplications.*Try/,
      );
    }
    expect((await last(session, `${range(21, (i) => `g${i}`)}.`)).message).toMatch(
      /2,097,152 rows/,
    );
    expect((await last(session, 'g1=true.')).text).toBe('0.55');
  });

  test('a large joint table can be stopped while its rows are written out', async () => {
    const names = range(19, (at) => `n${at}`);
    const session = await loaded(names.map((name) => `node ${name} { 0.3, 0.7. }`).join('\n'));
    const controller = new AbortController();
    let eliminated = false;
    const progress = (fraction) => {
      if (eliminated && fraction === null) controller.abort();
      eliminated ||= fraction > 0;
    };
    const results = await run(session, names.join(), {
      signal: controller.signal,
      host: { progress },
    });
    expect(results.map((it) => it.message ?? it.kind)).toEqual(['interrupted']);
  });

  test('a timeout ends one query, and an abort the whole run', async () => {
    const timed = await run(await loaded(grid(28), { timeout: 1 }), 'g783. g1=true.');
    expect(timed.map((it) => it.message ?? it.text)).toEqual([
      'timeout: stopped after 1 s',
      '0.55',
    ]);
    const controller = new AbortController();
    const host = { progress: (fraction) => fraction > 0 && controller.abort() };
    const aborted = await run(await loaded(grid(28)), 'g783. g1=true.', {
      signal: controller.signal,
      host,
    });
    expect(aborted).toEqual([{ kind: 'error', message: 'interrupted' }]);
  });
});

withData('the public networks', () => {
  test.each(networkNames())('%s matches its ten cases', async (name) => {
    const session = await consulted(networkFile(name));
    for (const each of casesOf(name)) {
      const [evidence, wanted] = [evidenceOf(each), Object.entries(each.posterior)];
      const { rows } = await last(session, `${quote(each.target)} | ${evidence}.`);
      const { nodes } = await last(session, `marginals(${evidence}).`);
      for (const [value, p] of wanted) {
        expectClose(
          [rows.find(({ values }) => values[0] === value).probability, nodes[each.target][value]],
          [p, p],
        );
      }
      expectClose((await last(session, `${evidence}.`)).log10, each.log10Evidence);
      if ('log10Mpe' in each)
        expectClose((await last(session, `mpe(${evidence}).`)).log10, each.log10Mpe);
    }
  });
});
