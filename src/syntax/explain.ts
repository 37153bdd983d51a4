// Says why a text does not parse, in the writer's terms.
import { PLO_OPERATORS } from '../terms/operators.js';
import { oneOf } from '../text/words.js';
import type { TokenList } from './ast.js';
import { refuse } from './diagnostic.js';
import type { Token } from './lexer.js';
import { refusePercent } from './percent.js';
import { Unexpected } from './term-reader.js';

const WORDS: Readonly<Record<string, string>> = {
  name: 'a name',
  'a term': 'a term',
  number: 'a number',
  '.': 'a full stop',
  ',': 'a comma',
  infix: 'an operator',
};

/** Token types that are left out of "expected …", since they would only confuse. */
const HIDDEN = 'path table node family [.] ?- ! compound guard braces variable'.split(' ');

/** What could have come, where the reader of terms stopped. */
const IN_TERMS: Partial<Record<Unexpected['expected'], string[]>> = {
  term: ['a term'],
  arguments: ['infix', ',', ')'],
  group: ['infix', ')'],
  items: ['infix', ',', '|', ']'],
  tail: ['infix', ']'],
};

export const NEGATION =
  'there is no negation outside braces: write a Prolog goal, as in { \\+ taken(X) }; for a node, write rain=false; to tell terms apart, X \\= Y';

/** Prolog's predicates whose arguments are goals, which are seldom terms of probLO. */
const TAKES_GOALS = /^(findall|forall|bagof|setof|aggregate_all|once|catch)$/;

/** The error for calling one of Prolog's built-ins outside braces. */
export const inBraces = (name: string): string =>
  `${name} is Prolog's, so it goes in braces: { ${name}(…) }`;

/** The errors for what people who know ProbLog or Prolog tend to write, by functor. */
const HABITS: ReadonlyMap<string, string> = new Map([
  [
    'evidence',
    "evidence(…) is ProbLog's: write observe(wet=true). or ask rain | wet=true. In a file, write :- observe(wet=true).",
  ],
  ['query', "query(…) is ProbLog's: type the goal itself, as rain. In a file, write ?- rain."],
  ['not', NEGATION],
]);

export function habitOf(name: string): string | undefined {
  return HABITS.get(name);
}

export function dottedName(text: string): string {
  if (/^\d+\/\d+$/.test(text)) return `write the fraction ${text} as a decimal, such as 0.25`;
  return `${text} is not a name: quote it as '${text}', or put a space after the full stop`;
}

export const OPEN_COMMENT = 'this comment is never closed with */';

export const TOO_LONG = 'a name, string or comment here is too long to read, at several megabytes';

export const DECIMAL_COMMA = 'this looks like a decimal comma; write 0.5, not 0,5';

/** Whether two numbers in the token list are joined by a comma with no space, as in `0,5`. */
export function hasDecimalComma({ tokens }: TokenList): boolean {
  return tokens.some((token, at) => {
    const after = tokens[at + 2];
    const adjacent = after?.offset === token.offset + 2 && tokens[at + 1].text === ',';
    return adjacent && /^[01]$/.test(token.text) && /^\d/.test(after.text);
  });
}

/** What is wrong with a token that no language has a place for. */
export function lexicalFault({ type }: Token): string | null {
  if (type === 'openComment') return OPEN_COMMENT;
  if (type === 'tooLong') return TOO_LONG;
  return type === 'openQuote' ? 'this quote is not closed on its line' : null;
}

/** A better cause than a list of what was expected, where one is likely. */
function causeOf(
  tokenList: TokenList,
  token: Token,
  before: Token | undefined,
  typed: boolean,
): string | null {
  if (lexicalFault(token)) return lexicalFault(token);
  if (token.type === 'path') return dottedName(token.text);
  if (token.text === '(' && before?.type === 'variable')
    return `${before.text} is a variable, so it takes no arguments`;
  if (token.text === ')' && before?.text === '(' && tokenList.variables)
    return 'these brackets are empty: a name with no arguments has none';
  const holder = tokenList.tokens.findLast(
    ({ type, offset }) => type !== 'flaw' && offset <= token.offset,
  );
  const functor = holder?.offset === token.offset ? '' : (holder?.functor?.text ?? '');
  if (TAKES_GOALS.test(functor)) return inBraces(functor);
  if (token.type === 'braces' && /^(table|node)$/.test(tokenList.tokens[0].type))
    return "expected a name before this '{'";
  if (token.type === 'guard' || token.type === 'braces')
    return 'a guard belongs in a body or a goal';
  if (token.text === '<=' || token.text === '!=')
    return `write ${token.text} as Prolog does: ${token.text === '<=' ? '=<' : '\\= for terms, or =\\= for numbers'}`;
  if (token.text === '!')
    return 'there is no cut outside braces, as in { member(X, L), ! }; before a whole table, ! makes it reusable';
  if (token.text === '\\+' || token.text === '¬' || before?.text === 'not') return NEGATION;
  if (token.text === ';') {
    return typed
      ? 'there is no ; in a goal: write x=a & x=b for "one of these", and a comma for "and"'
      : 'there is no ; in a method: write each alternative as a method of one table, as in table t { a :- b. a :- c. }';
  }
  if (typed && /^(::|:-|\{)$/.test(token.text)) {
    return 'this is a clause, and the prompt takes queries: type [user]. to enter clauses';
  }
  if (token.text === '::' && hasDecimalComma(tokenList)) return DECIMAL_COMMA;
  if (token.text === '::') return 'only a weight, such as 0.5, can come before ::';
  if (token.text === '&' && !typed) return 'a method holds atoms only; & belongs in goals';
  if (token.text === ']' && before?.text === '[' && !typed) return 'this list cannot be empty';
  return null;
}

/** Refuses a token list whose token at `position` cannot come there, or that stops short. */
export function explain(
  tokenList: TokenList,
  position: number,
  expected: Set<string>,
  typed: boolean,
): never {
  const { source, tokens } = tokenList;
  refusePercent(source, tokens);
  let token = tokens.at(position);
  let before = position > 0 ? tokens[position - 1] : undefined;
  if (before?.type === 'guard') expected = new Set(['infix', ...expected]);
  if (token?.error) {
    const { error } = token;
    if (!(error instanceof Unexpected)) throw error;
    token = error.token.type === 'eof' ? tokens.at(position + 1) : error.token;
    before = error.before;
    // If the term itself was complete, the tokens that the grammar expected still stand.
    expected = new Set(IN_TERMS[error.expected] ?? expected);
    if (error.expected !== 'term' && PLO_OPERATORS.infix.has(error.token.text)) {
      const message = `${error.token.text} cannot follow another comparison; join two guards with a comma`;
      refuse(message, { source, offset: error.token.offset });
    }
  }
  const end = before ? before.offset + before.text.length : 0;
  const cause = token && causeOf(tokenList, token, before, typed || /^[:?]-/.test(tokens[0].text));
  if (token && cause) refuse(cause, { source, offset: token.offset });

  for (const hidden of HIDDEN) expected.delete(hidden);
  if (expected.has('name')) expected.delete('number');
  if (position === 0) expected.delete(':-');
  if (typed && expected.has('.')) expected.delete('(');
  const wanted = oneOf([...expected].map((name) => WORDS[name] ?? `'${name}'`));
  if (!token) refuse(`expected ${wanted}, but the text ends here`, { source, offset: end });
  const found =
    token.text === '.' ? 'a full stop' : `'${(token.functor ?? token).text.slice(0, 40)}'`;
  const missed =
    expected.has('.') &&
    (token.text === '}' || source.text.slice(end, token.offset).includes('\n'));
  const hint = missed ? '; is a full stop missing before it?' : '';
  return refuse(`expected ${wanted}, but found ${found}${hint}`, { source, offset: token.offset });
}

/** The error for `X = 1`, where X was meant as a variable. */
export function notAVariable(name: string, value: string): string {
  const cure = /^-?\d/.test(value) ? `${name} is ${value}` : `member(${name}, [${value}])`;
  return `${name}=${value} is read as an atom: ${name} is a variable only if it also stands in a term or a guard, as in ${cure}`;
}
