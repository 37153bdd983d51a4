// Terms: names, numbers, variables and compounds. They can be deep, so nothing here recurses.

/** An integer is a `number` while that is exact, and a `bigint` beyond. */
export type Numeric = number | bigint | Float;
export type Term = string | Numeric | Var | Compound;

/** Boxed, since 1.0 is not the term 1. */
export class Float {
  constructor(readonly value: number) {}
}

/** A variable's value. A search chains these into its trail. */
export interface Binding {
  readonly variable: Var;
  readonly value: Term;
  /** What the variable had before. Only a search's own notes are ever bound twice. */
  readonly replaced: Binding | null;
  readonly previous: Binding | null;
  readonly depth: number;
}

export class Var {
  binding: Binding | null = null;
  /** A search binds this to the guards that wait for a value. */
  watchers: Var | null = null;
  /** The arguments that it was made as the last of. A value that is final can take its place there. */
  home: Term[] | null = null;

  constructor(
    readonly name: string,
    /** In a method, its place among the variables. In a search, the step that made it. */
    readonly id: number,
  ) {}
}

/** What a search has found out about a term. It holds while `newest` does, and `open` is unbound. */
export interface Summary {
  readonly newest: Binding | null;
  /** A variable that keeps the term from being ground. */
  readonly open: Var | null;
  /** The halves of a ground term's hash. */
  readonly low: number;
  readonly high: number;
}

export class Compound {
  /** It has no variable at all, bound or not, so it can be shared as it is. */
  readonly ground: boolean = true;
  summary: Summary | null = null;

  constructor(
    readonly name: string,
    readonly args: readonly Term[],
  ) {
    for (let at = 0; at < args.length; at++) {
      const arg = args[at];
      if (arg instanceof Var || (arg instanceof Compound && !arg.ground)) this.ground = false;
    }
  }
}

export const NIL = '[]';
export const CONS = '[|]';

/** `_` in the guard `\=`, where it stands for anything at all. */
export const ANYTHING = new Var('_', -1);

export function listOf(items: readonly Term[], tail: Term = NIL): Term {
  return items.reduceRight((rest, item) => new Compound(CONS, [item, rest]), tail);
}

export function isCompound(term: Term, name: string, arity: number): boolean {
  return term instanceof Compound && term.name === name && term.args.length === arity;
}

/** The term that a bound variable stands for. */
export function deref(term: Term): Term {
  while (term instanceof Var && term.binding !== null) term = term.binding.value;
  return term;
}

export function integerOf(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** The number that a decimal numeral stands for. */
export function numberOf(numeral: string): Numeric {
  if (!/^-?\d+$/.test(numeral)) return new Float(Number(numeral));
  return numeral.length < 16 ? Number(numeral) || 0 : integerOf(BigInt(numeral));
}

/** Whether two terms that are no variables agree, leaving their arguments aside. */
export function sameTop(a: Term, b: Term): boolean {
  if (a instanceof Compound) return isCompound(b, a.name, a.args.length);
  return a === b || (a instanceof Float && b instanceof Float && a.value === b.value);
}

/** Whether two terms are equal. Null if that hangs on variables, which are added to `open`. */
export function equal(first: Term, second: Term, open: Var[] = []): boolean | null {
  const before = open.length;
  const pending = [first, second];
  while (pending.length > 0) {
    const [a, b] = [deref(pending.pop()!), deref(pending.pop()!)];
    if (a === b || a === ANYTHING || b === ANYTHING) continue;
    if (a instanceof Var) open.push(a);
    if (b instanceof Var) open.push(b);
    if (a instanceof Var || b instanceof Var) continue;
    if (!sameTop(a, b)) return false;
    if (a instanceof Compound)
      a.args.forEach((arg, at) => pending.push(arg, (b as Compound).args[at]));
  }
  return open.length === before ? true : null;
}

/** A copy without bindings, in which each unbound variable is replaced. Shared parts stay shared. */
export function substitute(term: Term, replace: (variable: Var) => Term): Term {
  const copies = new Map<Compound, Term>();
  const copyOf = (part: Term): Term | undefined => {
    part = deref(part);
    if (part instanceof Var) return part === ANYTHING ? part : replace(part);
    return part instanceof Compound && !part.ground ? copies.get(part) : part;
  };
  const known = copyOf(term);
  if (known !== undefined) return known;
  const stack = [{ source: deref(term) as Compound, args: [] as Term[] }];
  for (;;) {
    const { source, args } = stack[stack.length - 1];
    if (args.length < source.args.length) {
      const copy = copyOf(source.args[args.length]);
      if (copy !== undefined) args.push(copy);
      else stack.push({ source: deref(source.args[args.length]) as Compound, args: [] });
      continue;
    }
    const copy = new Compound(source.name, args);
    copies.set(source, copy);
    if (stack.pop() && stack.length === 0) return copy;
  }
}

/** The unbound variables of a term, each once, from left to right. */
export function variablesOf(term: Term): Var[] {
  const found = new Set<Var>();
  substitute(term, (variable) => (found.add(variable), variable));
  return [...found];
}

/** The items of a list, and what it ends in: `NIL`, if it is a proper one. */
export function unlist(list: Term): { items: Term[]; tail: Term } {
  const items: Term[] = [];
  let tail = deref(list);
  for (; isCompound(tail, CONS, 2); tail = deref((tail as Compound).args[1]))
    items.push((tail as Compound).args[0]);
  return { items, tail };
}
