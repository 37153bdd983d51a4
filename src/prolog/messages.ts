// Says in plain words what an uncaught exception was, where it was raised, and which calls led there.
import { basename } from 'node:path';
import { cite, diagnostic, type Diagnostic, type Span } from '../syntax/diagnostic.js';
import { nearest } from '../syntax/suggest.js';
import { argumentsOf, Compound, deref, isCompound, type Term } from '../terms/term.js';
import { writtenName } from '../terms/variable-names.js';
import { showProlog } from '../terms/write-prolog.js';
import { oneOf } from '../text/words.js';
import { isCallable, nameOf, type Site } from './clause.js';
import type { Database } from './database.js';
import { libraryEntries } from './library.js';
import type { Uncaught } from './machine.js';
import { placeOfSite } from './places.js';
import { whyUnsupported } from './unsupported.js';

const MOST_CALLS = 6;

type Show = (term: Term) => string;

/** Why a predicate is unknown, with what may have been meant. */
function unknownPredicate(database: Database, name: string, arity: number): string {
  const indicator = `${name}/${arity}`;
  const own = [...database.definitions()].map((it) => `${it.name}/${it.arity}`);
  const given = [
    ...database.settings.builtins.keys(),
    ...libraryEntries().keys(),
    ...(database.settings.library?.clauses.keys() ?? []),
  ];
  const nameIn = (it: string): string => it.slice(0, it.lastIndexOf('/'));
  const among = (all: string[]): string[] => {
    const names = nearest(
      name,
      all.map(nameIn).filter((it) => /^[^$]../.test(it) || it === name),
    );
    const found = all.filter((it) => names.includes(nameIn(it)));
    const fitting = found.filter((it) => it.endsWith(`/${arity}`));
    return fitting.length > 0 ? fitting : found;
  };
  const sameName = [...own, ...given].filter((it) => nameIn(it) === name);
  const meant = [sameName, among(own), among(given)].find((it) => it.length > 0);
  const hint = meant
    ? `Did you mean ${oneOf(meant.slice(0, 3))}?`
    : `If it is meant to have no clauses yet, declare it with :- dynamic ${indicator}.`;
  const refused = sameName.length === 0 && whyUnsupported(name, indicator);
  return refused || `there is no predicate ${indicator}. ${hint}`;
}

/** For an error term that a clause threw. */
function wordsFor(formal: Term, show: Show): string | null {
  const args = argumentsOf(formal).map((it) => show(it));
  const [kind = '', culprit] = [args[0]?.replaceAll('_', ' '), args.at(-1)];
  switch (`${isCallable(formal) ? nameOf(formal) : ''}/${args.length}`) {
    case 'instantiation_error/0':
      return 'an argument has no value yet';
    case 'type_error/2':
      return `${culprit} is not of the type ${kind}`;
    case 'domain_error/2':
      return `${culprit} is outside the domain ${kind}`;
    case 'existence_error/2':
      return `there is no ${kind} ${culprit}`;
    case 'permission_error/3':
      return `it is not allowed to ${kind} the ${args[1].replaceAll('_', ' ')} ${culprit}`;
    case 'assertion_failed/1':
      return `the assertion ${culprit} does not hold`;
    default:
      return null;
  }
}

export function causeOf({ ball, words, sites }: Uncaught, database: Database): string {
  const options = { quoted: true, spacing: true, longest: 100, nameOf: writtenName };
  const show: Show = (term) => showProlog(term, database.io.dialect.operators, options);
  const formal = isCompound(ball, 'error', 2) ? deref(argumentsOf(ball)[0]) : null;
  const [kind, culprit] = argumentsOf(formal ?? '').map(deref);
  if (
    kind === 'procedure' &&
    isCompound(formal!, 'existence_error', 2) &&
    isCompound(culprit, '/', 2)
  ) {
    const [name, arity] = (culprit as Compound).args.map(deref);
    if (typeof name === 'string' && typeof arity === 'number')
      return unknownPredicate(database, name, arity);
  }
  const cause = words ?? (formal && wordsFor(formal, show));
  if (!cause) return `nothing caught the exception ${show(ball)}`;
  const isRun = sites.length > 0 && kind !== 'memory' && nameOf(sites[0].goal) !== 'throw';
  return isRun && !cause.includes('not supported')
    ? `cannot run ${show(sites[0].goal)}: ${cause}`
    : cause;
}

/** The clauses that were running, innermost first. A recursion is one line. */
function callsOf(sites: readonly Site[], database: Database): string[] {
  const lines = sites.flatMap((site) => {
    const { clause } = site;
    if (!clause || clause.name === '') return [];
    const at = placeOfSite(site, database.io.dialect);
    const file = at?.source.file && basename(at.source.file);
    const place = at ? cite({ ...at, source: { ...at.source, file } }) : 'asserted';
    return [`${clause.name}/${clause.args.length} (${place})`];
  });
  const distinct = [...new Set(lines)];
  return distinct.length > MOST_CALLS ? [...distinct.slice(0, MOST_CALLS), '…'] : distinct;
}

/** `at` is the query or directive, for when no clause is to blame. */
export function reportOf(error: Uncaught, database: Database, at: Span): Diagnostic {
  const { dialect } = database.io;
  const place = error.sites.map((it) => placeOfSite(it, dialect)).find(Boolean);
  const calls = callsOf(error.sites, database);
  return {
    ...diagnostic('error', causeOf(error, database), place ?? at),
    term: showProlog(error.ball, dialect.operators, { quoted: true, longest: 10_000 }),
    ...(calls.length > 0 && { calls }),
  };
}
