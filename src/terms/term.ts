// Terms: names, numbers, variables and compounds. They can be deep, so nothing here recurses.

/** An integer is a `number` while that is exact, and a `bigint` beyond. */
export type Numeric = number | bigint | Float;
export type Term = string | Numeric | Var | Compound;

/** Boxed, since 1.0 is not the term 1. */
export class Float {
  constructor(readonly value: number) {}
}

/** An entry of the trail: a binding that may have to be undone. */
export interface Binding {
  readonly variable: Var;
  readonly value: Term;
  /** What the variable had before. Only a search's own notes are ever bound twice. */
  readonly replaced: Term | null;
  previous: Binding | null;
  /** Greater than that of any earlier entry. */
  readonly depth: number;
}

export class Var {
  value: Term | null = null;
  /** Its entry on the trail. A variable that is bound without one stays bound for good. */
  binding: Binding | null = null;
  /** A search binds this to the list of the guards that wait for a value. */
  watchers: Var | null = null;

  constructor(
    readonly name: string,
    /** In a clause, its place among the variables. In a search, the time at which it was made. */
    readonly id: number,
  ) {}
}

/** What is known of a term. It holds while `newest` is in force, and `open` is unbound. */
export interface Summary {
  readonly newest: Binding | null;
  /** A variable that keeps the term from being ground. */
  readonly open: Var | null;
  /** The halves of a ground term's hash. */
  readonly low: number;
  readonly high: number;
}

export class Compound {
  summary: Summary | null = null;

  constructor(
    readonly name: string,
    readonly args: readonly Term[],
  ) {}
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

export const argumentsOf = (term: Term): readonly Term[] =>
  term instanceof Compound ? term.args : [];

export const isInteger = (term: Term): term is number | bigint =>
  typeof term === 'number' || typeof term === 'bigint';

export const isNumber = (term: Term): term is Numeric => isInteger(term) || term instanceof Float;

/** The term that a bound variable stands for. */
export function deref(term: Term): Term {
  while (term instanceof Var && term.value !== null) term = term.value;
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

/** A walk over more compounds than this watches for those that it has met before. */
export const LARGE = 4096;

/** A copy without bindings, in which each unbound variable is replaced, from left to right. */
export function substitute(term: Term, replace: (variable: Var) => Term): Term {
  const root = [term];
  const unfinished: (Term[] | number)[] = [];
  let copies: Map<Compound, Compound> | undefined;
  for (let args = root, at = 0, count = 0; ;) {
    if (at === args.length) {
      if (unfinished.length === 0) return root[0];
      at = unfinished.pop() as number;
      args = unfinished.pop() as Term[];
    }
    const part = deref(args[at]);
    if (part instanceof Var) args[at++] = part === ANYTHING ? part : replace(part);
    else if (!(part instanceof Compound) || hasNoVariable(part)) args[at++] = part;
    else if (copies?.has(part)) args[at++] = copies.get(part)!;
    else {
      const copy = (args[at++] = new Compound(part.name, part.args.slice()));
      // Shared parts stay shared. Along a list, a note now and then is enough to end a cycle.
      if (++count > LARGE && (at < args.length || count % 64 === 0))
        (copies ??= new Map()).set(part, copy);
      if (copy.args.length === 0) continue;
      if (at < args.length) unfinished.push(args, at);
      args = copy.args as Term[];
      at = 0;
    }
  }
}

/** Whether it is known to have no variable at all, bound or not, so that it can be shared. */
const hasNoVariable = ({ summary }: Compound): boolean =>
  summary !== null && summary.open === null && summary.newest === null;

/** A copy with new variables, which keep their names and are made at the time `id`. */
export function renamed(term: Term, id = 0): Term {
  let copies: Map<Var, Var> | undefined;
  return substitute(term, (variable) => {
    let copy = (copies ??= new Map<Var, Var>()).get(variable);
    if (!copy) copies.set(variable, (copy = new Var(variable.name, id)));
    return copy;
  });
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
