// Reads a text in Prolog's syntax, one sentence at a time.
import type { Term, Var } from '../terms/term.js';
import { refuse, type Source, type Span } from './diagnostic.js';
import type { Dialect } from './dialect.js';
import { lexicalFault } from './explain.js';
import { TermReader, Unexpected, type Extent } from './term-reader.js';
import { Variables } from './variables.js';

/** A clause, a directive or a question, with its variables numbered like a method's. */
export interface Sentence extends Span {
  readonly term: Term;
  readonly variables: readonly Var[];
  readonly extent?: Extent;
}

export interface SentenceOptions {
  /** The part of the text to read. With an `end`, the last full stop may be left out. */
  readonly start?: number;
  readonly end?: number;
  /** Whether each sentence records where its parts stand. */
  readonly extents?: boolean;
  /** Called with the variables of each sentence, to warn of singletons. */
  readonly note?: (variables: Variables) => void;
  /** Called on a syntax error, with the offset reached. It may throw a better error. */
  readonly diagnose?: (sentence: Span, end: number) => void;
}

const EXPECTED = {
  term: 'a term',
  top: 'an operator or a full stop',
  operator: 'an operator',
  arguments: "a comma, an operator or ')'",
  group: "a comma, an operator or ')'",
  items: "a comma, an operator or ']'",
  tail: "a comma, an operator or ']'",
  braces: "a comma, an operator or '}'",
};

export class SentenceReader {
  private readonly reader: TermReader;

  /** The dialect's operators may change between one sentence and the next. */
  constructor(
    dialect: Dialect,
    private readonly source: Source,
    private readonly options: SentenceOptions = {},
  ) {
    const { start = 0, end = source.text.length, extents } = options;
    this.reader = new TermReader(dialect, source, start, end);
    if (extents) this.reader.extents = [];
  }

  /** Null at the end. After a refusal, the next call goes on from the next full stop. */
  next(): Sentence | null {
    return this.reader.token.type === 'eof' ? null : this.read();
  }

  /** Like `next`, where there has to be a sentence. */
  read(): Sentence {
    const { reader, source } = this;
    const { offset } = reader.token;
    const variables = new Variables();
    try {
      const term = reader.read(variables);
      const { type } = reader.token;
      if (type !== 'end' && (type !== 'eof' || this.options.end === undefined)) reader.fail('top');
      this.options.note?.(variables);
      return { source, offset, term, variables: variables.all, extent: reader.extents?.pop() };
    } catch (error) {
      if (!(error instanceof Unexpected)) throw error;
      return this.explain(error, { source, offset });
    } finally {
      while (reader.token.type !== 'end' && reader.token.type !== 'eof') reader.advance();
      reader.advance();
    }
  }

  private explain({ token, expected }: Unexpected, sentence: Span): never {
    const { source } = this;
    const { type, text } = token;
    const offset =
      type === 'eof' ? source.text.slice(0, token.offset).trimEnd().length : token.offset;
    const fault = lexicalFault(token);
    this.options.diagnose?.(sentence, offset + (fault ? 0 : text.length) + 1);
    if (fault) refuse(fault, { source, offset });
    const found = type === 'end' ? 'a full stop' : `'${text.slice(0, 40)}'`;
    const but = type === 'eof' ? 'the text ends here' : `found ${found}`;
    const missed =
      expected === 'top' && /\n\s*$/.test(source.text.slice(Math.max(0, offset - 200), offset));
    const hint = missed ? '; is a full stop missing before it?' : '';
    return refuse(`expected ${EXPECTED[expected]}, but ${but}${hint}`, { source, offset });
  }
}
