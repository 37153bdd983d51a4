import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { linesOf } from '../src/display/results.js';
import { lineWidth } from '../src/display/style.js';
import { casesOf, evidenceOf, networkFile, withData } from './support/data.js';
import { lehmer, seeded, worlds } from './support/random.js';
import {
  at,
  consulted,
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

/** A small network with findings of every kind, and its weights by listing every world. */
const studies = fc.noBias(fc.nat()).map((seed) => {
  const random = lehmer(seed);
  const below = (count) => Math.floor(random() * count);
  const sizes = range(3 + below(4), () => 2 + below(2));
  const nodes = sizes.map((size, id) => {
    const parents = range(id)
      .filter(() => random() < 0.45)
      .slice(-3);
    const rows = new Map(
      worlds(parents.map((it) => sizes[it])).map((labels) => {
        const raw = range(size, (value) => (value > 0 && random() < 0.15 ? 0 : 0.05 + random()));
        return [labels.join(), raw.map((p) => p / raw.reduce((a, b) => a + b))];
      }),
    );
    return { parents, rows };
  });
  const text = nodes.map(({ parents, rows }, id) => {
    const body = [...rows].map(([labels, row]) =>
      `${labels && `${labels} : `}${row}.`.replace(/,/g, ', '),
    );
    return `node n${id} [${range(sizes[id]).join(', ')}] ${parents.length > 0 ? `| ${parents.map((it) => `n${it}`)}` : ''} { ${body.join(' ')} }`;
  });
  const target = below(sizes.length);
  const findings = range(sizes.length)
    .filter((id) => id !== target && random() < 0.55)
    .map((id) => {
      const [value, weights] = [below(sizes[id]), range(sizes[id], () => 1 + below(4))];
      return [
        { id, text: `n${id}=${value}`, factor: (own) => +(own === value), settled: true },
        { id, text: `n${id}=${value}`, factor: (own) => +(own === value), settled: true },
        { id, text: `n${id}=0 & n${id}=1`, factor: (own) => +(own < 2) },
        {
          id,
          text: `do(n${id}=${value})`,
          factor: (own) => +(own === value),
          cuts: true,
          settled: true,
        },
        {
          id,
          text: `likely(n${id}, [${weights.join(', ')}])`,
          factor: (own) => weights[own] / Math.max(...weights),
          soft: true,
        },
      ][below(5)];
    });
  const weigh = (under, holds = () => true) =>
    worlds(sizes)
      .filter(holds)
      .map((world) =>
        nodes.reduce((p, { parents, rows }, id) => {
          const finding = under.find((it) => it.id === id);
          const own = finding?.cuts
            ? 1
            : rows.get(parents.map((it) => world[it]).join())[world[id]];
          return p * own * (finding?.factor(world[id]) ?? 1);
        }, 1),
      )
      .reduce((a, b) => a + b, 0);
  const belief = (under, id) =>
    range(sizes[id], (value) => weigh(under, (world) => world[id] === value) / weigh(under));
  const stated = findings.map((it) => it.text).join(', ');
  return { text: text.join('\n'), sizes, target, findings, stated, weigh, belief, random };
});

function forStudies(check, count = 150) {
  return fc.assert(
    fc.asyncProperty(studies, async (study) => {
      fc.pre(study.findings.length > 0 && study.weigh(study.findings) > 0);
      await check(study, await loaded(study.text));
    }),
    seeded(count),
  );
}

describe('against a list of every world', () => {
  test('do and likely, stated or standing, inferred or derived', () =>
    forStudies(async ({ target, findings, stated, belief }, session) => {
      const wanted = belief(findings, target);
      expectClose(probabilities(await last(session, `n${target} | ${stated}.`)), wanted);
      expectClose(
        (await last(session, `observe(${stated}). n${target}=1.`)).probability,
        wanted[1],
      );
      const checked = await last(
        session,
        `export(${at('d.json')}, overwrite). forget. check(${at('d.json')}).`,
      );
      if (wanted[1] > 0) expect(checked.text).toMatch(/^proved/);
      const traced = await last(session, `trace. n${target}=0 | ${stated}.`);
      expectClose(traced.probability, wanted[0]);
    }, 60));

  test('why: the prior, and the posterior without each finding', async () => {
    let idle = 0;
    await forStudies(async ({ target, findings, stated, belief }, session) => {
      const result = await last(session, `n${target} | ${stated}. why.`);
      const value = Number(result.target.split('=')[1]);
      const posterior = belief(findings, target)[value];
      expectClose([result.prior, result.posterior], [belief([], target)[value], posterior]);
      expect(result.findings.map((it) => it.finding).sort()).toEqual(
        findings.map((it) => it.text).sort(),
      );
      const effects = result.findings.map(({ finding, without, route }) => {
        const wanted = belief(
          findings.filter((it) => it.text !== finding),
          target,
        )[value];
        if (Number.isNaN(wanted)) return 0;
        expectClose(without, wanted);
        if (route === null) idle++;
        else
          expect(route).toMatch(
            new RegExp(`^${/n\d/.exec(finding)[0]}( [←→] n\\d)* [←→] n${target}$`),
          );
        return Math.abs(wanted - posterior);
      });
      effects
        .slice(1)
        .forEach((it, place) => expect(it).toBeLessThanOrEqual(effects[place] + 1e-9));
    }, 300);
    expect(idle).toBeGreaterThan(50);
  });

  test('suggest: the mutual information of each open node', () =>
    forStudies(async ({ sizes, target, findings, stated, weigh, belief }, session) => {
      const { nodes } = await last(session, `observe(${stated}). suggest(n${target}).`);
      const open = range(sizes.length).filter(
        (id) => id !== target && !findings.some((it) => it.id === id && it.settled),
      );
      expect(nodes.map(({ node }) => node).sort()).toEqual(open.map((id) => `n${id}`));
      for (const id of open) {
        const terms = worlds([sizes[id], sizes[target]]).map(([x, t]) => {
          const p =
            weigh(findings, (world) => world[id] === x && world[target] === t) / weigh(findings);
          return p && p * Math.log2(p / belief(findings, id)[x] / belief(findings, target)[t]);
        });
        expectClose(
          nodes.find(({ node }) => node === `n${id}`).bits,
          terms.reduce((a, b) => a + b),
        );
      }
      expect(nodes).toEqual(nodes.toSorted((a, b) => b.bits - a.bits));
    }, 60));

  test('changes: each node that moved, by its value that moved most', () =>
    forStudies(async ({ sizes, findings, stated, belief }, session) => {
      const { nodes } = await last(session, `observe(${stated}). changes.`);
      for (const id of range(sizes.length)) {
        if (findings.some((it) => it.id === id && it.settled)) continue;
        const [before, after] = [belief([], id), belief(findings, id)];
        const found = nodes.find(({ node }) => node === `n${id}`) ?? { before: 0, after: 0 };
        expectClose(
          Math.abs(found.after - found.before),
          Math.max(...after.map((p, value) => Math.abs(p - before[value]))),
        );
        if (found.node)
          expectClose([found.before, found.after], [before[found.value], after[found.value]]);
      }
    }, 80));

  test('marginals and mpe of chosen nodes, also with little memory', () =>
    forStudies(async ({ text, sizes, target, findings, stated, weigh, belief, random }, roomy) => {
      const chosen = range(sizes.length).filter((id) => id === target || random() < 0.4);
      const names = chosen.map((id) => `n${id}`);
      const { nodes } = await last(roomy, `marginals(${names} | ${stated}).`);
      expect(Object.keys(nodes)).toEqual(names);
      for (const id of chosen) expectClose(Object.values(nodes[`n${id}`]), belief(findings, id));
      const weightOf = (values) =>
        weigh(findings, (world) => chosen.every((id, place) => world[id] === values[place]));
      const best = Math.max(...worlds(chosen.map((id) => sizes[id])).map(weightOf));
      const total = weigh(findings.filter((it) => it.soft || it.cuts));
      for (const session of [roomy, await loaded(text, { memory: 1e-4 })]) {
        const result = await last(session, `mpe(${names} | ${stated}).`);
        if (session !== roomy && result.kind === 'error')
          expect(result.message).toMatch(/too large/);
        else
          expectClose(
            [weightOf(Object.values(result.assignment).map(Number)), result.probability * total],
            [best, best],
          );
      }
    }));

  test('mpe says which findings its number is given', async () => {
    const session = await consulted('asia');
    const result = await last(
      session,
      'observe(do(smoke=yes), asia=yes). mpe(likely(xray, [8, 2])).',
    );
    expect(result.given).toEqual(['likely(xray, [8, 2])', 'do(smoke=yes)']);
    expect(await last(session, 'forget. mpe(asia=yes).')).not.toHaveProperty('given');
  });

  test('cases: each row overrides the standing evidence', () =>
    forStudies(async ({ sizes, target, findings, stated, weigh, belief, random }, session) => {
      // Few patterns, so that plans are used again.
      const patterns = range(2, () => sizes.map(() => random() < 0.4));
      const rows = range(12, (row) =>
        sizes.map((size, id) => (patterns[row % 2][id] ? Math.floor(random() * size) : '?')),
      );
      write('rows.csv', [range(sizes.length, (id) => `n${id}`), ...rows].join('\n'));
      const results = await run(
        session,
        `observe(${stated}). cases(${at('rows.csv')}, [n${target}, n${(target + 1) % sizes.length}]).`,
      );
      rows.forEach((cells, row) => {
        const own = cells.flatMap((value, id) =>
          value === '?' ? [] : { id, factor: (it) => +(it === value) },
        );
        const under = [...own, ...findings.filter(({ id }) => cells[id] === '?')];
        const found = results.find((it) => it.row === row + 1 || it.line === row + 2);
        if (weigh(under) === 0) expect(found.message).toMatch(/impossible/);
        else
          for (const [name, values] of Object.entries(found.nodes))
            expectClose(Object.values(values), belief(under, Number(name[1])));
      });
    }, 60));
});

describe('what if', () => {
  test('stated evidence overrides standing evidence for one query, and the answer says so', async () => {
    const session = await consulted('sprinkler');
    const result = await last(
      session,
      'observe(cloudy=true, traffic=true). wet=true | cloudy=false, rain=true.',
    );
    expect(result).toMatchObject({ given: ['traffic=true'], overridden: ['cloudy=true'] });
    expect(session.status.evidence).toEqual(['cloudy=true', 'traffic=true']);
  });

  test('do and likely stand, show in the prompt, and outlast make', async () => {
    const session = await consulted('sprinkler');
    await run(session, 'do(wet=true). observe(likely(traffic, [0.8, 0.2])). make.');
    expect(session.status.evidence).toEqual(['do(wet=true)', 'likely(traffic, [0.8, 0.2])']);
    expect((await last(session, 'forget(traffic). rain=true.')).probability).toBeCloseTo(0.5, 12);
  });

  test.each([
    ['sprinkler_tables', 'tt_W | do(ff_R), likely(sprinkler, [3, 1])'],
    ['umbrellas', 'rain(2)=true | do(rain(1)=false), likely(umbrella(2), [0.9, 0.2])'],
  ])('on %s, the derivation checks only with its changes', async (program, query) => {
    const session = await consulted(program);
    const file = `${program}.json`;
    expect(
      (await last(session, `${query}. export(${at(file)}, depth=6). check(${at(file)}).`)).text,
    ).toMatch(/obey the rules[^]*under do/);
    const stored = JSON.parse(readFileSync(join(folder, file), 'utf8'));
    expect(stored.version).toBe(2);
    write(file, JSON.stringify({ ...stored, changes: [] }));
    expect((await last(session, `check(${at(file)}).`)).kind).toBe('failure');
  });

  test.each([
    ['rain | do(wet).', /wet needs a value/],
    ['rain | likely(wet, [1]).', /wet needs 2 likelihoods/],
    ['rain | likely(wet, [0, 0]).', /above 0/],
    ['rain | likely(wet, [a, 1]).', /is a number/],
    ['rain | wet=true, do(wet=false).', /one finding at a time/],
    ['do(wet=true), rain=true.', /comes after \|/],
    [
      'cloudy | wet=true, do(rain=false), do(sprinkler=false).',
      /wet=true, do\(rain=false\), do\(sprinkler=false\) cannot hold/,
    ],
    ['suggest(rain=true).', /without a value/],
    ['show(wet | cloudy=true).', /wet has rain, sprinkler/],
    ['set(wet=true, 2).', /between 0 and 1/],
  ])('%s is refused', async (query, pattern) => {
    expect(await last(await consulted('sprinkler'), query)).toMatchObject({
      kind: 'error',
      line: 1,
      message: expect.stringMatching(pattern),
    });
  });

  test('set changes a number, scales its row, and is saved', async () => {
    const session = await loaded(
      'node a { 0.5, 0.5. } node b [x, y, z] | a { _ : 0.2, 0.2, 0.6. }',
    );
    await run(
      session,
      `set(b=x, 0.6 | a=false). make. save(${at('set.plo')}). consult(${at('set.plo')}).`,
    );
    expectClose(
      (await last(session, 'show(b).')).rows.flatMap((row) => row.probabilities),
      [0.2, 0.2, 0.6, 0.6, 0.1, 0.3],
    );
  });

  test('they work on a ProbLog program, and name only its atoms', async () => {
    const session = await consulted('alarm_calls');
    const [, influence, reasons] = await run(session, 'burglary. why.');
    expect(influence).toMatchObject({
      target: 'burglary=true',
      findings: [{ finding: 'calls(omar)=true' }],
    });
    expectClose([influence.prior, influence.findings[0].without], [0.02, 0.02]);
    expect(reasons.text).toMatch(/likeliest choices/);
    const { nodes } = await last(session, 'suggest(burglary).');
    expect(nodes[0].node).toBe('storm(heavy)');
    expect(nodes.map(({ node }) => node).join()).not.toMatch(/line/);
    expect((await last(session, 'changes.')).nodes[0]).toMatchObject({ node: 'alarm', after: 1 });
    expectClose(
      (await last(session, 'forget. burglary | likely(burglary, [49, 1]).')).probability,
      0.5,
    );
  });
});

describe('finding a node', () => {
  test('by a part of its name, in nodes and with Tab', async () => {
    const session = await consulted('asia');
    expect((await last(session, 'nodes(ON).')).nodes).toEqual([
      { name: 'bronc', values: ['yes', 'no'] },
    ]);
    expect(session.complete('show(ysp').candidates).toEqual(['dysp']);
    expect(session.complete('show(s').candidates).toEqual(['smoke']);
  });

  test('graph(node) has its parents and children', async () => {
    const { nodes } = await last(await consulted('asia'), 'graph(lung).');
    expect(nodes).toEqual([
      { name: 'smoke', parents: [] },
      { name: 'lung', parents: ['smoke'] },
      { name: 'either', parents: ['lung'] },
    ]);
  });
});

describe('CSV as people save it', () => {
  const XRAY = 0.4887114013;
  const ask = async (content, out = '') => {
    write('in.csv', content);
    return run(await consulted('asia'), `cases(${at('in.csv')}, [lung]${out && `, ${at(out)}`}).`);
  };
  const lungs = (results) =>
    results.flatMap(({ kind, nodes }) => (kind === 'case' ? nodes.lung.yes : []));

  test.each([
    ['a BOM and CRLF', '\ufeffxray,smoke\r\nyes,\r\n?,NA\r\n'],
    ['old Mac line ends', 'xray\ryes\r*\r'],
    ['UTF-16 with tabs', Buffer.from('\ufeffid\txray\nü\tyes\n2\t\n', 'utf16le')],
    ['big-endian UTF-16', Buffer.from('\ufeffxray,id\nyes,1\n,2\n', 'utf16le').swap16()],
    ['semicolons, and commas in cells', 'weight;xray\n70,5;yes\n1,2;\n'],
    ['case, spaces and quotes', ' XRay , "Smoke"\n "YES" ,  \n"", n/a \n'],
    ['a title and empty rows', 'Asia\nwinter, 2024\n\nid,xray\n\n1,yes\n,\n2,\n\n'],
    ['a line break in a cell', '"a\nnote",xray\n"one,\n""two""",yes\nx,\n'],
  ])('%s', async (_, content) => {
    const results = await ask(content);
    expect(results.map(({ kind }) => kind)).toEqual(['case', 'case', 'info']);
    expectClose(lungs(results), [XRAY, 0.055]);
  });

  test('a bad row is reported with its place, and the rest go on', async () => {
    const results = await ask(
      'note,xray,either,lung\n"a\nb",yes,,\nx,yess,,\ny,,no,yes\nz\n"open,yes,,\nw,yes,,\n',
    );
    expect(errorsIn(results)).toMatchObject([
      { line: 4, column: 3, message: expect.stringMatching(/no value yess/) },
      { line: 5, message: expect.stringMatching(/either=no, lung=yes cannot hold/) },
      { line: 6, message: expect.stringMatching(/1 cell/) },
      { line: 7, message: expect.stringMatching(/never closed/) },
    ]);
    expectClose(lungs(results), [XRAY, XRAY]);
    expect(results.filter(({ kind }) => kind === 'case').map(({ row }) => row)).toEqual([1, 6]);
  });

  test('a quote that is never closed costs one row of a long file', async () => {
    const rows = 'a long note that fills the row up to some length,\n'.repeat(12_000);
    const results = await ask(`note,xray\n${rows}"open,\n${rows}${rows}`, 'long.csv');
    expect(errorsIn(results)).toMatchObject([{ line: 12_002 }]);
    expect(results.at(-1).text).toMatch(/36,001 cases.*1 with no answer/);
  });

  test('a misspelt column draws a warning, and a file with no node an error', async () => {
    expect((await ask('xray,smoker\nyes,no\n'))[0]).toMatchObject({ kind: 'warning', column: 6 });
    expect((await ask('a,b\n1,2\n'))[0].message).toMatch(/names a node/);
    expect((await ask('xray,XRAY\nyes,no\n'))[0].message).toMatch(/two columns/);
  });

  test('the output keeps every column and row, and runs no formula', async () => {
    await ask(
      Buffer.from('note;lung\n=1+1;yes\n-5;no\n@é;maybe\n"a;""b";yes\n', 'latin1'),
      'out.csv',
    );
    expect(readFileSync(join(folder, 'out.csv'), 'utf8')).toBe(
      '\ufeffnote;lung;lung=yes;lung=no\n\'=1+1;yes;1;0\n-5;no;0;1\n\'@é;maybe;;\n"a;""b";yes;1;0\n',
    );
    expect((await ask('lung\nyes\n', 'out.csv'))[0].message).toMatch(/exists already.*overwrite/);
  });

  test('an interrupted run writes nothing', async () => {
    write('in.csv', `xray\nbad\n${'yes\n'.repeat(50)}`);
    const [session, stop] = [await consulted('asia'), new AbortController()];
    for await (const result of session.run(`cases(${at('in.csv')}, [lung], ${at('never.csv')}).`, {
      signal: stop.signal,
    }))
      stop.abort(result);
    expect(existsSync(join(folder, 'never.csv'))).toBe(false);
    expect(readdirSync(folder).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  });
});

withData('on a screen of 80 by 24', () => {
  test.each(['alarm', 'hepar2', 'munin'])('everything about %s fits', async (name) => {
    const session = await consulted(networkFile(name));
    const [study] = casesOf(name);
    const all = (await last(session, 'nodes.')).nodes
      .slice(0, 80)
      .map((it) => `show('${it.name}').`);
    const text = `observe(${evidenceOf(study)}). '${study.target}'. why. changes. suggest('${study.target}'). nodes. ${all.join(' ')}`;
    for (const result of await run(session, text)) {
      if (result.kind === 'distribution') continue;
      const lines = linesOf(result, { columns: 80, screen: true });
      expect(result.kind).not.toBe('error');
      expect(lines.length, result.name ?? result.kind).toBeLessThanOrEqual(21);
      expect(Math.max(...lines.map(lineWidth)), result.name ?? result.kind).toBeLessThanOrEqual(80);
    }
  });
});
