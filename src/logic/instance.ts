// The instance of a method for given values of its variables.
import { PrologError } from '../terms/errors.js';
import { Braces } from './braces.js';
import { holds } from '../terms/guard.js';
import { atomsOf, type Method } from './method.js';
import { showGuard } from '../terms/write.js';
import { substitute, type Compound, type Term } from '../terms/term.js';

export function instanceOf(method: Method, values: readonly Term[]): Method {
  const { weight, schema } = method;
  if (!schema) return method;
  const fill = (term: Term): Term => substitute(term, ({ id }) => values[id]);
  return { weight, head: atomsOf(schema.head, fill), body: atomsOf(schema.body, fill) };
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
