// A Prolog program as a session holds it.
import { TITLES, type LanguageName } from '../../program/dialect.js';
import type { Program } from '../../program/program.js';
import type { Database } from '../../prolog/database.js';
import type { Context } from '../../query/context.js';
import type { Source } from '../../syntax/diagnostic.js';

export interface PrologProgram extends Program {
  /** Unlike the tables of other programs, it changes as queries run. */
  readonly database: Database;
  /** The real paths of all the files that have been read into it. */
  readonly loaded: Set<string>;
  /** What was added with `[user]`. */
  readonly typedSources: Source[];
}

export function programOf(
  database: Database,
  files: readonly string[],
  language: LanguageName,
): PrologProgram {
  return {
    tables: [],
    rules: [],
    firstOrder: false,
    network: null,
    misfit: `it is a ${TITLES[language]} program`,
    files,
    declared: [],
    typed: [],
    language,
    predicates: () => [...database.definitions()].map(({ name, arity }) => `${name}/${arity}`),
    provides: (name, arity) =>
      (arity === null ? [0, 1, 2, 3, 4] : [arity]).some((it) => database.provided(name, it)),
    sources: () =>
      [...database.definitions()].flatMap(({ clauses }) =>
        clauses.flatMap(({ source }) => source ?? []),
      ),
    database,
    loaded: new Set(),
    typedSources: [],
  };
}

export const programIn = ({ state }: Context): PrologProgram => state.program as PrologProgram;
