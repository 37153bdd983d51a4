// `sensitivity`, against what `set` does to the answer.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { linesOf } from '../src/display/results.js';
import { lineWidth } from '../src/display/style.js';
import { casesOf, evidenceOf, networkFile, withData } from './support/data.js';
import { lehmer, seeded, worlds } from './support/random.js';
import { consulted, errorsIn, last, loaded, range, run, write } from './support/session.js';

const setting = (name, p) => `set(${name.replace(/( \| .*)?$/, `, ${p.toFixed(14)}$1`)}).`;

/** What a question gives with one parameter moved, in a session of its own. */
async function moved(open, name, p, question) {
  const results = await run(await open(), `${setting(name, p)} ${question}.`);
  expect(errorsIn(results).filter((it) => !/cannot hold|impossible/.test(it.message))).toEqual([]);
  return results.at(-1);
}

/** Checks a derivative by a one-sided difference of second order, which also works at 0 and 1. */
async function expectDerivative(open, query, probability, { parameter, value, derivative }) {
  const h = value > 0.5 ? -1e-6 : 1e-6;
  const at = async (steps) => (await moved(open, parameter, value + steps * h, query)).probability;
  const slope = (4 * (await at(1)) - (await at(2)) - 3 * probability) / (2 * h);
  expect(Math.abs(derivative - slope), parameter).toBeLessThan(1e-5 * (1 + Math.abs(slope)));
}

/** Checks that the likeliest value holds as far as the flip, on both sides, and no further. */
async function expectFlip(chancesAt, likeliest, { parameter, value, flip }) {
  const lead = async (p) => {
    const chances = await chancesAt(Math.min(1 - 1e-7, Math.max(1e-7, p)));
    const others = Object.keys(chances).filter((it) => it !== likeliest);
    return { chances, by: chances[likeliest] - Math.max(...others.map((it) => chances[it])) };
  };
  const reach = flip ? Math.abs(flip.move) : 1;
  for (const sign of [-1, 1])
    expect((await lead(value + sign * reach)).by, parameter).toBeGreaterThan(-1e-6);
  if (!flip) return;
  const { chances } = await lead(value + flip.move);
  expect(chances[flip.to], parameter).toBeCloseTo(chances[likeliest], 5);
}

function draws(seed) {
  const random = lehmer(seed + 1);
  const below = (count) => Math.floor(random() * count);
  return { random, below, pick: (all) => all[below(all.length)] };
}

describe('on a network', () => {
  function study(seed) {
    const { random, below } = draws(seed);
    const sizes = range(3 + below(2), () => 2 + below(3));
    const names = [];
    const text = sizes.map((size, id) => {
      const parents = range(id).filter(() => random() < 0.6);
      const rows = worlds(parents.map((it) => sizes[it])).map((labels) => {
        const raw = range(size, (value) => (value > 0 && random() < 0.25 ? 0 : 0.05 + random()));
        const row = raw.map((p) => p / raw.reduce((a, b) => a + b));
        const given = parents.map((it, at) => `n${it}=v${labels[at]}`).join(', ');
        for (const value of range(size > 2 ? size : 1))
          names.push([`n${id}=v${value}${given && ` | ${given}`}`, row[value]]);
        return `${given && `${labels.map((it) => `v${it}`).join(', ')} : `}${row.join(', ')}.`;
      });
      const above = parents.length > 0 ? `| ${parents.map((it) => `n${it}`)}` : '';
      return `node n${id} [${range(size, (it) => `v${it}`)}] ${above} { ${rows.join(' ')} }`;
    });
    const target = below(sizes.length);
    const atom = (id) => `n${id}=v${below(sizes[id])}`;
    const others = range(sizes.length).filter((id) => id !== target);
    const findings = others
      .filter(() => random() < 0.5)
      .map(
        (id) =>
          [
            atom(id),
            atom(id),
            `do(${atom(id)})`,
            `likely(n${id}, [${range(sizes[id], () => 1 + below(4))}])`,
          ][below(4)],
      );
    const given = findings.length > 0 ? ` | ${findings.join(', ')}` : '';
    const goal = [atom(target), ...(random() < 0.25 ? [atom(others[0])] : [])];
    return { open: () => loaded(text.join('\n')), names, target, goal, given };
  }

  test('each derivative is that of set, and what is left out has none', async () => {
    const seen = { checked: 0, zeros: 0, impossible: 0 };
    await fc.assert(
      fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => {
        const { open, names, goal, given } = study(seed);
        const query = goal.join(', ') + given;
        const [answer, result] = await run(await open(), `${query}. sensitivity(${query}, 999).`);
        if (answer.kind === 'error') return void expect(result.message).toBe(answer.message);
        expect(result.probability).toBeCloseTo(answer.probability, 12);
        const { pick } = draws(seed);
        const found = new Map(result.parameters.map((it) => [it.parameter, it]));
        const [name, value] = pick(names);
        const some = [
          result.parameters[0],
          result.parameters.find((it) => it.value === 0),
          found.get(name) ?? { parameter: name, value, derivative: 0 },
        ].filter(Boolean);
        for (const it of some) await expectDerivative(open, query, answer.probability, it);
        seen.checked += some.length;
        seen.zeros += +some.some((it) => it.value === 0 && it.derivative !== 0);
        seen.impossible += +(answer.probability === 0 && found.size > 0);
      }),
      seeded(24),
    );
    expect(seen.checked).toBeGreaterThan(30);
    expect(Math.min(seen.zeros, seen.impossible)).toBeGreaterThan(0);
  });

  test('a flip is the least move that changes the likeliest value', async () => {
    let flips = 0;
    await fc.assert(
      fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => {
        const { open, target, goal, given } = study(seed);
        const result = await last(await open(), `sensitivity(${goal[0]}${given}, 3).`);
        for (const it of result.parameters ?? []) {
          const chancesAt = async (p) => {
            const { rows } = await moved(open, it.parameter, p, `n${target}${given}`);
            return Object.fromEntries(rows.map((row, at) => [`v${at}`, row.probability]));
          };
          await expectFlip(chancesAt, result.likeliest, it);
          flips += +!!it.flip;
        }
      }),
      seeded(20),
    );
    expect(flips).toBeGreaterThan(15);
  });

  test('a bare node stands for its likeliest value, under the standing evidence', async () => {
    const session = await consulted('asia');
    expect(await last(session, 'observe(smoke=yes). sensitivity(lung).')).toMatchObject({
      kind: 'sensitivity',
      query: 'lung=no',
      given: ['smoke=yes'],
      parameters: [
        {
          parameter: 'lung=yes | smoke=yes',
          value: 0.1,
          derivative: expect.closeTo(-1, 12),
          flip: { move: expect.closeTo(0.4, 12), to: 'yes' },
        },
      ],
    });
    expect((await last(session, 'sensitivity(smoke=no).')).parameters).toEqual([]);
    expect((await last(session, 'sensitivity(lung, tub).')).message).toMatch(/takes one node/);
    expect((await last(session, 'sensitivity(lung, 0).')).message).toMatch(/whole number/);
  });
});

describe('on a ProbLog program', () => {
  function program(seed) {
    const { random, pick } = draws(seed);
    const p = (most = 1) => (random() < 0.12 ? pick([0, most]) : (most * random()).toFixed(3));
    const share = Number(p());
    const text = `
      p(1). p(2). p(3).
      ${p()}::seed(X) :- p(X).
      ${p()}::link(X, Y) :- p(X), p(Y), X \\= Y, X + Y < 5.
      on(X) :- seed(X).
      on(X) :- p(Y), link(Y, X), on(Y).
      ${p(0.5)}::red(X); ${p(0.5)}::blue(X) :- on(X).
      ${share}::up; ${(1 - share).toFixed(3)}::down.
      ${p()}::sign :- red(1), up.  ${p()}::sign :- \\+ blue(2).
      sign:${p()} :- on(3), down.
      ${p()}::\\+sign :- seed(1).`;
    const goal = pick(['sign', 'on(1)', 'red(2)', '\\+ sign']);
    const query = goal + pick(['', ' | on(3)', ' | \\+ blue(1), on(2)', ' | blue(2)=false']);
    return { open: () => consulted(write('p.pl', text)), query };
  }

  test('derivatives and flips are those of set, where instances share a weight', async () => {
    const [names, flipped] = [new Set(), new Set()];
    await fc.assert(
      fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => {
        const { open, query } = program(seed);
        const [answer, result] = await run(await open(), `${query}. sensitivity(${query}).`);
        if (answer.kind === 'error') return void expect(result.message).toBe(answer.message);
        for (const it of result.parameters) {
          await expectDerivative(open, query, answer.probability, it);
          names.add(it.parameter);
        }
        for (const it of result.parameters.slice(0, 2)) {
          const chancesAt = async (p) => {
            const { probability } = await moved(open, it.parameter, p, query);
            return { true: probability, false: 1 - probability };
          };
          await expectFlip(chancesAt, result.likeliest, it);
          if (it.flip) flipped.add(it.parameter);
        }
      }),
      seeded(6),
    );
    expect([...names]).toEqual(
      expect.arrayContaining(['link(X,Y)', 'blue(X)', 'down', 'sign | line(9, 2)', '\\+sign']),
    );
    expect(flipped).toContain('seed(X)');
  });

  test('set keeps evidence, outlasts assert, reaches a consulted file, and make undoes it', async () => {
    write('part.pl', '0.2::a.\n');
    const session = await consulted(
      write('m.pl', ":- consult('part.pl').\n0.5::b.\nc :- a. c :- b.\nquery(a).\n"),
    );
    const chance = async (text) => (await last(session, `${text} a.`)).probability;
    expect(await chance('observe(c). set(a, 0.5).')).toBeCloseTo(0.5 / 0.75, 12);
    expect(await chance('assert(0.1::d). set(b=true, 1/4).')).toBeCloseTo(0.5 / 0.625, 12);
    expect(await chance('make.')).toBeCloseTo(0.2 / 0.6, 12);
  });

  test('what set cannot change is refused with the reason', async () => {
    const session = await consulted(
      write('r.pl', '0.3::s(X) :- p(X).\n0.1::t.\n0.2::t.\nP::w(X) :- p(X), P is 1/X.\np(2).\n'),
    );
    for (const [command, reason] of [
      ['set(s(2), 0.5)', /clause's head: s\(X\)/],
      ['set(t, 0.5)', /set\(t, 0.5 \| line\(2\)\).*t \| line\(3\)/],
      ['set(t, 0.5 | line(7))', /say which/],
      ['set(w(X), 0.5)', /worked out by its clause/],
      ['set(s(X), 1.5)', /between 0 and 1/],
      ['set(s(X), high)', /between 0 and 1/],
      ['set(s(X))', /head and its weight/],
      ['sensitivity(w(2))', /left out: line 4/],
    ] as const)
      expect((await last(session, `${command}.`)).message).toMatch(reason);
  });
});

withData('on a screen of 80 by 24', () => {
  test.each(['alarm', 'hepar2'])('the bars of %s fit, with whole names', async (name) => {
    const [study] = casesOf(name);
    const result = await last(
      await consulted(networkFile(name)),
      `sensitivity('${study.target}' | ${evidenceOf(study)}).`,
    );
    const lines = linesOf(result, { columns: 80, screen: true });
    expect(lines.length).toBeLessThanOrEqual(21);
    expect(Math.max(...lines.map(lineWidth))).toBeLessThanOrEqual(80);
    const text = lines.flat(2).join(' ').replace(/\s+/g, ' ');
    expect(text).toContain(result.parameters[0].parameter);
    expect(text).toContain('█');
  });
});
