// Reads terms of any dialect by operator precedence. It keeps its own stack, so it never recurses.
import { ARGUMENT, CLAUSE, type Operator } from '../terms/operators.js';
import {
  Compound,
  CONS,
  Float,
  isNumber,
  listOf,
  NIL,
  type Numeric,
  type Term,
} from '../terms/term.js';
import { refuse, type Source } from './diagnostic.js';
import { BadToken, type Dialect } from './dialect.js';
import { Lexer, type Token } from './lexer.js';
import { interned } from './read-name.js';
import {
  CLOSERS,
  endsArgument,
  isChain,
  SEPARATORS,
  startsOperand,
  type Frame,
} from './term-frames.js';
import type { Scope } from './variables.js';

/** A token that cannot come where it does. Each language has its own words for that. */
export class Unexpected extends Error {
  constructor(
    readonly token: Token,
    readonly before: Token,
    /**
     * What could have come: a term, or else an operator or the closing token of this kind of frame.
     */
    readonly expected: 'term' | Frame['kind'],
  ) {
    super();
  }
}

/** Where a term was written. The `args` of a list are its items, and then any tail. */
export interface Extent {
  readonly start: number;
  readonly end: number;
  readonly args: readonly Extent[];
}

export class TermReader {
  /** The next token, which is `eof` at the end. */
  token: Token;
  /** Set this to an array, and each term that is read adds its extent. */
  extents: Extent[] | null = null;
  private before: Token;
  private readonly lexer: Lexer;
  /** The highest priority of an argument. */
  private readonly argument: number;
  private frame!: Frame;
  private operands: Term[] = [];
  /** The priority and the offset of the last operand. */
  private priority = 0;
  private start = 0;

  constructor(
    private readonly dialect: Dialect,
    private readonly source: Source,
    start: number,
    private readonly end: number,
  ) {
    this.lexer = new Lexer(source.text.slice(start, end), dialect.rules, start);
    this.argument = dialect.iso ? CLAUSE : ARGUMENT;
    this.token = this.before = { type: 'eof', text: '', offset: start };
    this.advance();
  }

  advance(): void {
    this.before = this.token;
    this.token = this.lexer.next() ?? { type: 'eof', text: '', offset: this.end };
  }

  fail(expected: Unexpected['expected']): never {
    throw new Unexpected(this.token, this.before, expected);
  }

  /** Reads as much as makes a term. Given a `functor`, the text starts at that name's `(`. */
  read(scope: Scope, functor?: string): Term {
    this.operands = [];
    this.open('top', '', this.token.offset, CLAUSE, 0, null);
    if (functor !== undefined) this.openArguments(functor, this.token.offset);
    for (;;) {
      while (!this.operand(scope));
      while (!this.operator()) {
        if (this.frame.kind === 'top') return this.operands[0];
        if (!this.close()) break;
      }
    }
  }

  /** Reads the whole text as one term. */
  readAll(scope: Scope, functor?: string): Term {
    const term = this.read(scope, functor);
    return this.token.type === 'eof' ? term : this.fail('top');
  }

  private get touches(): boolean {
    return this.token.offset === this.before.offset + this.before.text.length;
  }

  private accept(sign: string): boolean {
    if (this.token.text !== sign || this.token.type !== 'sign') return false;
    this.advance();
    return true;
  }

  private open(
    kind: Frame['kind'],
    name: string,
    start: number,
    most: number,
    priority = 0,
    parent: Frame | null = this.frame,
    base = this.operands.length,
  ): false {
    // A chain such as `a, b, c` counts once, however long it is.
    const chained = kind === 'operator' && parent?.name === name && isChain(name);
    const depth = parent ? parent.depth + (chained ? 0 : parent.grown + 1) : 0;
    const { nesting } = this.dialect;
    if (nesting && depth > nesting.limit)
      refuse(nesting.message, { source: this.source, offset: start });
    const within = kind === 'operator' ? parent!.within : kind;
    this.frame = { kind, parent, within, name, base, most, priority, start, depth, grown: 0 };
    return false;
  }

  private openArguments(name: string, start: number): boolean {
    this.advance();
    if (this.dialect.iso && this.accept(')')) return this.push(new Compound(name, []), start);
    return this.open('arguments', name === this.dialect.cons ? CONS : name, start, this.argument);
  }

  /** Adds a finished term, which was made of the last `arity` terms. */
  private push(term: Term, start: number, arity = 0, priority = 0): true {
    const { extents, before } = this;
    this.operands.push(term);
    this.start = start;
    this.priority = priority;
    if (extents) {
      const args = extents.splice(extents.length - arity);
      extents.push({ start, end: before.offset + before.text.length, args });
    }
    return true;
  }

  /** Reads a term that has no parts, and returns true; or opens a frame for one that has. */
  private operand(scope: Scope): boolean {
    const { dialect } = this;
    const { type, text, offset } = this.token;
    if (type === 'sign') return this.bracket();
    if (!startsOperand(this.token)) this.fail('term');
    this.advance();
    if (type === 'number') return this.push(this.number(text, offset), offset);
    if (type === 'text') return this.push(this.value(dialect.text!, text, offset), offset);
    const tag = this.token.text === '{' && (type === 'name' || type === 'variable');
    if (tag && dialect.dropsTags && this.touches) return false;
    const spelled = type === 'quoted' ? this.value(dialect.unquote, text, offset) : text;
    const shared = interned(spelled);
    const name = dialect.iso && shared !== spelled ? spelled : shared;
    if (type === 'variable') return this.push(scope.get(name, offset), offset);
    if (text === '-' && this.token.type === 'number' && this.touches && !dialect.minusIsOperator) {
      const number = this.number(this.token.text, this.token.offset);
      this.advance();
      return this.push(negative(number, dialect.iso), offset);
    }
    const isName = type !== 'symbol' || dialect.symbolsAreNames;
    if (isName && this.token.text === '(' && (dialect.spacedArguments || this.touches))
      return this.openArguments(name, offset);
    const prefix = type !== 'quoted' && dialect.operators.prefix.get(name);
    if (prefix && (isName ? this.operandFollows() : !endsArgument(this.token))) {
      // In `a, dynamic b, c`, the operand ends at the chain's next comma.
      const most =
        this.frame.most - (this.frame.kind === 'operator' && isChain(this.frame.name) ? 1 : 0);
      const priority = Math.min(most, prefix.priority);
      return this.open('operator', name, offset, Math.min(most, prefix.right), priority);
    }
    if (!isName && !endsArgument(this.token))
      throw new Unexpected(this.before, this.before, 'term');
    return this.push(name, offset);
  }

  private bracket(): boolean {
    const { offset } = this.token;
    if (this.accept('(')) return this.open('group', '', offset, CLAUSE);
    const isBrace = this.dialect.braces && this.accept('{');
    if (isBrace && !(this.dialect.iso && this.accept('}')))
      return this.open('braces', '{}', offset, CLAUSE);
    if (!isBrace && !this.accept('[')) this.fail('term');
    if (!isBrace && !this.accept(']')) return this.open('items', '', offset, this.argument);
    const name = isBrace ? '{}' : NIL;
    const applied = this.dialect.symbolsAreNames && this.token.text === '(' && this.touches;
    return applied ? this.openArguments(name, offset) : this.push(name, offset);
  }

  private value<T>(of: (text: string) => T, text: string, offset: number): T {
    try {
      return of(text);
    } catch (error) {
      if (!(error instanceof BadToken)) throw error;
      return refuse(error.message, { source: this.source, offset });
    }
  }

  private number(text: string, offset: number): Numeric {
    const number = this.value(this.dialect.number, text, offset);
    return number instanceof Float && number.value === Infinity && !text.endsWith('Inf')
      ? refuse(`${text} is too large for a float`, { source: this.source, offset })
      : number;
  }

  /** After a prefix operator: whether it has an operand, or is one itself, as in `- = x`. */
  private operandFollows(): boolean {
    const { type, text, offset } = this.token;
    const { infix, prefix } = this.dialect.operators;
    if (type === 'sign') return '([{'.includes(text);
    const isFunctor = this.dialect.iso === true && this.source.text[offset + text.length] === '(';
    return startsOperand(this.token) && (!infix.has(text) || prefix.has(text) || isFunctor);
  }

  /** Applies any postfix operators. Returns true if it then opens a frame for an infix one. */
  private operator(): boolean {
    const { frame } = this;
    const { infix, postfix } = this.dialect.operators;
    for (;;) {
      const { type, text } = this.token;
      if (type === 'sign' && SEPARATORS[frame.within]?.includes(text)) return false;
      const operator = infix.get(text);
      if (operator && this.fits(operator)) return this.openInfix(operator.right, operator);
      if (operator && this.isLoose(operator)) return this.openInfix(ARGUMENT, operator);
      const after = postfix.size > 0 && postfix.get(text);
      if (!after || !this.fits(after)) return false;
      this.advance();
      frame.grown++;
      this.push(
        new Compound(interned(text), [this.operands.pop()!]),
        this.start,
        1,
        after.priority,
      );
    }
  }

  private fits({ priority, left }: Operator): boolean {
    return priority <= this.frame.most && this.priority <= left;
  }

  /** Whether the operator binds too loosely for an argument, but is let into one. */
  private isLoose({ priority }: Operator): boolean {
    if (!this.dialect.looseArguments || priority <= ARGUMENT || this.token.type === 'sign')
      return false;
    const { frame } = this;
    const wasLoose = frame.most === ARGUMENT && frame.priority > ARGUMENT;
    return wasLoose || frame.kind === 'arguments' || frame.kind === 'items';
  }

  private openInfix(most: number, { priority }: Operator): true {
    const name = interned(this.token.text);
    this.advance();
    // In `1+2+3` the term grows deeper on the left, while no frame stays open.
    if (this.priority > 0) this.frame.grown++;
    this.open('operator', name, this.start, most, priority, this.frame, this.operands.length - 1);
    return true;
  }

  /** Makes the innermost frame's term. Returns false instead if a comma or `|` asks for more. */
  private close(): boolean {
    const { kind, name, start, base, priority, parent } = this.frame;
    if (kind === 'arguments' || kind === 'items') {
      this.frame.grown = 0;
      if (this.accept(',')) return false;
      if (kind === 'items' && this.accept('|'))
        return this.open('tail', '', start, this.argument, 0, parent, base);
    }
    if (kind !== 'operator' && kind !== 'top' && !this.accept(CLOSERS[kind])) this.fail(kind);
    this.frame = parent!;
    if (kind === 'group') {
      this.start = start;
      this.priority = 0;
      return true;
    }
    const args = this.operands.splice(base);
    const arity = args.length;
    const isSign =
      this.dialect.minusIsOperator && kind === 'operator' && name === '-' && arity === 1;
    if (isSign && isNumber(args[0])) return this.push(negative(args[0]), start, arity);
    const tail = kind === 'tail' ? args.pop() : NIL;
    const term =
      kind === 'items' || kind === 'tail' ? listOf(args, tail) : new Compound(name, args);
    return this.push(term, start, arity, priority);
  }
}

function negative(number: Numeric, signedZero = false): Numeric {
  // Subtracting from 0 never gives a negative zero.
  if (number instanceof Float) return new Float(signedZero ? -number.value : 0 - number.value);
  return typeof number === 'bigint' ? -number : 0 - number;
}
