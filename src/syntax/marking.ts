// Finds the compounds and guards in a token list, and makes each one token. They need their own
// reader: `T-1` is a subtraction inside `rain(T-1)`, and a name outside it.
import { lazyPattern } from '../terms/atom.js';
import { ANYTHING, isCompound, type Term } from '../terms/term.js';
import type { TokenList } from './ast.js';
import { readBraces } from './braces.js';
import { Refusal, refuse, type Source } from './diagnostic.js';
import { PLO } from './dialect.js';
import { isQuoted, Lexer, type Token } from './lexer.js';
import { LIMITS } from './limits.js';
import { PROLOG_RULES } from './prolog.js';
import { interned, rawText, spanAt } from './read-name.js';
import { TermReader, Unexpected } from './term-reader.js';
import { Variables, type Scope } from './variables.js';

/** Whether `name(…)` is a command here. `whole` says that it is all of a question. */
export type IsCommand = (name: string, whole: boolean) => boolean;

const NO_COMMAND: IsCommand = () => false;

/** Commands whose argument is a question in its own right. */
const WRAPPERS = ['time'];

const OPENER = /^(?:!|[:?].)$/;
const SEPARATOR = /^(?:[,&|.{}]|::|[:?][-−–])$/;
const TERM_LIKE = /^(?:[(<>\\]|is)$/;

const isOpening = ({ text }: Token): boolean => text === '(' || text === '[';
const isClosing = ({ text }: Token): boolean => text === ')' || text === ']';
const isTerm = ({ type }: Token): boolean =>
  type === 'compound' || type === 'guard' || type === 'braces';
const isBare = (token?: Token): boolean => token?.type === 'name' && !isQuoted(token);

const capital = lazyPattern(String.raw`^[\p{Lu}\p{Lt}]`);

export function looksLikeVariable(text: string): boolean {
  return /^[A-Z_]/.test(text) || (text >= '\x80' && capital().test(text));
}

const mayBeVariable = (token: Token): boolean => isBare(token) && looksLikeVariable(token.text);

/** The tokens that a compound or a guard is made of. Any other token is its own only part. */
export function partsOfToken(token: Token): Token[] {
  if (!isTerm(token)) return [token];
  const { functor, text, offset } = token;
  const skipped = functor?.text.length ?? 0;
  const rules = token.type === 'braces' ? PROLOG_RULES : PLO.rules;
  const lexer = new Lexer(text.slice(skipped), rules, offset + skipped);
  const parts = functor ? [functor] : [];
  for (let part = lexer.next(); part; part = lexer.next()) parts.push(part);
  return parts;
}

function readToken(source: Source, { functor, text, offset }: Token, variables: Scope): Term {
  const start = offset + (functor?.text.length ?? 0);
  const read = (scope: Scope): Term =>
    new TermReader(PLO, source, start, offset + text.length).readAll(
      scope,
      functor && interned(rawText(functor)),
    );
  // In the guard `\=`, `_` is anything at all. A trial reading tells whether this is that guard.
  if (functor || !text.includes('\\=') || !isCompound(read(new Variables()), '\\=', 2))
    return read(variables);
  return read({ get: (name, at) => (name === '_' ? ANYTHING : variables.get(name, at)) });
}

/** The tokens of one formula, from `start` to just before `end`. */
interface Item {
  readonly start: number;
  readonly end: number;
  guard: boolean;
}

class Marker {
  private readonly tokens: readonly Token[];
  /** Per opening bracket, the place of its closing one, or of the token list's last token. */
  private readonly closers: number[] = [];
  private readonly items: Item[] = [];

  constructor(
    private readonly tokenList: TokenList,
    private readonly isCommand: IsCommand,
  ) {
    const tokens = (this.tokens = tokenList.tokens);
    const open: number[] = [];
    tokens.forEach((token, at) => {
      if (isOpening(token)) open.push(at);
      else if (isClosing(token) && open.length > 0) this.closers[open.pop()!] = at;
      // In `p(a /b+[c])`, the opening of the list was taken for part of a path.
      else if (token.type === 'path') for (const it of token.text) if (it === '[') open.push(at);
      if (open.length > LIMITS.nesting) {
        refuse(`brackets are nested past the limit of ${LIMITS.nesting}`, spanAt(tokenList, at));
      }
    });
    for (const at of open) this.closers[at] = tokens.length - 1;
  }

  mark(): Token[] {
    const { tokens } = this;
    const first = tokens.findIndex(({ type, text }) => type !== 'node' && !OPENER.test(text));
    this.findItems(first, tokens.length - 1, true);
    let marked = this.joined();
    if (!marked.some(mayBeVariable)) return marked;
    const names = new Set<string>();
    // `X = …` is a guard if X is a variable, and may then make variables of further names.
    for (let changed = true; changed; marked = this.joined(names)) {
      for (const { type, text } of marked.flatMap(partsOfToken))
        if (type === 'variable') names.add(text);
      const bindings = this.items.filter((item) => !item.guard && this.isBinding(item, names));
      for (const item of bindings) item.guard = true;
      changed = bindings.length > 0;
    }
    return marked;
  }

  /** Whether the token list is a consult, in which `problog(file)` is no term. */
  private get namesFiles(): boolean {
    const first = this.tokens.find(({ text }) => !/^[:?].$/.test(text))!;
    return /^(consult|\[)$/.test(first.text) && this.isCommand('consult', true);
  }

  private after(at: number): number {
    return (this.closers[at] ?? at) + 1;
  }

  private findItems(from: number, to: number, question: boolean): void {
    const { tokens } = this;
    for (let start = from, end = from; start < to; start = ++end) {
      while (
        end < to &&
        tokens[end].type !== 'family' &&
        !(tokens[end].type === 'sign' && SEPARATOR.test(tokens[end].text))
      )
        end = this.after(end);
      end = Math.min(end, to);
      if (start === end) continue;
      const { text } = tokens[start];
      const called =
        isBare(tokens[start]) && tokens[start + 1].text === '(' && this.after(start + 1) >= end;
      const whole = question && start === from && end === to;
      if (
        this.hasTest(start, end) ||
        (called && text === 'between' && this.arityAt(start + 1) === 3)
      ) {
        this.items.push({ start, end, guard: true });
      } else if (isOpening(tokens[start]))
        this.findItems(start + 1, this.after(start) - 1, whole && text === '(');
      else if (called && (this.isCommand(text, whole) || (text === 'problog' && this.namesFiles)))
        this.findItems(start + 2, this.after(start + 1) - 1, WRAPPERS.includes(text));
      else this.items.push({ start, end, guard: false });
    }
  }

  private arityAt(open: number): number {
    let count = 1;
    for (let at = open + 1; at < this.after(open) - 1; at = this.after(at))
      if (this.tokens[at].text === ',') count++;
    return count;
  }

  /** Whether a relation other than `=` stands outside all brackets. */
  private hasTest(start: number, end: number): boolean {
    for (let at = start; at < end; at = this.after(at)) {
      const { text } = this.tokens[at];
      const next = this.tokens[at + 1];
      if (/^[<>\\]$/.test(text) || (text === '=' && /^[=:]$/.test(next.text))) return true;
      const infix =
        at > start && at + 1 < end && this.tokens[at - 1].text !== '=' && next.text !== '=';
      if ((text === 'is' && infix) || (this.tokens[at].type === 'path' && /[<>=]/.test(text)))
        return true;
    }
    return false;
  }

  /** `X = f(Y)` and `X = [1]` can be nothing else. `X = y` is an atom, unless X is a variable. */
  private isBinding({ start, end }: Item, variables: ReadonlySet<string>): boolean {
    const [name, sign, value] = this.tokens.slice(start, start + 3);
    if (!mayBeVariable(name) || sign.text !== '=' || start + 2 >= end) return false;
    const plain =
      value.type !== 'sign' && (start + 3 === end || this.tokens[start + 3].text === '^');
    return !plain || variables.has(name.text);
  }

  /** The token list's tokens, with each compound and guard as one, and these variables marked. */
  private joined(variables?: ReadonlySet<string>): Token[] {
    const { tokens } = this;
    const marked: Token[] = [];
    let at = 0;
    const join = (end: number, functor?: Token): void => {
      const { offset } = tokens[at];
      const last = tokens[end - 1];
      const text = this.tokenList.source.text.slice(offset, last.offset + last.text.length);
      marked.push({ type: functor ? 'compound' : 'guard', text, offset, functor, term: undefined });
      at = end;
    };
    for (const { start, end, guard } of this.items) {
      while (at < start) marked.push(tokens[at++]);
      if (guard) join(end);
      while (at < end) {
        const token = tokens[at];
        if (token.type === 'name' && tokens[at + 1].text === '(')
          join(Math.min(end, this.after(at + 1)), token);
        else {
          marked.push(variables?.has(token.text) ? { ...token, type: 'variable' } : token);
          at++;
        }
      }
    }
    while (at < tokens.length) marked.push(tokens[at++]);
    return marked;
  }
}

/** Whether the token list may hold a term. Most token lists of a large file do not. */
function mayHaveTerms({ tokens }: TokenList): boolean {
  return tokens.some(({ text, type }, at) => {
    if (text === '=')
      return (
        at + 2 < tokens.length &&
        (tokens[at + 1].type === 'sign' ||
          [tokens[at + 1], tokens[at + 2]].some((it) => it.type === 'stray'))
      );
    return type === 'path' || type === 'braces' || (text.length < 3 && TERM_LIKE.test(text));
  });
}

/** The token list's tokens, with each compound and guard as one. They are not yet read. */
export function findTerms(tokenList: TokenList, isCommand: IsCommand): readonly Token[] {
  if (!mayHaveTerms(tokenList)) return tokenList.tokens;
  const { source, tokens } = tokenList;
  if (/^[.{}]$/.test(tokens[tokens.length - 1].text))
    return new Marker(tokenList, isCommand).mark();
  const stop: Token = { type: 'sign', text: '.', offset: source.text.length };
  return new Marker({ source, tokens: [...tokens, stop] }, isCommand).mark().slice(0, -1);
}

/** Finds the terms and reads them. An error is left for the parser, which may meet an earlier one. */
export function markTerms(tokenList: TokenList, isCommand = NO_COMMAND): TokenList {
  const { source } = tokenList;
  const tokens = findTerms(tokenList, isCommand);
  if (tokens === tokenList.tokens) return tokenList;
  const variables = new Variables();
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    const { type, text, offset } = token;
    try {
      if (type === 'variable') token.term = variables.get(interned(text), offset);
      else if (type === 'braces') token.term = readBraces(source, token, variables);
      else if (isTerm(token)) token.term = readToken(source, token, variables);
    } catch (error) {
      if (!(error instanceof Unexpected || error instanceof Refusal)) throw error;
      const flaw: Token = { type: 'flaw', text: '', offset, error };
      return { source, tokens: tokens.toSpliced(at + 1, 0, flaw), variables };
    }
  }
  return { source, tokens, variables };
}
