// The E step for a ProbLog program. Each example falls into independent parts, and each distinct part is planned once.
import { weigh } from '../../inference/infer.js';
import { PartCounter } from '../../inference/part-counts.js';
import { ancestry, partsOf, type Part } from '../../inference/parts.js';
import type { Resources } from '../../inference/plan.js';
import { zerosLike, type Expectation, type Rows } from '../../learning/em.js';
import { isZero } from '../../logic/weight.js';
import type { Cells, Node } from '../../network/network.js';
import { nodeOf } from '../../network/recognise.js';
import type { Example } from '../../problog/examples.js';
import type { GroundExamples } from '../../problog/ground-examples.js';
import type { Rule } from '../../problog/ground-program.js';
import type { Task } from '../../util/task.js';
import { Row } from './rows.js';

interface Planned {
  readonly counter: PartCounter;
  /** The logarithm of its weight when it was planned. */
  readonly log: number;
  /** How often the examples have it. */
  count: number;
}

export class Counter {
  readonly rows: Row[] = [];
  /** The examples that no weights can give, which are left out. */
  impossible: Example[] = [];
  private readonly nodes: Node[];
  private readonly rowOf = new Map<Cells, number>();
  private readonly names = new Map<Cells, string>();
  private parts: Planned[] = [];
  /** Per row and outcome, how often the examples show it for certain. */
  private seen: Float64Array[] = [];
  /** The same, with what is expected in the present round. */
  private used: Float64Array[] = [];
  /** The log likelihood of all that no tunable weight has a share in. */
  private constant = 0;

  constructor(
    private readonly ground: GroundExamples,
    private readonly resources: Resources,
  ) {
    const known = new Map<Rule, Map<string, number>>();
    this.nodes = [...ground.network.nodes];
    for (const { toss, node, body } of ground.choices) {
      const { rule, parameter } = toss;
      const own = known.get(rule) ?? known.set(rule, new Map()).get(rule)!;
      if (!own.has(parameter!.key))
        own.set(parameter!.key, this.rows.push(new Row(rule, parameter!)) - 1);
      const row = own.get(parameter!.key)!;
      const cells = this.rows[row][body === null ? 'plain' : 'guarded'];
      const parents = body === null ? [] : [body];
      this.nodes[node] = nodeOf(this.nodes[node], { ...this.nodes[node], parents, cells });
      this.rowOf.set(cells, row);
      this.names.set(cells, `t${row}`);
    }
  }

  /** Whether the counts are the same under any weights. */
  get isComplete(): boolean {
    return this.parts.length === 0;
  }

  *prepare(examples: readonly Example[]): Task<void> {
    yield* this.plan(examples);
    let hasOpened = false;
    for (const example of this.impossible) if (yield* this.openFor(example)) hasOpened = true;
    if (hasOpened) yield* this.plan(examples);
  }

  *expect(weights: Rows): Task<Expectation> {
    const { rows, seen, used } = this;
    rows.forEach((row, at) => row.set(weights[at]));
    let logLikelihood = this.constant;
    seen.forEach((counts, row) => {
      used[row].set(counts);
      counts.forEach((count, outcome) => {
        if (count > 0) logLikelihood += count * Math.log(rows[row].plain.weights[outcome]);
      });
    });
    for (const [at, { counter, count }] of this.parts.entries()) {
      logLikelihood += count * (counter.countQuickly(count) ?? (yield* counter.count(count)));
      if (at % 64 === 63) yield at / this.parts.length;
    }
    const counts = zerosLike(weights);
    rows.forEach(({ outcomes }, row) =>
      outcomes.forEach((outcome, cell) => (counts[row][cell] = used[row][outcome])),
    );
    return { counts, logLikelihood };
  }

  private networkFor({ literals }: Example): ReturnType<typeof ancestry> {
    const evidence = new Map<number, readonly number[]>();
    for (const literal of literals) {
      const node = this.ground.nodes[literal >> 1];
      const values = (evidence.get(node) ?? [0, 1]).filter((it) => it === (literal & 1));
      evidence.set(node, values);
    }
    return ancestry(this.nodes, evidence);
  }

  private *plan(examples: readonly Example[]): Task<void> {
    const { names, rowOf } = this;
    const nameOf = ({ cells }: Node): string =>
      names.get(cells) ?? names.set(cells, cells.weights.join()).get(cells)!;
    const known = new Map<string, Planned>();
    this.seen = zerosLike(this.rows.map(({ plain }) => plain.weights));
    this.used = zerosLike(this.seen);
    [this.constant, this.impossible] = [0, []];
    for (const [at, example] of examples.entries()) {
      yield at / examples.length;
      const { network, evidence } = this.networkFor(example);
      const found = yield* partsOf(network, evidence, nameOf);
      for (const part of found?.parts ?? [])
        if (!known.has(part.key)) known.set(part.key, yield* this.planPart(part));
      if (!found || found.parts.some(({ key }) => known.get(key)!.log === -Infinity)) {
        this.impossible.push(example);
        continue;
      }
      for (const { key } of found.parts) known.get(key)!.count += example.count;
      for (const [{ cells }, cell] of found.cells) {
        const seen = rowOf.has(cells) ? this.seen[rowOf.get(cells)!] : null;
        if (!seen) this.constant += example.count * Math.log(cells.weights[cell]);
        else if (cell < seen.length) seen[cell] += example.count;
      }
    }
    this.parts = [];
    for (const planned of known.values()) {
      if (planned.count === 0) continue;
      if (planned.counter.wanted.length > 0) this.parts.push(planned);
      else this.constant += planned.count * planned.log;
    }
  }

  private *planPart(part: Part): Task<Planned> {
    const problem = part.problem();
    const wanted = problem.network.nodes.flatMap(({ cells }, node) =>
      this.rowOf.has(cells) ? [[node, this.used[this.rowOf.get(cells)!]] as const] : [],
    );
    const counter = new PartCounter(problem, wanted, this.resources);
    yield* counter.unroll();
    return { counter, log: counter.countQuickly(0) ?? (yield* counter.count(0)), count: 0 };
  }

  /** Lets disjunctions have none of their heads, as few as will make an example possible. Returns whether any does. */
  private *openFor(example: Example): Task<boolean> {
    const tables = this.networkFor(example).network.nodes.map(({ cells }) => cells);
    const rows = new Set(tables.flatMap((it) => this.rows[this.rowOf.get(it) ?? -1] ?? []));
    const closed = [...rows].filter((row) => row.isClosed);
    if (closed.length === 0) return false;
    for (const row of closed) row.allowNone(true);
    const canHelp = yield* this.isPossible(example);
    for (const row of closed) {
      row.allowNone(false);
      if (canHelp && !(yield* this.isPossible(example))) row.allowNone(true);
    }
    return closed.some((row) => !row.isClosed);
  }

  private *isPossible(example: Example): Task<boolean> {
    const { network, evidence } = this.networkFor(example);
    return !isZero(yield* weigh({ ...this.resources, network }, evidence));
  }
}
