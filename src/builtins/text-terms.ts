// The terms that spell a text: atoms, strings, numbers, and lists of characters or of codes.
import { typeError } from '../terms/errors.js';
import {
  Compound,
  CONS,
  deref,
  isCompound,
  isNumber,
  listOf,
  NIL,
  Str,
  Var,
  type Term,
} from '../terms/term.js';
import { showPrologNumber } from '../terms/write-prolog.js';
import { bound, itemsIn, type IoMachine } from './builtin.js';

export const LAST_CODE = 0x10ffff;

/**
 * A text that can be indexed by code point: the string itself, or an array if it has surrogate
 * pairs.
 */
export type Characters = string | readonly string[];

export const charactersOf = (text: string): Characters =>
  /[\ud800-\udbff]/.test(text) ? Array.from(text) : text;

export const lengthOf = (text: string): number => charactersOf(text).length;

export function sliceOf(characters: Characters, start: number, end?: number): string {
  const part = characters.slice(start, end);
  return typeof part === 'string' ? part : part.join('');
}

export const codeOf = (character: string): number => character.codePointAt(0)!;

const isCharacter = (term: Term): boolean =>
  typeof term === 'string' && term.length === (codeOf(term) > 0xffff ? 2 : 1);

export const isCode = (term: Term): term is number =>
  typeof term === 'number' && term >= 0 && term <= LAST_CODE;

export const fromCode = (term: Term): string =>
  isCode(term) ? String.fromCodePoint(term) : typeError('character_code', bound(term));

export const fromChar = (term: Term): string =>
  isCharacter(term) ? (term as string) : typeError('character', bound(term));

/** A character that is given as an atom, a string or a code. */
export const characterOf = (term: Term): string =>
  isCode(term) ? fromCode(term) : fromChar(term instanceof Str ? term.text : term);

/** Changes case character by character, so ß stays as it is. */
function caseChanger(change: (text: string) => string): (text: string) => string {
  const changeOne = (it: string): string => (isCharacter(change(it)) ? change(it) : it);
  return (text) => (/[^ -~]/.test(text) ? Array.from(text, changeOne).join('') : change(text));
}

export const upperCase = caseChanger((text) => text.toUpperCase());
export const lowerCase = caseChanger((text) => text.toLowerCase());

export const isList = (term: Term): boolean => term === NIL || isCompound(term, CONS, 2);

/** The text of an atom, a string or a number. Anything else is not of the `type`. */
export function atomicText(term: Term, type = 'atomic'): string {
  const value = bound(term);
  if (typeof value === 'string') return value;
  if (value instanceof Str) return value.text;
  return isNumber(value) ? showPrologNumber(value) : typeError(type, value);
}

/** The text of a string, or of a list of characters or of codes. */
export function listText(term: Term): string {
  if (term instanceof Str) return term.text;
  const items = itemsIn(term).map(deref);
  return items.map(typeof items[0] === 'number' ? fromCode : fromChar).join('');
}

/** The text of anything that spells one. */
export const anyText = (term: Term, type = 'text'): string =>
  isList(term) ? listText(term) : atomicText(term, type);

/** The same, where a number is not accepted. */
export const properText = (term: Term): string =>
  isNumber(term) ? typeError('text', term) : anyText(term);

export type Spelling = (text: string, tail?: Term) => Term;

export const asAtom: Spelling = (text) => text;
export const asString: Spelling = (text) => new Str(text);
export const asChars: Spelling = (text, tail) => listOf(Array.from(text), tail);
export const asCodes: Spelling = (text, tail) => listOf(Array.from(text, codeOf), tail);

/** Unifies with a text. An atomic term only has to spell it: 12 will do for '12'. */
export const unifyText = (m: IoMachine, term: Term, text: string, spell: Spelling): boolean =>
  term instanceof Var ? m.unify(term, spell(text)) : atomicText(term) === text;

const SINKS = new Map([
  ['atom/1', asAtom],
  ['string/1', asString],
  ['codes/1', asCodes],
  ['codes/2', asCodes],
  ['chars/1', asChars],
  ['chars/2', asChars],
]);

/** Checks a sink such as `atom(A)` or `codes(Codes, Tail)`, and gives what unifies it with a text. */
export function sinkOf(m: IoMachine, sink: Term): (text: string) => boolean {
  const term = bound(sink);
  const spell = term instanceof Compound && SINKS.get(`${term.name}/${term.arity}`);
  if (!spell) return typeError('output', term);
  const [target, tail] = term.args;
  return (text) => m.unify(target, spell(text, tail));
}
