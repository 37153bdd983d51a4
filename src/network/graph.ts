// Directed graphs, and their cycles.
import type { Atom } from '../terms/atom.js';
import { isFirstOrder, methodsOf, type Table } from '../logic/method.js';
import type { Network } from './network.js';

/** A directed graph. No parent is listed twice. */
export interface Graph {
  readonly names: readonly string[];
  readonly parents: readonly (readonly number[])[];
}

/** A vertex's parents, each once. */
export function withoutRepeats(sources: number[]): number[] {
  return sources.length > 1 ? [...new Set(sources)] : sources;
}

/** A vertex and all that it descends from. */
export function ancestorsOf(start: number, parents: Graph['parents']): Set<number> {
  const found = new Set([start]);
  for (const id of found) for (const parent of parents[id]) found.add(parent);
  return found;
}

export function graphOfNetwork({ nodes }: Network): Graph {
  return { names: nodes.map((node) => node.name), parents: nodes.map((node) => node.parents) };
}

/** The graph with a vertex per table, if each table alone consumes its atoms, one kind at a time. */
export function graphOfTables(tables: readonly Table[]): Graph | null {
  if (isFirstOrder(tables)) return null;
  const owners = new Map<Atom, number>();
  for (const [vertex, table] of tables.entries()) {
    for (const head of table.heads()) {
      if (head.length > 1 || (owners.get(head[0].item) ?? vertex) !== vertex) return null;
      owners.set(head[0].item, vertex);
    }
  }
  const parents: number[][] = [];
  for (const table of tables) {
    const sources: number[] = [];
    for (const { body } of methodsOf(table)) {
      for (const { item } of body) sources.push(owners.get(item) ?? -1);
    }
    if (sources.includes(-1)) return null;
    parents.push(withoutRepeats(sources));
  }
  const names = tables.map((table) => table.name);
  return new Set(names).size === names.length ? { names, parents } : null;
}

/** The vertices with each after its children. Those on or above a cycle are left out. */
export function leavesFirst(parents: Graph['parents']): number[] {
  const waiting = new Int32Array(parents.length);
  for (const sources of parents) for (const parent of sources) waiting[parent]++;
  const order = [...parents.keys()].filter((vertex) => waiting[vertex] === 0);
  for (const vertex of order) {
    for (const parent of parents[vertex]) if (--waiting[parent] === 0) order.push(parent);
  }
  return order;
}

/** One cycle among stuck vertices, each of which has a stuck child. It ends where it starts. */
export function cycleAmong(parents: Graph['parents'], stuck: readonly number[]): number[] {
  const child = new Int32Array(parents.length);
  for (const vertex of stuck) for (const parent of parents[vertex]) child[parent] = vertex;
  const seen = new Map<number, number>();
  let vertex = stuck[0];
  for (; !seen.has(vertex); vertex = child[vertex]) seen.set(vertex, seen.size);
  return [...[...seen.keys()].slice(seen.get(vertex)), vertex];
}

export function findCycle(parents: Graph['parents']): number[] | null {
  const order = leavesFirst(parents);
  if (order.length === parents.length) return null;
  const free = new Set(order);
  return cycleAmong(
    parents,
    [...parents.keys()].filter((vertex) => !free.has(vertex)),
  );
}
