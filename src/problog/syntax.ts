// ProbLog's syntax, as options for the reader of terms.
import type { Diagnostic, Source, Span } from '../syntax/diagnostic.js';
import type { Dialect } from '../syntax/dialect.js';
import { termRules } from '../syntax/lexer.js';
import { percentWarnings, refusePercent, suspectTokens } from '../syntax/percent.js';
import { interned } from '../syntax/read-name.js';
import { SentenceReader, type Sentence } from '../syntax/sentences.js';
import { integerOf, numberOf, type Numeric } from '../terms/term.js';
import type { Task } from '../util/task.js';
import { roundedNumeral } from './arithmetic.js';
import { PROBLOG_NOTATION } from './operators.js';
import { refuseUnsupportedSyntax } from './unsupported.js';

export type { Sentence };

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', '\n': '' };

function numberIn(text: string): Numeric {
  if (text[1] === 'x') return integerOf(BigInt(text));
  if (text[1] !== "'") return numberOf(text);
  const character = text[2] === '\\' ? (ESCAPES[text[3]] ?? text.slice(3)) : text.slice(2);
  return character.codePointAt(0) ?? 10;
}

/** cplint runs on SWI-Prolog, so an LPAD's numerals and powers are read as there. */
const CPLINT: Dialect = {
  ...PROBLOG_NOTATION,
  rules: termRules(() => ({
    number: /0'(?:\\?[^\n])|0x[\da-fA-F]+|(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?/u,
    end: /\.(?=[\s%]|\/\*|$)/u,
    quoted: { match: /'(?:[^'\\\n]|\\[^]|'')*'|[‘’][^‘’\n]*’/u, lineBreaks: true },
    text: { match: /"(?:[^"\\\n]|\\[^]|"")*"/u, lineBreaks: true },
    // ProbLog ends a symbol where an operator does, so that `0.5::\+a` needs no space.
    symbol:
      /::|[:?]-|<-|-->|\\\+|=\.\.|\/\\|[;!]|[-+*/\\^<>=~:?@#&$]+?(?=\\\+|::|-\s*[(\w]|[-+\\]\s*\.?\d|[^-+*/\\^<>=~:?@#&$]|$)|\.(?=\()/u,
    foreign: /[‘“]/u,
  })),
  number: numberIn,
  unquote: (text) =>
    text.slice(1, -1).replace(/''|\\([^])/g, (_, it?: string) => (it ? (ESCAPES[it] ?? it) : "'")),
  // A string is a name that keeps its quotes.
  text: interned,
  nesting: { limit: 400, message: 'terms are nested past the limit of 400' },
  symbolsAreNames: true,
  looseArguments: true,
  // SWI-Prolog's dicts are in the drawing code around many LPADs.
  dropsTags: true,
  braces: true,
  cons: '.',
};

// ProbLog reads `2^3*2` as `2^(3*2)` and `-2^2` as `(-2)^2`. It refuses `2*3^2`, which here is `2*(3^2)`.
const operators = CPLINT.operators.copy();
operators.infix.set('^', { priority: 399, left: 399, right: 400 });

export const PROBLOG: Dialect = {
  ...CPLINT,
  operators,
  number: (text) => roundedNumeral(numberIn(text)),
  minusIsOperator: true,
};

function diagnose(sentence: Span, end: number): void {
  const { source, offset } = sentence;
  refusePercent(source, suspectTokens(source, PROBLOG.rules, offset, end));
  refuseUnsupportedSyntax(sentence, end);
}

/** For a text that could be read. */
export function warningsFor(source: Source): Diagnostic[] {
  return percentWarnings(source, suspectTokens(source, PROBLOG.rules));
}

export function* readSentences(source: Source, extents = false): Task<Sentence[]> {
  const dialect = /^[ \t]*:-\s*begin_(lpad|plp)\b/m.test(source.text) ? CPLINT : PROBLOG;
  const reader = new SentenceReader(dialect, source, { diagnose, extents });
  const sentences: Sentence[] = [];
  for (let sentence = reader.next(); sentence; sentence = reader.next())
    if (sentences.push(sentence) % 64 === 0) yield sentence.offset / source.text.length;
  return sentences;
}

/** One term in a part of a text, such as a typed question. */
export function readSentence(source: Source, start: number, end: number): Sentence {
  return new SentenceReader(PROBLOG, source, { start, end, diagnose }).read();
}
