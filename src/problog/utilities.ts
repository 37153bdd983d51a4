// The utilities that a ProbLog program states, as facts or by rules.
import { valueOf } from '../builtins/numbers.js';
import { diagnostic, refuse, type Diagnostic, type Span } from '../syntax/diagnostic.js';
import { toDouble } from '../terms/arithmetic.js';
import { PrologError } from '../terms/errors.js';
import { isGround, variantKey } from '../terms/summary.js';
import { argumentsOf, Compound, Var, type Term } from '../terms/term.js';
import type { Task } from '../util/task.js';
import { PYTHON } from './arithmetic.js';
import { Grounder } from './grounder.js';
import { checkKnown } from './known-goals.js';
import { functorOf, placeIn, type Model } from './model.js';
import { negated, showGoalTerm } from './operators.js';

export interface Utility {
  readonly goal: Term;
  readonly utility: number;
}

/** As in ProbLog, a rule's body only lists goals: its answer counts in full if it can hold at all. */
export function* utilitiesIn(model: Model, at: Span, warnings: Diagnostic[]): Task<Utility[]> {
  const asked = new Compound('utility', [new Var('_', 2), new Var('_', 2)]);
  const { answers } = yield* new Grounder(model, at).tableOf(asked);
  const found = new Map<string, Utility>();
  for (const { term, rules } of answers) {
    const [goal, amount] = argumentsOf(term);
    const [atom, place, shown] = [
      negated(goal) ?? goal,
      rules[0].rule ?? at,
      showGoalTerm(goal, 60),
    ];
    if (!isGround(goal))
      refuse(
        `a utility is for a ground goal, and ${shown} is not; a body can list its instances`,
        place,
      );
    if (functorOf(atom) === '') refuse(`${shown} is no goal`, place);
    checkKnown(model, atom, placeIn(place, functorOf(atom)), at);
    const key = variantKey(goal);
    if (found.has(key) && warnings.length === 0)
      warnings.push(
        diagnostic(
          'warning',
          `${shown} has more than one utility; as in ProbLog, only the last counts`,
          place,
        ),
      );
    found.set(key, { goal, utility: numberIn(amount, shown, place) });
  }
  return [...found.values()];
}

function numberIn(amount: Term, goal: string, at: Span): number {
  try {
    const value = toDouble(valueOf(amount, PYTHON));
    return Number.isFinite(value) ? value : refuse(`the utility of ${goal} is not finite`, at);
  } catch (error) {
    if (!(error instanceof PrologError)) throw error;
    return refuse(`cannot evaluate the utility of ${goal}: ${error.message}`, at);
  }
}
