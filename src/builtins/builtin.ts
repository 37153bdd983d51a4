// What a built-in is, and the checks that built-ins make of their arguments.
import type { Frame, Machine } from '../machine/machine.js';
import type { Dialect } from '../syntax/dialect.js';
import { domainError, instantiationError, resourceError, typeError } from '../terms/errors.js';
import { deref, isInteger, NIL, unlist, Var, type Term } from '../terms/term.js';

/**
 * What built-ins use besides their arguments: output, the syntax of terms, clocks and random
 * numbers.
 */
export interface Io {
  /** The program's syntax, with its operators. */
  readonly dialect: Dialect;
  /** How many characters the current line of output has. */
  readonly column: number;
  write(text: string): void;
  /** At least 0, and below 1. */
  random(): number;
  /** The seconds since 1970, and those of the processor. */
  clock(): readonly [wall: number, cpu: number];
}

export type IoMachine = Machine & { readonly io: Io };
type Test = (m: IoMachine, ...args: Term[]) => boolean;
type Code = (m: IoMachine, k: Frame, ...args: Term[]) => void;

export interface Builtin {
  /** As `help` shows it: `arg(N, Term, Arg)`. Its name and arity are read from this. */
  readonly form: string;
  readonly help: string;
  /** A built-in with one solution at most has a test, and any other has code. Both get dereferenced arguments. */
  readonly test?: Test;
  readonly code?: Code;
  /** The test does nothing that backtracking cannot undo. */
  readonly pure?: boolean;
}

export const test = (form: string, help: string, run: Test): Builtin => ({ form, help, test: run });
export const choice = (form: string, help: string, code: Code): Builtin => ({ form, help, code });

/** Some built-ins by `name/arity`. A form is `name`, `name(A, B)`, `op A` or `A op B`. */
export function tableOf(builtins: readonly Builtin[]): Map<string, Builtin> {
  return new Map(
    builtins.map((builtin) => {
      const { form } = builtin;
      const words = form.split(' ');
      const indicator = form.endsWith(')')
        ? `${form.slice(0, form.indexOf('('))}/${words.length}`
        : `${words[words.length === 3 ? 1 : 0]}/${words.length - 1}`;
      return [indicator, builtin];
    }),
  );
}

export function bound(term: Term): Exclude<Term, Var> {
  const value = deref(term);
  return value instanceof Var ? instantiationError(value) : value;
}

export function integer(term: Term): number | bigint {
  const value = bound(term);
  return isInteger(value) ? value : typeError('integer', value);
}

export function natural(term: Term): number | bigint {
  const value = integer(term);
  return value < 0 ? domainError('not_less_than_zero', value) : value;
}

/** An integer that is the size of something to allocate. A huge one is a resource error. */
export function size(term: Term): number {
  const value = integer(term);
  return value > 20_000_000 ? resourceError('that is too many') : Number(value);
}

export function itemsIn(list: Term): Term[] {
  const { items, tail } = unlist(list);
  return bound(tail) === NIL ? items : typeError('list', list);
}

export function newVariables(count: number, clock: number): Var[] {
  const variables = new Array<Var>(count);
  for (let at = 0; at < count; at++) variables[at] = new Var('_', clock);
  return variables;
}
