// The expected counts of some tables in a part, asked for again each time that their weights have changed in place.
import { ln } from '../logic/weight.js';
import type { Task } from '../util/task.js';
import { scheduleOrCount } from './choose.js';
import { derivativesOf, planDerivatives, type Differentiation } from './derivatives.js';
import { TooLarge, type Resources } from './plan.js';
import type { Problem } from './reduce.js';
import { Unrolled, unrolledSize } from './unrolled.js';

/** A part is unrolled up to this many tables and multiplications. */
const SMALL = { tables: 300, size: 8192 };

/** A wanted table has one parent at most, and only its first row counts: in the other, it has its last value. */
export type Wanted = readonly (readonly [node: number, counts: Float64Array])[];

/** An unrolled plan, with its tables end to end. */
interface Flat {
  readonly plan: Unrolled;
  /** Per node, where its table starts. */
  readonly starts: readonly number[];
  readonly firsts: Int32Array;
  readonly weights: Float64Array;
  readonly counts: Float64Array;
}

export class PartCounter {
  private flat: Flat | null = null;
  /** It stays null where the part is too wide, and is weighed by branching. */
  private schedule: Differentiation | null = null;

  constructor(
    private readonly problem: Problem,
    readonly wanted: Wanted,
    private readonly resources: Resources,
  ) {}

  /** A small part spends more time in the machinery of a plan than in its multiplications. */
  *unroll(): Task<void> {
    const { network } = this.problem;
    if (network.nodes.length > SMALL.tables) return;
    // A value that zeros rule out adds nothing, so it may stay.
    const domains = this.problem.domains.map((it, id) =>
      it.length > 1 ? network.domains[id] : it,
    );
    const isOpen = (id: number): boolean => domains[id].length > 1;
    const nodes = this.problem.nodes.filter(
      (id) => isOpen(id) || network.nodes[id].parents.some(isOpen),
    );
    try {
      const resources = { ...this.resources, moves: 0 };
      const schedule = yield* planDerivatives({ network, nodes, domains }, resources);
      if (unrolledSize(schedule) > SMALL.size) return;
      const starts = [0];
      for (const { cells } of network.nodes) starts.push(starts.at(-1)! + cells.weights.length);
      const weights = new Float64Array(starts.at(-1)!);
      network.nodes.forEach(({ cells }, id) => weights.set(cells.weights, starts[id]));
      const firsts = Int32Array.from(
        nodes,
        (id) => starts[id] + network.cellOf(id, (member) => domains[member][0]),
      );
      const counts = new Float64Array(weights.length);
      this.flat = { plan: new Unrolled(schedule), starts, firsts, weights, counts };
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
    }
  }

  /** Like `count`, but null unless the part is unrolled and safe from underflow. */
  countQuickly(repeats: number): number | null {
    if (!this.flat) return null;
    const { plan, starts, firsts, weights, counts } = this.flat;
    const { nodes } = this.problem.network;
    for (const [node] of this.wanted) weights.set(nodes[node].cells.weights, starts[node]);
    const weight = plan.count(weights, firsts, 0, repeats, counts.fill(0));
    if (weight === 0) return null;
    for (const [node, sums] of this.wanted)
      for (let value = 0; value < sums.length; value++) sums[value] += counts[starts[node] + value];
    return Math.log(weight);
  }

  /** Adds the expected counts, `repeats` times, and returns the logarithm of the part's weight. */
  *count(repeats: number): Task<number> {
    const { problem, wanted } = this;
    const { network } = problem;
    for (const [node] of wanted) network.reweigh(node);
    if (!this.schedule) {
      const nodes = new Set(wanted.map(([node]) => node));
      const targets = new Set([...nodes].flatMap((id) => [id, ...network.nodes[id].parents]));
      const found = yield* scheduleOrCount(problem, [...targets], this.resources, (resources) =>
        planDerivatives(problem, resources, (id) => nodes.has(id)),
      );
      if ('weight' in found) {
        for (const [node, sums] of repeats > 0 ? wanted : []) {
          const shares = [...found.distributions.get(node)!];
          for (const parent of network.nodes[node].parents)
            shares.push(Math.max(0, shares.pop()! - found.distributions.get(parent)![1]));
          shares.forEach((share, value) => (sums[value] += repeats * share));
        }
        return ln(found.weight);
      }
      this.schedule = found;
    }
    const found = yield* derivativesOf(this.schedule);
    if (!found) return -Infinity;
    for (const [node, sums] of wanted) {
      const [slopes, { weights }] = [found.slopes.get(node)!, network.nodes[node].cells];
      for (let value = 0; value < sums.length; value++)
        if (weights[value] > 0) sums[value] += repeats * weights[value] * slopes[value];
    }
    return ln(found.weight);
  }
}
