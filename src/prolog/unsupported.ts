// What SWI-Prolog has and problo does not. Each is refused by its name.
import { diagnostic, Refusal, type Span } from '../syntax/diagnostic.js';
import { Lexer, type Token } from '../syntax/lexer.js';
import { refusePercent, suspectTokens } from '../syntax/percent.js';
import { PROLOG_RULES } from '../syntax/prolog.js';
import { PrologError } from '../terms/errors.js';
import { Compound } from '../terms/term.js';

const MISSING: readonly (readonly [pattern: RegExp, what: string])[] = [
  [
    /^(clp\w+|chr|simplex|#[<>=\\/]+|ins?|label(ing)?|all_(different|distinct)|\{\})$/,
    'constraint solvers',
  ],
  [/^(freeze|frozen|when|(put|get|del)_attrs?|term_attvars)$/, 'coroutines, but for dif/2'],
  [
    /^(open|close|see|seen|seeing|tell|told|telling|set_(input|output|stream)|stream_property|exists_(file|directory)|delete_file|read_file_\w+|(get|put|peek)_byte|pio|pure_input|phrase_from_file|csv|csv_read_file|open_\w+|(make|delete|working)_directory|directory_files|(rename|copy)_file|absolute_file_name)$/,
    'file streams',
  ],
  [
    /^(thread(_\w+)?|mutex_\w+|with_mutex|message_queue_\w+|concurrent(_\w+)?|engine_\w+|first_solution)$/,
    'threads',
  ],
  [/^(dicts|(get|put|is|del)_dict|dict_pairs)$/, 'dicts'],
  [/^(shell|process(_\w+)?|getenv|setenv)$/, 'shell'],
  [/^(setarg|nb_setarg|nb_linkarg)$/, 'terms that change in place'],
  [/^(plunit|(begin|end|run)_tests)$/, 'unit tests'],
  [/^call_with_(depth|inference|time)_limit$/, 'limits on one goal; --timeout limits a query'],
  [/^(=>)$/, 'single-sided unification'],
];

/** Why a predicate, an operator or a library of this name is refused, if it is. */
export function whyUnsupported(name: string, shown = name): string | null {
  const what = MISSING.find(([pattern]) => pattern.test(name))?.[1];
  return what ? `${shown} is not supported: problo has no ${what}` : null;
}

/** Ends the loading of a file that asks for what problo lacks, since the rest would only give more errors. */
export class Unsupported extends Refusal {}

/** For a sentence that could be read only up to `end`: refuses it in better words, if the cause is known. */
export function diagnose({ source, offset }: Span, end: number): void {
  refusePercent(source, suspectTokens(source, PROLOG_RULES, offset, end));
  const lexer = new Lexer(source.text.slice(offset, end), PROLOG_RULES, offset);
  const tokens: Token[] = [];
  for (let token = lexer.next(); token; token = lexer.next()) tokens.push(token);
  const last = tokens.findLastIndex((it) => it.offset + it.text.length < end);
  // An operator that is not known is read as a name where it comes first, so what follows it is at fault.
  for (const { text, offset: at } of tokens.slice(Math.max(0, last - 1), last + 1)) {
    const around = source.text.slice(at - 1, at + 2);
    const why = /^(\w\{|[\w}]\.[a-z])/.test(around)
      ? whyUnsupported('dicts', text === '{' ? 'Tag{…}' : 'Dict.key')
      : /^(#.+|ins?)$/.test(text) &&
        (text[0] === '#' || /^\w+[^.]*\.\./.test(source.text.slice(at, at + 40))) &&
        whyUnsupported(text);
    const isMistyped = text === '.' && !/(?<!\w)[A-Z_]\w*$|\}$/.test(source.text.slice(offset, at));
    if (why && !isMistyped)
      throw new Unsupported([diagnostic('error', why, { source, offset: at })]);
  }
}

/** These need no loading, since what problo has of them is always there. */
const PRESENT =
  /^(lists|apply|apply_macros|pairs|ordsets|assoc|random|aggregate|yall|error|debug|dif|gensym|readutil|solution_sequences|statistics|strings?|system|tabling|terms|occurs|listing|between|backcomp|edinburgh|quintus|writef|ctypes|sort|arithmetic|main|charsio|dcg\/basics)$/;

export const hasLibrary = (name: string): boolean => PRESENT.test(name);

export function checkLibrary(name: string): void {
  if (hasLibrary(name)) return;
  const shown = `library(${name})`;
  throw new PrologError(
    whyUnsupported(name.replace(/^clp\//, ''), shown) ??
      `${shown} is not supported: problo has lists, apply, pairs, ordsets, assoc, random and dcg/basics`,
    new Compound('existence_error', ['source_sink', new Compound('library', [name])]),
  );
}
