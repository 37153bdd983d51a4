// The notes under a port of a Prolog query: the choices made, what a cut removes, and what the database holds.
import { showWeight, times, weight as weightOf } from '../logic/weight.js';
import { arityOf, nameOf, termOfClause, type PrologClause } from '../prolog/clause.js';
import type { Database } from '../prolog/database.js';
import { Box, type Choice } from '../prolog/watcher.js';
import { lineOf, type Span } from '../syntax/diagnostic.js';
import { argumentsOf, type Term } from '../terms/term.js';
import { few } from '../text/words.js';
import type { BoxView } from './box-view.js';
import type { Port, Removed } from './run.js';

type Notes = BoxView['notes'];
type Show = (term: Term) => string;

const MOST_CLAUSES = 6;

/** Where a clause is written, if that is in a file. */
export const placeInFile = ({ source, offset }: PrologClause): Span | undefined =>
  source?.file === undefined ? undefined : { source, offset };

/** Such as `0.06 = 0.3::a × 0.2::b`. */
export function choiceNotes(choices: readonly Choice[]): Notes {
  if (choices.length === 0) return [];
  const weights = choices.map(({ weight }) => weightOf(weight));
  const factors = choices.map(({ text }, at) => `${showWeight(weights[at])}::${text}`);
  return [['choices', `${showWeight(weights.reduce(times))} = ${factors.join(' × ')}`]];
}

/** At a cut, a note for each choice point that it removes. */
export function cutNotes({ removed, run }: Port, show: Show): Notes {
  if (!removed) return [];
  if (removed.length === 0) return [['removes', 'nothing: no alternative was left']];
  return removed.map((it) => ['removes', showRemoved(it, run.database, show)]);
}

function showRemoved({ path, clause }: Removed, database: Database, show: Show): string {
  if (!(path instanceof Box)) return `another branch of ${path.clause.name || 'the query'}`;
  const { goal, site } = path;
  if (site.kind !== 'own') return `further answers of ${show(goal)}`;
  const definition = database.find(nameOf(goal), arityOf(goal));
  const later = (definition?.candidates(argumentsOf(goal), Infinity) ?? [])
    .filter(({ order }) => clause && order > clause.order)
    .flatMap((it) => placeInFile(it) ?? []);
  const lines = few(
    later.slice(0, 5).map((it) => `${lineOf(it).line}`),
    4,
  );
  return `the later clauses for ${show(goal)}${lines && ` (line${later.length > 1 ? 's' : ''} ${lines})`}`;
}

/** What a dynamic predicate holds, such as `has seen(a).  seen(b).` */
export function showClauses(clauses: readonly PrologClause[], show: Show): string {
  const shown = clauses.slice(-MOST_CLAUSES).map((it) => `${show(termOfClause(it))}.`);
  const more = clauses.length > MOST_CLAUSES ? `${clauses.length} clauses, the last: ` : '';
  return clauses.length === 0 ? 'has no clauses' : `has ${more}${shown.join('  ')}`;
}
