// The pass back over an elimination, against the weight itself.
import { expect, test } from 'vitest';
import { grid } from '../bench/programs.js';
import { derivativesOf, planDerivatives } from '../src/inference/derivatives.js';
import { weigh } from '../src/inference/infer.js';
import { relevant } from '../src/inference/reduce.js';
import { toNumber } from '../src/logic/weight.js';
import { Network } from '../src/network/network.js';
import { assemble } from '../src/program/assemble.js';
import { ProgramReader } from '../src/program/reader.js';
import { finish, write } from './support/session.js';

function networkOf(name) {
  const reader = new ProgramReader([]);
  finish(reader.addFile({ name }, '', []));
  return finish(assemble({ files: [], declared: reader.declarations, typed: [] }, [])).network;
}

test.each([
  ['asia', 'programs/asia.plo', 2 ** 30],
  ['a grid that must be conditioned', write('grid.plo', grid(6)), 6000],
])('%s: the weight is linear in each cell, with that slope', (_, source, memory) => {
  const network = networkOf(source);
  const last = network.nodes.length - 1;
  const evidence = new Map([
    [0, [0]],
    [last - 1, [1]],
    [last, [0]],
  ]);
  const { nodes } = relevant(network, evidence, []);
  const domains = network.domains.map((all, id) => evidence.get(id) ?? all);
  const schedule = finish(planDerivatives({ network, nodes, domains }, { memory, threads: 1 }));
  expect(schedule.conditioned.length > 0).toBe(memory < 2 ** 30);
  const { weight, slopes } = finish(derivativesOf(schedule));
  for (const id of nodes)
    network.nodes[id].cells.weights.forEach((_, cell, all) => {
      const cells = { weights: all.with(cell, all[cell] + 0.25) };
      const moved = new Network(network.nodes.with(id, { ...network.nodes[id], cells }));
      const after = finish(weigh({ network: moved, memory: 2 ** 30, threads: 1 }, evidence));
      expect(slopes.get(id)[cell]).toBeCloseTo((toNumber(after) / toNumber(weight) - 1) / 0.25, 9);
    });
});
