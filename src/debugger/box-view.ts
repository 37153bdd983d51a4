// What the debugger shows of one port of a box, in any language, before any layout.
import type { PortName } from '../prolog/watcher.js';
import { lineOf, type Source } from '../syntax/diagnostic.js';

/** Of a longer trace, only the last steps go to the scrollback. */
export const MOST_KEPT = 2000;

/** Some whole lines of a program, with a goal marked. */
export interface Excerpt {
  /** What to call its place, if it is in no file: "the query", "asserted". */
  readonly file: string;
  readonly firstLine: number | null;
  readonly text: string;
  /** The goal's offsets in the text. */
  readonly start: number;
  readonly end: number;
}

export interface BoxView {
  readonly title: string;
  /** Such as "step 12". */
  readonly position: string;
  readonly port: PortName;
  readonly level: number;
  readonly call: string;
  readonly spied: boolean;
  /** Null where no rule is used: for a guard, or a call that no clause matches. */
  readonly rule: string | null;
  /** The clause that the rule uses, or why there is none. */
  readonly detail: string;
  /** Null for 1. */
  readonly weight: string | null;
  /** The calls that this one is inside, outermost first. The farthest may be left out. */
  readonly callers: readonly { readonly level: number; readonly call: string }[];
  readonly source: Excerpt | null;
  readonly syntax: 'plo' | 'prolog';
  /** Those of that clause, under their own names. Null for one that is unbound. */
  readonly variables: readonly (readonly [name: string, value: string | null])[];
  /** Such as what a cut removed, or what the database holds. */
  readonly notes: readonly (readonly [label: string, text: string])[];
}

type Range = readonly [start: number, end: number];

/** The lines of a clause, given its range and that of a goal in it. */
export function excerptOf(source: Source, clause: Range, [start, end]: Range): Excerpt {
  const { line, start: from } = lineOf({ source, offset: clause[0] });
  const lineEnd = source.text.indexOf('\n', clause[1]);
  return {
    file: source.file ?? 'the query',
    firstLine: source.file === undefined ? null : line,
    text: source.text.slice(from, lineEnd < 0 ? undefined : lineEnd).trimEnd(),
    start: start - from,
    end: end - from,
  };
}
