// Reads Prolog's syntax, with ProbLog's operators, into terms.
import moo from 'moo';
import { evaluate } from '../terms/arithmetic.js';
import { LETTER } from '../terms/atom.js';
import type { Task } from '../util/task.js';
import type { Operator } from '../terms/write.js';
import {
  Compound,
  CONS,
  Float,
  integerOf,
  listOf,
  NIL,
  numberOf,
  type Numeric,
  type Term,
  type Var,
} from '../terms/term.js';
import { refuse, type Source, type Span } from '../syntax/diagnostic.js';
import { OPEN_COMMENT, TOO_LONG } from '../syntax/explain.js';
import { looksLikeVariable } from '../syntax/marking.js';
import { composed } from '../syntax/read-name.js';
import { Variables } from '../syntax/read-term.js';
import { PROLOG_INFIX, PROLOG_PREFIX } from './operators.js';
import { refuseUnsupportedSyntax } from './unsupported.js';

/** A clause, a directive or a question, with its variables numbered like a method's. */
export interface Sentence extends Span {
  readonly term: Term;
  readonly variables: readonly Var[];
}

const rules = (letter: string): moo.Lexer =>
  moo.compile({
    space: { match: /[\s\u00ad\u200b\u2060]+|%[^\n]*|\/\*[^]*?\*\//u, lineBreaks: true },
    openComment: /\/\*/u,
    number: /0'(?:\\?[^\n])|0x[\da-fA-F]+|\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/u,
    word: new RegExp(`${letter}+`, 'u'),
    quoted: { match: /'(?:[^'\\\n]|\\[^]|'')*'|[‘’][^‘’\n]*’/u, lineBreaks: true },
    text: { match: /"(?:[^"\\\n]|\\[^]|"")*"/u, lineBreaks: true },
    end: /\.(?=[\s%]|$)/u,
    // ProbLog ends a symbol where an operator does, so that `0.5::\+a` needs no space.
    symbol:
      /::|:-|<-|-->|\\\+|=\.\.|[;!]|[-+*/\\^<>=~:?@#&$]+?(?=\\\+|::|-[(\w]|[^-+*/\\^<>=~:?@#&$]|$)|\.(?=\()/u,
    sign: /[,|()[\]{}]/u,
    stray: { match: /[^]/u, lineBreaks: true },
  });

const lexers: moo.Lexer[] = [];

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', '\n': '' };

/** Operators inside one another. A chain of one operator that groups to the right counts once. */
const DEEPEST = 400;

class PrologReader {
  private readonly lexer: moo.Lexer;
  private token: Pick<moo.Token, 'type' | 'text' | 'offset'> = { text: '', offset: 0 };
  private variables = new Variables();
  private sentenceStart = 0;

  constructor(
    private readonly source: Source,
    private readonly start: number,
    private readonly end: number,
  ) {
    const text = source.text.slice(start, end);
    const unicode = /[\u0080-\uffff]/.test(text);
    const lexer = (lexers[+unicode] ??= rules(unicode ? LETTER : '\\w'));
    this.lexer = (lexer as moo.Lexer & { clone(): moo.Lexer }).clone().reset(text);
    this.advance();
  }

  get isDone(): boolean {
    return this.token.type === undefined;
  }

  /** With `last`, the full stop may be left out. */
  sentence(last = false): Sentence {
    const { offset } = this.token;
    this.variables = new Variables();
    this.sentenceStart = offset;
    const term = this.term(1200, 0);
    if (this.token.type === 'end') this.advance();
    else if (!last || !this.isDone) this.fail('an operator or a full stop');
    return { source: this.source, offset, term, variables: this.variables.all };
  }

  private get here(): Span {
    return { source: this.source, offset: this.token.offset };
  }

  private advance(): void {
    let token;
    try {
      do token = this.lexer.next();
      while (token?.type === 'space');
    } catch {
      refuse(TOO_LONG, this.here);
    }
    this.token = token
      ? { type: token.type, text: token.text, offset: this.start + token.offset }
      : { text: '', offset: this.source.text.slice(0, this.end).trimEnd().length };
  }

  private accept(sign: string): boolean {
    return this.token.type === 'sign' && this.token.text === sign && (this.advance(), true);
  }

  private fail(expected: string): never {
    const { type, text, offset } = this.token;
    refuseUnsupportedSyntax(
      { source: this.source, offset: this.sentenceStart },
      offset + text.length + 1,
    );
    if (type === 'openComment') refuse(OPEN_COMMENT, this.here);
    if (type === 'stray' && /['"]/.test(text))
      refuse('this quote is not closed on its line', this.here);
    const found =
      type === undefined
        ? 'the text ends here'
        : `found ${type === 'end' ? 'a full stop' : `'${text.slice(0, 40)}'`}`;
    const missed =
      expected.endsWith('full stop') &&
      /\n\s*$/.test(
        this.source.text.slice(Math.max(0, this.token.offset - 200), this.token.offset),
      );
    return refuse(
      `expected ${expected}, but ${found}${missed ? '; is a full stop missing before it?' : ''}`,
      this.here,
    );
  }

  private get infix(): Operator | undefined {
    return /^(word|symbol|sign)$/.test(this.token.type ?? '')
      ? PROLOG_INFIX.get(this.token.text)
      : undefined;
  }

  private term(most: number, depth: number): Term {
    if (depth > DEEPEST) refuse(`terms are nested past the limit of ${DEEPEST}`, this.here);
    let [left, priority] = this.operand(most, depth);
    for (
      let { infix } = this;
      infix && infix.priority <= most && priority <= infix.left;
      { infix } = this
    ) {
      depth++;
      const { text: name } = this.token;
      const operands = [left];
      const chains = /^[,;]$/.test(name);
      do {
        this.advance();
        operands.push(this.term(chains ? infix.left : infix.right, depth + 1));
      } while (chains && this.infix === infix);
      left = operands.reduceRight((right, it) => new Compound(name, [it, right]));
      priority = infix.priority;
    }
    return left;
  }

  private operand(most: number, depth: number): [term: Term, priority: number] {
    const { type, text, offset } = this.token;
    const at = this.here;
    if (this.accept('(')) return [this.closed(this.term(1200, depth + 1), ')'), 0];
    if (this.accept('{'))
      return [this.closed(new Compound('{}', [this.term(1200, depth + 1)]), '}'), 0];
    if (this.accept('[')) {
      if (this.accept(']')) return [NIL, 0];
      const items = this.arguments(depth);
      return [
        this.closed(listOf(items, this.accept('|') ? this.term(999, depth + 1) : NIL), ']'),
        0,
      ];
    }
    if (!/^(number|word|quoted|text|symbol)$/.test(type ?? '')) this.fail('a term');
    this.advance();
    const touches = this.token.offset === offset + text.length;
    if (type === 'number') return [numberIn(text, at), 0];
    // SWI-Prolog's dicts are in the drawing code around many LPADs.
    if (type === 'word' && touches && this.token.text === '{') return this.operand(most, depth + 1);
    if (type === 'text') return [composed(text), 0];
    if (type === 'word' && looksLikeVariable(text))
      return [this.variables.get(composed(text), at), 0];
    const name = composed(
      type === 'quoted'
        ? text
            .slice(1, -1)
            .replace(/''|\\([^])/g, (_, it?: string) => (it ? (ESCAPES[it] ?? it) : "'"))
        : text,
    );
    if (touches && this.accept('('))
      return [this.closed(new Compound(name === '.' ? CONS : name, this.arguments(depth)), ')'), 0];
    if (text === '-' && touches && this.token.type === 'number')
      return [evaluate(new Compound('-', [this.operand(0, depth)[0]])), 0];
    const prefix = type !== 'quoted' && PROLOG_PREFIX.get(name);
    const startsTerm = /^(number|word|quoted|text|symbol)$/.test(this.token.type ?? '')
      ? !this.infix || PROLOG_PREFIX.has(this.token.text)
      : /^[([{]$/.test(this.token.text);
    if (!prefix || !startsTerm) return [name, 0];
    return [
      new Compound(name, [this.term(Math.min(most, prefix.right), depth + 1)]),
      Math.min(most, prefix.priority),
    ];
  }

  private arguments(depth: number): Term[] {
    const args: Term[] = [];
    do args.push(this.argument(depth + 1));
    while (this.accept(','));
    return args;
  }

  /** As in SWI-Prolog, `f(a :- b)` and `f(a ; b)` need no further brackets. */
  private argument(depth: number): Term {
    const left = this.term(999, depth);
    const { text } = this.token;
    if (!this.infix || text === ',' || text === '|') return left;
    if (this.infix.priority < 1000) this.fail("a comma or ')'");
    this.advance();
    return new Compound(text, [left, this.argument(depth + 1)]);
  }

  private closed(term: Term, bracket: string): Term {
    return this.accept(bracket) ? term : this.fail(`a comma, an operator or '${bracket}'`);
  }
}

function numberIn(text: string, at: Span): Numeric {
  if (text[1] === "'")
    return (
      (text[2] === '\\' ? (ESCAPES[text[3]] ?? text.slice(3)) : text.slice(2)).codePointAt(0) ?? 10
    );
  const number = text[1] === 'x' ? integerOf(BigInt(text)) : numberOf(text);
  return number instanceof Float && number.value === Infinity
    ? refuse(`${text} is too large for a float`, at)
    : number;
}

export function* readSentences(source: Source): Task<Sentence[]> {
  const reader = new PrologReader(source, 0, source.text.length);
  const sentences: Sentence[] = [];
  while (!reader.isDone) {
    if (sentences.push(reader.sentence()) % 64 === 0)
      yield sentences[sentences.length - 1].offset / source.text.length;
  }
  return sentences;
}

/** One term in a part of a text, such as a typed question. */
export function readSentence(source: Source, start: number, end: number): Sentence {
  return new PrologReader(source, start, end).sentence(true);
}
