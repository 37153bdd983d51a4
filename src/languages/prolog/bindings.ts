// The values of a query's variables, spelled as Prolog's top level does.
import { isCyclic } from '../../terms/summary.js';
import { Compound, deref, listOf, Var, type Term } from '../../terms/term.js';

type Equation = [name: string, value: Term];

const isShown = ({ name }: Var): boolean => name[0] !== '_';

/** Names the variables of an answer. Those that the query has no name for become `_A`, `_B`, … */
export function namesFor(values: readonly Var[]): (variable: Var) => string {
  const named = values.filter(({ name }) => !/^_\d*$/.test(name));
  const taken = new Set(named.map(({ name }) => name));
  // Where several were unified with one another, the last gives the name.
  const ranked = [...named.filter((it) => !isShown(it)), ...named.filter(isShown)];
  const names = new Map<Term, string>(ranked.map((it) => [deref(it), it.name]));
  let count = 0;
  return (variable) => {
    while (!names.has(variable)) {
      const name = `_${String.fromCharCode(65 + (count % 26))}${Math.floor(count++ / 26) || ''}`;
      if (!taken.has(name)) names.set(variable, name);
    }
    return names.get(variable)!;
  };
}

/**
 * The `Name = Value` pairs of an answer. Unbound variables that were unified make a chain: `X = Y,
 * Y = Z`.
 */
export function equationsOf(values: readonly Var[]): Equation[] {
  const shown = values.filter(isShown);
  const equations = shown.flatMap((variable, at): Equation[] => {
    const value = deref(variable);
    if (!(value instanceof Var)) return [[variable.name, value]];
    const next = shown.find((it, place) => place > at && deref(it) === value);
    return next ? [[variable.name, label(next.name)]] : [];
  });
  return isCyclic(listOf(shown)) ? withoutCycles(equations) : equations;
}

/** A term that is written as a variable's name. */
const label = (name: string): Term => new Compound('$VAR', [name]);

/** A term that lies inside itself is named there: `X = f(X)`, or `X = g(_S1), _S1 = f(_S1)`. */
function withoutCycles(equations: readonly Equation[]): Equation[] {
  const owners = new Map(equations.toReversed().map(([name, value]) => [value, name]));
  const labels = new Map<Term, string>();
  const added: Equation[] = [];
  /** Null while the walk is inside the term. */
  const copies = new Map<Term, Term | null>();
  const standIn = (term: Term): Term =>
    labels.has(term) ? label(labels.get(term)!) : (copies.get(term) ?? term);
  const pending: (Term | [left: Compound])[] = equations.map(([, value]) => value).reverse();
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (Array.isArray(next)) {
      const [left] = next;
      copies.set(left, new Compound(left.name, left.args.map(deref).map(standIn)));
    } else if (next instanceof Compound && !copies.has(next)) {
      copies.set(next, null);
      pending.push([next]);
      for (const arg of next.args) pending.push(deref(arg));
    } else if (copies.get(next) === null && !labels.has(next)) {
      labels.set(next, owners.get(next) ?? `_S${added.length + 1}`);
      if (!owners.has(next)) added.push([labels.get(next)!, next]);
    }
  }
  return [...equations, ...added].map(([name, value]) => [
    name,
    labels.get(value) === name ? copies.get(value)! : standIn(value),
  ]);
}
