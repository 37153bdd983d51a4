// What a Bayesian network is: nodes with dense tables.
import type { Atom } from '../terms/atom.js';
import type { Table } from '../logic/method.js';
import type { Term } from '../terms/term.js';
import { toNumber, weight, type Weight } from '../logic/weight.js';
import { packed } from './packed.js';

/** A conditional table, flat: the node's own value varies fastest, then its last parent's. */
export interface Cells {
  readonly weights: Float64Array;
  /** Each weight's power of ten. It is there only if some weight is too small for a double. */
  readonly exponents?: Float64Array;
}

export interface Variable {
  readonly name: string;
  /** The compound that its name spells, if it was declared as one. */
  readonly term?: Term;
  /** Another name that queries may use. */
  readonly alias?: string;
  readonly values: readonly string[];
  /** Per value, the atom that stands for it. */
  readonly atoms: readonly Atom[];
  /**
   * A helper is an added node that stands for a Markov factor or a `likely`. It is always observed
   * to have its first value.
   */
  readonly helper?: boolean;
  /** The clauses that it was made from. */
  readonly origin?: () => string;
}

export interface Node extends Variable {
  readonly parents: readonly number[];
  readonly cells: Cells;
  readonly table: Table;
  /** Per cell, its method's place in the table; null if they are in the same order. */
  readonly methods: Int32Array | null;
}

/** Per node, the values that it may have, in ascending order. */
export type Evidence = ReadonlyMap<number, readonly number[]>;

/** What inference wants to know about a table without reading it. */
interface Traits {
  /** Every row sums to 1, so the node may be dropped when nothing below it matters. */
  readonly normalised: boolean;
  readonly hasZero: boolean;
  /** The share of its cells that are not zero. */
  readonly density: number;
  /** The least weight that is not zero. */
  readonly least: number;
}

/** How far from 1 a sum may be through rounding alone. */
const ROUNDING = 1e-14;

export function weightIn({ weights, exponents }: Cells, cell: number): Weight {
  return weight(weights[cell], exponents?.[cell]);
}

/** Packs weights, which may be too small for doubles, into cells. */
export function cellsOf(all: readonly Weight[]): Cells {
  if (all.every((p) => p.exponent > -200)) return { weights: Float64Array.from(all, toNumber) };
  return {
    weights: Float64Array.from(all, (p) => p.mantissa),
    exponents: Float64Array.from(all, (p) => p.exponent),
  };
}

/** The table of a root whose values are equally likely. */
export function uniformCells(size: number): Cells {
  return { weights: new Float64Array(size).fill(1 / size) };
}

export function rowSum(cells: Cells, start: number, width: number): number {
  let sum = 0;
  for (let cell = start; cell < start + width; cell++) {
    sum += cells.exponents ? toNumber(weightIn(cells, cell)) : cells.weights[cell];
  }
  return sum;
}

export function rowsSumToOne(cells: Cells, width: number, tolerance: number): boolean {
  for (let start = 0; start < cells.weights.length; start += width)
    if (!(Math.abs(rowSum(cells, start, width) - 1) <= tolerance)) return false;
  return true;
}

/** The digits of `index` where the last place varies fastest, such as a row's parent values. */
export function digitsOf(index: number, sizes: readonly number[]): number[] {
  const digits = new Array<number>(sizes.length);
  for (let place = sizes.length - 1; place >= 0; place--) {
    digits[place] = index % sizes[place];
    index = Math.floor(index / sizes[place]);
  }
  return digits;
}

/** The cells of a table over variables of these sizes in which each has an allowed value, in order. */
export function cellsAmong(
  sizes: readonly number[],
  allowed: readonly (readonly number[])[],
): number[] {
  let cells = [0];
  for (const [place, values] of allowed.entries())
    cells = cells.flatMap((row) => values.map((value) => row * sizes[place] + value));
  return cells;
}

/** The values that a row of a table over these variables stands for. */
export function labelsOf(variables: readonly Pick<Variable, 'values'>[], row: number): string[] {
  const sizes = variables.map(({ values }) => values.length);
  return digitsOf(row, sizes).map((value, at) => variables[at].values[value]);
}

/** As in `wet=true | rain=true`. A `subject` takes the place of the node's own atom. */
export function showCell({ nodes }: Network, id: number, cell: number, subject?: string): string {
  const family = [...nodes[id].parents, id].map((it) => nodes[it]);
  const sizes = family.map(({ values }) => values.length);
  const atoms = digitsOf(cell, sizes).map((value, at) => family[at].atoms[value]);
  const own = atoms.pop()!;
  return `${subject ?? own}${atoms.length > 0 ? ` | ${atoms.join(', ')}` : ''}`;
}

/** Makes a row with this sum add up to 1, unless it does but for rounding. */
export function rescaleRow({ weights }: Cells, start: number, width: number, sum: number): void {
  if (Math.abs(sum - 1) <= ROUNDING) return;
  for (let cell = start; cell < start + width; cell++) weights[cell] /= sum;
}

function traitsOf({ cells, values }: Node): Traits {
  const { weights } = cells;
  const normalised = rowsSumToOne(cells, values.length, 2 * ROUNDING);
  let zeros = 0;
  let least = 1;
  for (let cell = 0; cell < weights.length; cell++) {
    if (weights[cell] === 0) zeros++;
    else if (weights[cell] < least) least = weights[cell];
  }
  return { normalised, hasZero: zeros > 0, density: 1 - zeros / weights.length, least };
}

/** A program with the shape of a Bayesian network. Its nodes are in the order of its tables. */
export class Network {
  readonly tables: readonly Table[];
  readonly children: readonly number[][];
  readonly traits: Traits[];
  /** Per node, the numbers of all its values. */
  readonly domains: readonly (readonly number[])[];
  /** The nodes whose rows do not all sum to 1. */
  readonly unnormalised: readonly number[];
  /** The evidence that always holds: each helper node has its first value. */
  readonly fixed: Evidence;
  private owners: Map<Atom, [node: number, value: number]> | undefined;

  constructor(readonly nodes: readonly Node[]) {
    const ids = [...nodes.keys()];
    const children = packed(nodes, (): number[] => []);
    nodes.forEach((node, id) => node.parents.forEach((parent) => children[parent].push(id)));
    const shared: number[][] = [];
    this.tables = nodes.map((node) => node.table);
    this.children = children;
    this.traits = packed(nodes, traitsOf);
    this.domains = packed(nodes, ({ values }) => (shared[values.length] ??= [...values.keys()]));
    this.unnormalised = ids.filter((id) => !this.traits[id].normalised);
    this.fixed = new Map(ids.filter((id) => nodes[id].helper).map((id) => [id, [0]]));
  }

  /** Takes note that a node's weights were changed in place, as they are in a network made for learning. */
  reweigh(id: number): void {
    this.traits[id] = traitsOf(this.nodes[id]);
  }

  /** The node and value that an atom stands for. */
  ownerOf(atom: Atom): readonly [node: number, value: number] | undefined {
    if (!this.owners) {
      const owners = (this.owners = new Map());
      this.nodes.forEach(({ atoms }, id) => atoms.forEach((it, at) => owners.set(it, [id, at])));
    }
    return this.owners.get(atom);
  }

  /** How many cells apart a node's table has the values of the node itself, or of a parent. */
  strideOf(id: number, member: number): number {
    const { parents } = this.nodes[id];
    let stride = 1;
    for (let at = parents.length, next = id; next !== member; next = parents[--at])
      stride *= this.nodes[next].values.length;
    return stride;
  }

  /** The cell of a node's table for these values of it and its parents. */
  cellOf(id: number, valueOf: (node: number) => number): number {
    const { parents, values } = this.nodes[id];
    let row = 0;
    for (const parent of parents) row = row * this.nodes[parent].values.length + valueOf(parent);
    return row * values.length + valueOf(id);
  }
}
