// Finds a percentage such as `50%`, whose sign starts a comment and so hides the rest of its line.
import { diagnostic, Refusal, type Diagnostic, type Source } from './diagnostic.js';
import { Lexer, type Rules, type Token } from './lexer.js';

/** A comment that looks like the rest of a clause, as in `50%, b.` */
const CLAUSE_GOES_ON = /^%(?:\d|\s*(?:$|[-+*/^,.;:|&)\]}<>=]))/;
/** If the clause did not parse, it is enough that the comment holds `::` or ends like a clause. */
const HOLDS_AN_END = /::|[.,{}]\s*$/;

function percentIn(
  source: Source,
  tokens: Iterable<Token>,
  kind: Diagnostic['kind'],
): Diagnostic[] {
  const found: Diagnostic[] = [];
  for (const { text, offset: start } of tokens) {
    const offset = start + text.length;
    const number = source.text[offset] === '%' && /(?<![\w.'])\d*\.?\d+$/.exec(text.slice(-40));
    if (!number) continue;
    const end = source.text.indexOf('\n', offset);
    const comment = source.text.slice(offset, end < 0 ? undefined : end);
    if (!CLAUSE_GOES_ON.test(comment) && !(kind === 'error' && HOLDS_AN_END.test(comment)))
      continue;
    const cure = `write ${Number(`${number[0]}e-2`)} for ${number[0]}%`;
    const message = `% starts a comment, so the rest of this line is not read: ${cure}`;
    const remainder = /^%\s*\d/.test(comment) ? ', or mod for a remainder' : '';
    found.push(diagnostic(kind, message + remainder, { source, offset }));
    break;
  }
  return found;
}

/** For tokens that could be read all the same: a warning of the first percentage, if any. */
export function percentWarnings(source: Source, tokens: Iterable<Token>): Diagnostic[] {
  return percentIn(source, tokens, 'warning');
}

/** For tokens that could not be read: the first percentage, if any, is the cause. */
export function percentErrors(source: Source, tokens: Iterable<Token>): Diagnostic[] {
  return percentIn(source, tokens, 'error');
}

export function refusePercent(source: Source, tokens: Iterable<Token>): void {
  const errors = percentErrors(source, tokens);
  if (errors.length > 0) throw new Refusal(errors);
}

/** The tokens of a part of a text, or none if no digit in it touches a `%`. */
export function* suspectTokens(
  { text }: Source,
  rules: Rules,
  start = 0,
  end = text.length,
): Generator<Token> {
  const part = text.slice(start, end);
  if (!/\d%/.test(part)) return;
  const lexer = new Lexer(part, rules, start);
  for (let token = lexer.next(); token; token = lexer.next()) yield token;
}
