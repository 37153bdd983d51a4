// format/1,2,3, and the older writef/1,2.
import { domainError, PrologError } from '../terms/errors.js';
import {
  Compound,
  deref,
  isInteger,
  isNumber,
  NIL,
  unlist,
  Var,
  type Term,
} from '../terms/term.js';
import { itemsIn, size, test, type Builtin, type IoMachine } from './builtin.js';
import { showFloat, showInteger } from './format-numbers.js';
import { valueOf } from './numbers.js';
import { canonical, emit, quoted, withOptions, written, type Output } from './output.js';
import {
  anyText,
  atomicText,
  codeOf,
  fromCode,
  isCode,
  isList,
  lengthOf,
  properText,
} from './text-terms.js';

/** The text so far. What follows the last column stop may still be padded. */
class Columns {
  private done = '';
  /** The text since the last stop or line end, cut at each `~t`, and the characters to pad with there. */
  private pieces = [''];
  private fills: string[] = [];
  /** The column of the last stop, and that at which `pieces` start. */
  private stop = 0;

  constructor(private start: number) {}

  get text(): string {
    return this.done + this.pieces.join('');
  }

  get column(): number {
    let column = this.start;
    // As in SWI-Prolog, a tab counts as reaching the column before the next multiple of 8.
    for (const character of this.pieces.join(''))
      column = character === '\t' ? column | 7 : column + 1;
    return column;
  }

  add(text: string): void {
    const lineStart = text.lastIndexOf('\n') + 1;
    if (lineStart > 0) this.settle(this.text + text.slice(0, lineStart), 0);
    this.pieces[this.pieces.length - 1] += text.slice(lineStart);
  }

  fill(character: string): void {
    this.fills.push(character);
    this.pieces.push('');
  }

  stopAfter(width: number): void {
    this.stopAt(this.stop + width);
  }

  /** Shares out the padding. What cannot be shared evenly goes to the last places. */
  stopAt(wanted: number): void {
    if (this.fills.length === 0) this.fill(' ');
    const { column, fills, pieces } = this;
    const room = Math.max(0, wanted - column);
    const padded = fills.map(
      (fill, at) => fill.repeat(Math.floor((room + at) / fills.length)) + pieces[at + 1],
    );
    this.settle(this.done + pieces[0] + padded.join(''), column + room);
  }

  private settle(done: string, column: number): void {
    this.done = done;
    this.pieces = [''];
    this.fills = [];
    this.start = this.stop = column;
  }
}

function formatError(message: string): never {
  throw new PrologError(message, new Compound('format', [message]));
}

function wrongArgument(m: IoMachine, letter: string, argument: Term): never {
  throw new PrologError(
    `~${letter} cannot write ${quoted(m, argument).slice(0, 60)}`,
    new Compound('format_argument_type', [letter, argument]),
  );
}

/** The text of a directive that leaves columns alone. `count` is its numeric argument, as in `~2f`. */
function directive(
  m: IoMachine,
  letter: string,
  count: number | undefined,
  next: () => Term,
): string {
  const nextIf = (isRight: (term: Term) => boolean, term = next()): Term =>
    isRight(term) ? term : wrongArgument(m, letter, term);
  const nextInteger = (): number | bigint =>
    nextIf(isInteger, valueOf(next(), m.functions)) as number | bigint;
  switch (letter) {
    case 'w':
      return written(m, next());
    case 'p':
    case 'q':
      return quoted(m, next());
    case 'k':
      return canonical(m, next());
    case 'W':
      return withOptions(m, next(), next());
    case 'a':
      return atomicText(nextIf((it) => !(it instanceof Var || it instanceof Compound)));
    case 's':
      return anyText(
        nextIf(
          (it) => isList(it) || !(it instanceof Var || it instanceof Compound || isNumber(it)),
        ),
      );
    case 'c':
      return fromCode(nextIf(isCode)).repeat(count ?? 1);
    case 'd':
    case 'D':
      return showInteger(nextInteger(), count ?? 0, letter === 'D' ? ',' : '');
    case 'I':
      return showInteger(nextInteger(), 0, '_', count || 3);
    case 'e':
    case 'f':
    case 'g':
      return showFloat(valueOf(next(), m.functions), letter, count ?? 6);
    case 'r':
    case 'R': {
      const radix = count ?? 8;
      if (radix < 2 || radix > 36) domainError('radix', radix);
      const digits = BigInt(nextInteger()).toString(radix);
      return letter === 'R' ? digits.toUpperCase() : digits;
    }
    case 'n':
      return '\n'.repeat(count ?? 1);
    case 'i':
      next();
      return '';
    case '~':
      return '~';
    default:
      throw new PrologError(
        `format has no directive ~${letter}`,
        new Compound('existence_error', ['format_character', letter || '\0']),
      );
  }
}

/** Plain text, or a directive with its numeric argument. */
const PIECE = /([^~]+)|~(\d+|\*|`.)?:?(.?)/gsu;

/** A single argument needs no list. */
export function formatArguments(given: Term): Term[] {
  const { items, tail } = unlist(given);
  return tail === NIL ? items : [given];
}

/**
 * Replaces each directive among `letters` by `~w`, and lists the directive that takes each
 * argument. For `~a~@` and `@`, that is `~a~w` and `['a', '@']`.
 */
export function withoutDirectives(template: string, letters: string): [string, takers: string[]] {
  const takers: string[] = [];
  const text = template.replace(PIECE, (piece, plain?: string, count?: string, letter?: string) => {
    if (count === '*') takers.push(count);
    if (plain || 't|+nN~'.includes(letter!)) return piece;
    takers.push(letter!, ...(letter === 'W' ? letter : ''));
    return letters.includes(letter!) ? `${piece.slice(0, -1)}w` : piece;
  });
  return [text, takers];
}

function format(m: IoMachine, out: Output, template: Term, given: Term): void {
  const text = properText(template);
  const args = formatArguments(given).reverse();
  const next = (): Term => deref(args.pop() ?? formatError('not enough arguments'));
  const countOf = (spelled: string): number => {
    if (spelled[0] === '`') return codeOf(spelled.slice(1));
    const count = spelled === '*' ? next() : BigInt(spelled);
    if (!isInteger(count) || count < 0) formatError("no or negative integer for `*' argument");
    return size(count);
  };
  const columns = new Columns(out.column);
  try {
    for (const [, plain, spelled, letter] of text.matchAll(PIECE)) {
      const count = spelled ? countOf(spelled) : undefined;
      if (plain) columns.add(plain);
      else if (letter === 't') columns.fill(fromCode(count ?? 32));
      else if (letter === '|') columns.stopAt(count ?? columns.column);
      else if (letter === '+') columns.stopAfter(count ?? 8);
      else if (letter === 'N') columns.add(columns.column > 0 ? '\n' : '');
      else columns.add(directive(m, letter, count, next));
    }
    if (args.length > 0) formatError('too many arguments');
  } finally {
    // What comes before an error is written too.
    if (columns.text !== '') out.write(columns.text);
  }
}

const ESCAPES: Record<string, string> = { n: '\n', l: '\n', r: '\r', t: '\t' };
const WRITEF_PIECE = /\\([nlrt%\\]|\d{1,3})|%(\d+)([lrcLRC])|%([wdpsnrf])/g;

/** A directive for which no argument is left is written as it stands. */
function writef(m: IoMachine, template: Term, list: Term): boolean {
  const args = itemsIn(list).map(deref).reverse();
  const replace = (
    piece: string,
    escape?: string,
    width?: string,
    side?: string,
    letter?: string,
  ): string => {
    if (escape) return /\d/.test(escape) ? fromCode(Number(escape)) : (ESCAPES[escape] ?? escape);
    if (letter === 'f') return '';
    if (args.length < (letter === 'r' ? 2 : 1)) return piece;
    const term = args.pop()!;
    if (letter === 's') return anyText(term);
    if (letter === 'n') return fromCode(term);
    if (letter === 'd' || letter === 'p') return quoted(m, term);
    const text = written(m, term);
    if (letter === 'r') return text.repeat(Math.max(0, size(args.pop()!)));
    const room = Math.max(0, size(BigInt(width ?? 0)) - lengthOf(text));
    const left = /r/i.test(side ?? '') ? room : /c/i.test(side ?? '') ? room >> 1 : 0;
    return ' '.repeat(left) + text + ' '.repeat(room - left);
  };
  m.io.write(anyText(template).replace(WRITEF_PIECE, replace));
  return true;
}

export const FORMAT: readonly Builtin[] = [
  test('format(Format)', 'Writes a text, in which ~n ends a line.', (m, template) =>
    emit(m, 'user_output', (out) => format(m, out, template, NIL)),
  ),
  test(
    'format(Format, Arguments)',
    'Writes a text with the arguments in place of ~w, ~q, ~a, ~d, ~2f or ~s. ~t and ~20| make columns.',
    (m, template, args) => emit(m, 'user_output', (out) => format(m, out, template, args)),
  ),
  test(
    'format(Sink, Format, Arguments)',
    'Formats into atom(A), string(S), codes(Cs), chars(Cs), user_output or user_error.',
    (m, sink, template, args) => emit(m, sink, (out) => format(m, out, template, args)),
  ),
  test('writef(Format)', 'Writes a text, in which \\n ends a line.', (m, template) =>
    writef(m, template, NIL),
  ),
  test('writef(Format, Arguments)', 'Writes a text with the arguments in place of %w.', writef),
];
