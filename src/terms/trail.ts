// Unification, and the trail that undoes and redoes it.
import type { Link } from '../util/link.js';
import { LONG_WALK, Repeats } from './repeats.js';
import { occursIn } from './summary.js';
import {
  ANYTHING,
  Compound,
  CONS,
  deref,
  NIL,
  sameTop,
  Var,
  type Binding,
  type Term,
} from './term.js';

/** A barrier under which every binding is recorded. */
export const ALWAYS = 2 ** 30;

/** How many compounds a unification takes apart by recursion. */
const SMALL = 32;

/**
 * The bindings in force. Each entry points to the one before it and outlives its undoing, so the
 * entries form a tree. A search can thus return to a branch that it has left, and not only
 * backtrack.
 */
export class Trail {
  /** The latest entry. Save it, and `goTo` it later, and terms read as they did then. */
  top: Binding = { variable: ANYTHING, value: NIL, replaced: null, previous: null, depth: 0 };
  /** The id for new variables. */
  clock = 0;
  /**
   * Only a variable older than this gets an entry when it is bound. A younger one was made after
   * the latest choice point, so backtracking discards it anyway.
   */
  barrier = ALWAYS;
  /** The lists of guards whose variables have been bound, and which are yet to be tried again. */
  woken: Link<Term> | null = null;
  hasWatchers = false;
  private budget = 0;

  constructor(readonly occursCheck = true) {}

  bind(variable: Var, value: Term): void {
    if (variable.id < this.barrier) {
      const { top } = this;
      this.top = variable.binding = {
        variable,
        value,
        replaced: variable.value,
        previous: top,
        depth: top.depth + 1,
      };
    }
    variable.value = value;
    if (variable.watchers !== null) this.wakeFor(variable);
  }

  /**
   * Undoes bindings back to the entry that both paths share, and redoes those from there to
   * `target`.
   */
  goTo(target: Binding): void {
    this.woken = null;
    let redo: Binding[] | undefined;
    for (let here = this.top, there = target; here !== there;) {
      if (here.depth >= there.depth) {
        here.variable.value = here.replaced;
        here.variable.binding = null;
        here = here.previous!;
      } else {
        (redo ??= []).push(there);
        there = there.previous!;
      }
    }
    for (let binding = redo?.pop(); binding; binding = redo!.pop()) {
      binding.variable.value = binding.value;
      binding.variable.binding = binding;
    }
    this.top = target;
  }

  /** Suspends a guard on these variables: binding any of them puts it in `woken`. */
  watch(variables: readonly Var[], guard: Compound): void {
    this.hasWatchers = true;
    for (const variable of variables) {
      const watchers = (variable.watchers ??= new Var('', variable.id));
      if (!isWatching(watchers, guard))
        this.bind(watchers, new Compound(CONS, [guard, watchers.value ?? NIL]));
    }
  }

  /** `goTo` clears `woken`. This fills it again, for every variable bound since `earlier`. */
  wakeSince(earlier: Binding): void {
    this.woken = null;
    for (let at = this.top; at !== earlier; at = at.previous!) this.wakeFor(at.variable);
  }

  private wakeFor({ watchers }: Var): void {
    if (watchers?.value) this.woken = { item: watchers.value, next: this.woken };
  }

  /** On failure, some bindings may have been made. */
  unify(first: Term, second: Term): boolean {
    const a = deref(first);
    const b = deref(second);
    if (a === b) return true;
    if (!(a instanceof Compound && b instanceof Compound)) return this.unifyLeaf(a, b);
    this.budget = SMALL;
    return this.unifySmall(a, b);
  }

  /** Recursion needs no list of what is pending, so it is quicker, but only small terms can afford it. */
  private unifySmall(a: Compound, b: Compound): boolean {
    const { arity } = a;
    if (a.name !== b.name || arity !== b.arity) return false;
    if (--this.budget < 0) return this.unifyLarge(a, b);
    for (let at = 0; at < arity; at++) {
      const x = deref(a.arg(at));
      const y = deref(b.arg(at));
      if (x === y) continue;
      const areCompounds = x instanceof Compound && y instanceof Compound;
      if (!(areCompounds ? this.unifySmall(x, y) : this.unifyLeaf(x, y))) return false;
    }
    return true;
  }

  private unifyLarge(first: Term, second: Term): boolean {
    let pending: Term[] | undefined;
    for (
      let a = deref(first), b = deref(second), count = 0, met: Repeats | undefined;
      ;
      a = deref(pending.pop()!), b = deref(pending.pop()!)
    ) {
      if (a instanceof Compound && b instanceof Compound) {
        if (a.name !== b.name || a.arity !== b.arity) return false;
        const isDone = a === b || (++count > LONG_WALK && (met ??= new Repeats()).has(a, b));
        for (let at = isDone ? -1 : a.arity - 1; at >= 0; at--)
          if (a.arg(at) !== b.arg(at)) (pending ??= []).push(b.arg(at), a.arg(at));
      } else if (a !== b && !this.unifyLeaf(a, b)) return false;
      if (pending === undefined || pending.length === 0) return true;
    }
  }

  private unifyLeaf(a: Term, b: Term): boolean {
    // Of two variables the younger is bound, so that the goal keeps the names that it had.
    const variable = a instanceof Var && !(b instanceof Var && b.id > a.id) ? a : b;
    if (!(variable instanceof Var)) return sameTop(a, b);
    const value = variable === a ? b : a;
    if (this.occursCheck && occursIn(variable, value)) return false;
    this.bind(variable, value);
    return true;
  }

  /** Whether some work succeeds. What it binds is undone. */
  wouldSucceed(work: () => boolean): boolean {
    const { top, barrier, woken } = this;
    this.barrier = Math.max(barrier, this.clock + 1);
    try {
      return work();
    } finally {
      this.goTo(top);
      this.barrier = barrier;
      this.woken = woken;
    }
  }
}

/**
 * Whether a guard is already in a list of watchers. Only the first 32 are checked, since a
 * duplicate is harmless.
 */
function isWatching({ value }: Var, guard: Compound): boolean {
  for (let list = value, left = 32; list instanceof Compound && left-- > 0; list = list.second)
    if (list.first === guard) return true;
  return false;
}
