// Simulates one elimination, to find an order and what it would cost.
import type { Task } from '../util/task.js';
import { Heap } from './heap.js';

/** Tables as sets of variables. Variables below `kept` are never eliminated. */
export interface Structure {
  readonly sizes: readonly number[];
  readonly scopes: readonly (readonly number[])[];
  readonly kept: number;
  /** Those below this come after all the others. */
  readonly late?: number;
  /** Or, per variable, its stage. Those of a lower stage come first. */
  readonly stages?: readonly number[];
}

/** What a greedy choice minimises: the clique's size, its new edges, or those weighted by size. */
export type Heuristic = 'size' | 'fill' | 'weighted fill';

/** Added to the score of a `late` variable. It is larger than any feasible score. */
const LATE = 1e12;

/** Up to here a bit matrix of the edges is cheaper than a set. */
const DENSE = 2048;

/** One greedy elimination of a graph. Scores change incrementally. */
export class Triangulation {
  readonly order: number[] = [];
  /** The sum of the cliques' sizes so far. */
  work = 0;
  /** Roughly how many steps this has taken. */
  effort = 0;
  private paused = 0;
  private readonly count: number;
  /** Eliminated vertices stay in these lists until the list is next read. */
  private readonly adjacent: number[][] = [];
  private readonly matrix: Int32Array | null;
  private readonly edges: Set<number> | null;
  private readonly gone: Uint8Array;
  private readonly logs: Float64Array;
  /** Per vertex, the logarithm of its clique's size. */
  private readonly span: Float64Array;
  private readonly mass: Float64Array;
  private fill: Float64Array | null = null;
  private readonly heap: Heap;

  constructor(
    private readonly structure: Structure,
    private readonly heuristic: Heuristic,
    /** Per vertex, a random factor near 1 by which its score is multiplied. */
    private readonly noise: Float64Array | null,
  ) {
    const { sizes } = structure;
    const count = (this.count = sizes.length);
    this.matrix = count <= DENSE ? new Int32Array(((count * count) >> 5) + 1) : null;
    this.edges = count <= DENSE ? null : new Set();
    this.gone = new Uint8Array(count);
    this.logs = new Float64Array(count);
    this.span = new Float64Array(count);
    this.mass = new Float64Array(count);
    for (let vertex = 0; vertex < count; vertex++) {
      this.adjacent.push([]);
      this.logs[vertex] = this.span[vertex] = Math.log2(sizes[vertex]);
      this.mass[vertex] = heuristic === 'fill' ? 1 : sizes[vertex];
    }
    this.heap = new Heap(count);
    this.effort += 60 * count;
  }

  /** Eliminates every vertex, unless the work passes the bound first. */
  *run(bound: number): Task<void> {
    const { scopes, kept } = this.structure;
    for (const scope of scopes) {
      this.join(scope);
      if (this.isDue()) yield;
    }
    if (kept > 1) this.join([...new Array<number>(kept).keys()]);
    const fill = this.heuristic === 'size' ? null : new Float64Array(this.count);
    for (let vertex = 0; fill && vertex < this.count; vertex++) {
      fill[vertex] = this.fillOf(vertex);
      if (this.isDue()) yield;
    }
    this.fill = fill;
    for (let vertex = kept; vertex < this.count; vertex++) this.rescore(vertex);
    while (this.heap.size > 0 && this.work <= bound) {
      this.eliminate(this.heap.pop());
      if (this.isDue()) yield;
    }
  }

  /** Whether it is time for a chance to stop. */
  private isDue(): boolean {
    if (this.effort < this.paused + 20_000) return false;
    this.paused = this.effort;
    return true;
  }

  private eliminate(vertex: number): void {
    const clique = this.neighbours(vertex);
    this.order.push(vertex);
    this.work += 2 ** this.span[vertex];
    this.join(clique);
    this.gone[vertex] = 1;
    const { fill, mass } = this;
    for (const other of clique) {
      this.span[other] -= this.logs[vertex];
      if (fill) {
        for (const third of this.neighbours(other)) {
          if (!this.linked(third, vertex)) fill[other] -= mass[third] * mass[vertex];
        }
      }
      this.rescore(other);
    }
  }

  private join(clique: readonly number[]): void {
    this.effort += (clique.length * clique.length) >> 1;
    for (let at = 1; at < clique.length; at++) {
      for (let before = 0; before < at; before++) {
        if (!this.linked(clique[at], clique[before])) this.link(clique[at], clique[before]);
      }
    }
  }

  private link(first: number, second: number): void {
    const { fill, mass } = this;
    if (fill) {
      for (const third of this.neighbours(first)) {
        if (this.linked(third, second)) {
          fill[third] -= mass[first] * mass[second];
          this.rescore(third);
        } else fill[first] += mass[third] * mass[second];
      }
      for (const third of this.neighbours(second)) {
        if (!this.linked(third, first)) fill[second] += mass[third] * mass[first];
      }
    }
    const key = this.keyOf(first, second);
    if (this.matrix) this.matrix[key >> 5] |= 1 << (key & 31);
    else this.edges!.add(key);
    this.adjacent[first].push(second);
    this.adjacent[second].push(first);
    this.span[first] += this.logs[second];
    this.span[second] += this.logs[first];
  }

  private keyOf(first: number, second: number): number {
    return first < second ? first * this.count + second : second * this.count + first;
  }

  private linked(first: number, second: number): boolean {
    const key = this.keyOf(first, second);
    return this.matrix ? (this.matrix[key >> 5] & (1 << (key & 31))) !== 0 : this.edges!.has(key);
  }

  private neighbours(vertex: number): number[] {
    const list = this.adjacent[vertex];
    let length = 0;
    for (let at = 0; at < list.length; at++) if (!this.gone[list[at]]) list[length++] = list[at];
    this.effort += list.length;
    while (list.length > length) list.pop();
    return list;
  }

  private fillOf(vertex: number): number {
    const list = this.adjacent[vertex];
    let fill = 0;
    this.effort += (list.length * list.length) >> 1;
    for (let at = 1; at < list.length; at++) {
      for (let before = 0; before < at; before++) {
        if (!this.linked(list[at], list[before]))
          fill += this.mass[list[at]] * this.mass[list[before]];
      }
    }
    return fill;
  }

  private rescore(vertex: number): void {
    if (vertex < this.structure.kept || this.order[this.order.length - 1] === vertex) return;
    const score = this.fill ? this.fill[vertex] + this.span[vertex] / 256 : this.span[vertex];
    this.effort += 4;
    const { late = 0, stages } = this.structure;
    const delay = LATE * (stages?.[vertex] ?? +(vertex < late));
    this.heap.set(vertex, delay + (this.noise ? score * this.noise[vertex] : score));
  }
}
