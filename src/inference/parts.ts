// Cuts a network, under some evidence, into small networks whose weights multiply.
import { Network, type Evidence, type Node } from '../network/network.js';
import { nodeOf } from '../network/recognise.js';
import type { Task } from '../util/task.js';
import { reduce, type Problem } from './reduce.js';

/** The observed nodes and their ancestors, as a network. Its cost does not depend on the rest. */
export function ancestry(
  nodes: readonly Node[],
  evidence: Evidence,
): { network: Network; evidence: Evidence } {
  const places = new Map([...evidence.keys()].map((id, place) => [id, place]));
  const own: Node[] = [];
  for (const id of places.keys())
    own.push(nodeOf(nodes[id], { ...nodes[id], parents: placesOf(nodes[id].parents, places) }));
  return { network: new Network(own), evidence: new Map([...evidence.values()].entries()) };
}

/** Numbers those that have no place yet. */
function placesOf(ids: readonly number[], places: Map<number, number>): number[] {
  return ids.map((id) => places.get(id) ?? places.set(id, places.size).size - 1);
}

export interface Part {
  /** The same for two parts that have the same weight, given that tables with one name are equal. */
  readonly key: string;
  problem(): Problem;
}

export interface Parts {
  /** The tables that the evidence brings down to one cell. */
  readonly cells: readonly (readonly [node: Node, cell: number])[];
  readonly parts: readonly Part[];
}

/** Null if the evidence is plainly impossible. */
export function* partsOf(
  network: Network,
  evidence: Evidence,
  nameOfTable: (node: Node) => string,
): Task<Parts | null> {
  const problem = yield* reduce(network, evidence, []);
  if (!problem) return null;
  const { domains } = problem;
  const isOpen = (id: number): boolean => domains[id].length > 1;
  const waiting = new Set(problem.nodes);
  const cells: [Node, number][] = [];
  const parts: Part[] = [];
  const reached = new Uint8Array(domains.length);
  for (const first of waiting) {
    const members = [first];
    waiting.delete(first);
    for (const member of members) {
      for (const id of [member, ...network.nodes[member].parents]) {
        if (!isOpen(id) || reached[id]) continue;
        reached[id] = 1;
        for (const other of [id, ...network.children[id]])
          if (waiting.delete(other)) members.push(other);
      }
    }
    if (members.some(isOpen)) parts.push(partOf(problem, members, nameOfTable));
    else cells.push([network.nodes[first], network.cellOf(first, (id) => domains[id][0])]);
    if ((parts.length + cells.length) % 256 === 0) yield;
  }
  return { cells, parts };
}

function partOf(
  { network, domains }: Problem,
  members: readonly number[],
  nameOfTable: (node: Node) => string,
): Part {
  const places = new Map(members.map((id, place) => [id, place]));
  const parents = members.map((id) => placesOf(network.nodes[id].parents, places));
  const ids = [...places.keys()];
  const tables = members.map((id, at) => `${nameOfTable(network.nodes[id])}:${parents[at].join()}`);
  const problem = (): Problem => {
    const nodes = ids.map((id, at) => {
      const node = network.nodes[id];
      if (at < members.length) return nodeOf(node, { ...node, parents: parents[at] });
      // A parent from another part has one value, whose weight is counted there.
      const weights = Float64Array.from(node.values, (_, value) => +(value === domains[id][0]));
      return nodeOf(node, { ...node, parents: [], cells: { weights } });
    });
    const own = ids.map((id) => domains[id]);
    return { network: new Network(nodes), nodes: [...nodes.keys()], domains: own };
  };
  return { key: `${tables.join(' ')} ${ids.map((id) => domains[id].join()).join(' ')}`, problem };
}
