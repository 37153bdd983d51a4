// Terms as text, and the operators that they are written with.
import { lazyPattern, LETTER, quote, spellName, splitAtom, type Atom } from './atom.js';
import {
  Compound,
  CONS,
  deref,
  Float,
  isCompound,
  NIL,
  numberOf,
  unlist,
  Var,
  type Numeric,
  type Term,
} from './term.js';

/** A lower priority binds tighter. `left` and `right` are the highest that each side may have. */
export interface Operator {
  readonly priority: number;
  readonly left: number;
  readonly right: number;
}

const each = (names: string, priority: number, left: number, right: number): [string, Operator][] =>
  names.split(' ').map((name) => [name, { priority, left, right }]);

export const RELATION = 700;
export const PREFIX = 200;
const ARGUMENT = 999;

export const INFIX: ReadonlyMap<string, Operator> = new Map([
  ...each('is < > =< >= =:= =\\= == \\== \\= =', RELATION, 699, 699),
  ...each('+ - /\\ \\/ xor', 500, 500, 499),
  ...each('* / // mod rem div << >>', 400, 400, 399),
  ...each('** ^ :', 200, 199, 200),
]);

export const PREFIXES = ['-', '+', '\\'];

/** A longer text is cut: sharing lets a small term spell out more than any memory holds. */
const LONGEST = 20_000_000;

const unquoted = lazyPattern(String.raw`^[\p{Ll}\p{Lo}]${LETTER}*$`);

/** Inside a term, whatever could be taken for a variable, a number or a subtraction is quoted. */
function showInner(name: string): string {
  const plain = /[^ -~]/.test(name) ? unquoted().test(name) : /^[a-z]\w*$/.test(name);
  return plain || name === NIL ? name : quote(name);
}

export function showNumber(value: Numeric): string {
  if (!(value instanceof Float)) return String(value);
  return String(value.value).replace(/^(-?\d+)(?=e|$)/, '$1.0');
}

export interface TermStyle {
  readonly nameOf?: (variable: Var) => string;
  /** Writes `+(1, 2)`, so that no table of operators is needed to read it back. */
  readonly plain?: boolean;
  readonly longest?: number;
}

/** Text to write as it is, or a term with the highest priority that needs no brackets. */
type Pending = string | readonly [term: Term, priority: number];

function bracketed(parts: Pending[], needed: boolean): Pending[] {
  return needed ? ['(', ...parts, ')'] : parts;
}

function argumentsOf(args: readonly Term[]): Pending[] {
  return args.flatMap((arg, at): Pending[] => [at > 0 ? ', ' : '', [arg, ARGUMENT]]);
}

function partsOf(term: Compound, priority: number, plain: boolean): Pending[] {
  const { name, args } = term;
  if (isCompound(term, CONS, 2)) {
    const { items, tail: rest } = unlist(term);
    const tail: Pending[] = rest === NIL ? [] : ['|', [rest, ARGUMENT]];
    return ['[', ...argumentsOf(items), ...tail, ']'];
  }
  const infix = !plain && args.length === 2 && INFIX.get(name);
  if (infix) {
    const sign = /^\w/.test(name) ? ` ${name} ` : name;
    return bracketed(
      [[args[0], infix.left], sign, [args[1], infix.right]],
      infix.priority > priority,
    );
  }
  if (!plain && args.length === 1 && PREFIXES.includes(name)) {
    // -(1) is a compound, and -1 a number.
    const numeric = !isStructure(deref(args[0]));
    return bracketed([name, ...bracketed([[args[0], 0]], numeric)], priority < PREFIX);
  }
  return [`${showInner(name)}(`, ...argumentsOf(args), ')'];
}

function isStructure(term: Term): term is string | Var | Compound {
  return typeof term === 'string' || term instanceof Var || term instanceof Compound;
}

function write(
  pending: Pending[],
  { nameOf, plain = false, longest = LONGEST }: TermStyle,
): string {
  let [text, last] = ['', ''];
  const append = (piece: string): void => {
    // `1- -1` needs its space.
    if (PREFIXES.includes(piece[0]) && /[-+*/\\^<>=:]$/.test(last)) text += ' ';
    text += last = piece;
  };
  pending.reverse();
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (text.length > longest) return `${text.slice(0, longest)}…`;
    if (typeof next === 'string') {
      append(next);
      continue;
    }
    const term = deref(next[0]);
    if (term instanceof Compound) {
      for (const part of partsOf(term, next[1], plain).reverse()) pending.push(part);
    } else if (term instanceof Var) append(nameOf?.(term) ?? term.name);
    else if (typeof term === 'string') append(showInner(term));
    else append(showNumber(term));
  }
  return text;
}

export function showTerm(term: Term, style: TermStyle = {}): string {
  return write([[term, ARGUMENT]], style);
}

/** An atom's term is a name, a compound, or either of them `=` a value. */
export function showAtom(term: Term, style: TermStyle = {}): Atom {
  const side = (part: Term): string => {
    part = deref(part);
    if (typeof part === 'string') return spellName(part);
    if (!(part instanceof Compound) || isCompound(part, CONS, 2)) return showTerm(part, style);
    return write([`${spellName(part.name)}(`, ...argumentsOf(part.args), ')'], style);
  };
  return isCompound(term, '=', 2) ? (term as Compound).args.map(side).join('=') : side(term);
}

export function showGuard(guard: Compound, style: TermStyle = {}): string {
  if (guard.args.length !== 2) return showTerm(guard, style);
  return write(
    [[guard.args[0], RELATION - 1], ` ${guard.name} `, [guard.args[1], RELATION - 1]],
    style,
  );
}

/** An atom's value is a number only if it is spelled as one prints, since `x=01` is not `x=1`. */
export function valueOf(text: string): Term {
  const number = /^-?\d+(\.\d+)?$/.test(text) ? numberOf(text) : null;
  return number !== null && showNumber(number) === text ? number : text;
}

/** The term of an atom that has no compound in it. */
export function termOfAtom(spelled: Atom): Term {
  const { name, value } = splitAtom(spelled);
  return value === undefined ? name : new Compound('=', [name, valueOf(value)]);
}
