// Terms: names, numbers, variables and compounds. They can be deep, so nothing here recurses.
import { LONG_WALK, Repeats } from './repeats.js';

/** An integer is a `number` while that is exact, and a `bigint` beyond. */
export type Numeric = number | bigint | Float;
export type Term = string | Numeric | Str | Var | Compound;

/** Boxed, since 1.0 is not the term 1. */
export class Float {
  constructor(readonly value: number) {}
}

/** SWI-Prolog's "string", which is not the name that it spells. */
export class Str {
  constructor(readonly text: string) {}
}

/** An entry of the trail: a binding that may have to be undone. */
export interface Binding {
  readonly variable: Var;
  readonly value: Term;
  /**
   * The value to restore on undoing. It is null but for internal variables that are rebound, such
   * as `watchers`.
   */
  readonly replaced: Term | null;
  previous: Binding | null;
  /** Greater than that of any earlier entry. */
  readonly depth: number;
}

export class Var {
  value: Term | null = null;
  /** Its entry on the trail. A variable that is bound without one stays bound for good. */
  binding: Binding | null = null;
  /**
   * The guards and `dif`s that wait for this variable. The list is held in a variable of its own,
   * so that backtracking restores it.
   */
  watchers: Var | null = null;

  constructor(
    readonly name: string,
    /**
     * In a stored clause, its index among the variables. At run time, its age: the trail's `clock`
     * when it was made. A query's own variables have negative ids.
     */
    readonly id: number,
  ) {}
}

/**
 * A compound's cached groundness and hash. It is valid while `newest` stands and `open` is unbound.
 */
export interface Summary {
  /** The latest binding that was followed to work it out. */
  readonly newest: Binding | null;
  /** A variable that keeps the term from being ground. */
  readonly open: Var | null;
  /** The halves of a ground term's hash. */
  readonly low: number;
  readonly high: number;
}

/** Up to two arguments lie in fields, so that a cell of a list is one object for the collector, not three. */
export class Compound {
  readonly arity: number;
  /** With more arguments, `first` is their array. */
  first: Term | Term[];
  second: Term;
  summary: Summary | null = null;

  constructor(name: string, args: readonly Term[]);
  constructor(name: string, arity: 1 | 2, first: Term, second: Term);
  constructor(
    readonly name: string,
    args: readonly Term[] | number,
    first?: Term,
    second?: Term,
  ) {
    const isInline = typeof args === 'number';
    this.arity = isInline ? args : args.length;
    this.first = isInline
      ? first!
      : args.length === 1 || args.length === 2
        ? args[0]
        : (args as Term[]);
    this.second = isInline ? second! : args.length === 2 ? args[1] : NIL;
  }

  get args(): readonly Term[] {
    const { arity, first } = this;
    return arity === 2
      ? [first as Term, this.second]
      : arity === 1
        ? [first as Term]
        : (first as Term[]);
  }

  /** Like `args[at]`, but it makes no array. */
  arg(at: number): Term {
    return this.arity > 2
      ? (this.first as Term[])[at]
      : at === 0
        ? (this.first as Term)
        : this.second;
  }

  /** Only for filling in a copy, or replacing a variable whose binding will never be undone. */
  setArg(at: number, value: Term): void {
    if (this.arity > 2) (this.first as Term[])[at] = value;
    else if (at === 0) this.first = value;
    else this.second = value;
  }
}

export const NIL = '[]';
export const CONS = '[|]';

/** `_` in the guard `\=`, where it stands for anything at all. */
export const ANYTHING = new Var('_', -1);

export function listOf(items: readonly Term[], tail: Term = NIL): Term {
  return items.reduceRight<Term>((rest, item) => new Compound(CONS, 2, item, rest), tail);
}

export function isCompound(term: Term, name: string, arity: number): boolean {
  return term instanceof Compound && term.name === name && term.arity === arity;
}

export const argumentsOf = (term: Term): readonly Term[] =>
  term instanceof Compound ? term.args : [];

export const isInteger = (term: Term): term is number | bigint =>
  typeof term === 'number' || typeof term === 'bigint';

export const isNumber = (term: Term): term is Numeric => isInteger(term) || term instanceof Float;

/** The term that a bound variable stands for. */
export function deref(term: Term): Term {
  // `instanceof` is slower, and this is the most used line of all.
  while (typeof term === 'object' && term.constructor === Var && term.value !== null)
    term = term.value;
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
  if (a instanceof Compound) return isCompound(b, a.name, a.arity);
  if (a instanceof Str) return b instanceof Str && a.text === b.text;
  if (!(a instanceof Float && b instanceof Float)) return a === b;
  return a.value === b.value || Object.is(a.value, b.value);
}

/**
 * Whether two terms are equal. Null if that depends on unbound variables, which are added to
 * `open`.
 */
export function equal(first: Term, second: Term, open: Var[] = []): boolean | null {
  const before = open.length;
  const pending = [first, second];
  let repeats: Repeats | undefined;
  for (let steps = 0; pending.length > 0; steps++) {
    const [a, b] = [deref(pending.pop()!), deref(pending.pop()!)];
    if (a === b || a === ANYTHING || b === ANYTHING) continue;
    if (a instanceof Var) open.push(a);
    if (b instanceof Var) open.push(b);
    if (a instanceof Var || b instanceof Var) continue;
    if (!sameTop(a, b)) return false;
    if (
      a instanceof Compound &&
      !(steps > LONG_WALK && (repeats ??= new Repeats()).has(a, b as Compound))
    )
      a.args.forEach((arg, at) => pending.push(arg, (b as Compound).args[at]));
  }
  return open.length === before ? true : null;
}

/**
 * After copying this many compounds, `substitute` starts to look out for shared and cyclic parts.
 */
const LARGE = 4096;

/** A copy without bindings, in which each unbound variable is replaced, from left to right. */
export function substitute(term: Term, replace: (variable: Var) => Term): Term {
  const root = new Compound('', 1, term, NIL);
  const unfinished: (Compound | number)[] = [];
  let copies: Map<Compound, Compound> | undefined;
  for (let target = root, at = 0, count = 0; ;) {
    if (at === target.arity) {
      if (unfinished.length === 0) return root.arg(0);
      at = unfinished.pop() as number;
      target = unfinished.pop() as Compound;
    }
    const part = deref(target.arg(at));
    if (part instanceof Var) target.setArg(at++, part === ANYTHING ? part : replace(part));
    else if (!(part instanceof Compound) || part.arity === 0 || hasNoVariable(part))
      target.setArg(at++, part);
    else if (copies?.has(part)) target.setArg(at++, copies.get(part)!);
    else {
      const { name, arity, second } = part;
      const copy =
        arity > 2
          ? new Compound(name, part.args.slice())
          : new Compound(name, arity as 1 | 2, part.arg(0), second);
      target.setArg(at++, copy);
      // Remember the copy, so that shared parts stay shared and cycles end. In a last argument,
      // such as a list's tail, every 64th is enough.
      if (++count > LARGE && (at < target.arity || count % 64 === 0))
        (copies ??= new Map()).set(part, copy);
      if (at < target.arity) unfinished.push(target, at);
      target = copy;
      at = 0;
    }
  }
}

/** Whether it is known to have no variable at all, bound or not, so that it can be shared. */
const hasNoVariable = ({ summary }: Compound): boolean =>
  summary !== null && summary.open === null && summary.newest === null;

/** A copy with new variables of age `id`, which keep their names: Prolog's `copy_term`. */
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

/** How many cells a list has, and what it ends in: `NIL` if it is proper, and a cell if it is cyclic. */
export function skipList(list: Term, items?: Term[]): { length: number; tail: Term } {
  let tail = deref(list);
  let length = 0;
  // Brent's method: a cycle comes back to the cell that was marked at the last power of two.
  for (let mark: Term = NIL; tail !== mark && isCompound(tail, CONS, 2); length++) {
    if ((length & (length - 1)) === 0) mark = tail;
    items?.push((tail as Compound).first as Term);
    tail = deref((tail as Compound).second);
  }
  return { length, tail };
}

/** The items of a list, and what it ends in. */
export function unlist(list: Term): { items: Term[]; tail: Term } {
  const items: Term[] = [];
  return { items, tail: skipList(list, items).tail };
}
