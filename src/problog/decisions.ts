// DTProbLog's `?::` and `utility/2`.
import { refuse } from '../syntax/diagnostic.js';
import { Float, isCompound } from '../terms/term.js';
import type { Rule } from './ground-program.js';

/** A decision is grounded as a choice with even odds, which is also how other queries see it. */
export function withDecision(rule: Rule): Rule {
  const { weights } = rule;
  if (!weights?.includes('?')) return rule;
  if (weights.some((it) => it !== '?'))
    refuse('a disjunction has either decisions or probabilities, and this has both', rule);
  const share = new Float(1 / Math.max(2, weights.length));
  return { ...rule, weights: weights.map(() => share), isDecision: true };
}

/** In a file with no weights, `utility/2` is a predicate of Prolog's like any other. */
export function refuseUtility(rule: Rule): void {
  if (isCompound(rule.heads[0], 'utility', 2))
    refuse('utility/2 is not supported in a program without weights or decisions', rule);
}
