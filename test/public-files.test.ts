import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Session } from '../src/index.js';
import { quote } from '../src/terms/atom.js';
import {
  casesOf,
  dataFile,
  evidenceOf,
  networkFile,
  networkNames,
  withData,
} from './support/data.js';
import { at, consulted, expectClose, last, probabilities, run } from './support/session.js';

withData('public files', () => {
  const spellings =
    'default.bif javabayes.bif shuffled.bif network.net network.uai network.xdsl network.xml nodes.plo tables.plo';

  test.each(spellings.split(' '))('%s is the same lopsided network', async (name) => {
    const session = await consulted(dataFile('spellings', name));
    const [first, event] = name.endsWith('.uai') ? ['x0', 'x3=1'] : ['n0', 'n3=s1'];
    expect((await last(session, `${event}.`)).text).toBe('0.57782176');
    expectClose(
      probabilities(await last(session, `${first} | ${event}.`)),
      [0.617980880471, 0.071815225512, 0.310203894017],
    );
  });

  test.each(['asia.net', 'child.net', 'alarm.net', 'win95pts.xdsl'])(
    '%s has the priors of its namesake',
    async (name) => {
      const session = await consulted(dataFile('formats', name));
      const { nodes } = await last(await consulted(networkFile(name.split('.')[0])), 'marginals.');
      for (const [node, values] of Object.entries(nodes)) {
        const sorted = (list) => list.toSorted((a, b) => a - b);
        expectClose(
          sorted(probabilities(await last(session, `${quote(node)}.`))),
          sorted(Object.values(values)),
          1e-8,
        );
      }
    },
  );

  test.each([
    ['dog.xml', 5],
    ['golf.net', 8],
    ['carpo.bif', 61],
  ])('%s loads with its %i nodes', async (name, count) => {
    expect(
      Object.keys((await last(await consulted(dataFile('formats', name)), 'marginals.')).nodes),
    ).toHaveLength(count);
  });

  const competition = ['CSP_12', 'Grids_12', 'Pedigree_11', 'Promedus_24', 'Promedus_30'].map(
    (name) => `uai2014/${name}.uai`,
  );

  test.each(['formats/ChestClinic', 'formats/pedigree1', ...competition])(
    '%s matches its published marginals',
    async (stem) => {
      const files = [stem.endsWith('.uai') ? stem : `${stem}.uai`, `${stem}.evid`].map((name) =>
        quote(dataFile(name)),
      );
      const result = await last(new Session(), `[${files}]. marginals.`);
      const numbers = readFileSync(dataFile(`${stem}.MAR`), 'utf8')
        .split('MAR')
        .at(-1)
        .trim()
        .split(/\s+/)
        .map(Number);
      expect(Object.keys(result.nodes)).toHaveLength(numbers.shift());
      for (const values of Object.values(result.nodes))
        expectClose(Object.values(values), numbers.splice(0, numbers.shift()), 1e-5);
    },
  );

  test.each(networkNames())('%s gives the same answers after saving', async (name) => {
    const session = await consulted(networkFile(name));
    const cases = casesOf(name).slice(0, 2);
    await run(session, `save(${at(`${name}.plo`)}). save(${at(`${name}.bif`)}).`);
    for (const ending of ['plo', 'bif']) {
      expect(
        (await run(session, `consult(${at(`${name}.${ending}`)}).`)).map(({ kind }) => kind),
      ).toEqual(['loaded']);
      for (const each of cases) {
        const { rows } = await last(session, `${quote(each.target)} | ${evidenceOf(each)}.`);
        expectClose(
          rows.map(({ values }) => each.posterior[values[0]]),
          probabilities({ rows }),
        );
      }
    }
  });
});
