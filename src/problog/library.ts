// The library as ProbLog sees it: library/problog.pl for what differs, and then Prolog's.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { libraryClauses, libraryEntries } from '../prolog/library.js';
import { variablesOf } from '../terms/term.js';
import { packageFolder } from '../util/package-folder.js';
import { finish } from '../util/task.js';
import type { Definitions } from './definitions.js';
import { definitionsOf, ruleOf } from './model.js';
import { readSentences } from './syntax.js';

let own: ReadonlyMap<string, Definitions> | undefined;
const shared = new Map<string, Definitions | undefined>();

/** It is read only once a program calls something that it does not define. */
export function problogLibrary(): ReadonlyMap<string, Definitions> {
  if (own) return own;
  const text = readFileSync(join(packageFolder(), 'library/problog.pl'), 'utf8');
  const sentences = finish(readSentences({ file: 'library', text }));
  return (own = definitionsOf(sentences.map((it) => ruleOf(it, true))));
}

/**
 * Prolog's meta-predicates. The goal that they call may be uncertain, so their clauses are
 * grounded.
 */
const PASSES_GOAL = /^(maplist|foldl|scanl|apply|>>|lambda_call)$/;

/** The clauses to ground for a predicate of the library. Any other of Prolog's runs as Prolog. */
export function groundedLibrary(
  name: string,
  arity: number,
  fromLibrary: boolean,
): Definitions | undefined {
  const indicator = `${name}/${arity}`;
  if (!PASSES_GOAL.test(name)) return problogLibrary().get(indicator);
  const clauses = libraryClauses(name, arity, fromLibrary);
  if (clauses && !shared.has(indicator)) {
    const at = { source: { file: 'library', text: '' }, offset: 0 };
    const rules = clauses.map((term) =>
      ruleOf({ ...at, term, variables: variablesOf(term) }, true),
    );
    shared.set(indicator, definitionsOf(rules).get(indicator));
  }
  return clauses && shared.get(indicator);
}

const ONLY_IN_PROLOG = /^(subseq|clumped|sumlist|predsort|apply)\/|^m(ax|in)_member\/3$/;

/** Whether it is in Prolog's `lists` or `apply`, and in ProbLog's too. */
export function isShared(indicator: string): boolean {
  const file = libraryEntries().get(indicator)?.file.name;
  return (file === 'lists.pl' || file === 'apply.pl') && !ONLY_IN_PROLOG.test(indicator);
}
