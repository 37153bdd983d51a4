// `decide` on a ProbLog program.
import { TooWide } from '../../inference/maximise.js';
import { bestStrategy } from '../../inference/strategy.js';
import type { Toss } from '../../problog/ground-program.js';
import { showGoalTerm } from '../../problog/operators.js';
import { lineOfRule } from '../../problog/origins.js';
import { utilitiesIn } from '../../problog/utilities.js';
import type { Context, Results } from '../../query/context.js';
import { refuseTooWide } from '../../query/decide.js';
import { refuseImpossible } from '../../query/impossible.js';
import type { PolicyRow } from '../../results/decision.js';
import { diagnostic, refuse, type Diagnostic, type Span } from '../../syntax/diagnostic.js';
import { variantKey } from '../../terms/summary.js';
import { compareTerms } from '../../terms/order.js';
import { counted, few } from '../../text/words.js';
import { groundAloud, programIn, standingFindings, unlearned } from './answer.js';

function nameOf({ heads, others }: Toss): string {
  const name = heads.map((head) => showGoalTerm(head)).join('; ');
  return others.length > 0 ? `${name} for ${others.join(', ')}` : name;
}

export async function* decideProblog(context: Context, at: Span): Results {
  const { state } = context;
  const { model } = programIn(context);
  if (!model.definitions.has('utility/2'))
    refuse('decide needs utilities, as in utility(dry, 60). and decisions, as in ?::umbrella.', at);
  if (!model.rules.some(({ isDecision }) => isDecision)) {
    yield diagnostic(
      'warning',
      'this program has no decision, such as ?::umbrella. As in ProbLog, its utilities are not added up, and it scores 0',
    );
    return yield { kind: 'decision', utility: 0, policy: {} };
  }
  const warnings: Diagnostic[] = [];
  const utilities = await context.drive(utilitiesIn(model, at, warnings));
  yield* warnings;
  const question = { goals: utilities.map(({ goal }) => goal), given: [], at };
  const grounded = yield* groundAloud(context, model, question, standingFindings(state));
  const { queries, decisions: tosses, given } = grounded;
  yield* unlearned(grounded);
  const nodeOf = new Map(queries.map(({ term, node }) => [variantKey(term), node]));
  const rewards = utilities.map(({ goal, utility }) => ({
    node: nodeOf.get(variantKey(goal))!,
    utility,
  }));
  const open = new Map(
    [...tosses]
      .sort(([a], [b]) => a.rule.offset - b.rule.offset || compareTerms(a.heads[0], b.heads[0]))
      .map(([toss, node]) => [node, toss]),
  );
  // A tie goes to false, which is the second value.
  const decisions = new Map(
    [...open].map(([node, { heads }]) => [
      node,
      { values: heads.length === 1 ? [1, 0] : [...heads.keys()] },
    ]),
  );
  const best = await context
    .drive(bestStrategy(state.engineFor(given.network), given.evidence, decisions, rewards))
    .catch((error: unknown) => {
      if (!(error instanceof TooWide)) throw error;
      const names = error.scope.map((node) => nameOf(open.get(node)!));
      const subject = `${given.network.nodes[error.variable].name} depends on ${counted(names.length, 'decision')} (${few(names, 4)})`;
      return refuseTooWide(error, subject, 'Make some of them facts, or leave them out.', at);
    });
  if (!best) return await refuseImpossible(context, given);
  const policy = new Map<string, PolicyRow[]>();
  for (const [node, toss] of open) {
    const value = best.choices.get(node)!;
    const choice = toss.heads.length === 1 ? String(value === 0) : showGoalTerm(toss.heads[value]);
    let name = nameOf(toss);
    while (policy.has(name)) name += ` (${lineOfRule(toss.rule)})`;
    policy.set(name, [{ given: {}, choice, probability: 1 }]);
  }
  state.last = null;
  yield {
    kind: 'decision',
    utility: best.utility,
    policy: Object.fromEntries(policy),
    ...given.remarks,
  };
}
