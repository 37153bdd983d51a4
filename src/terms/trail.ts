// Unification, and the record that undoes and redoes it.
import {
  ANYTHING,
  Compound,
  CONS,
  deref,
  isCompound,
  listOf,
  NIL,
  sameTop,
  Var,
  type Binding,
  type Term,
} from './term.js';
import { occursIn } from './summary.js';

/** The values of a method's variables in one use of it. A place is empty until it is first met. */
export type Frame = (Term | undefined)[];

/**
 * The bindings in force. Each knows the one before it, so together they form a tree, and a search
 * can go to any point that it has been at, at the cost of the way between.
 */
export class Trail {
  top: Binding = { variable: ANYTHING, value: NIL, replaced: null, previous: null, depth: 0 };
  /** The `watchers` of variables that have been bound, for whoever decides guards. */
  readonly woken: Term[] = [];
  /** The id for new variables. */
  step = 0;
  /**
   * A search that will go back no later than this step says so. A variable made since then is gone
   * by the time it does, so its binding need not be recorded, and its memory can be freed.
   */
  floor = Infinity;
  private readonly pairs: Term[] = [];

  bind(variable: Var, value: Term): void {
    const { top } = this;
    const replaced = variable.binding;
    if (variable.id > this.floor) {
      variable.binding = { variable, value, replaced, previous: null, depth: -1 };
      // A list then holds no variable between its cells, which halves what the collector copies.
      const { home } = variable;
      if (home) home[home.length - 1] = value;
    } else
      this.top = variable.binding = {
        variable,
        value,
        replaced,
        previous: top,
        depth: top.depth + 1,
      };
    const watching = variable.watchers?.binding;
    if (watching) this.woken.push(watching.value);
  }

  goTo(target: Binding): void {
    if (this.woken.length > 0) this.woken.length = 0;
    let redo: Binding[] | undefined;
    for (let here = this.top, there = target; here !== there;) {
      if (here.depth >= there.depth) {
        here.variable.binding = here.replaced;
        here = here.previous!;
      } else {
        (redo ??= []).push(there);
        there = there.previous!;
      }
    }
    for (let binding = redo?.pop(); binding; binding = redo!.pop())
      binding.variable.binding = binding;
    this.top = target;
  }

  /** Wakes the guards of all that was bound since an earlier point, which `goTo` forgets. */
  wakeSince(earlier: Binding): void {
    this.woken.length = 0;
    for (let at = this.top; at !== earlier; at = at.previous!) {
      const watching = at.variable.watchers?.binding;
      if (watching) this.woken.push(watching.value);
    }
  }

  unify(first: Term, second: Term): boolean {
    const { pairs } = this;
    for (
      let a = deref(first), b = deref(second);
      ;
      a = deref(pairs.pop()!), b = deref(pairs.pop()!)
    ) {
      if (a !== b && !this.unifyTop(a, b)) {
        if (pairs.length > 0) pairs.length = 0;
        return false;
      }
      if (pairs.length === 0) return true;
    }
  }

  private unifyTop(a: Term, b: Term): boolean {
    // Of two variables the younger is bound, so that the goal keeps the names that it had.
    const variable = a instanceof Var && !(b instanceof Var && b.id > a.id) ? a : b;
    if (variable instanceof Var) {
      const value = variable === a ? b : a;
      if (occursIn(variable, value)) return false;
      this.bind(variable, value);
      return true;
    }
    if (!sameTop(a, b)) return false;
    if (a instanceof Compound) {
      for (let at = a.args.length - 1; at >= 0; at--)
        this.pairs.push((b as Compound).args[at], a.args[at]);
    }
    return true;
  }

  /**
   * Unifies part of a method with a term, without copying it first. Like `build`, it recurses only
   * as deep as the method's text is nested, which the reader limits: along a list it loops.
   */
  match(pattern: Term, term: Term, frame: Frame): boolean {
    for (;;) {
      if (pattern instanceof Var) {
        const known = frame[pattern.id];
        if (known !== undefined) return this.unify(known, term);
        frame[pattern.id] = deref(term);
        return true;
      }
      term = deref(term);
      if (!(pattern instanceof Compound) || pattern.ground)
        return pattern === term || this.unify(pattern, term);
      if (term instanceof Var) {
        if (this.mentions(pattern, frame, term)) return false;
        this.bind(term, this.build(pattern, frame));
        return true;
      }
      if (!(term instanceof Compound) || !sameTop(pattern, term)) return false;
      const last = pattern.args.length - 1;
      for (let at = 0; at < last; at++)
        if (!this.match(pattern.args[at], term.args[at], frame)) return false;
      pattern = pattern.args[last];
      term = term.args[last];
    }
  }

  /** The occurs check for a term that is about to be built: only its known parts can fail it. */
  private mentions(pattern: Term, frame: Frame, variable: Var): boolean {
    while (pattern instanceof Compound && !pattern.ground) {
      const { args } = pattern;
      for (let at = 0; at < args.length - 1; at++)
        if (this.mentions(args[at], frame, variable)) return true;
      pattern = args[args.length - 1];
    }
    const known = pattern instanceof Var ? frame[pattern.id] : undefined;
    return known !== undefined && occursIn(variable, known);
  }

  /** Part of a method with its variables filled in. */
  build(pattern: Term, frame: Frame): Term {
    if (pattern instanceof Var) {
      return pattern === ANYTHING
        ? pattern
        : (frame[pattern.id] ??= new Var(pattern.name, this.step));
    }
    if (!(pattern instanceof Compound) || pattern.ground) return pattern;
    const { name, args } = pattern;
    if (name === CONS && args.length === 2 && args[1] instanceof Compound)
      return this.buildList(pattern, frame);
    const last = args[args.length - 1];
    const fresh = last instanceof Var && last !== ANYTHING && frame[last.id] === undefined;
    const built = this.buildAll(args, frame);
    if (fresh) (built[args.length - 1] as Var).home = built;
    return new Compound(name, built);
  }

  /** V8 makes an array that is spelled out several times as fast as any other. */
  private buildAll(args: readonly Term[], frame: Frame): Term[] {
    if (args.length > 3) return args.map((arg) => this.build(arg, frame));
    const first = this.build(args[0], frame);
    if (args.length === 1) return [first];
    const second = this.build(args[1], frame);
    return args.length === 2 ? [first, second] : [first, second, this.build(args[2], frame)];
  }

  private buildList(pattern: Term, frame: Frame): Term {
    const items: Term[] = [];
    for (
      ;
      pattern instanceof Compound && !pattern.ground && isCompound(pattern, CONS, 2);
      pattern = pattern.args[1]
    )
      items.push(this.build(pattern.args[0], frame));
    return listOf(items, this.build(pattern, frame));
  }
}
