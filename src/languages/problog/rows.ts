// A ProbLog program's `t(…)` weights as the rows that EM fits, and as the tables of its choices.
import type { Cells } from '../../network/network.js';
import type { Rule } from '../../problog/ground-program.js';
import { showGoalTerm } from '../../problog/operators.js';
import { lineOfRule } from '../../problog/origins.js';
import type { Parameter } from '../../problog/tunable.js';
import { substitute } from '../../terms/term.js';
import type { Random } from '../../util/random.js';

/** Weights that leave less than this add up to 1. */
const ROUNDING = 1e-9;
/** EM cannot bring a weight back from 0, and takes very long from below this. */
const LOST = 1e-6;

const sumOf = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);

/** The outcomes of a choice are its heads, and then none of them. A row has those that are learned. */
export class Row {
  /** What the plain weights leave to the others. */
  readonly share: number;
  /** Per cell of the row, its outcome. One that is written to start at 0 stays there. */
  outcomes: readonly number[];
  /** The table of a choice whose body always holds: a weight for each outcome. */
  readonly plain: Cells;
  /** That of a choice under the node of its body. Where the body fails, the outcome is none. */
  readonly guarded: Cells;
  readonly none: number;
  /** Whether `start` drew it at random. */
  isRandom = false;

  constructor(
    readonly rule: Rule,
    readonly parameter: Parameter,
  ) {
    const { start } = parameter;
    const { kinds } = rule.tunable!;
    const none = (this.none = start.length);
    this.share = Math.max(0, 1 - sumOf(start.filter((_, head) => kinds[head] === 'fixed')));
    this.outcomes = [...start.keys()].filter((head) => kinds[head] !== 'fixed' && start[head] > 0);
    const weights = new Float64Array(2 * (none + 1));
    weights.set(start);
    weights[weights.length - 1] = 1;
    this.guarded = { weights };
    this.plain = { weights: weights.subarray(0, none + 1) };
    this.allowNone(1 - sumOf(start) > ROUNDING);
  }

  /** Whether it is a disjunction in which some head must hold. */
  get isClosed(): boolean {
    return this.rule.tunable!.isShared && this.share > 0 && !this.outcomes.includes(this.none);
  }

  allowNone(isAllowed: boolean): void {
    const heads = this.outcomes.filter((it) => it !== this.none);
    this.outcomes = isAllowed ? [...heads, this.none] : heads;
    this.plain.weights[this.none] = 0;
    this.set(this.outcomes.map(() => 1 / this.outcomes.length));
  }

  set(row: ArrayLike<number>): void {
    const { outcomes, share } = this;
    for (let cell = 0; cell < outcomes.length; cell++)
      this.plain.weights[outcomes[cell]] = share * row[cell];
  }

  /** Per cell, its weight in the program as it is now. */
  present(): number[] {
    return this.cellsOf(this.rule.tunable!.weightsOf(this.parameter));
  }

  /** Where EM starts. A `t(_)` starts at random, since equal weights can keep hidden causes from ever differing. */
  start(random: Random): Float64Array {
    const { kinds, learned, isShared } = this.rule.tunable!;
    let cells = this.present();
    if (!learned.has(this.parameter.key) || cells.some((p) => p < LOST)) {
      const written = this.cellsOf(this.parameter.start);
      const isUnknown = (cell: number): boolean =>
        kinds[isShared ? this.outcomes[cell] : this.outcomes[0]] === 'unknown';
      const drawn = written.map((_, cell) => (isUnknown(cell) ? 0.5 + random.next() : 0));
      this.isRandom = drawn.filter((it) => it > 0).length > 1;
      const scale = sumOf(written.filter((_, cell) => isUnknown(cell))) / sumOf(drawn);
      cells = written.map((p, cell) => (isUnknown(cell) ? scale * drawn[cell] : p));
      // Only the examples have made room for none.
      if (this.outcomes.at(-1) === this.none && cells.at(-1)! <= ROUNDING)
        cells[cells.length - 1] = this.share / cells.length;
    }
    const sum = sumOf(cells);
    return Float64Array.from(cells, (p) => p / sum);
  }

  /** As in `topic(t1) (line 3)`. */
  nameOf(head: number): string {
    const { variables } = this.rule.tunable!;
    const { values } = this.parameter;
    const term = substitute(this.rule.heads[head], (it) => values[variables.indexOf(it)] ?? it);
    return `${showGoalTerm(term, 40)} (${lineOfRule(this.rule)})`;
  }

  private cellsOf(weights: readonly number[]): number[] {
    return this.outcomes.map((it) => weights[it] ?? Math.max(0, 1 - sumOf(weights)));
  }
}
