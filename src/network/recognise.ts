// Finds the network that some tables encode.
import { showName, splitAtom, type Atom } from '../terms/atom.js';
import { methodsOf, showMethod, type Table } from '../logic/method.js';
import type { Task } from '../util/task.js';
import { ZERO, type Weight } from '../logic/weight.js';
import { counted, few } from '../text/words.js';
import { NodeTable } from './encode.js';
import { findCycle } from './graph.js';
import { cellsOf, digitsOf, Network, type Node, type Variable } from './network.js';
import { packed } from './packed.js';

type Owners = ReadonlyMap<Atom, readonly [node: number, value: number]>;

/**
 * The variable that a written-out table defines, if each head is copies of one atom. Where the
 * atoms are not all `x=value` for one x, the table names the variable and its atoms are the values.
 */
export function variableOf(table: Table): Variable | null {
  if (table instanceof NodeTable) return table.variable;
  const heads = table.heads();
  if (heads.some((head) => head.length > 1)) return null;
  const atoms = [...new Set(heads.map((head) => head[0].item))];
  const parts = atoms.map(splitAtom);
  const { name } = parts[0];
  if (parts.every((part) => part.name === name && part.value !== undefined)) {
    return { name, alias: table.name, atoms, values: parts.map((part) => part.value!) };
  }
  const values = parts.map((part, at) => (part.value === undefined ? part.name : atoms[at]));
  return { name: table.name, atoms, values };
}

/** The network that these tables encode, or what keeps them from being one. */
export function* recognise(tables: readonly Table[]): Task<Network | string> {
  const variables: Variable[] = [];
  const ids = new Map<string, number>();
  for (const table of tables) {
    const variable = variableOf(table);
    if (!variable) return `a head in table ${showName(table.name)} mixes different atoms`;
    if (ids.has(variable.name)) return `two tables define ${showName(variable.name)}`;
    ids.set(variable.name, variables.push(variable) - 1);
    if (ids.size % 1024 === 0) yield;
  }
  const owners = tables.every((table) => table instanceof NodeTable)
    ? new Map()
    : ownersOf(variables);
  if (typeof owners === 'string') return owners;
  const nodes: Node[] = [];
  for (const [id, table] of tables.entries()) {
    if (table instanceof NodeTable) {
      const parents = table.parents.map((parent) => ids.get(parent.name)!);
      nodes.push(nodeOf(variables[id], { parents, cells: table.cells, table, methods: null }));
    } else {
      const node = readTable(table, id, variables, owners);
      if (typeof node === 'string') return `table ${showName(table.name)} ${node}`;
      nodes.push(node);
    }
    if (id % 256 === 255 || table.size > 1000) yield;
  }
  const cycle = findCycle(nodes.map((node) => node.parents));
  if (cycle) {
    const names = cycle.map((id) => showName(nodes[id].name));
    return `its tables form a cycle: ${few(names, 12, ' → ')}`;
  }
  yield;
  const network = new Network(nodes);
  return miscount(network) ?? network;
}

// Spelled out, so that every node has one hidden class.
export function nodeOf(variable: Variable, rest: Omit<Node, keyof Variable>): Node {
  const { name, term, alias, atoms, helper } = variable;
  const { cells, table, methods } = rest;
  const values = packed(variable.values, (it) => it);
  const parents = packed(rest.parents, (it) => it);
  return { name, term, alias, values, atoms, helper, parents, cells, table, methods };
}

function ownersOf(variables: readonly Variable[]): Owners | string {
  const owners = new Map<Atom, [number, number]>();
  for (const [id, { atoms, name }] of variables.entries()) {
    for (const [value, atom] of atoms.entries()) {
      const rival = owners.get(atom);
      if (rival) {
        return `${atom} heads both ${showName(variables[rival[0]].name)} and ${showName(name)}`;
      }
      owners.set(atom, [id, value]);
    }
  }
  return owners;
}

/** A written-out table as a node, or what is off about it. */
function readTable(table: Table, id: number, variables: Variable[], owners: Owners): Node | string {
  const methods = methodsOf(table);
  const stray = methods.flatMap((method) => method.body).find(({ item }) => !owners.has(item));
  if (stray) return `has ${stray.item} in a body, and no table has it in a head`;
  const parents = [...new Set(methods[0].body.map(({ item }) => owners.get(item)![0]))];
  const family = [...parents, id];
  const sizes = family.map((node) => variables[node].values.length);
  const found = new Map<number, number>();
  for (const [index, method] of methods.entries()) {
    const given = new Map(method.body.map(({ item }) => owners.get(item)!));
    const fits =
      method.body.length === parents.length &&
      method.body.every(({ copies }) => copies === 1) &&
      parents.every((parent) => given.has(parent));
    if (!fits) {
      const names = parents.map((parent) => showName(variables[parent].name)).join(', ');
      return `needs one atom per parent (${names || 'none'}) in every body, unlike ${showMethod(method)}`;
    }
    const row = parents.reduce((sum, parent, at) => sum * sizes[at] + given.get(parent)!, 0);
    const cell = row * sizes[parents.length] + owners.get(method.head[0].item)![1];
    if (found.has(cell)) return `has two methods for the case of ${showMethod(method)}`;
    found.set(cell, index);
  }
  if (found.size < sizes.reduce((product, size) => product * size)) {
    let cell = 0;
    while (found.has(cell)) cell++;
    const atoms = digitsOf(cell, sizes).map((value, at) => variables[family[at]].atoms[value]);
    const own = atoms.pop()!;
    return `has no method for ${own} given ${atoms.join(', ')} (write it with weight 0)`;
  }
  const places = new Int32Array(found.size);
  const weights = new Array<Weight>(found.size).fill(ZERO);
  for (const [cell, index] of found) [places[cell], weights[cell]] = [index, methods[index].weight];
  return nodeOf(variables[id], { parents, cells: cellsOf(weights), table, methods: places });
}

function miscount({ nodes, children }: Network): string | null {
  for (const [id, { table }] of nodes.entries()) {
    if (table instanceof NodeTable) continue;
    const due = children[id].length + 1;
    const wrong = table.heads().find((head) => head[0].copies !== due)?.[0];
    if (!wrong) continue;
    const has = counted(wrong.copies, 'copy', 'copies');
    const reason = `one for the goal, and it has ${counted(due - 1, 'child', 'children')}`;
    return `table ${showName(table.name)} has ${has} of ${wrong.item} in a head, and needs ${due} (${reason})`;
  }
  return null;
}
