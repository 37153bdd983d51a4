// A network's E step: the counts that were seen, and those that the derivative pass expects of each part of a case.
import { derivativesOf, planDerivatives, type Differentiation } from '../inference/derivatives.js';
import { TooLarge, type Resources } from '../inference/plan.js';
import { reduce } from '../inference/reduce.js';
import { MOST_UNROLLED, Unrolled, unrolledSize } from '../inference/unrolled.js';
import { ln, toNumber } from '../logic/weight.js';
import { digitsOf, Network, weightIn, type Evidence } from '../network/network.js';
import { nodeOf } from '../network/recognise.js';
import { until, type Task } from '../util/task.js';
import type { Cases } from './cases.js';
import type { Expectation, Rows } from './em.js';

/** A case that inference cannot complete, with the part of it that is at fault. */
export class BadCase extends Error {
  constructor(
    readonly why: 'impossible' | 'too large',
    readonly line: number,
    readonly evidence: Evidence,
  ) {
    super(why);
  }
}

/** Weights and counts that dwindle are cut off here, long before doubles get slow and lose digits. */
const LEAST = 1e-150;
/** Past this many multiplications per node, the zeros that a part's own values bring save more than planning costs. */
const LIGHT = 100_000;
/** The share of the memory that kept plans may take, and the most, in bytes. */
const [SHARE, MOST_KEPT] = [0.25, 2 ** 28];
/** About what a plan takes per factor. */
const FACTOR_BYTES = 300;
/** Steps between two chances to stop. */
const QUOTA = 500_000;

/** One of a shape's plans. With neither, each of its parts is planned on its own. */
interface Plans {
  readonly unrolled?: Unrolled;
  readonly schedule?: Differentiation;
}

export class Expecter {
  /** The network's own weights. */
  readonly start: Rows;
  private readonly weights: Float64Array;
  private readonly counts: Float64Array;
  private readonly countRows: Rows;
  /** With this round's weights. It is made only if a part is not unrolled. */
  private current: Network | null = null;
  /** Per shape, its parts, and its plans if they are kept. */
  private readonly partsOf: number[][];
  private readonly plans: (Plans | null)[];
  private room: number;
  /** The first in the file, of those met so far. */
  private impossible: BadCase | null = null;

  constructor(
    private readonly cases: Cases,
    private readonly resources: Resources,
  ) {
    const { network, offsets, parts, shapes } = cases;
    const start = new Float64Array(cases.counts.length);
    network.nodes.forEach(({ cells }, id) =>
      cells.weights.forEach((it, at) => {
        start[offsets[id] + at] = it && Math.max(LEAST, toNumber(weightIn(cells, at)));
      }),
    );
    this.start = this.rowsIn(start);
    this.weights = new Float64Array(start.length);
    this.counts = new Float64Array(start.length);
    this.countRows = this.rowsIn(this.counts);
    this.partsOf = Array.from({ length: shapes.size }, () => []);
    for (let part = 0; part < parts.size; part++)
      this.partsOf[parts.items[parts.starts[part + 1] - 1]].push(part);
    this.plans = this.partsOf.map(() => null);
    this.room = Math.min(MOST_KEPT, SHARE * resources.memory);
  }

  *expect(rows: Rows): Task<Expectation> {
    const { cases, weights, counts } = this;
    const { parts, repeats } = cases;
    let [end, logLikelihood, done, work] = [0, 0, 0, 0];
    // The progress that is shown is the round's, not one part's.
    const within = <T>(task: Task<T>): Task<T> => until(task, () => done / parts.size) as Task<T>;
    for (const row of rows) for (let at = 0; at < row.length; at++) weights[end++] = row[at];
    this.current = null;
    counts.set(cases.counts);
    for (let cell = 0; cell < counts.length; cell++)
      if (counts[cell] > 0) logLikelihood += counts[cell] * Math.log(weights[cell]);
    for (let shape = 0; shape < this.plans.length; shape++) {
      const { unrolled, schedule } = this.plans[shape] ?? (yield* within(this.plan(shape)));
      for (const part of this.partsOf[shape]) {
        const weight = unrolled?.count(
          weights,
          parts.items,
          parts.starts[part],
          repeats[part],
          counts,
        );
        logLikelihood +=
          repeats[part] *
          (weight ? Math.log(weight) : yield* within(this.infer(shape, part, schedule)));
        work += weight ? unrolled!.work : QUOTA;
        done++;
        if (work >= QUOTA) work = (yield done / parts.size, 0);
      }
    }
    if (this.impossible) throw this.impossible;
    for (let cell = 0; cell < counts.length; cell++) if (counts[cell] < LEAST) counts[cell] = 0;
    return { counts: this.countRows, logLikelihood };
  }

  private rowsIn(cells: Float64Array): Rows {
    const { network, offsets } = this.cases;
    const rows: Float64Array[] = [];
    network.nodes.forEach(({ values }, id) => {
      for (let at = offsets[id]; at < offsets[id + 1]; at += values.length)
        rows.push(cells.subarray(at, at + values.length));
    });
    return rows;
  }

  private nodesOf(shape: number): number[] {
    return Array.from(this.cases.shapes.at(shape), (it) => (it < 0 ? ~it : it));
  }

  /** A plan that serves every part of this shape, under any weights. */
  private *plan(shape: number): Task<Plans> {
    const { network, shapes } = this.cases;
    const first = [0];
    const domains = network.domains.map((): readonly number[] => first);
    for (const it of shapes.at(shape)) if (it < 0) domains[~it] = network.domains[~it];
    const nodes = this.nodesOf(shape);
    let [plans, bytes]: [Plans, number] = [{}, 0];
    try {
      const schedule = yield* planDerivatives({ network, nodes, domains }, this.resources);
      if (unrolledSize(schedule) <= MOST_UNROLLED && schedule.plan.constants.length === 0) {
        const unrolled = new Unrolled(schedule);
        [plans, bytes] = [{ unrolled }, unrolled.bytes + FACTOR_BYTES];
      } else if (schedule.work < LIGHT * nodes.length) {
        plans = { schedule };
        bytes = FACTOR_BYTES * schedule.plan.factors.length + 8 * domains.length;
      }
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
    }
    if (bytes <= this.room) [this.plans[shape], this.room] = [plans, this.room - bytes];
    yield;
    return plans;
  }

  /** Adds a part's counts by the derivative pass itself, which cannot underflow. Returns the log of its weight. */
  private *infer(shape: number, part: number, kept?: Differentiation): Task<number> {
    const { weights, counts } = this;
    const { offsets, repeats, lines } = this.cases;
    const network = (this.current ??= this.withWeights());
    const evidence = this.evidenceOf(shape, part);
    let schedule = kept;
    try {
      schedule ??= yield* this.planAlone(network, shape, evidence);
    } catch (error) {
      throw error instanceof TooLarge ? new BadCase('too large', lines[part], evidence) : error;
    }
    const domains = schedule?.plan.problem.domains.map((it, id) => evidence.get(id) ?? it);
    schedule?.plan.reweigh(network);
    const found = schedule && (yield* derivativesOf(schedule, domains));
    if (!found) {
      if (!this.impossible || lines[part] < this.impossible.line)
        this.impossible = new BadCase('impossible', lines[part], evidence);
      return -Infinity;
    }
    found.slopes.forEach((slopes, id) => {
      for (let at = 0, cell = offsets[id]; at < slopes.length; at++, cell++)
        if (weights[cell] > 0) counts[cell] += repeats[part] * weights[cell] * slopes[at];
    });
    return ln(found.weight);
  }

  /** Undefined if zeros rule the evidence out. */
  private *planAlone(
    network: Network,
    shape: number,
    evidence: Evidence,
  ): Task<Differentiation | undefined> {
    const nodes = this.nodesOf(shape);
    const outside = new Uint8Array(network.nodes.length).fill(1);
    for (const id of nodes) outside[id] = 0;
    const problem = yield* reduce(network, evidence, nodes, outside);
    return problem ? yield* planDerivatives(problem, this.resources) : undefined;
  }

  /** The observed values that a part's tables mention, which its cells spell. */
  private evidenceOf(shape: number, part: number): Evidence {
    const { network, offsets, shapes, parts } = this.cases;
    const cells = parts.at(part);
    const evidence = new Map<number, number[]>();
    this.nodesOf(shape).forEach((id, at) => {
      const family = [...network.nodes[id].parents, id];
      const sizes = family.map((it) => network.domains[it].length);
      digitsOf(cells[at] - offsets[id], sizes).forEach((it, own) =>
        evidence.set(family[own], [it]),
      );
    });
    for (const it of shapes.at(shape)) if (it < 0) evidence.delete(~it);
    return evidence;
  }

  private withWeights(): Network {
    const { network, offsets } = this.cases;
    return new Network(
      network.nodes.map((node, id) =>
        nodeOf(node, {
          ...node,
          cells: { weights: this.weights.subarray(offsets[id], offsets[id + 1]) },
        }),
      ),
    );
  }
}
