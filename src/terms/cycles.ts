// Cyclic terms, made finite so that they can be written.
import { isCyclic } from './summary.js';
import { Compound, deref, listOf, type Term, type Var } from './term.js';

/** The compounds that a walk down the term comes back to, and all of its compounds. */
function walk(term: Term): { loops: Set<Compound>; all: Compound[] } {
  const isOpen = new Map<Compound, boolean>();
  const loops = new Set<Compound>();
  const pending: (Term | [left: Compound])[] = [term];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const part = Array.isArray(next) ? void isOpen.set(next[0], false) : deref(next);
    if (!(part instanceof Compound)) continue;
    if (isOpen.get(part)) loops.add(part);
    if (isOpen.has(part)) continue;
    isOpen.set(part, true);
    pending.push([part]);
    for (const arg of part.args) pending.push(arg);
  }
  return { loops, all: [...isOpen.keys()] };
}

/**
 * After `X = f(X)`, `g(X)` becomes `@(g(S), [S = f(S)])`, where `S` is a `'$VAR'` term.
 * If `X` is among the `named`, whose values are shown anyway, it becomes `g(X)`.
 */
export function withoutCycles(term: Term, named: readonly Var[] = []): Term {
  if (!isCyclic(term)) return term;
  const { loops, all } = walk(term);
  const copies = new Map(all.map((it) => [it, new Compound(it.name, it.args.slice())]));
  const labels = new Map<Compound, Term>();
  const equations: Term[] = [];
  for (const loop of loops) {
    const owner = named.find((it) => deref(it) === loop);
    const label = new Compound('$VAR', [owner?.name ?? -1 - equations.length]);
    labels.set(loop, label);
    if (!owner) equations.push(new Compound('=', [label, copies.get(loop)!]));
  }
  const finite = (part: Term): Term =>
    part instanceof Compound ? (labels.get(part) ?? copies.get(part)!) : part;
  for (const copy of copies.values())
    for (let at = 0; at < copy.arity; at++) copy.setArg(at, finite(deref(copy.arg(at))));
  const root = deref(term) as Compound;
  return equations.length === 0
    ? copies.get(root)!
    : new Compound('@', [finite(root), listOf(equations)]);
}
