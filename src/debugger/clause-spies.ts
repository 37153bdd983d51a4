// Which ports of a Prolog program are spy points.
import { arityOf, nameOf, placeOfClause, type PrologClause, type Site } from '../prolog/clause.js';
import { placeOfSite, writtenOf } from '../prolog/places.js';
import type { Box, PortName, WatchedSite } from '../prolog/watcher.js';
import { lineOf, type Span } from '../syntax/diagnostic.js';
import type { Dialect } from '../syntax/dialect.js';
import { isCompound, type Term } from '../terms/term.js';
import { matches, spiesLine, type Spies } from './spies.js';

/** What the spy points say of one goal of the program. It is worked out once, so that a leap is quick. */
interface Verdict {
  readonly isNamed: boolean;
  /** Its line is spied on, or it starts a clause whose head's line is. */
  readonly isOnLine: boolean;
  readonly patterns: readonly Term[];
}

export const indicatorOf = ({ goal }: Site): string => `${nameOf(goal)}/${arityOf(goal)}`;

/** A name pauses at every port, a pattern at Call and Exit, and a line as it is reached. */
export function spyTest(spies: Spies, dialect: Dialect): (name: PortName, box: Box) => boolean {
  const all = [...spies.values()];
  const hasLines = all.some(({ kind }) => kind === 'line');
  const isSpied = (at: Span | undefined): boolean =>
    !!at && spiesLine(spies, at.source, lineOf(at).line);
  const startsClause = (site: Site, clause: PrologClause): boolean => {
    const goals = [...(writtenOf(clause, dialect)?.goals ?? [])].filter(
      ([name]) => !/^(,|;|\*?->)$/.test(name),
    );
    return site.nth === 0 && goals[0]?.[0] === nameOf(site.goal);
  };
  const judge = (site: WatchedSite): Verdict => ({
    isNamed: spies.has(indicatorOf(site)) || spies.has(nameOf(site.goal)),
    isOnLine:
      hasLines &&
      !!site.clause &&
      (isSpied(placeOfSite(site, dialect)) ||
        (isSpied(placeOfClause(site.clause)) && startsClause(site, site.clause))),
    patterns: all.flatMap((it) =>
      it.kind !== 'line' && it.pattern && isCompound(site.goal, it.pattern.name, it.pattern.arity)
        ? [it.pattern]
        : [],
    ),
  });
  const facts = new Map<PrologClause, boolean>();
  const isSpiedFact = (clause: PrologClause | null): boolean =>
    clause?.body === 'true' &&
    (facts.get(clause) ?? facts.set(clause, isSpied(placeOfClause(clause))).get(clause)!);
  return (name, { site, goal, clause }) => {
    if (site.note?.owner !== judge) site.note = { owner: judge, value: judge(site) };
    const { isNamed, isOnLine, patterns } = site.note.value as Verdict;
    if (isNamed) return true;
    if (
      name === 'call' || name === 'cut'
        ? isOnLine
        : name === 'exit' && hasLines && isSpiedFact(clause)
    )
      return true;
    return (
      patterns.length > 0 &&
      (name === 'call' || name === 'exit') &&
      patterns.some((it) => matches(it, goal))
    );
  };
}
