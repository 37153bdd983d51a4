// Questions about a clause's control, for `why` and `blame`: is a goal a condition, and is there a
// cut?
import { argumentsOf, Compound, isCompound, type Term } from '../terms/term.js';
import { goalPlaces } from './body.js';
import { isCallable, nameOf, unqualified, type Site } from './clause.js';

const known = new WeakMap<Site, boolean>();

/** Whether a goal is in the condition of an if-then-else that has an else. */
export function isCondition(site: Site): boolean {
  if (known.has(site) || !site.clause) return known.get(site) ?? false;
  let skipped = 0;
  const search = (body: Term, isInside: boolean, hasElse = false): boolean | undefined => {
    const goal = unqualified(body);
    const [first, second] = argumentsOf(goal);
    const is = (...names: string[]): boolean => names.some((it) => isCompound(goal, it, 2));
    if (is(',')) return search(first, isInside) ?? search(second, isInside);
    if (is(';', '|')) return search(first, isInside, true) ?? search(second, isInside);
    if (is('->', '*->')) return search(first, isInside || hasElse) ?? search(second, isInside);
    const name = isCallable(goal) ? nameOf(goal) : 'call';
    if (name === nameOf(site.goal) && skipped++ === site.nth) return isInside;
    return ((isCallable(goal) && goalPlaces(goal)) || []).reduce<boolean | undefined>(
      (found, at) => found ?? search(argumentsOf(goal)[at], isInside),
      undefined,
    );
  };
  return known.set(site, search(site.clause.body, false) ?? false).get(site)!;
}

/** Whether a body has a cut that commits to its clause. */
export function hasCut(body: Term): boolean {
  for (const pending = [body]; pending.length > 0;) {
    const goal = unqualified(pending.pop()!);
    if (goal === '!') return true;
    if (goal instanceof Compound && /^(,|;|\||\*?->)$/.test(goal.name)) pending.push(...goal.args);
  }
  return false;
}
