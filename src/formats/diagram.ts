// The decisions and utilities of an influence diagram. They are read only when `decide` asks, so a
// fault in one does not keep the file from being used as a network.
import { refuse, type Span } from '../syntax/diagnostic.js';
import { DECIMAL_COMMA } from '../syntax/explain.js';
import { spellName } from '../terms/atom.js';
import type { Word } from './scanner.js';

export interface ReadDecision {
  readonly name: Word;
  /** What is known when it is made. */
  readonly parents: readonly Word[];
}

export interface ReadUtility extends ReadDecision {
  /** With the last parent fastest. Null stands for all zeros. */
  readonly numbers: readonly number[] | null;
  readonly at: Span;
}

export interface ReadDiagram {
  readonly decisions: readonly ReadDecision[];
  readonly utilities: readonly ReadUtility[];
}

/** Unlike a probability, it may be negative. */
export function utilityIn(word: Word): number {
  const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(word.text) ? Number(word.text) : NaN;
  if (Number.isFinite(value)) return value;
  const hint = /\d,\d/.test(word.text) ? `; ${DECIMAL_COMMA}` : '';
  return refuse(
    `a utility is a finite number, and '${word.text.slice(0, 30)}' is not${hint}`,
    word,
  );
}

/** The numbers in a text, which has its place in the file at `at`. */
export function utilitiesIn(text: string, { source, offset }: Span): number[] {
  return Array.from(text.matchAll(/[^\s(),]+/g), (it) =>
    utilityIn({ source, offset: offset + it.index, text: it[0] }),
  );
}

export function refuseNoTable(name: Word, cure: string): never {
  return refuse(`the utility node ${spellName(name.text)} has no table${cure}`, name);
}
