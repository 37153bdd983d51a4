// Improves a heavy plan by simulated annealing on its tree of products. wasm/anneal.ts makes the
// moves.
import * as at from '../parallel/layout.js';
import { scramble } from '../util/scramble.js';
import type { Task } from '../util/task.js';
import { WorkerPool } from '../parallel/worker-pool.js';
import { jointSize, Plan, sizeOf, type Factor } from './plan.js';
import { HOPELESS } from './schedule.js';

/** A move takes about as long as this many multiplications. */
export const MOVE_COST = 100;
/** The share of the plan's own time that may be spent on making it shorter. */
const SHARE = 0.35;
/** The moves of each chain in the first round, and at most in any. Each round is twice the last. */
const [FIRST_ROUND, LONGEST_ROUND] = [100_000, 60_000_000];
/** With less work than this, a first round would not pay. */
const LEAST_WORK = 1e7;
const MOVES_PER_JOB = 50_000;
/** A subtree whose factors all have at most this many cells is treated as a leaf. */
const SETTLED = 8;
const MOST_NODES = 40_000;

/** About how many moves are worth spending on this many multiplications, with the cells that they write. */
export const movesWorth = (work: number): number => (SHARE * 1.5 * work) / MOVE_COST;

/** The inner nodes come first, and the root is the first of all. */
function nodesOf({ factors, outputs, sizes }: Plan): { nodes: Factor[]; inner: number } {
  const open = new Uint8Array(factors.length);
  for (const { id, left, right, scope } of factors)
    if (left && right)
      open[id] = open[left.id] | open[right.id] | +(sizeOf(scope, sizes) > SETTLED);
  const [inner, leaves] = [open[outputs[0].id] ? [outputs[0]] : [], [] as Factor[]];
  for (const { left, right } of inner)
    for (const child of [left!, right!]) (open[child.id] ? inner : leaves).push(child);
  return { nodes: inner.concat(leaves), inner: inner.length };
}

/** A tree, as the bytes of its nodes. */
class Tree {
  readonly view: DataView;

  constructor(
    readonly bytes: Uint8Array,
    readonly inner: number,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  static of({ sizes }: Plan, nodes: readonly Factor[], inner: number): Tree {
    const tree = new Tree(new Uint8Array(nodes.length * at.NODE_BYTES), inner);
    const { view } = tree;
    // The children of the inner nodes are in the order in which `nodesOf` met them.
    const next = { inner: 1, leaf: inner };
    nodes.forEach(({ scope, left, right }, place) => {
      const node = place * at.NODE_BYTES;
      view.setFloat64(node + at.SIZE, sizeOf(scope, sizes), true);
      view.setUint32(node + at.LENGTH, scope.length, true);
      scope.forEach((variable, own) => view.setUint16(node + at.SCOPE + 2 * own, variable, true));
      if (place >= inner) return;
      view.setFloat64(
        node + at.COST,
        jointSize(left!, right!, sizes) + at.CELL_COST * sizeOf(scope, sizes),
        true,
      );
      for (const [child, field] of [
        [left, at.LEFT_CHILD],
        [right, at.RIGHT_CHILD],
      ] as const) {
        const isInner = next.inner < inner && nodes[next.inner] === child;
        view.setUint32(node + field, (isInner ? next.inner++ : next.leaf++) * at.NODE_BYTES, true);
      }
    });
    return tree;
  }

  get cost(): number {
    let sum = 0;
    for (let place = 0; place < this.inner; place++)
      sum += this.view.getFloat64(place * at.NODE_BYTES + at.COST, true);
    return sum;
  }

  childrenOf(place: number): number[] {
    return [at.LEFT_CHILD, at.RIGHT_CHILD].map(
      (field) => this.view.getUint32(place * at.NODE_BYTES + field, true) / at.NODE_BYTES,
    );
  }

  scopeOf(place: number): number[] {
    const node = place * at.NODE_BYTES;
    const length = this.view.getUint32(node + at.LENGTH, true);
    return Array.from({ length }, (_, own) =>
      this.view.getUint16(node + at.SCOPE + 2 * own, true),
    ).sort((a, b) => a - b);
  }
}

/**
 * A plan with the same result and less work, or else the same plan. `passes` is how often its tree
 * will be gone over. The chains and their seeds depend on the plan alone, never on the threads.
 */
export function* anneal(plan: Plan, work: number, passes: number, mostMoves: number): Task<Plan> {
  if (passes * work < LEAST_WORK || work > 1e18) return plan;
  const { nodes, inner } = nodesOf(plan);
  const { sizes, threads } = plan;
  if (inner < 2 || nodes.length > MOST_NODES || sizes.length >= 2 ** 16) return plan;
  const firstChain = at.HEAP + 64 * Math.ceil(sizes.length / 8);
  const chainBytes =
    64 * Math.ceil((at.FIRST_NODE + nodes.length * at.NODE_BYTES + 8 * sizes.length) / 64 + 8);
  const pool = WorkerPool.acquire(firstChain + 8 * chainBytes, threads);
  if (!pool) return plan;
  const first = Tree.of(plan, nodes, inner);
  let best = first;
  try {
    const { integers, doubles } = pool;
    const bytes = new Uint8Array(integers.buffer);
    doubles.set(sizes, at.HEAP >> 3);
    integers.set([nodes.length, inner, sizes.length, firstChain, chainBytes], at.NODES >> 2);
    let moves = Math.max(FIRST_ROUND, Math.min(1000 * inner, mostMoves, movesWorth(passes * work)));
    for (
      let round = 0, spent = 0, stale = 0;
      stale < 2 && moves <= LONGEST_ROUND;
      round++, moves *= 2
    ) {
      const budget = Math.min(mostMoves, (SHARE * passes * best.cost) / MOVE_COST);
      if ((spent += moves) > budget && round > 0) break;
      if (budget > 5 * FIRST_ROUND) pool.startWorkers(threads);
      const chains = Array.from(
        { length: round > 2 ? 4 : 2 },
        (_, index) => firstChain + index * chainBytes,
      );
      for (const [index, chain] of chains.entries()) {
        bytes.fill(0, chain, chain + chainBytes).set(best.bytes, chain + at.FIRST_NODE);
        integers[(chain + at.SEED) >> 2] = scramble(1 + 8 * round + index) | 1;
      }
      const sweeps = Math.ceil(MOVES_PER_JOB / inner);
      const jobs = Math.ceil(moves / inner / sweeps);
      for (let job = 0; job < jobs; job++) {
        doubles.set([job / jobs, 1 / jobs / sweeps], at.COOLED >> 3);
        integers[at.SWEEPS >> 2] = sweeps;
        yield* pool.run(at.ANNEAL, chains.length);
      }
      const before = best.cost;
      for (const chain of chains) {
        const tree = new Tree(
          bytes.slice(chain + at.FIRST_NODE, chain + at.FIRST_NODE + best.bytes.length),
          inner,
        );
        if (tree.cost < best.cost) best = tree;
      }
      // Two rounds in a row that gain little end the search. A plan over `HOPELESS` must gain 70% a
      // round, and any other 15%.
      stale = best.cost > (best.cost > HOPELESS ? 0.3 : 0.85) * before ? stale + 1 : 0;
    }
  } finally {
    pool.release();
  }
  return best === first ? plan : planOf(plan, best, nodes);
}

function planOf(old: Plan, tree: Tree, nodes: readonly Factor[]): Plan {
  const plan = new Plan(old.problem, old.variables, old.sizes, old.threads);
  for (const id of old.constants) plan.constants.push(id);
  plan.maximised = old.maximised;
  const replaced = new Set(nodes.slice(0, tree.inner));
  const copies = [plan.one];
  for (const factor of old.factors.slice(1)) {
    const { id, scope, node, left, right } = factor;
    if (!replaced.has(factor))
      copies[id] = plan.add(scope, node, left && copies[left.id], right && copies[right.id]);
  }
  // Depth first, so that few large factors wait at any time.
  const order: number[] = [];
  for (const pending = [0]; pending.length > 0;) {
    order.push(pending.pop()!);
    pending.push(...tree.childrenOf(order[order.length - 1]).filter((place) => place < tree.inner));
  }
  const made = nodes.map(({ id }) => copies[id]);
  for (const place of order.reverse()) {
    const [left, right] = tree.childrenOf(place);
    made[place] = plan.add(tree.scopeOf(place), -1, made[left], made[right]);
  }
  plan.outputs = [made[0]];
  return plan;
}
