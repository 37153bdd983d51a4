// What ProbLog or cplint has and problo does not. Each is refused by its name.
import { refuse, Refusal, type Span } from '../syntax/diagnostic.js';

const UNSUPPORTED: readonly (readonly [pattern: RegExp, what: string])[] = [
  [/^cut$/, 'library(cut); a predicate that reaches no weight may use !'],
  [/scope|^:$/, 'scopes'],
  [/^(subquery|prob|possible)$/, 'subqueries'],
  [/^(aggregate|collect(_\w+)?|\w+<…>)$/, 'aggregates'],
  [/^=>$/, 'single-sided unification rules'],
  [
    /^(db|sqlite_\w+|csv_load|assert[az]?|retract(all)?|record\w*|abolish)$/,
    'databases that change in a ProbLog program',
  ],
  [
    /^(read(_term|_line_to_\w+)?|(get|peek)_(char|code)|get0?|get_single_char|halt)$/,
    'input or halt in a ProbLog program',
  ],
  [/^(decision|maximize|(mc)?action)$/, 'decisions but those of ?:: and utility/2'],
  [/^(abducible|map_query)$/, 'abduction or MAP annotations'],
  [/^sample_uniform1$/, 'sampling; select_uniform/4 makes a uniform choice'],
  [/^try_call\/\d$/, 'recovery from errors in a ProbLog program'],
  [/^((set|check)_state\/1|(reset|print)_state\/0|condition\/1|probabilityX\/1)$/, 'states'],
  [/^seq\/1$/, 'counters'],
  [
    /^((consult|ensure_loaded|initialization|dynamic|table|unknown)\/1|use_module\/[12]|module\/2)$/,
    'directives in a body',
  ],
  [
    /^(learn|induce\w*|begin_(in|bg))$/,
    'learning inside a program; learn(file). fits t(…) weights',
  ],
  [/^(msw|set_sw)$/, 'switches'],
  [/^-->$/, 'grammar rules with weights'],
  [
    /^(~=?|:=|gaussian|normal|uniform(_dens)?|beta|gamma|poisson|dirichlet|exponential|discrete|finite|binomial|multinomial|geometric|user|sample\w*)$/,
    'continuous or named distributions',
  ],
];

/** A tentative ProbLog program has come to something that only Prolog has. */
export class NeedsProlog extends Refusal {}

/** Whether one of Prolog's built-ins, given as `name/arity`, is in `UNSUPPORTED`. */
export const isLeftOut = (indicator: string): boolean =>
  indicator === '[|]/2' ||
  (indicator !== ':/2' &&
    UNSUPPORTED.some(([it]) => it.test(indicator) || it.test(indicator.replace(/\/\d+$/, ''))));

export const refuseCut = (at: Span): never =>
  refuse(
    'a cut is not supported in a predicate with weights: use \\+, or ( If -> Then ; Else )',
    at,
  );

/** Refuses a name that is in `UNSUPPORTED`. */
export function refuseUnsupported(name: string, at: Span): void {
  const what = UNSUPPORTED.find(([pattern]) => pattern.test(name))?.[1];
  if (what) refuse(`${name} is not supported: problo has no ${what}`, at);
}

const OWN_SYNTAX = /\b(?:abducible|map_query|(?:mc)?action)(?=\s+[\w(])|=>|:=|\b(\w+)<\w+>/;

/**
 * Some unsupported constructs have their own syntax, so a clause that does not parse is searched
 * for them.
 */
export function refuseUnsupportedSyntax({ source, offset }: Span, end: number): void {
  const blanked = source.text.slice(offset, end).replace(/%.*/g, (it) => ' '.repeat(it.length));
  const found = OWN_SYNTAX.exec(blanked);
  if (!found) return;
  const at = { source, offset: offset + found.index };
  // In a body, the arrow is that of ProbLog's library(collect).
  if (found[0] === '=>' && blanked.slice(0, found.index).includes(':-'))
    refuse('=> in a body is not supported: problo has no aggregates', at);
  refuseUnsupported(found[1] ? `${found[1]}<…>` : found[0], at);
}
