// Finds the terms in a unit, and lexes them again: outside them, `T-1` and `X=Y` are still atoms.
import { lazyPattern } from '../terms/atom.js';
import { INFIX, PREFIXES } from '../terms/write.js';
import type { Unit } from './ast.js';
import { refuse } from './diagnostic.js';
import { isQuoted, Lexer, type Token } from './lexer.js';
import { LIMITS } from './limits.js';
import { spanAt } from './read-name.js';

/** Whether `name(…)` is a command here. `whole` says that it is all of a question. */
export type IsCommand = (name: string, whole: boolean) => boolean;

const NO_COMMAND: IsCommand = () => false;

/** Commands whose argument is a question in its own right. */
const WRAPPERS = ['time'];

const SEPARATOR = /^(?:[,&|.{}]|::|[:?][-−–])$/;
const TERM_LIKE = /^(?:[(<>\\]|is)$/;

const isOpening = (token?: Token): boolean => token?.type === 'sign' && /^[([]$/.test(token.text);
const isClosing = (token?: Token): boolean => token?.type === 'sign' && /^[)\]]$/.test(token.text);
const isBare = (token?: Token): boolean => token?.type === 'name' && !isQuoted(token);

const capital = lazyPattern(String.raw`^[\p{Lu}\p{Lt}]`);

export function looksLikeVariable(text: string): boolean {
  return /^[A-Z_]/.test(text) || (text >= '\x80' && capital().test(text));
}

/** The tokens of a term, with their kinds marked. */
function termTokens(text: string, offset: number): Token[] {
  const lexer = new Lexer(text, true);
  const tokens: Token[] = [];
  for (let token = lexer.next(); token; token = lexer.next())
    tokens.push({ ...token, offset: offset + token.offset });
  tokens.forEach((token, at) => {
    const [before, after] = [tokens[at - 1], tokens[at + 1]] as (Token | undefined)[];
    const afterOperand =
      !!before && (isClosing(before) || ['name', 'number', 'variable'].includes(before.type));
    if (afterOperand && isBare(token) && INFIX.has(token.text)) token.type = 'infix';
    else if (token.type === 'infix' && !afterOperand) {
      if (after && /^[,|)\]]$/.test(after.text)) token.type = 'name';
      else if (PREFIXES.includes(token.text)) token.type = 'prefix';
    } else if (isBare(token) && looksLikeVariable(token.text)) token.type = 'variable';
    else if (token.type === 'name' && after?.text === '(') token.type = 'functor';
  });
  return tokens;
}

/** The tokens of one formula, from `start` to just before `end`. */
interface Item {
  readonly start: number;
  readonly end: number;
  guard: boolean;
}

class Marker {
  private readonly tokens: readonly Token[];
  /** Per opening bracket, the place of its closing one, or of the unit's last token. */
  private readonly closers = new Map<number, number>();
  private readonly items: Item[] = [];
  private readonly variables = new Set<string>();

  constructor(
    private readonly unit: Unit,
    private readonly isCommand: IsCommand,
  ) {
    const tokens = (this.tokens = unit.tokens);
    const open: number[] = [];
    tokens.forEach((token, at) => {
      if (isOpening(token)) open.push(at);
      else if (isClosing(token) && open.length > 0) this.closers.set(open.pop()!, at);
      if (open.length > LIMITS.nesting) {
        refuse(`brackets are nested past the limit of ${LIMITS.nesting}`, spanAt(unit, at));
      }
    });
    for (const at of open) this.closers.set(at, tokens.length - 1);
  }

  mark(): Token[] {
    const { tokens, items, variables } = this;
    const first = tokens.findIndex(
      ({ type, text }) => type !== 'node' && !/^(!|[:?].)$/.test(text),
    );
    this.findItems(first, tokens.length - 1, true);
    let marked = items.map((item) => this.tokensOf(item));
    // `X = …` is a guard if X is a variable, and may then make variables of further names.
    for (let changed = true; changed;) {
      changed = false;
      for (const { type, text } of marked.flat()) if (type === 'variable') variables.add(text);
      marked = items.map((item, at) => {
        if (item.guard || !this.isBinding(item)) return marked[at];
        changed = item.guard = true;
        return this.tokensOf(item);
      });
    }
    const parts: (readonly Token[])[] = [];
    let next = 0;
    items.forEach(({ start, end }, at) => {
      parts.push(
        tokens.slice(next, start),
        marked[at].map((it) =>
          isBare(it) && variables.has(it.text) ? { ...it, type: 'variable' } : it,
        ),
      );
      next = end;
    });
    return [...parts, tokens.slice(next)].flat();
  }

  /** Whether the unit is a consult, in which `problog(file)` is no term. */
  private get namesFiles(): boolean {
    const first = this.tokens.find(({ text }) => !/^[:?].$/.test(text))!;
    return /^(consult|\[)$/.test(first.text) && this.isCommand('consult', true);
  }

  private after(at: number): number {
    return (this.closers.get(at) ?? at) + 1;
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
      const [{ text }, next] = [this.tokens[at], this.tokens[at + 1]];
      if (/^[<>\\]$/.test(text) || (text === '=' && /^[=:]$/.test(next.text))) return true;
      const infix =
        at > start && at + 1 < end && this.tokens[at - 1].text !== '=' && next.text !== '=';
      if ((text === 'is' && infix) || (this.tokens[at].type === 'path' && /[<>=]/.test(text)))
        return true;
    }
    return false;
  }

  /** `X = f(Y)` and `X = [1]` can be nothing else. `X = y` is an atom, unless X is a variable. */
  private isBinding({ start, end }: Item): boolean {
    const [name, sign, value] = this.tokens.slice(start, start + 3);
    if (!isBare(name) || !looksLikeVariable(name.text) || sign.text !== '=' || start + 2 >= end)
      return false;
    const plain =
      value.type !== 'sign' && (start + 3 === end || this.tokens[start + 3].text === '^');
    return !plain || this.variables.has(name.text);
  }

  private tokensOf({ start, end, guard }: Item): Token[] {
    const { tokens } = this;
    const relex = (from: number, to: number): Token[] => {
      const [{ offset }, last] = [tokens[from], tokens[to - 1]];
      return termTokens(
        this.unit.source.text.slice(offset, last.offset + last.text.length),
        offset,
      );
    };
    if (guard)
      return [{ type: 'guard', text: '', offset: tokens[start].offset }, ...relex(start, end)];
    const parts: Token[][] = [];
    for (let at = start; at < end; at++) {
      if (tokens[at].type !== 'name' || tokens[at + 1].text !== '(') parts.push([tokens[at]]);
      else {
        const close = Math.min(end, this.after(at + 1));
        parts.push([{ ...tokens[at], type: 'functor' }], relex(at + 1, close));
        at = close - 1;
      }
    }
    return parts.flat();
  }
}

/** Whether the unit may hold a term. Most units of a large file do not. */
function mayHaveTerms({ tokens }: Unit): boolean {
  return tokens.some(({ text, type }, at) => {
    if (text === '=')
      return (
        at + 2 < tokens.length &&
        (tokens[at + 1].type === 'sign' ||
          [tokens[at + 1], tokens[at + 2]].some((it) => it.type === 'stray'))
      );
    return type === 'path' || (text.length < 3 && TERM_LIKE.test(text));
  });
}

export function markTerms(unit: Unit, isCommand = NO_COMMAND): Unit {
  return mayHaveTerms(unit)
    ? { source: unit.source, marked: true, tokens: new Marker(unit, isCommand).mark() }
    : unit;
}
