// A PRISM program in which `msw` tries every outcome, without tabling, so that its explanations can be watched.
import type { Code } from '../machine/machine.js';
import type { GoalsFor } from '../prolog/body.js';
import { arityOf, nameOf } from '../prolog/clause.js';
import type { PrologMachine } from '../prolog/machine.js';
import type { Box, Path, Watcher } from '../prolog/watcher.js';
import { variantKey } from '../terms/summary.js';
import { counted } from '../text/words.js';
import { PrismDatabase } from './database.js';
import { perform } from './inner.js';

/** It has to be run under a `Watcher`, which keeps the choices. */
export class WrittenDatabase extends PrismDatabase {
  /** The `variantKey` of each probabilistic call, as it was made. */
  private readonly keys = new WeakMap<Box, string>();
  private readonly answers = new Map<string, number>();

  readonly goalsFor: GoalsFor = (goal, plain) => {
    const [name, arity] = [nameOf(goal), arityOf(goal)];
    if (!this.find(name, arity) || !this.search.probabilistic.has(`${name}/${arity}`))
      return plain();
    return [{ kind: 'call', procedure: { code: this.limitNesting }, args: [goal] }, ...plain()];
  };

  /**
   * Ends left recursion. No answer rests on itself, so equal calls inside one another all have
   * different answers, and there is no use in nesting more of them than there are answers.
   */
  private readonly limitNesting: Code = (m, k, goal) => {
    const [box, key] = [(m.path as Path).box!, variantKey(goal)];
    this.keys.set(box, key);
    let around = 0;
    for (let it = box.parent; it; it = it.parent) if (this.keys.get(it) === key) around++;
    const decide = (answers: number): void => {
      if (around < answers) return m.proceed(k);
      (m.watcher as Watcher).remark =
        `the same call is already running, and has only ${counted(answers, 'answer')}`;
    };
    if (around === 0) m.proceed(k);
    else if (this.answers.has(key)) decide(this.answers.get(key)!);
    else
      perform(m as PrologMachine, k, this.explain(goal), ({ root }) => {
        this.answers.set(key, root.rules.length);
        decide(root.rules.length);
      });
  };
}
