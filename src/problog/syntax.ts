// ProbLog's syntax, as options for the reader of terms.
import type { Source } from '../syntax/diagnostic.js';
import type { Dialect } from '../syntax/dialect.js';
import { termRules } from '../syntax/lexer.js';
import { interned } from '../syntax/read-name.js';
import { SentenceReader, type Sentence } from '../syntax/sentences.js';
import { integerOf, numberOf, type Numeric } from '../terms/term.js';
import type { Task } from '../util/task.js';
import { PROBLOG_NOTATION } from './operators.js';
import { refuseUnsupportedSyntax as diagnose } from './unsupported.js';

export type { Sentence };

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', '\n': '' };

function numberIn(text: string): Numeric {
  if (text[1] === 'x') return integerOf(BigInt(text));
  if (text[1] !== "'") return numberOf(text);
  const character = text[2] === '\\' ? (ESCAPES[text[3]] ?? text.slice(3)) : text.slice(2);
  return character.codePointAt(0) ?? 10;
}

export const PROBLOG: Dialect = {
  ...PROBLOG_NOTATION,
  rules: termRules(() => ({
    number: /0'(?:\\?[^\n])|0x[\da-fA-F]+|\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/u,
    end: /\.(?=[\s%]|$)/u,
    quoted: { match: /'(?:[^'\\\n]|\\[^]|'')*'|[‘’][^‘’\n]*’/u, lineBreaks: true },
    text: { match: /"(?:[^"\\\n]|\\[^]|"")*"/u, lineBreaks: true },
    // ProbLog ends a symbol where an operator does, so that `0.5::\+a` needs no space.
    symbol:
      /::|:-|<-|-->|\\\+|=\.\.|[;!]|[-+*/\\^<>=~:?@#&$]+?(?=\\\+|::|-[(\w]|[^-+*/\\^<>=~:?@#&$]|$)|\.(?=\()/u,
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

export function* readSentences(source: Source): Task<Sentence[]> {
  const reader = new SentenceReader(PROBLOG, source, { diagnose });
  const sentences: Sentence[] = [];
  for (let sentence = reader.next(); sentence; sentence = reader.next())
    if (sentences.push(sentence) % 64 === 0) yield sentence.offset / source.text.length;
  return sentences;
}

/** One term in a part of a text, such as a typed question. */
export function readSentence(source: Source, start: number, end: number): Sentence {
  return new SentenceReader(PROBLOG, source, { start, end, diagnose }).read();
}
