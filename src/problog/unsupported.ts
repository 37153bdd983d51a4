// What ProbLog or cplint has and problo does not. Each is refused by its name.
import { refuse, type Span } from '../syntax/diagnostic.js';

const UNSUPPORTED: readonly (readonly [pattern: RegExp, what: string])[] = [
  [/^(!|cut|once|->|\*->)$/, 'cut or if-then-else'],
  [/scope|^:$/, 'scopes'],
  [/^(subquery|prob|possible)$/, 'subqueries'],
  [/^(aggregate(_all)?|collect(_\w+)?|\w+<…>|bagof|setof)$/, 'aggregates'],
  [/^=>$/, 'single-sided unification rules'],
  [/^(db|sqlite_\w+|csv_load|assert[az]?|retract(all)?|record\w*|clause)$/, 'databases'],
  [/^(utility|\?|decision|maximize|(mc)?action)$/, 'decisions'],
  [/^(abducible|map_query)$/, 'abduction or MAP annotations'],
  [/^sample_uniform1$/, 'sampling; select_uniform/4 makes a uniform choice'],
  [/^try_call\/\d$/, 'recovery from errors in a ProbLog program'],
  [/^((set|check)_state\/1|(reset|print)_state\/0|condition\/1|probabilityX\/1)$/, 'states'],
  [/^seq\/1$/, 'counters'],
  [/^((consult|unknown)\/1|use_module\/[12]|module\/2)$/, 'directives in a body'],
  [/^(t|learn|induce\w*|begin_(in|bg))$/, 'learning'],
  [/^(msw|set_sw|-->)$/, 'switches or grammar rules'],
  [
    /^(~=?|:=|gaussian|normal|uniform(_dens)?|beta|gamma|poisson|dirichlet|exponential|discrete|finite|binomial|multinomial|geometric|user|sample\w*)$/,
    'continuous or named distributions',
  ],
];

/** Refuses a construct, if it is one of those. */
export function refuseUnsupported(name: string, at: Span): void {
  const what = UNSUPPORTED.find(([pattern]) => pattern.test(name))?.[1];
  if (what) refuse(`${name} is not supported: problo has no ${what}`, at);
}

const OWN_SYNTAX =
  /\b(?:abducible|map_query|(?:mc)?action)(?=\s+[\w(])|=>|:=|\?(?=\s*::)|\b(\w+)<\w+>/;

/** Some have a syntax of their own, so a clause that cannot be read is searched for them. */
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
