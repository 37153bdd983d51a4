// Terms as text, in any dialect.
import { lazyPattern, LETTER, quote, spellName, splitAtom, wouldJoin, type Atom } from './atom.js';
import { ARGUMENT, CLAUSE, Operators, PLO_OPERATORS, RELATION } from './operators.js';
import {
  Compound,
  CONS,
  deref,
  Float,
  isCompound,
  NIL,
  numberOf,
  Str,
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
  /** The separator between a compound's arguments, and that between a list's items. */
  readonly commas: readonly [args: string, items: string];
  /** If set, any other prefix operator is written as a functor. */
  readonly onlyPrefixes?: readonly string[];
  /** Whether a space keeps a minus apart from the sign before it, as in `1- -1`. */
  readonly partsSigns: boolean;
  /** Whether this is Prolog's own syntax, which has a space only where two tokens would join. */
  readonly iso?: boolean;
  readonly showConstant?: (constant: Numeric | Str) => string;
  /** The name that `'$VAR'(Label)` stands for, if any. */
  readonly showNumbered?: (label: Term) => string | null;
}

/**
 * Longer text is cut off. With shared subterms, a small term can print as more than memory holds.
 */
const LONGEST = 20_000_000;

/** A cyclic term such as `X = X + 1` piles up parts without ever giving text. */
const MOST_PENDING = 6_000_000;

const SIGN = /^[-+\\]$/;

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
  /** What lies deeper is written as `...`. With 0 there is no limit. */
  readonly maxDepth?: number;
  /** probLO's, by default. */
  readonly notation?: Notation;
  /** The highest priority that needs no brackets. By default, an argument's. */
  readonly priority?: number;
}

/** A term that is yet to be written. */
interface Subterm {
  readonly term: Term;
  /** The highest priority that needs no brackets. */
  readonly most: number;
  readonly depth: number;
  /** An operator's operand, or what is left of a list. */
  readonly role?: 'operand' | 'rest';
}

/** Text to write as it is, an operator, or a term. */
type Part = string | { readonly operator: string; readonly isInfix: boolean } | Subterm;

const argument = (term: Term, depth: number): Subterm => ({ term, most: ARGUMENT, depth });

function bracketed(parts: Part[], needed: boolean): Part[] {
  return needed ? ['(', ...parts, ')'] : parts;
}

function applied(functor: string, args: readonly Term[], comma: string, depth = 2): Part[] {
  if (args.length === 0) return [`${functor}()`];
  const parts: Part[] = [];
  for (const term of args)
    parts.push(parts.length > 0 ? comma : `${functor}(`, argument(term, depth));
  parts.push(')');
  return parts;
}

function items(before: string, cell: Compound, depth: number): Part[] {
  const rest: Subterm = { term: cell.second, most: ARGUMENT, depth, role: 'rest' };
  return [before, argument(cell.arg(0), depth), rest];
}

function restOf(tail: Term, depth: number, maxDepth: number, { commas }: Notation): Part[] {
  if (tail === NIL) return [']'];
  if (depth >= maxDepth) return ['|...]'];
  if (isCompound(tail, CONS, 2)) return items(commas[1], tail as Compound, depth + 1);
  return ['|', argument(tail, depth + 1), ']'];
}

/** The parts of a compound, whose arguments lie at this `depth`. */
function partsOf(term: Compound, most: number, depth: number, notation: Notation): Part[] {
  const { name, args } = term;
  const { operators, commas, iso } = notation;
  const operand = (at: number, most: number): Part => ({
    term: args[at],
    most,
    depth,
    role: 'operand',
  });
  if (isCompound(term, CONS, 2)) return items('[', term, depth);
  if (iso && isCompound(term, '{}', 1)) return ['{', { term: args[0], most: CLAUSE, depth }, '}'];
  const numbered = isCompound(term, '$VAR', 1) && notation.showNumbered?.(args[0]);
  if (numbered) return [numbered];
  const infix = args.length === 2 && operators.infix.get(name);
  if (infix) {
    const sign = { operator: notation.showInfix(name), isInfix: true };
    return bracketed(
      [operand(0, infix.left), sign, operand(1, infix.right)],
      infix.priority > most,
    );
  }
  const prefix = args.length === 1 && operators.prefix.get(name);
  if (prefix && (notation.onlyPrefixes?.includes(name) ?? true)) {
    // -(1) is a compound, and -1 a number.
    const inner = deref(args[0]);
    const parts =
      !iso && SIGN.test(name)
        ? bracketed(
            [operand(0, 0)],
            !isStructure(inner) || (!notation.partsSigns && isCompound(inner, ',', 2)),
          )
        : [operand(0, prefix.right)];
    const operator = iso ? notation.showName(name, false) : /^\w/.test(name) ? `${name} ` : name;
    return bracketed([{ operator, isInfix: false }, ...parts], prefix.priority > most);
  }
  const postfix = args.length === 1 && operators.postfix.get(name);
  if (postfix) {
    const sign = iso ? notation.showName(name, false) : ` ${name}`;
    return bracketed([operand(0, postfix.left), sign], postfix.priority > most);
  }
  return applied(notation.showName(name, true), args, commas[0], depth);
}

function isStructure(term: Term): term is string | Var | Compound {
  return typeof term === 'string' || term instanceof Var || term instanceof Compound;
}

function showLeaf(term: string | Numeric | Str, isOperand: boolean, notation: Notation): string {
  if (typeof term !== 'string') {
    if (notation.showConstant) return notation.showConstant(term);
    return term instanceof Str ? JSON.stringify(term.text) : showNumber(term);
  }
  const name = notation.showName(term, false);
  return isOperand && notation.iso && notation.operators.has(term) ? `(${name})` : name;
}

/** Whether two pieces of text need a space between them. `last` may be a prefix operator. */
function areParted(last: string, next: string, afterPrefix: boolean, notation: Notation): boolean {
  if (!notation.iso)
    return (
      (notation.partsSigns ? /^[-+\\]/.test(next) : next === '+' || next === '\\') &&
      /[-+*/\\^<>=:]$/.test(last)
    );
  return (
    wouldJoin(last, next) || (afterPrefix && (last.trim() === '-' ? /^[({\d]/ : /^[({]/).test(next))
  );
}

function write(parts: Part[], style: TermStyle): string {
  const { nameOf, longest = LONGEST } = style;
  const maxDepth = style.maxDepth || Infinity;
  const notation = style.notation ?? (style.plain ? PLAIN_NOTATION : PLO_NOTATION);
  const pending = parts.reverse();
  let text = '';
  let last = '';
  let afterPrefix = false;
  for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
    if (text.length > longest || pending.length > MOST_PENDING) return `${text.slice(0, longest)}…`;
    let next: string | Part[];
    if (typeof part === 'string') next = part;
    else if ('operator' in part) next = part.operator;
    else {
      const { most, depth, role } = part;
      const term = deref(part.term);
      if (role === 'rest') next = restOf(term, depth, maxDepth, notation);
      else if (depth > maxDepth) next = '...';
      else if (term instanceof Compound) next = partsOf(term, most, depth + 1, notation);
      else if (term instanceof Var) next = nameOf?.(term) ?? term.name;
      else next = showLeaf(term, role === 'operand', notation);
    }
    if (typeof next !== 'string') for (const inner of next.reverse()) pending.push(inner);
    else if (next !== '') {
      const sign = typeof part !== 'string' && 'operator' in part ? part : null;
      // An infix operator that needs a space before it gets one after it too.
      if (areParted(last, next, afterPrefix, notation))
        next = sign?.isInfix && notation.iso ? ` ${next} ` : ` ${next}`;
      text += last = next;
      afterPrefix = sign?.isInfix === false;
    }
  }
  return text;
}

export function showTerm(term: Term, style: TermStyle = {}): string {
  return write([{ term, most: style.priority ?? ARGUMENT, depth: 1 }], style);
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
  const [left, right] = guard.args.map((term) => ({ term, most: RELATION - 1, depth: 1 }));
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
