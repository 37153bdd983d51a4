// The paper's encoding of networks and graphs as tables and goals.
import { atom, type Atom } from '../terms/atom.js';
import type { Bag } from '../logic/bag.js';
import { single, withOf, type Goal } from '../logic/goal.js';
import {
  methodOfSchema,
  WrittenTable,
  type Literal,
  type Method,
  type Table,
} from '../logic/method.js';
import type { Sequent } from '../logic/rules.js';
import { valueOf } from '../terms/write.js';
import { Compound } from '../terms/term.js';
import { ONE, type Weight } from '../logic/weight.js';
import type { Graph } from './graph.js';
import {
  digitsOf,
  labelsOf,
  weightIn,
  type Cells,
  type Evidence,
  type Network,
  type Variable,
} from './network.js';

/** A node's table, kept as an array: a method is made only when it is asked for. */
export class NodeTable implements Table {
  constructor(
    readonly variable: Variable,
    readonly parents: readonly Variable[],
    readonly cells: Cells,
    /**
     * How many copies of the node's atom each head has: one for the goal, and one for each child.
     */
    readonly copies: number,
  ) {}

  get name(): string {
    return this.variable.name;
  }

  get origin(): string | undefined {
    return this.variable.origin?.();
  }

  get size(): number {
    return this.cells.weights.length;
  }

  method(cell: number): Method {
    const family = [...this.parents, this.variable];
    const sizes = family.map(({ values }) => values.length);
    const digits = digitsOf(cell, sizes);
    const atoms = digits.map((value, at) => family[at].atoms[value]);
    if (family.some(({ term }) => term)) {
      const body = family.map(({ name, term = name, values }, at): Literal => ({
        term: new Compound('=', [term, valueOf(values[digits[at]])]),
        copies: 1,
        guard: false,
      }));
      const head = [{ ...body.pop()!, copies: this.copies }];
      return methodOfSchema(weightIn(this.cells, cell), { variables: [], head, body });
    }
    return {
      weight: weightIn(this.cells, cell),
      head: [{ item: atoms.pop()!, copies: this.copies }],
      body: atoms.map((item) => ({ item, copies: 1 })),
    };
  }

  heads(): Bag<Atom>[] {
    return this.variable.atoms.map((item) => [{ item, copies: this.copies }]);
  }

  /** Per combination of the parents' values, those values and the node's distribution. */
  *rows(): Generator<{ labels: string[]; weights: Weight[] }> {
    const { values } = this.variable;
    for (let start = 0; start < this.size; start += values.length) {
      const weights = values.map((_, value) => weightIn(this.cells, start + value));
      yield { labels: labelsOf(this.parents, start / values.length), weights };
    }
  }
}

/** `x=v1 & x=v2 & …` for these values of a node. */
export function anyOf({ atoms }: Variable, values: readonly number[]): Goal {
  return withOf(values.map((value) => single(atoms[value])));
}

/** What completion adds: every value of each node that a goal leaves out. */
export function completion(network: Network, mentioned: { has(node: number): boolean }): Goal {
  return network.nodes.flatMap((node, id) =>
    mentioned.has(id) ? [] : anyOf(node, network.domains[id]),
  );
}

/** The completed goal whose weight is the probability of the evidence. */
export function goalOf(network: Network, evidence: Evidence): Goal {
  const stated = [...evidence].flatMap(([id, values]) => anyOf(network.nodes[id], values));
  return [...stated, ...completion(network, evidence)];
}

/** The sequent that is derivable exactly when the graph is acyclic. */
export function encodeGraph({ names, parents }: Graph): Sequent {
  const atoms = names.map((name) => ({ item: atom(name), copies: 1 }));
  const copies = new Int32Array(names.length).fill(1);
  for (const sources of parents) for (const parent of sources) copies[parent]++;
  const tables = names.map((name, vertex) => {
    const head = [{ item: atoms[vertex].item, copies: copies[vertex] }];
    const body = parents[vertex].map((parent) => atoms[parent]);
    return new WrittenTable(name, [{ weight: ONE, head, body }], true);
  });
  return { tables, goal: atoms };
}
