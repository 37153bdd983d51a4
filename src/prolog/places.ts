// Finds the text of a clause and of its goals. Nothing of that is stored: the clause is read again.
import { Refusal, type Span } from '../syntax/diagnostic.js';
import type { Dialect } from '../syntax/dialect.js';
import { Lexer } from '../syntax/lexer.js';
import { SentenceReader } from '../syntax/sentences.js';
import type { Extent } from '../syntax/term-reader.js';
import { argumentsOf, isCompound, type Term } from '../terms/term.js';
import { goalPlaces } from './body.js';
import { isCallable, nameOf, type PrologClause, type Site } from './clause.js';

export interface Written {
  readonly extent: Extent;
  /** The goals of the body by name, each name's in written order. */
  readonly goals: ReadonlyMap<string, readonly Extent[]>;
}

const known = new WeakMap<PrologClause, Written | null>();

/** Null for an asserted clause, and for one that no longer parses since `op/3` has changed. */
export function writtenOf(clause: PrologClause, dialect: Dialect): Written | null {
  if (!known.has(clause)) known.set(clause, readAgain(clause, dialect));
  return known.get(clause)!;
}

function readAgain({ source, offset, name }: PrologClause, dialect: Dialect): Written | null {
  if (!source) return null;
  const lexer = new Lexer(source.text.slice(offset), dialect.rules, offset);
  let token = lexer.next();
  while (token && token.type !== 'end') token = lexer.next();
  const options = { start: offset, end: token?.offset ?? source.text.length, extents: true };
  try {
    const { term, extent } = new SentenceReader(dialect, source, options).read();
    const goals = new Map<string, Extent[]>();
    const hasNeck = isCallable(term) && /^(:-|<-|\?-|-->)$/.test(nameOf(term));
    if (hasNeck) collect(argumentsOf(term).at(-1)!, extent!.args.at(-1)!, goals);
    else if (name === '') collect(term, extent!, goals);
    return { extent: extent!, goals };
  } catch (error) {
    if (error instanceof Refusal) return null;
    throw error;
  }
}

function collect(body: Term, whole: Extent, goals: Map<string, Extent[]>): void {
  const pending = [[body, whole] as const];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [goal, extent] = next;
    const name = isCallable(goal) ? nameOf(goal) : 'call';
    if (!goals.get(name)?.push(extent)) goals.set(name, [extent]);
    const inner = isCompound(goal, '{}', 1) ? [0] : (isCallable(goal) && goalPlaces(goal)) || [];
    for (const at of inner.toReversed()) pending.push([argumentsOf(goal)[at], extent.args[at]]);
  }
}

/** Where a goal was written. */
export function extentOf({ clause, goal, nth }: Site, dialect: Dialect): Extent | undefined {
  return (clause && writtenOf(clause, dialect)?.goals.get(nameOf(goal))?.[nth]) ?? undefined;
}

/** The place of a goal, or failing that of its clause. */
export function placeOfSite(site: Site, dialect: Dialect): Span | undefined {
  const { source, offset = 0 } = site.clause ?? {};
  return source ? { source, offset: extentOf(site, dialect)?.start ?? offset } : undefined;
}
