// The instance of a method for given values of its variables.
import { PrologError } from '../terms/errors.js';
import type { Atom } from '../terms/atom.js';
import { bag, type Bag } from './bag.js';
import { Braces } from './braces.js';
import { holds } from '../terms/guard.js';
import type { Literal, Method } from './method.js';
import { showAtom, showGuard } from '../terms/write.js';
import { substitute, type Compound, type Term } from '../terms/term.js';

function atomsOf(literals: readonly Literal[], values: readonly Term[]): Bag<Atom> {
  const atoms = literals.filter(({ guard }) => !guard);
  return bag(
    atoms.map(({ term, copies }) => ({
      item: showAtom(substitute(term, ({ id }) => values[id])),
      copies,
    })),
  );
}

export function instanceOf(method: Method, values: readonly Term[]): Method {
  const { weight, schema } = method;
  return schema
    ? { weight, head: atomsOf(schema.head, values), body: atomsOf(schema.body, values) }
    : method;
}

export function bracesOf({ schema }: Method): Braces[] {
  return (schema?.body ?? []).map(({ term }) => term).filter((term) => term instanceof Braces);
}

/** Why these values give no instance of the method, or null if they do. Its braces are left for `check` to run. */
export function flawOf({ schema }: Method, values: readonly Term[]): string | null {
  if (values.length !== (schema?.variables.length ?? 0))
    return "the bindings are not those of the method's variables";
  for (const literal of schema?.body ?? []) {
    if (!literal.guard || literal.term instanceof Braces) continue;
    const guard = substitute(literal.term, ({ id }) => values[id]) as Compound;
    try {
      if (holds(guard)) continue;
    } catch (error) {
      if (!(error instanceof PrologError)) throw error;
    }
    return `the guard ${showGuard(guard, { longest: 200 })} does not hold`;
  }
  return null;
}
