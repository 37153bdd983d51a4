// `decide`, on influence diagrams and ProbLog programs, against trying every policy.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { maintenance, screening } from '../bench/diagrams.js';
import { bestByTrying, meanOf, outcomesOf, randomDiagram, WRITERS } from './support/diagrams.js';
import { lehmer, worlds } from './support/random.js';
import {
  at,
  consulted,
  consulting,
  expectClose,
  last,
  range,
  run,
  write,
} from './support/session.js';

const decided = async (name, text, before = '') =>
  last(await consulted(write(name, text)), `${before} decide.`);
const choices = ({ policy }) =>
  Object.fromEntries(
    Object.entries(policy).map(([name, rows]) => [name, rows.map((it) => it.choice).join()]),
  );
const ORCHARD = readFileSync('programs/orchard.net', 'utf8');

describe('influence diagrams', () => {
  test('one that is saved as a diagram gives the same decision, also after learning', async () => {
    const expectKept = async (session) => {
      const before = await last(session, 'decide.');
      const file = at('kept.bifxml');
      const after = await last(
        session,
        `save(${file}, diagram, overwrite). consult(${file}). decide.`,
      );
      expect(after.utility).toBeCloseTo(before.utility, 9);
      expect(choices(after)).toEqual(choices(before));
    };
    for (let seed = 1; seed <= 40; seed++) {
      const [ending, writer] = Object.entries(WRITERS)[seed % 4];
      await expectKept(await consulted(write(`random.${ending}`, writer(randomDiagram(seed)))));
    }
    const session = await consulted('orchard');
    expect((await last(session, `save(${at('x.net')}, diagram).`)).message).toMatch(/\.bifxml/);
    await run(session, "learn('orchard.csv').");
    await expectKept(session);
    expect((await last(session, 'decide.')).utility).toBeCloseTo(84.504861, 5);
    const plain = await last(await consulted('asia'), `save(${at('x.bifxml')}, diagram).`);
    expect(plain.message).toMatch(/not an influence diagram/);
  });

  test('random ones agree with trying every policy, and their tables earn the utility', async () => {
    let [tried, conditional] = [0, 0];
    for (let seed = 1; seed <= 300; seed++) {
      const nodes = randomDiagram(seed);
      const evidence = Object.fromEntries(
        nodes.flatMap(({ kind, name }, place) =>
          kind !== 'utility' && seed % 3 > 0 && (seed + place) % 5 === 0 ? [[name, 'b']] : [],
        ),
      );
      const wanted = bestByTrying(nodes, evidence, 1024);
      if (wanted === undefined || wanted === -Infinity) continue;
      const [ending, writer] = Object.entries(WRITERS)[seed % 4];
      const findings = Object.entries(evidence).map(
        ([name, value]) => `observe(${name}=${value}).`,
      );
      const { utility, policy } = await decided(
        `random.${ending}`,
        writer(nodes),
        findings.join(' '),
      );
      expect(utility, `seed ${seed}`).toBeCloseTo(wanted, 9);
      const fits = (world, { given, choice }, name) =>
        Object.entries({ ...given, [name]: choice }).every(
          ([node, value]) => world[node] === value,
        );
      const reached = outcomesOf(nodes, evidence).filter(({ world }) =>
        Object.entries(policy).every(([name, rows]) => rows.some((row) => fits(world, row, name))),
      );
      expect(meanOf(reached), `seed ${seed}`).toBeCloseTo(wanted, 9);
      const total = (outcomes) => outcomes.reduce((sum, { p }) => sum + p, 0);
      for (const [name, rows] of Object.entries(policy))
        for (const row of rows)
          expectClose(
            row.probability,
            total(reached.filter(({ world }) => fits(world, row, name))) / total(reached),
          );
      tried++;
      if (Object.values(policy).some((rows) => rows.length > 1)) conditional++;
    }
    expect(tried).toBeGreaterThan(200);
    expect(conditional).toBeGreaterThan(20);
  });

  test('a later decision knows what an earlier one saw', async () => {
    const text = `net { } node coin { states = (h t); } decision wait { states = (only); }
      decision guess { states = (h t); } utility prize { }
      potential (coin) { data = (0.5 0.5); } potential (wait | coin) { } potential (guess | wait) { }
      potential (prize | coin guess) { data = ((1 0) (0 1)); }`;
    expect((await decided('coin.net', text)).policy.guess).toEqual([
      { given: { coin: 'h' }, choice: 'h', probability: 0.5 },
      { given: { coin: 't' }, choice: 't', probability: 0.5 },
    ]);
  });

  test.each([
    ['', 80],
    ['observe(blight=yes).', 0.7 * 80 + 20 - 15],
    ['do(blight=yes).', 0.7 * 80 + 20 - 15],
    ['likely(blight, [1, 0]).', 0.7 * 80 + 20 - 15],
    ['set(blight=yes, 1).', 0.7 * 80 + 20 - 15],
    ['observe(spray=yes).', (0.25 * 0.7 + 0.75 * 0.9) * 80 + 20 - 15],
    ['do(spray=yes).', (0.25 * 0.7 + 0.75 * 0.9) * 80 + 20 - 15],
    ['set(spray=yes, 1).', 80],
    ['observe(spray=yes). forget.', 80],
  ])('it follows %s', async (before, utility) => {
    expectClose((await decided('orchard.net', ORCHARD, before)).utility, utility);
  });

  test('it uses what was learned', async () => {
    const rows = ['wet,yes,no,none,yes,good', 'wet,yes,no,none,no,poor'];
    write('seasons.csv', ['spring,blight,test,result,spray,crop', ...rows].join('\n'));
    const result = await decided('orchard.net', ORCHARD, `learn(${at('seasons.csv')}).`);
    expect(choices(result)).toEqual({ test: 'no', spray: 'yes' });
    expectClose(result.utility, 85);
  });

  test('it warns of evidence that follows from an open decision, and of an order that it chose', async () => {
    const warned = async (text, before) =>
      (await run(await consulted(write('a.net', text)), `${before} decide.`)).flatMap(
        (it) => it.message ?? [],
      );
    expect(await warned(ORCHARD, 'observe(crop=good).')).toEqual([
      expect.stringMatching(/depends on spray/),
    ]);
    expect(await warned(ORCHARD, 'observe(result=positive).')).toEqual([]);
    expect(await warned(ORCHARD.replace('spray | test result', 'spray'), '')).toEqual([
      expect.stringMatching(/one order.*test, spray/),
    ]);
  });

  test("GeNIe's mau nodes weigh the utilities", async () => {
    const text = (mau) => `<smile><nodes><decision id="d"><state id="a"/><state id="b"/></decision>
      <utility id="u"><parents>d</parents><utilities>1 0</utilities></utility>
      <utility id="v"><parents>d</parents><utilities>0 -2</utilities></utility>
      <mau id="m"><parents>u v</parents>${mau}</mau>
      <mau id="top"><parents>m</parents><weights>10</weights></mau></nodes></smile>`;
    expect((await decided('a.xdsl', text('<weights>3 -2</weights>'))).utility).toBe(40);
    expect((await decided('a.xdsl', text('<expression>u*v</expression>'))).message).toMatch(
      /only a weighted sum/,
    );
  });

  test.each([
    ['(100 20)', '(100 20 3)', /sales needs 2 numbers here, and has 3/, 'sales |'],
    ['(100 20)', '(100 lots)', /'lots' is not/, 'sales |'],
    ['{ data = (100 20); }', '{ model_data = (crop * 2); }', /only a formula/, 'utility sales'],
    ['sales | crop', 'sales | corp', /no chance node or decision corp.*crop/, 'sales |'],
    ['test | spring', 'test | crop', /cannot know what follows from it/, 'decision '],
  ])('%s as %s stops only decide', async (from, to, message, line) => {
    const text = ORCHARD.replace(from, to);
    const session = await consulted(write('bad.net', text));
    expectClose((await last(session, 'blight=yes.')).probability, 0.25);
    const error = await last(session, 'decide.');
    expect(error.message).toMatch(message);
    expect(text.split('\n')[error.line - 1]).toContain(line);
  });

  test('a long chain is solved, and a wide table is refused with its nodes', async () => {
    const { policy } = await decided('long.xml', WRITERS.xml(maintenance(40, false)));
    expect(policy.repair20.map(({ given, choice }) => [given, choice])).toEqual([
      [{ works20: 'yes' }, 'no'],
      [{ works20: 'no' }, 'yes'],
    ]);
    expect((await decided('wide.xml', WRITERS.xml(screening(100)))).message).toMatch(
      /too large.*summing out ill ties together 101 nodes/,
    );
    expect((await decided('wide.xml', WRITERS.xml(screening(20)))).message).toMatch(
      /too large.*policy for treat depends on 20 nodes.*1,048,576 rows/,
    );
  });

  test('a plain network is refused, and saving a diagram says what is lost', async () => {
    expect((await last(await consulted('sprinkler'), 'decide.')).message).toMatch(
      /needs an influence diagram/,
    );
    const [warning] = await run(await consulted('orchard'), `save(${at('saved.net')}).`);
    expect(warning.message).toMatch(/only the network is saved.*diagram/);
  });
});

describe('ProbLog', () => {
  test('random programs agree with asking each strategy as facts', async () => {
    for (let seed = 1; seed <= 9; seed++) {
      const random = lehmer(7919 * seed);
      const pick = (items) => items[Math.floor(random() * items.length)];
      const given = ['d', 'e', 'x', 'y', 'z', 'c'];
      const rules = range(7, (count) => {
        const literal = () => pick([...given, '\\+ d', '\\+ c', '\\+ y', 'g(0)', 'g(1)', 'g(2)']);
        return `0.${pick([3, 6, 9])}::g(${count % 3}) :- ${literal()}, ${literal()}.`;
      });
      const base = `0.4::c. ${rules.join('\n')}\n`;
      const worth = ['g(0)', 'g(1)', '\\+ g(2)', 'd', 'e', 'y'].map((it) => [
        it,
        pick([-7, -2, -1, 3, 9]),
      ]);
      const evidence = ['', 'evidence(g(1), false).', 'evidence(\\+ d).'][seed % 3];
      let wanted = -Infinity;
      for (const [d, e, choice] of worlds([2, 2, 3])) {
        if (d && seed % 3 === 2) continue;
        const facts = `${d}::d. ${e}::e :- c. ${['x', 'y', 'z'].map((it, place) => `${+(place === choice)}::${it}.`).join(' ')}`;
        const session = await consulted(write('fixed.pl', `${base} ${facts} ${evidence}`));
        const answers = await run(session, worth.map(([goal]) => `${goal}.`).join(' '));
        wanted = Math.max(
          wanted,
          answers.reduce((sum, it, place) => sum + it.probability * worth[place][1], 0),
        );
      }
      const utilities = worth.map(([goal, amount]) => `utility(${goal}, ${amount}).`).join(' ');
      const text = `${base} ?::d. ?::e :- c. ?::x; ?::y; ?::z. ${utilities} ${evidence}`;
      expect((await decided('open.pl', text)).utility, `seed ${seed}`).toBeCloseTo(wanted, 9);
    }
  });

  const PICNIC = `0.3::rain. ?::tent. ? :: go(park); ? :: go(cafe). ?::idle.
    fun :- go(park), (tent; \\+ rain). fun :- idle, fail.
    utility(fun, 10). utility(tent, -4). utility(go(cafe), 2 + 3). utility(idle, 0).`;

  test.each([
    ['', 7, 'false', 'go(park)'],
    ['observe(rain).', 6, 'true', 'go(park)'],
    ['observe(rain, \\+ tent).', 5, 'false', 'go(cafe)'],
    ['likely(rain, [7, 3]).', 6, 'true', 'go(park)'],
  ])('it follows %s', async (before, utility, tent, place) => {
    const result = await decided('picnic.pl', PICNIC, before);
    expectClose(result.utility, utility);
    expect(choices(result)).toEqual({ tent, 'go(park); go(cafe)': place, idle: 'false' });
  });

  test('decisions that share no utility do not multiply', async () => {
    const text = `?::buy(N) :- between(1, 300, N). 0.5::pays(N) :- buy(N).
      utility(pays(N), N) :- between(1, 300, N). utility(buy(N), -100) :- between(1, 300, N).`;
    expectClose((await decided('many.pl', text)).utility, (100 * 101) / 4);
  });

  test.each([
    [
      '?::a(N) :- between(1, 40, N). any :- a(_). utility(any, 1).',
      /too large.*any depends on 40 decisions/,
    ],
    ['?::a.', /needs utilities/],
    ['?::a. utility(a, much).', /cannot evaluate the utility of a/],
    ['?::a(1). utility(a(_), 1).', /ground goal/],
    ['?::ask. utility(aks, 1).', /aks/],
  ])('%s is refused', async (text, message) => {
    expect((await decided('bad.pl', text)).message).toMatch(message);
  });

  test('a disjunction cannot mix decisions and weights', async () => {
    const [error] = await consulting('a.pl', '?::a; 0.5::b.');
    expect(error.message).toMatch(/either decisions or probabilities/);
  });

  test("a file with no weights is still Prolog, and a program's own decide is its own", async () => {
    const prolog = await consulted(write('game.pl', 'utility(win, 1). utility(win, 1).'));
    expect((await last(prolog, 'findall(U, utility(_, U), L).')).bindings.L).toBe('[1, 1]');
    expect((await decided('own.pl', '0.2::decide.')).probability).toBe(0.2);
  });
});
