// Runs a scheduled plan.
import type { Task } from '../util/task.js';
import { ONE, times, type Weight } from '../logic/weight.js';
import { digitsOf, weightIn } from '../network/network.js';
import { packed } from '../network/packed.js';
import { WorkerPool } from '../parallel/worker-pool.js';
import { HEAP } from '../parallel/layout.js';
import { kernelFor, sumWithRowHeld } from './kernel.js';
import { multiplyLarge } from './large-product.js';
import { jointSize, sizeOf, type Factor } from './plan.js';
import { factorToHold, Product } from './product.js';
import type { Schedule } from './schedule.js';
import { Store } from './store.js';

/** One run of a plan, with the conditioned variables at one combination of values. */
export interface Run {
  readonly store: Store;
  /** Per node, its values in this run. */
  readonly domains: readonly (readonly number[])[];
  /** The product of the tables that are down to one number. Every output is to be scaled by it. */
  readonly constant: Weight;
}

/** Multiplications between two chances to stop: about a millisecond's worth. */
const QUOTA = 500_000;
/** How many times slower a product is when each cell has its own exponent (see `Store`). */
const WIDE_COST = 20;
/** Memory up to this many cells is kept for the next query, since fresh pages are slow. */
const SPARE_CELLS = 1 << 23;

/** The work that is worth starting WebAssembly for, and other threads; and the least product that they take. */
const [FOR_A_POOL, FOR_THREADS, LARGE] = [4e6, 1e8, 8192];

let spare: { memory: Float64Array; product: Product } | null = null;

/** Computes a schedule's factors, and hands each run to `collect`. It yields the fraction done. */
export function* execute(
  schedule: Schedule,
  collect: (run: Run) => Task<void> | void,
  /** Other values for the nodes that the plan has down to one. */
  given = schedule.plan.problem.domains,
): Task<void> {
  const { plan, conditioned, cells, work } = schedule;
  const { network } = plan.problem;
  const pool = work > FOR_A_POOL ? WorkerPool.acquire(8 * cells, plan.threads) : null;
  const { memory: own, product } = spare ?? { memory: new Float64Array(0), product: new Product() };
  const memory =
    pool?.doubles.subarray(HEAP >> 3) ??
    (own.length >= cells ? own : new Float64Array(cells + 4096));
  spare = null;
  const domains = conditioned.length > 0 ? given.slice() : null;
  const current = domains ?? given;
  const radices = packed(conditioned, (variable) => plan.sizes[variable]);
  let constant = ONE;
  for (const id of plan.constants) {
    const cell = network.cellOf(id, (member) => current[member][0]);
    constant = times(constant, weightIn(network.nodes[id].cells, cell));
  }
  try {
    if (work > FOR_THREADS) pool?.startWorkers(plan.threads);
    const runner = new Runner(product, pool);
    for (let turn = 0, turns = sizeOf(conditioned, plan.sizes); turn < turns; turn++) {
      digitsOf(turn, radices).forEach((digit, at) => {
        const id = plan.variables[conditioned[at]];
        domains![id] = [given[id][digit]];
      });
      let store = new Store(schedule, memory);
      if (!(yield* runner.fill(store, current, pool !== null)))
        yield* runner.fill((store = new Store(schedule, memory)), current, false);
      const rest = collect({ store, domains: current, constant });
      if (rest) yield* rest;
    }
  } finally {
    pool?.release();
    spare = { memory: pool || memory.length > SPARE_CELLS ? own : memory, product };
  }
}

class Runner {
  private done = 0;
  private pause = QUOTA;

  constructor(
    private readonly product: Product,
    private readonly pool: WorkerPool | null,
  ) {}

  /**
   * Computes every factor once. With `mayUnderflow`, cells may underflow rather than be made wide, which
   * is many times slower. It then returns false unless what was lost cannot show in any output.
   */
  *fill(store: Store, domains: Run['domains'], mayUnderflow: boolean): Task<boolean> {
    const { product, pool } = this;
    const { schedule, memory } = store;
    const { plan } = schedule;
    for (const factor of plan.factors) {
      const { id, left, right } = factor;
      this.done += 200;
      if (!left || !right) {
        this.done += load(store, factor, domains);
      } else {
        if (!store.isSafe(left, right)) {
          yield* store.rescale(left);
          yield* store.rescale(right);
        }
        const safe = store.isSafe(left, right);
        const maximise = id >= plan.maximised.factor;
        if (!safe && mayUnderflow && !store.cannotOverflow(left, right)) return false;
        const joint = pool ? jointSize(left, right, schedule.sizes) : 0;
        if (safe ? joint >= LARGE : mayUnderflow) {
          yield* multiplyLarge(pool!, store, factor, maximise);
          this.done += joint;
        } else {
          const held = safe && !maximise ? factorToHold(factor, schedule) : null;
          product.start(factor, schedule, held);
          const plain = held ? sumWithRowHeld : kernelFor(product.block, maximise);
          const kernel = safe ? plain : store.widen(factor, maximise);
          store.scales[id] = store.scales[left.id] + store.scales[right.id];
          store.lows[id] = store.lows[left.id] * store.lows[right.id];
          store.highs[id] = store.highs[left.id] * store.highs[right.id] * product.fanIn;
          for (;;) {
            const did = product.run(memory, kernel, safe ? QUOTA : QUOTA / WIDE_COST);
            this.done += did;
            if (!safe) this.pause -= did * WIDE_COST;
            if (product.remaining === 0) break;
            yield this.done / schedule.work;
          }
        }
      }
      if (this.done < this.pause) continue;
      this.pause = this.done + QUOTA;
      yield this.done / schedule.work;
    }
    return !mayUnderflow || plan.outputs.every((output) => store.isExact(output));
  }
}

/** Copies the allowed cells of a node's table into its factor, and returns how many they are. */
function load(store: Store, { id, node, scope }: Factor, domains: Run['domains']): number {
  const { memory, schedule } = store;
  const { network } = schedule.plan.problem;
  const start = schedule.offsets[id];
  store.highs[id] = 1;
  if (node < 0) return (memory[start] = store.lows[id] = 1);
  const { cells } = network.nodes[node];
  // The factor's cells first hold their own places in the table.
  memory[start] = network.cellOf(node, (member) => domains[member][0]);
  let end = start + 1;
  for (const variable of scope) {
    const member = schedule.plan.variables[variable];
    const stride = network.strideOf(node, member);
    const domain = domains[member];
    const length = end - start;
    for (let digit = 1; digit < domain.length; digit++) {
      const shift = (domain[digit] - domain[0]) * stride;
      for (let cell = start; cell < start + length; cell++) memory[end++] = memory[cell] + shift;
    }
  }
  const { weights, exponents } = cells;
  if (exponents) store.wide[id] = memory.slice(start, end).map((cell) => exponents[cell]);
  for (let cell = start; cell < end; cell++) memory[cell] = weights[memory[cell] | 0];
  store.lows[id] = network.traits[node].least;
  return end - start;
}
