// Writes networks and graphs in other tools' formats.
import { printable } from '../logic/atom.js';
import { toNumber } from '../logic/weight.js';
import { NodeTable } from '../network/encode.js';
import type { Graph } from '../network/graph.js';
import type { Network } from '../network/network.js';
import { dotString } from '../text/words.js';

function bifName(name: string): string {
  return /^[\w+.<>-]+$/.test(name) ? name : `"${printable(name.replace(/["\\]/g, '\\$&'))}"`;
}

/** The lines of a BIF file with labelled rows, which every dialect reads alike. */
export function* writeBif({ nodes }: Network): Generator<string> {
  yield 'network unknown {\n}';
  for (const { name, values } of nodes) {
    const list = values.map(bifName).join(', ');
    yield `variable ${bifName(name)} {\n  type discrete [ ${values.length} ] { ${list} };\n}`;
  }
  for (const node of nodes) {
    const parents = node.parents.map((parent) => nodes[parent]);
    const given = parents.map(({ name }) => bifName(name)).join(', ');
    yield `probability ( ${bifName(node.name)}${given && ` | ${given}`} ) {`;
    for (const { labels, weights } of new NodeTable(node, parents, node.cells, 1).rows()) {
      const row = given ? `(${labels.map(bifName).join(', ')})` : 'table';
      yield `  ${row} ${weights.map(toNumber).join(', ')};`;
    }
    yield '}';
  }
}

/** The lines of a Graphviz file. */
export function* writeDot({ names, parents }: Graph): Generator<string> {
  yield 'digraph program {';
  for (const [vertex, name] of names.entries()) yield `  n${vertex} [label=${dotString([name])}];`;
  for (const [vertex, sources] of parents.entries()) {
    for (const parent of sources) yield `  n${parent} -> n${vertex};`;
  }
  yield '}';
}
