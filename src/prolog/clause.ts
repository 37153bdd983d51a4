// A Prolog clause as it is stored, and the places of its goals.
import { bound } from '../builtins/builtin.js';
import type { Clause } from '../machine/clauses.js';
import type { Source, Span } from '../syntax/diagnostic.js';
import { typeError } from '../terms/errors.js';
import { argumentsOf, Compound, deref, isCompound, Var, type Term } from '../terms/term.js';

export type Callable = string | Compound;

export interface PrologClause extends Clause {
  /** Of its predicate. */
  readonly name: string;
  readonly body: Term;
  /** In a language with weights, the one that is written before its head. */
  readonly weight?: Term;
  /** Where it was written. An asserted clause has no source. */
  readonly source: Source | null;
  readonly offset: number;
}

/** A goal of a clause. It is the `nth` of that name in the body, which is how its text is found. */
export interface Site {
  readonly clause: PrologClause | null;
  readonly goal: Callable;
  readonly nth: number;
}

export const isCallable = (term: Term): term is Callable =>
  typeof term === 'string' || term instanceof Compound;

export const nameOf = (goal: Callable): string => (typeof goal === 'string' ? goal : goal.name);

export const arityOf = (goal: Callable): number => (typeof goal === 'string' ? 0 : goal.arity);

export const goalOf = (name: string, args: readonly Term[]): Callable =>
  args.length === 0 ? name : new Compound(name, args);

export const termOfClause = ({ name, args, body }: PrologClause): Term =>
  body === 'true' ? goalOf(name, args) : new Compound(':-', [goalOf(name, args), body]);

/** Where a clause starts. An asserted one has no place. */
export const placeOfClause = (clause: PrologClause | null | undefined): Span | undefined =>
  clause?.source ? { source: clause.source, offset: clause.offset } : undefined;

export const indicatorTerm = (name: string, arity: number): Term =>
  new Compound('/', [name, arity]);

/** There is one module, so `lists:append(…)` is `append(…)`. */
export function unqualified(term: Term): Term {
  let inner = deref(term);
  while (isCompound(inner, ':', 2) && typeof deref((inner as Compound).arg(0)) === 'string')
    inner = deref((inner as Compound).second);
  return inner;
}

export function callable(term: Term): Callable {
  const goal = bound(unqualified(term));
  return isCallable(goal) ? goal : typeError('callable', goal);
}

/** Whether a term can be run: between its commas, semicolons and arrows there is no number or string. */
export function isBody(body: Term): boolean {
  const pending = [body];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const goal = deref(next);
    if (!isCallable(goal) && !(goal instanceof Var)) return false;
    if (goal instanceof Compound && goal.arity === 2 && /^(,|;|\*?->)$/.test(goal.name))
      pending.push(goal.arg(0), goal.second);
  }
  return true;
}

/** A body as `clause/2` and `listing` show it: `(G, a), b` is `call(G), a, b`. */
export function asStored(body: Term, rest?: Term): Term {
  const goal = deref(body);
  const [first, second] = argumentsOf(goal);
  if (isCompound(goal, ',', 2)) return asStored(first, asStored(second, rest));
  let stored = goal;
  if (goal instanceof Var) stored = new Compound('call', [goal]);
  else if (goal instanceof Compound && CONNECTIVES.get(goal.name) === goal.arity)
    stored = new Compound(
      goal.name,
      goal.args.map((it) => asStored(it)),
    );
  return rest === undefined ? stored : new Compound(',', [stored, rest]);
}

const CONNECTIVES = new Map(Object.entries({ ';': 2, '->': 2, '*->': 2, '\\+': 1 }));

/** The head and the body of `Head :- Body`, or of a fact. */
export function partsOf(clause: Term): [head: Callable, body: Term] {
  const term = unqualified(clause);
  if (!isCompound(term, ':-', 2)) return [callable(term), 'true'];
  const [head, body] = argumentsOf(term);
  return [callable(head), deref(body)];
}
