// Decides each guard as soon as enough is bound.
import { awaitedBy, Braces, isBraces } from '../logic/braces.js';
import { AS_WRITTEN, type Table } from '../logic/method.js';
import type { Span } from '../syntax/diagnostic.js';
import { evaluate } from '../terms/arithmetic.js';
import { PrologError } from '../terms/errors.js';
import { holds, limitsOf } from '../terms/guard.js';
import { summarise } from '../terms/summary.js';
import { Compound, Var } from '../terms/term.js';
import type { Trail } from '../terms/trail.js';
import { showGuard } from '../terms/write.js';
import { oldestFirst, type Link } from '../util/link.js';
import { BRIEF } from './names.js';

/** A guard as it was written, and its table. One of the query has none. */
export interface Origin {
  readonly written: Compound;
  readonly table?: Table;
}

let made = 0;

/** A guard that could not be decided when it was made. */
export class Guard extends Compound {
  /**
   * At first, the number of early tries. `due` once the search has passed its place in the body,
   * and `done` once it holds. It is a variable, so that backtracking restores it.
   */
  readonly status: Var;
  /** Greater for one that was made later, or further right in its method. */
  readonly serial = made++;

  constructor(
    test: Compound,
    readonly origin: Origin,
    clock: number,
  ) {
    super(test.name, test.args);
    this.status = new Var('', clock);
  }
}

/**
 * An error in a search, such as a guard that divides by zero. A state carries it, and it is thrown
 * only if the search visits that state.
 */
export class Fault extends Error {
  constructor(
    message: string,
    /** The table at fault, if one is. */
    readonly table?: Table,
    /** The braces at fault, if some are. */
    public at?: Span,
    /** The guard at fault, as it is in its method. */
    readonly written?: Compound,
  ) {
    super(message);
  }
}

/**
 * `choice` means that the guard now has solutions to enumerate: it is a `between` with known
 * limits, or braces whose inputs are ground.
 */
type Verdict = boolean | 'waits' | 'choice';

const EARLY_TRIES = 32;

export const isDone = (guard: Guard): boolean => guard.status.value === 'done';

/** Tries a new guard. If it is undecided, it is returned, to take its place in the goal. */
export function start(trail: Trail, test: Compound, origin: Origin): boolean | Guard {
  const open: Var[] = [];
  const verdict = decide(trail, test, open);
  if (typeof verdict === 'boolean') return verdict;
  const guard = new Guard(test, origin, trail.clock);
  trail.watch(open, guard);
  return guard;
}

/**
 * Tries again the guards whose variables were bound, and returns one that fails. `onDue` is given
 * any whose place has been passed, and which now has a choice to make or an error to raise.
 */
export function wake(trail: Trail, onDue: (guard: Guard) => void): Guard | null {
  while (trail.woken) {
    let list = trail.woken.item;
    for (trail.woken = trail.woken.next; list instanceof Compound; list = list.args[1]) {
      const guard = list.args[0] as Guard;
      if (isDone(guard)) continue;
      const open: Var[] = [];
      const verdict = decide(trail, guard, open);
      if (verdict === false) return guard;
      if (verdict === true) trail.bind(guard.status, 'done');
      else if (verdict !== 'waits' && guard.status.value === 'due') onDue(guard);
      else if (mayRetryEarly(trail, guard)) trail.watch(open, guard);
    }
  }
  return null;
}

/**
 * Tries a guard when the search reaches its place in the body. Only here is an error reported: in
 * `p(X), Y is 1 / X`, the call might have failed first.
 */
export function reach(trail: Trail, guard: Guard): Verdict | Fault {
  const open: Var[] = [];
  const verdict = decide(trail, guard, open);
  if (verdict instanceof PrologError)
    return new Fault(
      `cannot evaluate ${showGuard(guard, BRIEF)}: ${verdict.message}`,
      guard.origin.table,
      undefined,
      guard.origin.written,
    );
  if (verdict === true || verdict === 'waits')
    trail.bind(guard.status, verdict === true ? 'done' : 'due');
  if (verdict === 'waits') trail.watch(open, guard);
  return verdict;
}

/** The fault of a finished derivation, if one of the guards that it passed is still undecided. */
export function undecided(trail: Trail, passed: Link<Guard> | null): Fault | null {
  const first = oldestFirst(passed).find((guard) => !isDone(guard));
  if (!first) return null;
  const open: Var[] = [];
  decide(trail, first, open);
  const names = [...new Set(open.map(({ name }) => name))].slice(0, 3).join(' or ');
  const { written, table } = first.origin;
  const braces = written instanceof Braces ? written : null;
  return new Fault(
    `the guard ${braces?.show(AS_WRITTEN) ?? showGuard(written, AS_WRITTEN)} can never be decided: nothing gives ${names} a value`,
    table,
    braces?.at,
    written,
  );
}

/** The variables that it waits for are added to `open`. */
function decide(trail: Trail, guard: Compound, open: Var[]): Verdict | PrologError {
  const { name, args } = guard;
  try {
    if (name === '=') return trail.unify(args[0], args[1]);
    if (isBraces(guard)) {
      const unbound = summarise(awaitedBy(guard)).open;
      return unbound ? (open.push(unbound), 'waits') : 'choice';
    }
    if (name === 'is') {
      const value = evaluate(args[1]);
      return value instanceof Var ? (open.push(value), 'waits') : trail.unify(args[0], value);
    }
    return (
      holds(guard, open) ??
      (name === 'between' && !(limitsOf(guard) instanceof Var) ? 'choice' : 'waits')
    );
  } catch (error) {
    if (error instanceof PrologError) return error;
    throw error;
  }
}

/**
 * A guard on a term that is still being built would walk it again at every step. So after a few
 * tries it is left until the search reaches its place, which is where Prolog would try it.
 */
function mayRetryEarly(trail: Trail, { status }: Guard): boolean {
  const tries = status.value ?? 0;
  if (typeof tries !== 'number') return true;
  trail.bind(status, tries + 1);
  return tries < EARLY_TRIES;
}
