// Finds the cycles in terms, and makes such terms finite so that they can be written.
import { Compound, deref, listOf, type Term } from './term.js';

/** All the compounds of some terms, and the `loops` among them: those that a path down leads back to. */
function walk(terms: readonly Term[]): { all: Iterable<Compound>; loops: Set<Compound> } {
  /** Each compound that was met, and whether the walk is still inside it. */
  const isOpen = new Map<Compound, boolean>();
  const loops = new Set<Compound>();
  // An entry in brackets marks the end of that compound's arguments.
  const pending: (Term | [left: Compound])[] = terms.toReversed();
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const part = Array.isArray(next) ? void isOpen.set(next[0], false) : deref(next);
    if (!(part instanceof Compound)) continue;
    if (isOpen.get(part)) loops.add(part);
    if (isOpen.has(part)) continue;
    isOpen.set(part, true);
    pending.push([part]);
    for (const arg of part.args) pending.push(arg);
  }
  return { all: isOpen.keys(), loops };
}

export const isCyclic = (term: Term): boolean => walk([term]).loops.size > 0;

/** Finite copies of some cyclic terms, and of their parts. After `X = f(X)`, with the label `S`: */
interface FiniteCopies {
  /** Of `X` it gives `S`. */
  readonly labelled: (term: Term) => Term;
  /** Of `X` it gives `f(S)`. */
  readonly unfolded: (term: Term) => Term;
}

/** `labelFor` is asked once for each compound that lies inside itself. */
export function cutCycles(
  terms: readonly Term[],
  labelFor: (loop: Compound) => Term,
): FiniteCopies {
  const { all, loops } = walk(terms);
  const copies = new Map<Term, Compound>();
  for (const it of all) copies.set(it, new Compound(it.name, it.args.slice()));
  const labels = new Map<Term, Term>([...loops].map((it) => [it, labelFor(it)]));
  const unfolded = (term: Term): Term => copies.get(deref(term)) ?? deref(term);
  const labelled = (term: Term): Term => labels.get(deref(term)) ?? unfolded(term);
  for (const copy of copies.values())
    for (let at = 0; at < copy.arity; at++) copy.setArg(at, labelled(copy.arg(at)));
  return { labelled, unfolded };
}

/** After `X = f(X)`, `g(X)` becomes `@(g(S), [S = f(S)])`, where `S` is a `'$VAR'` term. */
export function withoutCycles(term: Term): Term {
  if (!isCyclic(term)) return term;
  const loops: Compound[] = [];
  const { labelled, unfolded } = cutCycles(
    [term],
    (loop) => new Compound('$VAR', [-loops.push(loop)]),
  );
  const equations = loops.map((it) => new Compound('=', [labelled(it), unfolded(it)]));
  return new Compound('@', [labelled(term), listOf(equations)]);
}
