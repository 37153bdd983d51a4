// Spy points: where a leap pauses.
import type { Source } from '../syntax/diagnostic.js';
import { renamed, type Compound, type Term } from '../terms/term.js';
import { Trail } from '../terms/trail.js';

export type Spy =
  /** A table or a predicate, which its key names. The table of a ProbLog atom has that atom as its pattern. */
  | { readonly kind: 'name'; readonly pattern?: Compound }
  | { readonly kind: 'line'; readonly file: string; readonly line: number }
  | { readonly kind: 'call'; readonly pattern: Compound };

/** By their text. */
export type Spies = Map<string, Spy>;

export const BY_NAME: Spy = { kind: 'name' };

export function spiesLine(spies: Spies, { file }: Source, line: number): boolean {
  return [...spies.values()].some(
    (it) => it.kind === 'line' && it.line === line && it.file === file,
  );
}

/** Whether a call is an instance of a pattern: `path(a, _)` takes `path(a, X)`, but not `path(X, b)`. */
export function matches(pattern: Term, goal: Term): boolean {
  const trail = new Trail(false);
  const start = trail.top;
  // The copy's variables are the youngest, so they are the ones that are bound wherever there is a choice.
  const age = 2 ** 30 - 1;
  try {
    if (!trail.unify(renamed(pattern, age), goal)) return false;
    for (let it = trail.top; it !== start; it = it.previous!)
      if (it.variable.id !== age) return false;
    return true;
  } finally {
    trail.goTo(start);
  }
}
