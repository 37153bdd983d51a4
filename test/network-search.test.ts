// Networks through the search itself, with nothing skipped by elimination.
import { expect, test } from 'vitest';
import { checkStep } from '../src/logic/derivation.js';
import { divide, log10, plus, toNumber } from '../src/logic/weight.js';
import { goalOf } from '../src/network/encode.js';
import { NetworkGuide } from '../src/inference/guide.js';
import { rootNode, sequentAt } from '../src/search/node.js';
import { Search } from '../src/search/search.js';
import { premisesOf, settle } from '../src/search/solve.js';
import { assemble } from '../src/program/assemble.js';
import { ProgramReader } from '../src/program/reader.js';
import { casesOf, networkFile, withData } from './support/data.js';
import { lehmer } from './support/random.js';
import { expectClose, finish } from './support/session.js';

function engineOf(name) {
  const reader = new ProgramReader();
  finish(reader.addFile({ name: networkFile(name) }, '', []));
  const { network } = finish(assemble({ files: [], declared: reader.declarations, typed: [] }, []));
  return { network, memory: 2 ** 31 };
}

function searchOf(engine, assignment) {
  const { nodes, tables } = engine.network;
  const event = Object.entries(assignment).map(([name, value]) => {
    const id = nodes.findIndex((node) => node.name === name);
    return [id, [nodes[id].values.indexOf(value)]];
  });
  const goal = goalOf(engine.network, new Map(event));
  const guide = () => new NetworkGuide(engine, goal);
  return { search: new Search(rootNode({ tables, goal }), guide()), guide };
}

withData('the search on public networks', () => {
  test.each(['asia', 'cancer', 'earthquake', 'survey', 'sachs'])(
    '%s matches its cases, and never backtracks',
    (name) => {
      const engine = engineOf(name);
      for (const { evidence, target, posterior, log10Evidence } of casesOf(name)) {
        const weights = Object.keys(posterior).map((value) => {
          const { search } = searchOf(engine, { ...evidence, [target]: value });
          while (!search.settled && search.step.port !== 'fail') search.advance();
          return search.step.found.weight;
        });
        const total = weights.reduce(plus);
        expectClose(log10(total), log10Evidence);
        expectClose(
          weights.map((p) => toNumber(divide(p, total))),
          Object.values(posterior),
        );
      }
    },
  );

  test('a random walk up a munin derivation passes the checker at every step', () => {
    const engine = engineOf('munin');
    const { search, guide } = searchOf(engine, casesOf('munin')[0].evidence);
    const random = lehmer(7);
    // Each premise is the next step's conclusion, and a sequent of munin is slow to build.
    const sequents = new WeakMap();
    const derivation = ({ node, weight, move }, premises = []) => ({
      sequent: sequents.get(node) ?? sequents.set(node, sequentAt(node)).get(node),
      weight,
      move,
      premises,
    });
    let found = finish(settle(search));
    let steps = 0;
    for (; found.move.rule !== 'term'; steps++) {
      const premises = finish(premisesOf(found, guide));
      expect(
        checkStep(
          derivation(
            found,
            premises.map((it) => derivation(it)),
          ),
        ),
      ).toBeNull();
      const possible = premises.filter(({ weight }) => weight.mantissa > 0);
      found = possible[Math.floor(random() * possible.length)];
    }
    expect(checkStep(derivation(found))).toBeNull();
    expect(steps).toBeGreaterThan(2000);
  });
});
