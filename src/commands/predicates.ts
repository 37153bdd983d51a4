// Prolog's built-ins and library predicates, as help and Tab see them.
export interface Predicate {
  readonly name: string;
  readonly arity: number;
  readonly form: string;
  readonly help: string;
}

let known: readonly Predicate[] | undefined;

/** Prolog is loaded only now, so that it does not slow every start. */
export async function prologPredicates(): Promise<readonly Predicate[]> {
  if (known) return known;
  const { PROLOG } = await import('../prolog/table.js');
  const { libraryEntries } = await import('../prolog/library.js');
  return (known = [...new Map([...libraryEntries(), ...PROLOG.builtins])]
    .filter(([indicator, { help }]) => help !== '' && !/^'?\$/.test(indicator))
    .map(([indicator, { form, help }]) => {
      const slash = indicator.lastIndexOf('/');
      return { name: indicator.slice(0, slash), arity: +indicator.slice(slash + 1), form, help };
    })
    .sort((a, b) => (a.name === b.name ? a.arity - b.arity : a.name < b.name ? -1 : 1)));
}
