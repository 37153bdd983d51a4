// Estimates probabilities: tries samplers with larger and larger buckets, and goes on with the best.
import type { Random } from '../util/random.js';
import type { Task } from '../util/task.js';
import { leavesFirst } from '../network/graph.js';
import type { Evidence, Network } from '../network/network.js';
import { ImportanceSampler, type Wanted } from './importance.js';
import { inOrder, MiniBuckets, type Ordered } from './mini-bucket.js';
import { connectedPart, reduce, type Problem } from './reduce.js';
import type { Interval } from './tally.js';
import { Triangulation } from './triangulate.js';

/**
 * The time and memory that samplers are chosen to fit. The choice never reads the clock, so a seed
 * fixes it.
 */
export interface Budget {
  readonly seconds: number;
  /** In bytes. */
  readonly memory: number;
}

export interface Estimate {
  readonly rows: readonly Interval[];
  readonly samples: number;
  readonly effective: number;
  /** Why the intervals cannot be trusted, if they cannot. */
  readonly doubt: string | null;
  /** Whether every world was summed, so that more samples would change nothing. */
  readonly isSettled: boolean;
}

/** Per second of the budget, the work of: the largest buckets, one sampler's trial, and an order. */
const PER_SECOND = { buckets: 8e6, trial: 1.5e6, order: 1e7 };
/** No bucket has more cells than 2 to this power. */
const LARGEST_POWER = 24;
/** The most worlds in one sample. */
const MOST_SUMMED = 128;
/** Summing over those worlds is given up if it would make a sample this many times slower. */
const MOST_SLOWDOWN = 3;
const LEAST_EFFECTIVE = 100;
/** Past this, means converge too slowly: see Vehtari et al., "Pareto smoothed importance sampling". */
const HEAVY_TAIL = 0.7;
/** By Markov's inequality, a mean weight is 50 times too large at most once in 50. */
const FAR_BELOW = Math.log(50);
const ROUNDING = 1e-9;

export class Estimator {
  /** Whether the first sampler has had its trial, which is the least worth doing. */
  hasTried = false;
  /** By all the samplers. */
  drawn = 0;
  private best: ImportanceSampler | null = null;
  private isSettled = false;
  /** The greatest weight of the evidence that any trial found, as a logarithm. */
  private mostFound = -Infinity;

  constructor(
    private readonly network: Network,
    private readonly evidence: Evidence,
    private readonly wanted: Wanted,
    private readonly budget: Budget,
    private readonly random: Random,
  ) {}

  /** Samples until it is stopped, or the estimate has this many samples. False if the evidence proves impossible. */
  *run(samples = Infinity): Task<boolean> {
    const { targets } = this.wanted;
    const reduced = yield* reduce(this.network, this.evidence, targets);
    if (!reduced) return false;
    const problem = connectedPart(reduced, targets);
    const isOpen = (id: number): boolean => problem.domains[id].length > 1;
    let worlds = 1;
    const summed = targets.filter(
      (id) => isOpen(id) && (worlds *= problem.domains[id].length) <= MOST_SUMMED,
    );
    const included = new Set(problem.nodes);
    const upwards = leavesFirst(this.network.nodes.map(({ parents }) => parents)).filter(
      (id) => included.has(id) && isOpen(id),
    );
    // Drawing parents first is best where the evidence says little, however wide the network.
    const causal = yield* inOrder(problem, upwards);
    yield* this.tryOut(new MiniBuckets(causal, 0), summed);
    this.hasTried = true;
    const effort = PER_SECOND.order * this.budget.seconds;
    const narrow = yield* inOrder(problem, yield* narrowOrder(problem, upwards, summed, effort));
    const work = PER_SECOND.buckets * this.budget.seconds;
    const cells = this.budget.memory / 16;
    const whole = new MiniBuckets(narrow, 2 ** LARGEST_POWER);
    if ((yield* whole.split({ work, cells })) && whole.isWhole) {
      if (!(yield* whole.fill(false))) return false;
      this.best = new ImportanceSampler(whole, this.wanted, summed, this.random);
      this.draw(this.best);
      this.isSettled = worlds <= MOST_SUMMED;
    }
    for (const [ordered, share] of [
      [narrow, 1 / 16],
      [causal, 1 / 16],
      [narrow, 1],
    ] as const) {
      // Where the weights are nearly equal, more samples do more than larger buckets.
      const { effective, samples } = this.best!.tally;
      if (this.best!.buckets === whole || (samples >= 30 && effective > 0.7 * samples)) break;
      const buckets = yield* largestBuckets(ordered, { work: share * work, cells });
      if (!(yield* buckets.fill(ordered === narrow))) return false;
      yield* this.tryOut(buckets, summed);
    }
    const best = this.best!;
    while (!this.isSettled && best.tally.samples < samples) yield this.draw(best);
    return true;
  }

  /** Null until some sample has met the evidence. */
  get estimate(): Estimate | null {
    const { isSettled } = this;
    const tally = this.best?.tally;
    if (!tally?.successes) return null;
    const rows = Array.from({ length: this.wanted.rows }, (_, row) => tally.intervalOf(row));
    const { samples, effective } = tally;
    if (isSettled) return { rows: rows.map(rounded), samples, effective, doubt: null, isSettled };
    let doubt: string | null = null;
    if (effective < LEAST_EFFECTIVE) doubt = 'too few samples count';
    else if (tally.paretoK > HEAVY_TAIL) doubt = 'a few samples outweigh the rest';
    else if (tally.logMean < this.mostFound - FAR_BELOW) doubt = 'the samples miss likely worlds';
    return { rows, samples, effective, doubt, isSettled };
  }

  private draw(sampler: ImportanceSampler): void {
    sampler.draw();
    this.drawn++;
  }

  private *tryOut(buckets: MiniBuckets, summed: readonly number[]): Task<void> {
    const { variables, sizes } = buckets.ordered;
    // All that is drawn after a summed node is drawn again for each of its values.
    let [worlds, steps] = [1, 0];
    for (let at = sizes.length - 1; at >= 0; at--)
      steps += worlds *= summed.includes(variables[at]) ? sizes[at] : 1;
    const isCheap = steps <= MOST_SLOWDOWN * sizes.length;
    const sampler = new ImportanceSampler(buckets, this.wanted, isCheap ? summed : [], this.random);
    const work = PER_SECOND.trial * Math.min(this.budget.seconds, 20);
    this.best ??= sampler;
    do yield this.draw(sampler);
    while (sampler.work < work && sampler.tally.samples < 2000);
    this.mostFound = Math.max(this.mostFound, sampler.tally.logMean);
    const meritOf = ({ tally, work }: ImportanceSampler): number =>
      tally.logMean < this.mostFound - FAR_BELOW ? 0 : tally.effective / work;
    // A later sampler has larger buckets, so it wins unless its trial was over twice as bad.
    if (2 * meritOf(sampler) >= meritOf(this.best)) this.best = sampler;
  }
}

function rounded({ probability }: Interval): Interval {
  const margin = ROUNDING * (probability || 1);
  return {
    probability,
    low: Math.max(0, probability - margin),
    high: Math.min(1, probability + margin),
  };
}

/** The largest buckets that take no more than this work, and these cells of memory. */
function* largestBuckets(
  ordered: Ordered,
  limit: { work: number; cells: number },
): Task<MiniBuckets> {
  let best = new MiniBuckets(ordered, 0);
  // Binary search on the exponent.
  for (let [low, high] = [0, LARGEST_POWER + 1]; high - low > 1 && !best.isWhole;) {
    const middle = (low + high) >> 1;
    const buckets = new MiniBuckets(ordered, 2 ** middle);
    if (yield* buckets.split(limit)) [best, low] = [buckets, middle];
    else high = middle;
  }
  return best;
}

/** A greedy order that ends with the `last` nodes. What it has no time for stays in the order of `open`. */
function* narrowOrder(
  { network, nodes, domains }: Problem,
  open: readonly number[],
  last: readonly number[],
  effort: number,
): Task<number[]> {
  const ids = [...new Set([...last, ...open])];
  const numbers = new Map(ids.map((id, at) => [id, at]));
  const scopes = nodes.map((id) =>
    [...network.nodes[id].parents, id].flatMap((it) => numbers.get(it) ?? []),
  );
  const structure = { sizes: ids.map((id) => domains[id].length), scopes, kept: last.length };
  let best: Triangulation | undefined;
  for (const heuristic of ['size', 'weighted fill', 'fill'] as const) {
    const attempt = new Triangulation(structure, heuristic, null);
    const steps = attempt.run(best?.work ?? Infinity);
    while (attempt.effort < effort / 3 + 100 * ids.length && !steps.next().done) yield;
    const lead = attempt.order.length - (best?.order.length ?? -1);
    if (lead > 0 || (lead === 0 && attempt.work < best!.work)) best = attempt;
    if (best!.work < 1e4 && best!.order.length + last.length === ids.length) break;
  }
  const others = open.filter((id) => !last.includes(id));
  return [...new Set([...best!.order.map((at) => ids[at]), ...others]), ...last];
}
