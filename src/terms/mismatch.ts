// Finds the clause whose head comes nearest to matching a call, and the argument that differs.
import { argumentsOf, Compound, deref, renamed, sameTop, Var, type Term } from './term.js';
import { Trail } from './trail.js';

/** The places of the arguments that do not unify, given those before them that do. */
export function differing(call: readonly Term[], head: readonly Term[]): number[] {
  const trail = new Trail();
  const [left, right] = [call, head].map((args) => argumentsOf(renamed(new Compound('', args))));
  return [...left.keys()].filter((at) => {
    const { top } = trail;
    if (trail.unify(left[at], right[at])) return false;
    trail.goTo(top);
    return true;
  });
}

/** How many symbols a call and a head share, from the top down. A head is finite, so this ends. */
function shared(call: readonly Term[], head: readonly Term[]): number {
  const pending = call.map((it, at) => [it, head[at]]);
  let count = 0;
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [a, b] = pair.map(deref);
    if (a instanceof Var || b instanceof Var) continue;
    if (!(a instanceof Compound && b instanceof Compound)) count += +sameTop(a, b);
    else if (a.name === b.name && a.arity === b.arity) {
      count++;
      a.args.forEach((it, at) => pending.push([it, b.arg(at)]));
    }
  }
  return count;
}

/** The clauses, nearest first: by how few arguments differ, by how late the first does, and by what they share. */
export function byNearness<T extends { readonly args: readonly Term[] }>(
  call: readonly Term[],
  clauses: readonly T[],
): { clause: T; differ: number[] }[] {
  return clauses
    .map((clause) => ({
      clause,
      differ: differing(call, clause.args),
      common: shared(call, clause.args),
    }))
    .sort(
      (a, b) =>
        a.differ.length - b.differ.length ||
        (b.differ[0] ?? 0) - (a.differ[0] ?? 0) ||
        b.common - a.common,
    );
}

/** `argument 2 is [], but the clause has [X|Xs]`. There must be one that differs. */
export function showMismatch(
  call: readonly Term[],
  head: readonly Term[],
  show: (term: Term) => string,
  showWritten = show,
): string {
  const [at] = differing(call, head);
  const clash = `argument ${at + 1} is ${show(call[at])}, but the clause has ${showWritten(head[at])}`;
  const fitsAlone = differing([call[at]], [head[at]]).length === 0;
  return fitsAlone ? `${clash}, which does not fit with the arguments before it` : clash;
}
