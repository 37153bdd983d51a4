// Finds the guard that keeps a method from being used on an atom.
import { substitute, Var, type Compound, type Term } from '../terms/term.js';
import type { Trail } from '../terms/trail.js';
import { codeOf, type Clause, type Values } from './clause.js';
import { start, wake } from './guards.js';

export interface FailedGuard {
  /** As it is in its method, which for a guard that was waiting is an earlier one. */
  readonly written: Term;
  readonly test: Compound;
  /** The values of the variables of the method that was tried. */
  readonly frame: Values;
}

/** Null if the head does not match, or no guard fails at once. The bindings that it tried stay on the trail. */
export function failedGuard(trail: Trail, clause: Clause, atom: Term): FailedGuard | null {
  const frame: Values = [];
  if (!codeOf(clause).heads[0](trail, atom, frame)) return null;
  for (const { id, name } of clause.variables) frame[id] ??= new Var(name, trail.clock);
  for (const { term: written, predicate } of clause.body) {
    if (predicate) continue;
    const test = substitute(written, ({ id }) => frame[id]!) as Compound;
    if (start(trail, test, { written: written as Compound }) === false)
      return { written, test, frame };
  }
  const test = wake(trail, () => {});
  return test && { written: test.origin.written, test, frame };
}
