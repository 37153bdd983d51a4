// Asks for the same marginals under many observations, planning once for those of the same nodes.
import type { Task } from '../util/task.js';
import type { Weight } from '../logic/weight.js';
import type { Evidence } from '../network/network.js';
import type { Engine } from './infer.js';
import { marginals, propagate, treeFor, type Tree } from './marginals.js';
import { TooLarge } from './plan.js';
import { reduce } from './reduce.js';

/** The nodes in all the plans that are kept, so that memory stays flat. */
const MOST_KEPT = 20_000;
/**
 * A kept plan cannot use the zeros that particular values bring. Past this many multiplications per
 * node, those usually save more than planning costs.
 */
const LIGHT = 100_000;

export class Repeater {
  /**
   * By the set of observed nodes: its plan, `once` if it has been seen only once, or null if a kept
   * plan would not pay.
   */
  private readonly trees = new Map<string, Tree | 'once' | null>();
  private kept = 0;

  constructor(
    private readonly engine: Engine,
    private readonly targets: readonly number[],
    /** What holds every time, unless an observation overrides it. */
    private readonly always: Evidence,
  ) {}

  /** `observed` gives each of its nodes one value. Null if that is impossible. */
  *marginals(observed: Evidence): Task<Weight[][] | null> {
    const key = [...observed.keys()].join();
    let tree = this.trees.get(key);
    if ((tree === undefined || tree === 'once') && this.kept < MOST_KEPT) {
      tree = tree ? yield* this.plan(observed) : 'once';
      this.kept += 1 + (tree && tree !== 'once' ? tree.plan.problem.nodes.length : 0);

      this.trees.set(key, tree);
    }
    if (!tree || tree === 'once')
      return yield* marginals(this.engine, new Map([...this.always, ...observed]), this.targets);
    const domains = tree.plan.problem.domains.slice();
    observed.forEach((values, id) => (domains[id] = values));
    return yield* propagate(tree, domains);
  }

  private *plan(observed: Evidence): Task<Tree | null> {
    const { network } = this.engine;
    const always = new Map([...this.always].filter(([id]) => !observed.has(id)));
    const narrowed = yield* reduce(network, always, [...this.targets, ...observed.keys()]);
    if (!narrowed) return null;
    const domains = narrowed.domains.map((values, id) => observed.get(id) ?? values);
    try {
      const tree = yield* treeFor({ ...narrowed, domains }, this.targets, this.engine);
      return tree.work < LIGHT * narrowed.nodes.length ? tree : null;
    } catch (error) {
      if (error instanceof TooLarge) return null;
      throw error;
    }
  }
}
