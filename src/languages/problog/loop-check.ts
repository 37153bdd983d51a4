// Cuts off recursion while a ProbLog program is traced, without losing any proof that has no cycle.
import type { Goal, Test } from '../../machine/goal.js';
import { Grounder } from '../../problog/grounder.js';
import type { Model } from '../../problog/model.js';
import { indicatorOf } from '../../problog/operators.js';
import type { Box, Path } from '../../prolog/watcher.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { isGround, variantKey } from '../../terms/summary.js';
import { renamed, Var, type Term } from '../../terms/term.js';
import { counted } from '../../text/words.js';
import { finish } from '../../util/task.js';
import { watcherOf } from './choices.js';

interface Call {
  /** Its goal as it was called, up to the names of variables. */
  readonly key: string;
  /** The nearest ancestor call that is a variant of it, and how many such ancestors there are. */
  readonly outer: Box | null;
  readonly repeats: number;
  /** By their keys, the answers of variants inside it. Each is bound while that answer is on the path. */
  readonly inner: Map<string, Var>;
}

const MOST_STEPS = 200_000;

/**
 * A ground call inside itself is cut at once. Left recursion needs more: `path(a, X)` may be inside
 * itself as often as it has answers, if each level gives another.
 */
export class LoopCheck {
  private readonly calls = new WeakMap<Box, Call>();
  private readonly counts = new Map<string, number>();

  constructor(private readonly model: Model) {}

  /** The goals for a call of one of the program's predicates. */
  around(goal: Term, goals: Goal[]): Goal[] {
    if (this.model.graph.isProlog(indicatorOf(goal))) return goals;
    const test = (run: Test): Goal => ({ kind: 'test', run, args: [] });
    return [test(this.mayEnter), ...goals, test(this.mayLeave)];
  }

  private readonly mayEnter: Test = (m) => {
    const box = (m.path as Path).box!;
    const key = variantKey(box.goal);
    let outer = box.parent;
    while (outer && this.calls.get(outer)?.key !== key) outer = outer.parent;
    const repeats = outer ? this.calls.get(outer)!.repeats + 1 : 0;
    this.calls.set(box, { key, outer, repeats, inner: new Map() });
    if (!outer) return true;
    const answers = isGround(box.goal) ? null : this.answersOf(box.goal, key);
    if (answers !== null && repeats < answers) return true;
    const why = answers === null ? '' : `, which has only ${counted(answers, 'answer')}`;
    watcherOf(m).remark = `a cycle, cut here: it repeats call (${outer.level})${why}`;
    return false;
  };

  private readonly mayLeave: Test = (m) => {
    const box = (m.path as Path).box!;
    const { outer, inner } = this.calls.get(box)!;
    if (!outer && inner.size === 0) return true;
    const key = variantKey(box.goal);
    if (inner.get(key)?.value) {
      watcherOf(m).remark = 'a cycle, cut here: that answer would rest on itself';
      return false;
    }
    for (let at = outer; at; at = this.calls.get(at)!.outer) {
      const answers = this.calls.get(at)!.inner;
      const flag = answers.get(key) ?? answers.set(key, new Var('', -1)).get(key)!;
      if (flag.value === null) m.bind(flag, 'true');
    }
    return true;
  };

  private answersOf(goal: Term, key: string): number {
    if (this.counts.has(key)) return this.counts.get(key)!;
    const grounder = new Grounder(this.model, this.model.rules[0], MOST_STEPS);
    let count = Infinity;
    try {
      count = finish(grounder.tableOf(renamed(goal))).answers.length;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
    this.counts.set(key, count);
    return count;
  }
}
