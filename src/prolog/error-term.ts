// The term that a program catches when a built-in cannot answer, with SWI-Prolog's context.
import type { PrologError } from '../terms/errors.js';
import { argumentsOf, Compound, equal, Var, type Term } from '../terms/term.js';
import { arityOf, indicatorTerm, nameOf, type Site } from './clause.js';

const inSystem = (indicator: Term): Term => new Compound(':', ['system', indicator]);

function blamed({ formal, culprit }: PrologError, site: Site | null): Term {
  const [kind, missing] = argumentsOf(formal);
  if (culprit && (kind === 'zero_divisor' || kind === 'integer')) return culprit;
  if (!site) return new Var('_', 0);
  const { goal, clause } = site;
  const own = indicatorTerm(nameOf(goal), arityOf(goal));
  if (kind !== 'procedure' || !equal(own, missing)) return inSystem(own);
  // For an unknown predicate, it is the caller.
  return clause?.name
    ? indicatorTerm(clause.name, clause.args.length)
    : inSystem(indicatorTerm('<meta-call>', 1));
}

/** `site` is the goal that raised it. */
export function errorTerm(error: PrologError, site: Site | null): Term {
  const context = new Compound('context', [blamed(error, site), new Var('_', 0)]);
  return new Compound('error', [error.formal, context]);
}
