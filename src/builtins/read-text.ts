// Reads a term or a number from a text, while a program runs.
import { Refusal } from '../syntax/diagnostic.js';
import { SentenceReader } from '../syntax/sentences.js';
import { PrologError } from '../terms/errors.js';
import { Compound, isNumber, listOf, renamed, type Numeric, type Term } from '../terms/term.js';
import type { IoMachine } from './builtin.js';

export function syntaxError(kind: string, message: string): never {
  throw new PrologError(`syntax error: ${message}`, new Compound('syntax_error', [kind]));
}

/** SWI-Prolog's names for the commonest of the reader's complaints. */
const SYNTAX_ERRORS: readonly (readonly [pattern: RegExp, kind: string])[] = [
  [/^expected a term|but found '[)\]}]'$/, 'cannot_start_term'],
  [/^expected .*an operator/, 'operator_expected'],
];

/**
 * The first term of a text, which needs no full stop, or `end_of_file` if there is none.
 * `bindings` is the list of `Name = Variable`.
 */
export function readTerm(m: IoMachine, text: string): { term: Term; bindings: Term } {
  try {
    const sentence = new SentenceReader(m.io.dialect, { text }, { end: text.length }).next();
    if (!sentence) return { term: 'end_of_file', bindings: listOf([]) };
    // The reader calls each `_` by its place among the variables: `_0`, `_1`.
    const named = sentence.variables.filter(
      ({ name, id }) => name !== `_${id}` || new RegExp(`\\b${name}\\b`).test(text),
    );
    const bindings = listOf(named.map((it) => new Compound('=', [it.name, it])));
    const both = renamed(new Compound('-', [sentence.term, bindings]), m.clock) as Compound;
    return { term: both.arg(0), bindings: both.arg(1) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const kind = SYNTAX_ERRORS.find(([pattern]) => pattern.test(error.message))?.[1];
    return syntaxError(kind ?? error.message, error.message);
  }
}

/** One token that starts with a digit, so that no layout, comment or full stop is passed over. */
const NUMERAL = /^[-+]?(?:0'(?:\\\S+|''|[^])|\d(?:[\w'+-]|\.\d)*)$/u;

/** The number that the whole of a text spells, if any. */
export function readNumber(m: IoMachine, text: string): Numeric | null {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  if (!NUMERAL.test(text)) return null;
  try {
    const { term } = readTerm(m, text.replace(/^\+/, ''));
    return isNumber(term) ? term : null;
  } catch (error) {
    if (error instanceof PrologError) return null;
    throw error;
  }
}
