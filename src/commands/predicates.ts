// Prolog's built-ins and library predicates, as help and Tab see them.
import { tableOf, type Builtin } from '../builtins/builtin.js';
import { entriesIn, libraryEntries, prismLibrary } from '../prolog/library.js';
import { PROLOG } from '../prolog/table.js';

export interface Predicate {
  readonly name: string;
  readonly arity: number;
  readonly form: string;
  readonly help: string;
}

let known: readonly Predicate[] | undefined;

export const prologPredicates = (): readonly Predicate[] =>
  (known ??= predicatesIn(new Map([...libraryEntries(), ...PROLOG.builtins])));

/** Those that a PRISM program has besides. */
export const prismPredicates = (): Predicate[] => predicatesIn(tableOf(entriesIn(prismLibrary())));

function predicatesIn(table: ReadonlyMap<string, Builtin>): Predicate[] {
  return [...table]
    .filter(([indicator, { help }]) => help !== '' && !/^'?\$/.test(indicator))
    .map(([indicator, { form, help }]) => {
      const slash = indicator.lastIndexOf('/');
      return { name: indicator.slice(0, slash), arity: +indicator.slice(slash + 1), form, help };
    })
    .sort((a, b) => (a.name === b.name ? a.arity - b.arity : a.name < b.name ? -1 : 1));
}
