// Whether a term is ground, and its hash. Both are cached on each compound, so a list is walked
// only once.
import { scramble } from '../util/scramble.js';
import { resourceError } from './errors.js';
import {
  Compound,
  deref,
  Float,
  substitute,
  Str,
  Var,
  type Binding,
  type Summary,
  type Term,
} from './term.js';

export interface Hash {
  readonly low: number;
  readonly high: number;
}

export const EMPTY: Summary = { newest: null, open: null, low: 0, high: 0 };

const numbers = new Map<string, number>();

function numberFor(text: string): number {
  let number = numbers.get(text);
  if (number === undefined) numbers.set(text, (number = numbers.size));
  return number;
}

/**
 * Whether a cached summary is still true. Bindings are undone newest first, so if the newest one
 * that it relied on still stands, they all do.
 */
export function isCurrent(summary: Summary | null): summary is Summary {
  if (summary === null) return false;
  const { newest, open } = summary;
  return (
    (newest === null || newest.variable.binding === newest) &&
    (open === null || open.value === null)
  );
}

export function newer(a: Binding | null, b: Binding | null): Binding | null {
  return a === null || (b !== null && b.depth > a.depth) ? b : a;
}

/**
 * Summarises a compound from its arguments' summaries. If one of those is missing, it returns that
 * argument instead.
 */
function summariseTop(term: Compound): Summary | Compound {
  let newest: Binding | null = null;
  let missing: Compound | null = null;
  let low = scramble(2 * numberFor(term.name) + 1);
  let high = scramble(~low);
  for (let at = 0; at < term.arity; at++) {
    let arg = term.arg(at);
    // A binding with no trail entry is never undone, so the value can replace the variable. Copies
    // can then share this term.
    while (arg instanceof Var && arg.value !== null && arg.binding === null)
      term.setArg(at, (arg = arg.value));
    for (; arg instanceof Var && arg.value !== null; arg = arg.value)
      newest = newer(newest, arg.binding);
    if (arg instanceof Var) return { newest, open: arg, low: 0, high: 0 };
    let a = 0;
    let b = 0;
    if (arg instanceof Compound) {
      const { summary } = arg;
      if (!isCurrent(summary)) {
        missing ??= arg;
        continue;
      }
      newest = newer(newest, summary.newest);
      if (summary.open) return { newest, open: summary.open, low: 0, high: 0 };
      a = summary.low;
      b = summary.high;
    } else if (typeof arg === 'number') {
      a = arg | 0;
      b = Math.floor(arg / 2 ** 32);
    } else if (typeof arg === 'string') {
      a = numberFor(arg);
      b = 0x40000000;
    } else
      for (const digit of arg instanceof Str
        ? `"${arg.text}`
        : arg instanceof Float
          ? `${arg.value}.`
          : arg.toString(32)) {
        [a, b] = [scramble(b ^ digit.charCodeAt(0)), (scramble(a + 1) + b) | 0];
      }
    low = scramble(scramble(low ^ a) + high);
    high = scramble(scramble(high + b) ^ low);
  }
  return missing ?? { newest, open: null, low, high };
}

/** The summary of an atom's term, or of any compound. */
export function summarise(term: Term): Summary {
  if (!(term instanceof Compound)) return summariseTop(new Compound(term as string, [])) as Summary;
  if (isCurrent(term.summary)) return term.summary;
  const waiting: Compound[] = [];
  for (let top = term; ;) {
    const found = summariseTop(top);
    // Cycle check: the path down a cyclic term repeats, so sooner or later it meets the compound
    // that is halfway down the stack.
    if (waiting.length > 0 && found === waiting[waiting.length >> 1])
      resourceError('the term is cyclic');
    if (found instanceof Compound) waiting.push(top);
    else top.summary = found;
    // A field read after the loop would make V8 leave its compiled code on every call.
    if (!(found instanceof Compound) && waiting.length === 0) return found;
    top = found instanceof Compound ? found : waiting.pop()!;
  }
}

export function isGround(term: Term): boolean {
  const top = deref(term);
  return top instanceof Compound ? !summarise(top).open : !(top instanceof Var);
}

/** A hash that two terms share if they differ only in the names of their variables. */
export function variantHash(term: Term): Hash {
  const whole = term instanceof Compound ? term : new Compound('\0', [term]);
  if (!summarise(whole).open) return whole.summary!;
  const numbers = new Map<Var, Term>();
  const numbered = (it: Var): Term =>
    numbers.get(it) ?? numbers.set(it, new Compound('', [numbers.size])).get(it)!;
  return summarise(substitute(whole, numbered));
}

export function keyOfHash({ low, high }: Hash): string {
  return String.fromCharCode(low, low >>> 16, high, high >>> 16);
}

export const variantKey = (term: Term): string => keyOfHash(variantHash(term));

export function occursIn(variable: Var, term: Term): boolean {
  const top = deref(term);
  if (!(top instanceof Compound)) return top === variable;
  if (!summarise(top).open) return false;
  const parts = new Set([top]);
  for (const { args } of parts) {
    for (const arg of args) {
      const part = deref(arg);
      if (part === variable) return true;
      if (part instanceof Compound && summarise(part).open) parts.add(part);
    }
  }
  return false;
}
