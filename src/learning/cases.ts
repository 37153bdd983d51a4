// What learning keeps of a network's cases: counts where a node and its parents are all observed, and the rest in parts.
import type { Network } from '../network/network.js';
import { packed } from '../network/packed.js';
import { Tuples } from '../util/tuples.js';

/**
 * A part of a case is a connected set of its unobserved nodes, with the tables that mention them. Given what
 * is observed, parts are independent, and they repeat far more often than whole cases do. Its shape is the
 * part without the observed values.
 *
 * A cell is numbered across all the tables, which lie end to end.
 */
export class Cases {
  size = 0;
  /** Per node, its first cell; and then the number of cells. */
  readonly offsets = [0];
  /** Per cell, the cases that are seen to use it. */
  readonly counts: Float64Array;
  /** Each is a list of nodes: `id` if it is observed, and `~id` if not. */
  readonly shapes = new Tuples();
  /** Each is, per node of its shape, the cell that it uses if all unobserved values are the first. Its shape comes last. */
  readonly parts = new Tuples();
  /** Per part, how often it occurs, and the line of the first case that has it. */
  readonly repeats: number[] = [];
  readonly lines: number[] = [];
  /** The cases that are seen to use a weight of 0, and the first of them. */
  readonly surprises = { count: 0, line: 0, cell: 0 };

  private readonly isZero: Uint8Array;
  /** Per node, itself and its parents, each followed by its stride in the table. */
  private readonly families: readonly Int32Array[];
  /** Per node, the latest case in which it mattered, and in which its table was put in a part. */
  private readonly matters: Float64Array;
  private readonly taken: Float64Array;
  private readonly queue: Int32Array;
  private readonly tuple: Int32Array;

  constructor(readonly network: Network) {
    const { nodes } = network;
    for (const { cells } of nodes) this.offsets.push(this.offsets.at(-1)! + cells.weights.length);
    this.counts = new Float64Array(this.offsets.at(-1)!);
    this.isZero = new Uint8Array(this.counts.length);
    nodes.forEach(({ cells }, id) =>
      cells.weights.forEach((it, at) => (this.isZero[this.offsets[id] + at] = +(it === 0))),
    );
    this.families = packed([...nodes.keys()], (id) =>
      Int32Array.from([id, ...nodes[id].parents].flatMap((it) => [it, network.strideOf(id, it)])),
    );
    this.matters = new Float64Array(nodes.length);
    this.taken = new Float64Array(nodes.length);
    this.queue = new Int32Array(nodes.length);
    this.tuple = new Int32Array(nodes.length + 1);
  }

  /** `values` has each node's value, or a negative number where it is unobserved. */
  add(values: Int32Array, line: number): void {
    const { families, offsets, counts, isZero, surprises } = this;
    let [isComplete, zero] = [true, -1];
    this.size++;
    for (let id = 0; id < families.length; id++) {
      const family = families[id];
      let [cell, signs] = [offsets[id], 0];
      for (let at = 0; at < family.length; at += 2) {
        signs |= values[family[at]];
        cell += values[family[at]] * family[at + 1];
      }
      if (signs < 0) isComplete = false;
      else counts[cell]++;
      if (signs >= 0 && isZero[cell]) zero = cell;
    }
    if (zero >= 0 && surprises.count++ === 0) Object.assign(surprises, { line, cell: zero });
    if (isComplete) return;
    this.markAncestors(values);
    for (let id = 0; id < families.length; id++)
      if (values[id] < 0 && this.matters[id] === this.size && this.taken[id] !== this.size)
        this.addPart(id, values, line);
  }

  /** A node with nothing observed at or below it sums to 1, and the case says nothing of its table. */
  private markAncestors(values: Int32Array): void {
    const { families, matters, queue, size } = this;
    let length = 0;
    for (let id = 0; id < families.length; id++)
      if (values[id] >= 0) matters[(queue[length++] = id)] = size;
    for (let next = 0; next < length; next++) {
      const family = families[queue[next]];
      for (let at = 2; at < family.length; at += 2)
        if (matters[family[at]] !== size) matters[(queue[length++] = family[at])] = size;
    }
  }

  private addPart(first: number, values: Int32Array, line: number): void {
    const { families, matters, taken, queue, tuple, size } = this;
    let length = 0;
    taken[(queue[length++] = first)] = size;
    for (let next = 0; next < length; next++) {
      const id = queue[next];
      const family = families[id];
      tuple[next] = this.offsets[id];
      for (let at = 0; at < family.length; at += 2) {
        const member = family[at];
        if (values[member] >= 0) tuple[next] += values[member] * family[at + 1];
        else if (taken[member] !== size) taken[(queue[length++] = member)] = size;
      }
      if (values[id] >= 0) continue;
      queue[next] = ~id;
      for (const child of this.network.children[id])
        if (matters[child] === size && taken[child] !== size)
          taken[(queue[length++] = child)] = size;
    }
    tuple[length] = this.shapes.add(queue, length);
    const part = this.parts.add(tuple, length + 1);
    if (part < this.repeats.length) return void this.repeats[part]++;
    this.repeats.push(1);
    this.lines.push(line);
  }
}
