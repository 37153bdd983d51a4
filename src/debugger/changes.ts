// The database as it was at a port: as it is now, less the changes since.
import { arityOf, isCallable, nameOf, type Callable, type PrologClause } from '../prolog/clause.js';
import { Definition } from '../prolog/definition.js';
import { argumentsOf, deref, isCompound } from '../terms/term.js';
import type { Run } from './run.js';

export function clausesAt({ changes }: Run, definition: Definition, port: number): PrologClause[] {
  const clauses = new Set(definition.clauses);
  for (let at = changes.length - 1; at >= 0 && changes[at].after >= port; at--) {
    const { definition: changed, clause, isAdded } = changes[at];
    if (changed !== definition) continue;
    if (isAdded) clauses.delete(clause);
    else clauses.add(clause);
  }
  return [...clauses].sort((a, b) => a.order - b.order);
}

/** The predicate that was changed last before a port, and the one that its goal changes. */
export function changedAt({ changes, database }: Run, port: number, goal: Callable): Definition[] {
  const found = [changes.findLast(({ after }) => after < port)?.definition];
  if (/^(assert[az]?|retract(all)?)$/.test(nameOf(goal)) && arityOf(goal) === 1) {
    const clause = deref(argumentsOf(goal)[0]);
    const head = isCompound(clause, ':-', 2) ? deref(argumentsOf(clause)[0]) : clause;
    const next = isCallable(head) && database.resolve(nameOf(head), arityOf(head));
    if (next instanceof Definition && !next.inLibrary) found.push(next);
  }
  return [...new Set(found)].filter((it) => it !== undefined);
}
