// Decides each guard as soon as enough is bound.
import { evaluate, NoValue } from '../terms/arithmetic.js';
import { holds, limitsOf } from '../terms/guard.js';
import { AS_WRITTEN } from '../logic/method.js';
import { showGuard, type TermStyle } from '../terms/write.js';
import { Compound, CONS, NIL, Var } from '../terms/term.js';
import type { Clause } from './database.js';
import { Cell, Fault, Guard, type SearchState } from './state.js';
import type { Trail } from '../terms/trail.js';

/** `choice` is a `between` that has its limits, and a value to choose. */
type Verdict = boolean | 'waits' | 'choice' | NoValue;

const EARLY_TRIES = 32;

const BRIEF: TermStyle = { nameOf: liveName, longest: 200 };

/** The name of a variable in a search: `Y_2` was made by the second step. */
export function liveName({ name, id }: Var): string {
  return id > 0 ? `${name}_${id}` : name;
}

export function isDone(guard: Guard): boolean {
  return guard.status.binding?.value === 'done';
}

export class Guards {
  /** The variables that the last guard to be tried waits for. */
  private open: Var[] = [];

  /** The guard that last failed on being woken. */
  failed: Guard | null = null;

  constructor(private readonly trail: Trail) {}

  /** Tries a new guard. If it is undecided, what is returned goes in the agenda. */
  start(test: Compound, clause: Clause | null, written: Compound): boolean | Guard {
    const verdict = this.decide(test);
    if (typeof verdict === 'boolean') return verdict;
    const guard = new Guard(test, clause, written, this.trail.step);
    for (const variable of this.open) this.watch(variable, guard);
    return guard;
  }

  /** Tries again the guards whose variables were bound. False if one of them fails. */
  wake(state: SearchState): boolean {
    const { trail } = this;
    for (let list = trail.woken.pop(); list !== undefined; list = trail.woken.pop()) {
      for (; list instanceof Compound; list = list.args[1]) {
        const guard = list.args[0] as Guard;
        if (isDone(guard)) continue;
        const verdict = this.decide(guard);
        if (verdict === false) return ((this.failed = guard), false);
        if (verdict === true) trail.bind(guard.status, 'done');
        else if (verdict !== 'waits' && guard.status.binding?.value === 'due')
          state.agenda = new Cell(guard, null, 1, state.agenda);
        else if (this.isPatient(guard)) this.watchAgain(guard);
      }
    }
    return true;
  }

  /**
   * Passes the guards at the front of the agenda, up to one that has a choice to make. An error
   * counts only here, at its guard's place, since the atoms before it might have failed.
   */
  pass(state: SearchState): boolean {
    while (state.agenda?.term instanceof Guard) {
      const { term: guard, next } = state.agenda as Cell & { term: Guard };
      if (isDone(guard)) {
        state.agenda = next;
        continue;
      }
      const verdict = this.decide(guard);
      if (verdict === 'choice') return true;
      if (verdict === false) return false;
      if (verdict instanceof NoValue) {
        state.fault = faultOf(
          guard,
          `cannot evaluate ${showGuard(guard, BRIEF)}: ${verdict.message}`,
        );
        return true;
      }
      state.agenda = next;
      this.trail.bind(guard.status, verdict === true ? 'done' : 'due');
      if (verdict === true) {
        if (this.wake(state)) continue;
        return false;
      }
      this.watchAgain(guard);
      state.rest = { ...state.rest, waiting: { item: guard, next: state.rest.waiting } };
    }
    return true;
  }

  /** The fault of a finished derivation that leaves a guard undecided. */
  undecided({ rest }: SearchState): Fault | null {
    let first: Guard | undefined;
    for (let link = rest.waiting; link; link = link.next) if (!isDone(link.item)) first = link.item;
    if (!first) return null;
    this.decide(first);
    const names = [...new Set(this.open.map(({ name }) => name))].slice(0, 3).join(' or ');
    return faultOf(
      first,
      `the guard ${showGuard(first.written, AS_WRITTEN)} can never be decided: nothing gives ${names} a value`,
    );
  }

  private decide(guard: Compound): Verdict {
    const { name, args } = guard;
    if (this.open.length > 0) this.open = [];
    try {
      if (name === '=') return this.trail.unify(args[0], args[1]);
      if (name === 'is') {
        const value = evaluate(args[1]);
        return value instanceof Var
          ? (this.open.push(value), 'waits')
          : this.trail.unify(args[0], value);
      }
      const verdict = holds(guard, this.open);
      return (
        verdict ?? (name === 'between' && !(limitsOf(guard) instanceof Var) ? 'choice' : 'waits')
      );
    } catch (error) {
      if (error instanceof NoValue) return error;
      throw error;
    }
  }

  /**
   * A guard on a term that is still being built would walk it again at every step. So after a few
   * tries it is left until the search reaches its place, which is where Prolog would try it.
   */
  private isPatient({ status }: Guard): boolean {
    const tries = status.binding?.value ?? 0;
    if (typeof tries !== 'number') return true;
    this.trail.bind(status, tries + 1);
    return tries < EARLY_TRIES;
  }

  private watchAgain(guard: Guard): void {
    for (const variable of this.open) if (!isWatching(variable, guard)) this.watch(variable, guard);
  }

  private watch(variable: Var, guard: Guard): void {
    const watchers = (variable.watchers ??= new Var('', variable.id));
    this.trail.bind(watchers, new Compound(CONS, [guard, watchers.binding?.value ?? NIL]));
  }
}

/** Only the latest few are looked at, since to watch twice does no harm beyond its cost. */
function isWatching({ watchers }: Var, guard: Guard): boolean {
  let left = EARLY_TRIES;
  for (
    let list = watchers?.binding?.value;
    list instanceof Compound && left-- > 0;
    list = list.args[1]
  ) {
    if (list.args[0] === guard) return true;
  }
  return false;
}

function faultOf({ clause }: Guard, message: string): Fault {
  return new Fault(message, clause?.group.tables[0]);
}
