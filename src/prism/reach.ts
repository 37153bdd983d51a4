// Finds the probabilistic predicates: those whose clauses lead to `msw`.
import { goalPlaces } from '../prolog/body.js';
import { arityOf, isCallable, nameOf, unqualified } from '../prolog/clause.js';
import type { Database } from '../prolog/database.js';
import { argumentsOf, Compound, deref, isCompound, type Term } from '../terms/term.js';

/** The `name/arity` of each goal that is written in a body. */
export function calledIn(body: Term): string[] {
  const called: string[] = [];
  for (const pending = [body]; pending.length > 0;) {
    const goal = unqualified(pending.pop()!);
    if (!isCallable(goal)) continue;
    const places = goalPlaces(goal) ?? (/^(call|catch)$/.test(nameOf(goal)) ? [0] : null);
    if (places && arityOf(goal) > 0) pending.push(...places.map((at) => argumentsOf(goal)[at]));
    else called.push(`${nameOf(goal)}/${arityOf(goal)}`);
  }
  return called;
}

/** The condition of each if-then-else in a body. */
export function conditionsIn(body: Term): Term[] {
  const conditions: Term[] = [];
  for (const pending = [body]; pending.length > 0;) {
    const goal = unqualified(pending.pop()!);
    if (!(goal instanceof Compound)) continue;
    const first = goal.arity === 2 && goal.name === ';' ? deref(goal.arg(0)) : 'true';
    if (isCompound(first, '->', 2) || isCompound(first, '*->', 2))
      conditions.push(argumentsOf(first)[0]);
    pending.push(...(goalPlaces(goal) ?? []).map((at) => goal.arg(at)));
  }
  return conditions;
}

/** By `name/arity`, with `msw/2` among them. */
export function probabilisticIn(database: Database): Set<string> {
  const callers = new Map<string, Set<string>>();
  for (const { name, arity, clauses } of database.definitions())
    for (const { body } of clauses)
      for (const called of body === 'true' ? [] : calledIn(body))
        callers.set(called, (callers.get(called) ?? new Set<string>()).add(`${name}/${arity}`));
  const found = new Set(['msw/2']);
  for (const it of found) for (const caller of callers.get(it) ?? []) found.add(caller);
  return found;
}
