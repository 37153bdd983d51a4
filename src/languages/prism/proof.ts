// The most probable explanation of a graph as a derivation, in which each switch is a reusable table.
import type { Condition } from '../../explanation/graph.js';
import type { Graph } from '../../prism/search.js';
import { tableName, type Switch } from '../../prism/switch.js';
import { termOf, viterbiIn } from '../../prism/weigh.js';
import type { Callable } from '../../prolog/clause.js';
import type { Attempt } from '../../search/attempt.js';
import { refuse } from '../../syntax/diagnostic.js';
import type { Operators } from '../../terms/operators.js';
import type { Term } from '../../terms/term.js';
import { counted } from '../../text/words.js';
import type { Task } from '../../util/task.js';
import { derivationOf, type Use } from '../prolog/derivation.js';

/** A tree repeats the nodes that a graph shares, so it can be far larger. */
const MOST_STEPS = 1_000_000;

export function* heaviestDerivation(graph: Graph, operators: Operators): Task<Attempt[]> {
  const best = yield* viterbiIn(graph);
  const uses: Use[] = [];
  const pending: [Condition<Switch, Term>, Use | null][] = [];
  const push = (conditions: readonly Condition<Switch, Term>[], parent: Use | null): void => {
    for (const it of conditions.toReversed()) pending.push([it, parent]);
  };
  push(best.pathOf(graph.root).conditions, null);
  while (pending.length > 0) {
    const [it, parent] = pending.pop()!;
    const choice =
      'toss' in it ? { of: tableName(it.toss), weight: it.toss.probabilities[it.head] } : null;
    const use = { goal: termOf(it) as Callable, parent, choice };
    if (uses.push(use) > MOST_STEPS)
      refuse(`the derivation has over ${counted(MOST_STEPS, 'step')}; viterbif shares them`);
    if ('atom' in it) push(best.pathOf(it.atom).conditions, use);
    if (uses.length % 4096 === 0) yield;
  }
  if (uses.length === 0) return [];
  const hasOthers = graph.groups.some(([{ rules }]) => rules.length > 1);
  const title = hasOthers ? 'the most probable explanation' : null;
  return [{ ...(yield* derivationOf(uses, operators)), title }];
}
