// Writes the JavaScript that matches, builds and calculates terms.
// No name or number of a program is ever written into it: each is passed in as a value.
import type { Functions } from '../terms/arithmetic.js';
import { ORDERS } from '../terms/guard.js';
import { isGround, occursIn } from '../terms/summary.js';
import {
  ANYTHING,
  Compound,
  deref,
  listOf,
  substitute,
  Var,
  variablesOf,
  type Term,
} from '../terms/term.js';
import type { CallGoal, Goal, TestGoal } from './goal.js';

/** A head is taken apart in place down to this depth. What lies below is built, and then unified. */
const DEEPEST_MATCH = 5;
/** A deeper term is copied by a loop, since JavaScript's parser recurses. */
const DEEPEST_BUILD = 40;

type Factory = (...values: unknown[]) => unknown;
const PARAMETERS = ['c', 'Var', 'Compound', 'occursIn'];

/** Compiled functions by their source. Clauses that differ only in their constants share one. */
const shapes = new Map<string, Factory>();
let linked = 0;

/** The expression for an argument of a compound. */
export const argumentOf = (compound: string, arity: number, at: number): string =>
  arity > 2 ? `${compound}.first[${at}]` : `${compound}.${at === 0 ? 'first' : 'second'}`;

/** These compare hidden classes, where `instanceof` would walk the prototypes: a fifth of a program's time. */
export const isVar = (it: string): string => `(typeof ${it}==='object'&&${it}.constructor===Var)`;
export const isCompound = (it: string): string =>
  `(typeof ${it}==='object'&&${it}.constructor===Compound)`;

/** In the code, `m` is the machine. `fail` is always a statement that leaves, such as `return`. */
export class Emitter {
  lines: string[] = [];
  /** The variables that have a value at this point of the code. */
  known = new Set<Var>();
  /** Set whenever code is written that may bind a variable. */
  binds = false;
  /**
   * Set in a clause that calls its own predicate, as `append/3` does. `cell` then holds the
   * compound built last. When its tail is bound with no trail entry, the value is stored straight
   * in the cell, so the new list has no chain of variables.
   */
  hasCell = false;
  private readonly constants = new Map<unknown, string>();
  private temporaries = 0;

  constructor(
    private readonly occursCheck: boolean,
    /** The expression that holds a variable's value. */
    readonly placeOf: (variable: Var) => string,
  ) {}

  write(line: string): void {
    this.lines.push(line);
  }

  constant(value: unknown): string {
    if (!this.constants.has(value)) this.constants.set(value, `c${this.constants.size}`);
    return this.constants.get(value)!;
  }

  /** Stores an expression's value in a new temporary, and returns that one's name. */
  keep(expression: string): string {
    const name = `t${this.temporaries++}`;
    this.write(`var ${name}=${expression};`);
    return name;
  }

  /** Starts a clause, or a part of one, in which the earlier temporaries are free again. */
  restart(): void {
    this.known = new Set();
    this.temporaries = 0;
  }

  deref(name: string): string {
    this.write(`while(${isVar(name)}&&${name}.value!==null)${name}=${name}.value;`);
    return name;
  }

  set(variable: Var, expression: string): void {
    this.known.add(variable);
    this.write(`${this.placeOf(variable)}=${expression};`);
  }

  /** An expression for the term, with its variables filled in. */
  build(pattern: Term, depth = 0): string {
    const term = deref(pattern);
    if (term === ANYTHING || isGround(term)) return this.constant(term);
    if (term instanceof Var) {
      if (!this.known.has(term)) this.set(term, `new Var(${this.constant(term.name)},m.clock)`);
      return this.placeOf(term);
    }
    if (depth > DEEPEST_BUILD) {
      const variables = variablesOf(term);
      const places = new Map(variables.map((it, at) => [it, at]));
      const fill = (values: Term[]): Term => substitute(term, (it) => values[places.get(it)!]);
      return `${this.constant(fill)}([${variables.map((it) => this.build(it)).join()}])`;
    }
    const { name, args } = term as Compound;
    const built = args.map((it) => this.build(it, depth + 1)).join();
    const given =
      args.length > 2 ? `[${built}]` : `${args.length},${built}${args.length === 1 ? ',0' : ''}`;
    return `new Compound(${this.constant(name)},${given})`;
  }

  /** Unifies a term of the clause with a value. The term is built only where the value is unbound. */
  match(pattern: Term, value: string, fail: string, depth = 0): void {
    const term = deref(pattern);
    if (term instanceof Var && !this.known.has(term)) return this.set(term, value);
    this.binds = true;
    if (
      typeof term === 'object' &&
      (term instanceof Var || isGround(term) || depth > DEEPEST_MATCH)
    ) {
      const own = this.keep(this.build(term));
      return this.write(`if(!m.unify(${own},${value}))${fail};`);
    }
    const it = this.deref(this.keep(value));
    if (!(term instanceof Compound)) {
      this.write(`if(${isVar(it)}){`);
      this.bind(it, this.constant(term));
      return this.write(`}else if(${it}!==${this.constant(term)})${fail};`);
    }
    const before = new Set(this.known);
    this.write(`if(${isCompound(it)}){`);
    this.write(`if(${it}.name!==${this.constant(term.name)}||${it}.arity!==${term.arity})${fail};`);
    term.args.forEach((arg, at) =>
      this.match(arg, argumentOf(it, term.arity, at), fail, depth + 1),
    );
    this.write(`}else if(${isVar(it)}){`);
    this.known = before;
    // A variable that is met for the first time cannot hold the one that is being bound.
    for (const inner of this.occursCheck
      ? variablesOf(term).filter((one) => before.has(one))
      : []) {
      const place = this.placeOf(inner);
      this.write(`if(typeof ${place}==='object'&&occursIn(${it},${place}))${fail};`);
    }
    const built = this.keep(this.build(term));
    this.bind(it, built);
    if (this.hasCell) this.write(`cell=${built};`);
    this.write(`}else ${fail};`);
  }

  private bind(variable: string, value: string): void {
    this.write(
      `if(${variable}.id<m.barrier||${variable}.watchers!==null)m.bind(${variable},${value});else{${variable}.value=${value};${this.hasCell ? `if(cell!==null&&cell.second===${variable})cell.second=${value};` : ''}}`,
    );
  }

  /**
   * Code that evaluates an expression on small integers, and gives NaN for anything else. Null if
   * there is no such code for it.
   */
  calculation(expression: Term, functions: Functions, depth = 0): string | null {
    const term = deref(expression);
    if (typeof term === 'number') return this.constant(term);
    if (term instanceof Var && this.known.has(term)) {
      const it = this.deref(this.keep(this.placeOf(term)));
      return `(typeof ${it}==='number'?${it}:NaN)`;
    }
    if (!(term instanceof Compound) || term.args.length !== 2 || depth > DEEPEST_BUILD) return null;
    const small = functions[2].get(term.name)?.small;
    const args = term.args.map((it) => small && this.calculation(it, functions, depth + 1));
    return args.every(Boolean) ? `${this.constant(small)}(${args.join()})` : null;
  }

  /** Writes a goal that neither calls nor chooses. */
  inline(goal: Goal & { kind: 'test' | 'unify' }, fail: string): void {
    if (goal.kind === 'test') return this.test(goal, fail);
    const [left, right] = goal.args.map(deref);
    const isNew = (it: Term): boolean => it instanceof Var && !this.known.has(it);
    const [pattern, value] =
      isNew(left) || (right instanceof Var && !isNew(right)) ? [left, right] : [right, left];
    this.match(pattern, this.keep(this.build(value)), fail);
  }

  /** Writes code that records the goal's site for an error message, if the goal may throw. */
  place({ site, raises }: TestGoal | CallGoal): void {
    if (raises && site) this.write(`m.site=${this.constant(site)};m.caller=k;`);
  }

  /** The name of an argument's value, which is dereferenced. */
  argument(term: Term): string {
    const name = this.keep(this.build(term));
    return deref(term) instanceof Var ? this.deref(name) : name;
  }

  private test(goal: TestGoal, fail: string): void {
    const { run, args, arithmetic, unless, result } = goal;
    if (unless) for (const variable of variablesOf(listOf(args))) this.build(variable);
    if (unless) this.write(`if(${this.placeOf(unless)}!==true){`);
    const before = new Set(this.known);
    const isQuick =
      arithmetic && this.smallIntegerCase(arithmetic.name, args, arithmetic.functions, fail);
    if (isQuick) {
      if (result) this.set(result, 'true');
      this.write('}else{');
      this.known = before;
    }
    const values = args.map((arg) => this.argument(arg));
    this.place(goal);
    const outcome = this.keep(`${this.constant(run)}(${['m', ...values].join()})`);
    this.write(`if(${outcome}===false)${fail};`);
    if (result) this.set(result, outcome);
    if (isQuick || unless) this.write('}');
    this.binds = true;
  }

  /**
   * Writes `if (the numbers are small integers) {` and the goal's code for that case. The caller
   * closes the block. False if it wrote nothing.
   */
  private smallIntegerCase(
    name: string,
    [left, right]: readonly Term[],
    functions: Functions,
    fail: string,
  ): boolean {
    const value = this.calculation(right, functions);
    const other = name === 'is' ? '' : this.calculation(left, functions);
    if (value === null || other === null) return false;
    const it = this.keep(name === 'is' ? value : `${other}-${value}`);
    this.write(`if(${it}===${it}){`);
    if (name === 'is') this.match(left, it, fail);
    else this.write(`if(!${this.constant(ORDERS.get(name))}(${it}))${fail};`);
    return true;
  }

  /**
   * Evaluates JavaScript source with the constants in scope. V8 specialises a function to its
   * constants only if it is instantiated once, so code that is likely to be hot should not be
   * `shared`.
   */
  link<T>(source: string, shared: boolean): T {
    const names = [...this.constants.values()]
      .map((name, at) => `const ${name}=c[${at}];`)
      .join('');
    const text = `'use strict';${names}${source}//${shared ? '' : linked++}`;
    // eslint-disable-next-line @typescript-eslint/no-implied-eval
    const make = shapes.get(text) ?? (new Function(...PARAMETERS, text) as Factory);
    if (shared && shapes.size < 10_000) shapes.set(text, make);
    return (make as (...values: unknown[]) => T)(
      [...this.constants.keys()],
      Var,
      Compound,
      occursIn,
    );
  }
}
