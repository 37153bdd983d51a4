// The E step for a ProbLog program. Each example falls into independent parts, and each distinct part is planned once.
import { scheduleOrCount } from '../../inference/choose.js';
import {
  derivativesOf,
  planDerivatives,
  type Differentiation,
} from '../../inference/derivatives.js';
import { weigh } from '../../inference/infer.js';
import { ancestry, partsOf, type Part } from '../../inference/parts.js';
import type { Resources } from '../../inference/plan.js';
import type { Problem } from '../../inference/reduce.js';
import { zerosLike, type Expectation, type Rows } from '../../learning/em.js';
import { isZero, log10, type Weight } from '../../logic/weight.js';
import type { Cells, Node } from '../../network/network.js';
import { nodeOf } from '../../network/recognise.js';
import type { Example } from '../../problog/examples.js';
import type { GroundExamples } from '../../problog/ground-examples.js';
import type { Rule } from '../../problog/ground-program.js';
import type { Task } from '../../util/task.js';
import { Row } from './rows.js';

interface Planned {
  readonly problem: Problem;
  /** Its tunable choices, each with the number of its row. */
  readonly choices: readonly (readonly [node: number, row: number])[];
  /** Null where it is too wide, and is weighed by branching. */
  schedule: Differentiation | null;
  count: number;
}

const logOf = (p: Weight): number => log10(p) * Math.LN10;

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
    const { rows, seen } = this;
    rows.forEach((row, at) => row.set(weights[at]));
    const used = zerosLike(seen);
    let logLikelihood = this.constant;
    seen.forEach((counts, row) => {
      used[row].set(counts);
      counts.forEach((count, outcome) => {
        if (count > 0) logLikelihood += count * Math.log(rows[row].plain.weights[outcome]);
      });
    });
    for (const [at, part] of this.parts.entries()) {
      logLikelihood += part.count * (yield* this.count(part, used));
      if (at % 16 === 15) yield at / this.parts.length;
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
    const known = new Map<string, { planned: Planned; log: number }>();
    this.seen = zerosLike(this.rows.map(({ plain }) => plain.weights));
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
      for (const { key } of found.parts) known.get(key)!.planned.count += example.count;
      for (const [{ cells }, cell] of found.cells) {
        const seen = rowOf.has(cells) ? this.seen[rowOf.get(cells)!] : null;
        if (!seen) this.constant += example.count * Math.log(cells.weights[cell]);
        else if (cell < seen.length) seen[cell] += example.count;
      }
    }
    this.parts = [];
    for (const { planned, log } of known.values()) {
      if (planned.count === 0) continue;
      if (planned.choices.length > 0) this.parts.push(planned);
      else this.constant += planned.count * log;
    }
  }

  private *planPart(part: Part): Task<{ planned: Planned; log: number }> {
    const problem = part.problem();
    const choices = problem.network.nodes.flatMap(({ cells }, node) =>
      this.rowOf.has(cells) ? [[node, this.rowOf.get(cells)!] as const] : [],
    );
    const planned = { problem, choices, schedule: null, count: 0 };
    return { planned, log: yield* this.count(planned, null) };
  }

  /** Adds a part's expected outcomes to `used`, and returns the logarithm of its weight. */
  private *count(part: Planned, used: Rows | null): Task<number> {
    const { problem, choices, count } = part;
    const { network } = problem;
    for (const [node] of choices) network.reweigh(node);
    if (!part.schedule) {
      const wanted = new Set(choices.flatMap(([node]) => [node, ...network.nodes[node].parents]));
      const found = yield* scheduleOrCount(problem, [...wanted], this.resources, (resources) =>
        planDerivatives(problem, resources, (id) => this.rowOf.has(network.nodes[id].cells)),
      );
      if ('weight' in found) {
        for (const [node, row] of used ? choices : []) {
          const shares = [...found.distributions.get(node)!];
          // Where the body fails, none is no choice.
          for (const body of network.nodes[node].parents)
            shares.push(Math.max(0, shares.pop()! - found.distributions.get(body)![1]));
          shares.forEach((share, outcome) => (used![row][outcome] += count * share));
        }
        return logOf(found.weight);
      }
      part.schedule = found;
    }
    const found = yield* derivativesOf(part.schedule);
    if (!found) return -Infinity;
    for (const [node, row] of used ? choices : []) {
      const [slopes, { weights }] = [found.slopes.get(node)!, this.rows[row].plain];
      for (let outcome = 0; outcome < weights.length; outcome++)
        if (weights[outcome] > 0) used![row][outcome] += count * weights[outcome] * slopes[outcome];
    }
    return logOf(found.weight);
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
