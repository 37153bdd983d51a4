// Terms as SWI-Prolog's write_term/2 spells them.
import { lazyPattern, LETTER } from './atom.js';
import { withoutCycles } from './cycles.js';
import { CLAUSE, Operators } from './operators.js';
import { serialOf } from './order.js';
import {
  Compound,
  deref,
  Float,
  isInteger,
  Str,
  type Numeric,
  type Term,
  type Var,
} from './term.js';
import { letterFor } from './variable-names.js';
import { showTerm, type Notation } from './write.js';

export interface WriteOptions {
  readonly quoted?: boolean;
  readonly ignoreOps?: boolean;
  /** Whether `'$VAR'(1)` is written as `B`. */
  readonly numberVars?: boolean;
  /** Whether a space follows each comma. */
  readonly spacing?: boolean;
  /** The highest priority that needs no brackets. By default, a clause's. */
  readonly priority?: number;
  /** What lies deeper is written as `...`. With 0 there is no limit. */
  readonly maxDepth?: number;
  readonly longest?: number;
  readonly nameOf?: (variable: Var) => string;
}

/** The characters that are written as a backslash and a letter. */
export const ESCAPES: ReadonlyMap<string, string> = new Map(
  [...'\x07\b\t\n\v\f\r\\'].map((character, at) => [character, 'abtnvfr\\'[at]]),
);

const NO_OPERATORS = Operators.of();
const BARE = /^(?:[a-z]\w*|(?!\/\*|\.$)[-+*/\\^<>=~:.?@#&$]+|[!;]|\[\]|\{\})$/;
const wideBare = lazyPattern(
  String.raw`^(?:[\p{Ll}\p{Lo}\p{Lm}]${LETTER}*|(?!/\*)(?:[-+*/\\^<>=~:.?@#&$]|(?![ -~])\p{S})+)$`,
);
const unseen = lazyPattern(String.raw`[\p{C}\p{Z}]`);

function inQuotes(text: string, quote: string): string {
  const inner = text.replace(/[^ -~]|['"\\]/gu, (it) => {
    if (it === quote || ESCAPES.has(it)) return `\\${ESCAPES.get(it) ?? it}`;
    if (it === '"' || it === "'" || !unseen().test(it)) return it;
    return `\\x${it.codePointAt(0)!.toString(16).toUpperCase()}\\`;
  });
  return quote + inner + quote;
}

function quotedIfNeeded(name: string): string {
  return BARE.test(name) || (/[^ -~]/.test(name) && wideBare().test(name))
    ? name
    : inQuotes(name, "'");
}

/** With the fewest digits that read back as the same number. */
export function showPrologNumber(number: Numeric): string {
  if (!(number instanceof Float)) return String(number);
  const { value } = number;
  if (Number.isNaN(value)) return '1.5NaN';
  const sign = value < 0 || Object.is(value, -0) ? '-' : '';
  const size = Math.abs(value);
  if (size === Infinity) return `${sign}1.0Inf`;
  const isFixed = size === 0 || (size >= 1e-4 && (size < 1e15 || size % 1 !== 0));
  return sign + (isFixed ? String(size) : size.toExponential()).replace(/^\d+(?=e|$)/, '$&.0');
}

function numberedVariable(argument: Term): string | null {
  const label = deref(argument);
  // What a program's portray/1 has printed for a part of the term.
  if (label instanceof Compound && label.name === '$portrayed')
    return deref(label.arg(0)) as string;
  if (isInteger(label)) return label < 0 ? `S_${-label}` : letterFor(label);
  return typeof label === 'string' && /^[A-Z_]\w*$/.test(label) ? label : null;
}

export function prologNotation(operators: Operators, options: WriteOptions): Notation {
  const { quoted, spacing, numberVars } = options;
  const showName = quoted ? quotedIfNeeded : (name: string): string => name;
  const comma = spacing ? ', ' : ',';
  return {
    operators,
    showName,
    showInfix: (name) => (name === ',' || name === '|' ? name + comma.slice(1) : showName(name)),
    showConstant: (it) =>
      it instanceof Str ? (quoted ? inQuotes(it.text, '"') : it.text) : showPrologNumber(it),
    showNumbered: numberVars ? numberedVariable : undefined,
    commas: [comma, comma],
    partsSigns: false,
    iso: true,
  };
}

const serialName = (variable: Var): string => `_G${serialOf(variable)}`;

export function showProlog(term: Term, operators: Operators, options: WriteOptions = {}): string {
  const { ignoreOps, priority = CLAUSE, maxDepth, longest, nameOf = serialName } = options;
  const finite = maxDepth || longest || typeof term !== 'object' ? term : withoutCycles(term);
  const style = finite === term ? options : { ...options, numberVars: true };
  const notation = prologNotation(ignoreOps ? NO_OPERATORS : operators, style);
  return showTerm(finite, { notation, priority, maxDepth, longest, nameOf });
}
