// The values of a query's variables, spelled as Prolog's top level does.
import { cutCycles, isCyclic } from '../../terms/cycles.js';
import { Compound, deref, listOf, Var, type Term } from '../../terms/term.js';
import { letterFor } from '../../terms/variable-names.js';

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
      const name = `_${letterFor(count++)}`;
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
  return isCyclic(listOf(shown)) ? withCyclesNamed(equations) : equations;
}

/** A term that is written as a variable's name. */
const label = (name: string): Term => new Compound('$VAR', [name]);

/** A term that lies inside itself is named there: `X = f(X)`, or `X = g(_S1), _S1 = f(_S1)`. */
function withCyclesNamed(equations: readonly Equation[]): Equation[] {
  const names = new Map(equations.toReversed().map(([name, value]) => [value, name]));
  const added: Equation[] = [];
  const labelFor = (loop: Compound): Term => {
    if (!names.has(loop)) {
      names.set(loop, `_S${added.length + 1}`);
      added.push([names.get(loop)!, loop]);
    }
    return label(names.get(loop)!);
  };
  const values = equations.map(([, value]) => value);
  const { labelled, unfolded } = cutCycles(values, labelFor);
  return [...equations, ...added].map(([name, value]) => [
    name,
    names.get(value) === name ? unfolded(value) : labelled(value),
  ]);
}
