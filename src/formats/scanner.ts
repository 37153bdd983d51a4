// The tokens of the text formats.
import { unescape } from '../terms/atom.js';
import { refuse, type Source, type Span } from '../syntax/diagnostic.js';
import { DECIMAL_COMMA, OPEN_COMMENT, TOO_LONG } from '../syntax/explain.js';
import { composed } from '../syntax/read-name.js';
import { readDecimal } from './decimal.js';

/** A name with its place in the file. */
export interface Word extends Span {
  readonly text: string;
}

/** A string in straight or curly double quotes, as the source of a regular expression. */
export const STRING = String.raw`(?<!\\)"[^"\\]*(?:\\[^][^"\\]*)*"|[“”][^“”\n]*”`;

const WORD = new RegExp(`${STRING}|[^\\s{}()[\\],;|="]+`, 'y');
const NUMERAL = /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?(?![\w.+-])/y;

const ROUNDED_ZERO = 1e-5;
const SHORT = new Float64Array(1);
const ENDS_A_NUMBER = [',', ' ', ';', '\n'];

export function unquote(text: string): string {
  return composed(/^["“”]/.test(text) ? unescape(text.slice(1, -1)) : text);
}

/** The next match of a sticky or global pattern. Some megabytes of one match overflow its stack. */
export function nextMatch(
  pattern: RegExp,
  text: string,
  at: Span,
  from = at.offset,
): RegExpExecArray | null {
  pattern.lastIndex = from;
  try {
    return pattern.exec(text);
  } catch {
    return refuse(TOO_LONG, at);
  }
}

/** The text with each comment turned to spaces, so that positions stay as they were. */
export function blankComments(source: Source, comment: RegExp): string {
  const { text } = source;
  if (!comment.test(text)) return text;
  const pattern = new RegExp(`${STRING}|(${comment.source})`, 'g');
  let blanked = '';
  for (let offset = 0; ; offset = pattern.lastIndex) {
    const found = nextMatch(pattern, text, { source, offset });
    if (!found) return blanked + text.slice(blanked.length);
    if (found[1] === undefined) continue;
    if (found[1].startsWith('/*') && !found[1].endsWith('*/'))
      refuse(OPEN_COMMENT, { source, offset: found.index });
    const spaces = found[1].replace(/[^\n]+/g, (line) => ' '.repeat(line.length));
    blanked += text.slice(blanked.length, found.index) + spaces;
  }
}

/** A cursor over a foreign file. Files of several megabytes are too much for a general parser. */
export class Scanner {
  offset = 0;

  constructor(
    readonly source: Source,
    /** What is scanned: the source's text, or one of the same length without comments. */
    readonly text = source.text,
  ) {}

  /** The next character after any spaces; empty at the end. */
  peek(): string {
    const { text } = this;
    for (; this.offset < text.length; this.offset++) {
      const code = text.charCodeAt(this.offset);
      if (code === 32 || code === 10) continue;
      if ((code > 32 && code < 128) || !/\s/.test(text[this.offset])) return text[this.offset];
    }
    return '';
  }

  here(): Span {
    this.peek();
    return { source: this.source, offset: this.offset };
  }

  accept(sign: string): boolean {
    if (this.peek() !== sign) return false;
    this.offset++;
    return true;
  }

  expect(sign: string): void {
    if (!this.accept(sign)) this.fail(`'${sign}'`);
  }

  /** Takes what a sticky pattern matches next, if it does. */
  match(pattern: RegExp): string | null {
    this.peek();
    const found = nextMatch(pattern, this.text, this);
    if (found) this.offset = pattern.lastIndex;
    return found && found[0];
  }

  /** A bare or quoted word. `what` says what it should be. */
  word(what: string, pattern = WORD): Word {
    const { source, offset } = this.here();
    return { source, offset, text: unquote(this.match(pattern) ?? this.fail(what)) };
  }

  /** The next number, if there is one. It must be finite, and not negative beyond rounding. */
  number(): number | null {
    if (this.peek() === ';') return null;
    const end = readDecimal(this.text, this.offset, SHORT, 0);
    if (end >= 0 && ENDS_A_NUMBER.includes(this.text[end])) {
      this.offset = end;
      return SHORT[0];
    }
    const text = this.match(NUMERAL);
    if (text === null) return null;
    const value = Number(text);
    if ((value > 0 && value < Infinity) || /^[^1-9eE]*([eE]|$)/.test(text)) return Math.abs(value);
    // Some tools write the last of a row as 1 less the others, in single precision.
    if (value < 0 && value > -ROUNDED_ZERO) return 0;
    const fault = value < 0 ? 'negative' : value === 0 ? 'too small for this format' : 'too large';
    return refuse(`the number ${text} is ${fault}`, {
      source: this.source,
      offset: this.offset - text.length,
    });
  }

  /** Numbers for as long as they come, with or without commas between. */
  numbers(into: number[] = []): number[] {
    for (let value = this.number(); value !== null; value = this.number()) {
      into.push(value);
      this.accept(',');
    }
    return into;
  }

  fail(expected: string): never {
    const at = this.here();
    const found = /^[\w.+-]{1,30}|^[^]/u.exec(this.text.slice(this.offset, this.offset + 32))?.[0];
    if (found === undefined) {
      refuse(`expected ${expected}, but the file ends here`, {
        ...at,
        offset: this.text.trimEnd().length,
      });
    }
    const comma = /^\d,\d/.test(this.text.slice(Math.max(0, this.offset - 1), this.offset + 2));
    return refuse(
      `expected ${expected}, but found '${found}'${comma ? `; ${DECIMAL_COMMA}` : ''}`,
      at,
    );
  }
}

export const C_COMMENT = /\/\/[^\n]*|\/\*[^]*?(?:\*\/|$)/;
