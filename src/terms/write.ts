// Terms as text, in any dialect.
import { lazyPattern, LETTER, quote, spellName, splitAtom, type Atom } from './atom.js';
import { ARGUMENT, Operators, PLO_OPERATORS, RELATION } from './operators.js';
import {
  Compound,
  CONS,
  deref,
  Float,
  isCompound,
  NIL,
  numberOf,
  Str,
  unlist,
  Var,
  type Numeric,
  type Term,
} from './term.js';

/** How a dialect writes terms. */
export interface Notation {
  readonly operators: Operators;
  /** A name as a term, and as a functor. */
  readonly showName: (name: string, functor: boolean) => string;
  /** An infix operator, with any spaces around it. */
  readonly showInfix: (name: string) => string;
  /** What parts a compound's arguments, and a list's items. */
  readonly commas: readonly [args: string, items: string];
  /** If set, any other prefix operator is written as a functor. */
  readonly onlyPrefixes?: readonly string[];
  /** Whether spaces and brackets keep signs apart, as in `1- -1`, `-(1)` and `-(-a)`. */
  readonly partsSigns: boolean;
}

/** A longer text is cut: sharing lets a small term spell out more than any memory holds. */
const LONGEST = 20_000_000;

const unquoted = lazyPattern(String.raw`^[\p{Ll}\p{Lo}]${LETTER}*$`);

/** Inside a term, whatever could be taken for a variable, a number or a subtraction is quoted. */
export function showInner(name: string): string {
  const plain = /^[a-z]\w*$/.test(name) || (/[^ -~]/.test(name) && unquoted().test(name));
  return plain || name === NIL ? name : quote(name);
}

export function showNumber(value: Numeric): string {
  if (!(value instanceof Float)) return String(value);
  return String(value.value).replace(/^(-?\d+)(?=e|$)/, '$1.0');
}

export const PLO_NOTATION: Notation = {
  operators: PLO_OPERATORS,
  showName: showInner,
  showInfix: (name) => (/^\w/.test(name) ? ` ${name} ` : name),
  commas: [', ', ', '],
  partsSigns: true,
};

const PLAIN_NOTATION: Notation = { ...PLO_NOTATION, operators: Operators.of() };

export interface TermStyle {
  readonly nameOf?: (variable: Var) => string;
  /** Writes `+(1, 2)`, so that no table of operators is needed to read it back. */
  readonly plain?: boolean;
  readonly longest?: number;
  /** probLO's, by default. */
  readonly notation?: Notation;
  /** The highest priority that needs no brackets. By default, an argument's. */
  readonly priority?: number;
}

/** Text to write as it is, or a term with the highest priority that needs no brackets. */
type Part = string | { readonly term: Term; readonly most: number };

function bracketed(parts: Part[], needed: boolean): Part[] {
  return needed ? ['(', ...parts, ')'] : parts;
}

function sequence(open: string, terms: readonly Term[], comma: string, ...close: Part[]): Part[] {
  const parts: Part[] = [];
  for (const term of terms) parts.push(parts.length > 0 ? comma : open, { term, most: ARGUMENT });
  parts.push(...close);
  return parts;
}

function partsOf(term: Compound, most: number, notation: Notation): Part[] {
  const { name, args } = term;
  const { operators, commas } = notation;
  if (isCompound(term, CONS, 2)) {
    const { items, tail } = unlist(term);
    const rest = tail === NIL ? [] : ['|', { term: tail, most: ARGUMENT }];
    return sequence('[', items, commas[1], ...rest, ']');
  }
  const infix = args.length === 2 && operators.infix.get(name);
  if (infix) {
    const left = { term: args[0], most: infix.left };
    const right = { term: args[1], most: infix.right };
    return bracketed([left, notation.showInfix(name), right], infix.priority > most);
  }
  const prefix = args.length === 1 && operators.prefix.get(name);
  if (prefix && (notation.onlyPrefixes?.includes(name) ?? true)) {
    // -(1) is a compound, and -1 a number.
    const operand = notation.partsSigns
      ? bracketed([{ term: args[0], most: 0 }], !isStructure(deref(args[0])))
      : [{ term: args[0], most: prefix.right }];
    return bracketed([/^\w/.test(name) ? `${name} ` : name, ...operand], prefix.priority > most);
  }
  const postfix = args.length === 1 && operators.postfix.get(name);
  if (postfix)
    return bracketed([{ term: args[0], most: postfix.left }, ` ${name}`], postfix.priority > most);
  return applied(notation.showName(name, true), args, commas[0]);
}

function applied(functor: string, args: readonly Term[], comma: string): Part[] {
  return args.length > 0 ? sequence(`${functor}(`, args, comma, ')') : [`${functor}()`];
}

function isStructure(term: Term): term is string | Var | Compound {
  return typeof term === 'string' || term instanceof Var || term instanceof Compound;
}

function write(parts: Part[], style: TermStyle): string {
  const { nameOf, longest = LONGEST } = style;
  const notation = style.notation ?? (style.plain ? PLAIN_NOTATION : PLO_NOTATION);
  const pending = parts.reverse();
  let text = '';
  let last = '';
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (text.length > longest) return `${text.slice(0, longest)}…`;
    if (typeof next !== 'string') {
      const term = deref(next.term);
      if (term instanceof Compound) {
        for (const part of partsOf(term, next.most, notation).reverse()) pending.push(part);
        continue;
      }
      if (term instanceof Var) next = nameOf?.(term) ?? term.name;
      else if (term instanceof Str) next = JSON.stringify(term.text);
      else next = typeof term === 'string' ? notation.showName(term, false) : showNumber(term);
    }
    const signed = next[0] === '-' || next[0] === '+' || next[0] === '\\';
    if (signed && notation.partsSigns && /[-+*/\\^<>=:]$/.test(last)) text += ' ';
    text += last = next;
  }
  return text;
}

export function showTerm(term: Term, style: TermStyle = {}): string {
  return write([{ term, most: style.priority ?? ARGUMENT }], style);
}

/** An atom's term is a name, a compound, or either of them `=` a value. */
export function showAtom(term: Term, style: TermStyle = {}): Atom {
  const side = (part: Term): string => {
    part = deref(part);
    if (typeof part === 'string') return spellName(part);
    if (!(part instanceof Compound) || isCompound(part, CONS, 2)) return showTerm(part, style);
    return write(applied(spellName(part.name), part.args, ', '), style);
  };
  return isCompound(term, '=', 2) ? (term as Compound).args.map(side).join('=') : side(term);
}

export function showGuard(guard: Compound, style: TermStyle = {}): string {
  if (guard.args.length !== 2) return showTerm(guard, style);
  const [left, right] = guard.args.map((term) => ({ term, most: RELATION - 1 }));
  return write([left, ` ${guard.name} `, right], style);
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
