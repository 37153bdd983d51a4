// Judges claims by a model solution.
import { differing } from '../terms/mismatch.js';
import { variantKey } from '../terms/summary.js';
import { Compound, substitute, Var, type Term } from '../terms/term.js';
import type { Task } from '../util/task.js';
import type { Verdict } from './blame.js';
import type { Claim, Model } from './claims.js';

/** A copy in which each variable is a constant that no program has. */
function frozen(term: Term): Term {
  const numbers = new Map<Var, number>();
  return substitute(term, (variable) => {
    if (!numbers.has(variable)) numbers.set(variable, numbers.size);
    return new Compound('$frozen', [numbers.get(variable)!]);
  });
}

/** Whether a term says all that another does: `p(X, Y)` covers `p(a, Z)`, and not the other way. */
export const covers = (general: Term, special: Term): boolean =>
  differing([general], [frozen(special)]).length === 0;

export class Judge {
  /** For a claim to have all the answers: one that it lacks. */
  readonly missing = new Map<Claim, Term>();

  constructor(readonly model: Model) {}

  verdictOn(claim: Claim): Task<Verdict> {
    return claim.kind === 'answer' ? this.isAnswer(claim) : this.areAll(claim);
  }

  /** The model gets the call as it was made. With `max(X, Y, X) :- X >= Y, !. max(_, Y, Y).` it would accept `max(3, 1, 1)`. */
  private *isAnswer(claim: Claim): Task<Verdict> {
    const [answer] = claim.answers();
    const isIt = (it: Term): boolean => covers(it, answer);
    let found = yield* this.model.find(claim.call(), isIt);
    // The call may have endless answers, or too few values for the model's arithmetic.
    if (found === 'unknown') found = yield* this.model.find(answer, isIt);
    return found === 'unknown' ? found : found === 'none' ? 'wrong' : 'right';
  }

  private *areAll(claim: Claim): Task<Verdict> {
    const answers = claim.answers();
    const keys = new Set(answers.map(variantKey));
    const found = yield* this.model.find(
      claim.call(),
      (it) => !keys.has(variantKey(it)) && !answers.some((answer) => covers(answer, it)),
    );
    if (typeof found === 'string') return found === 'none' ? 'right' : found;
    this.missing.set(claim, found.answer);
    return 'wrong';
  }
}
