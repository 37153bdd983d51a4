// Methods, and the tables that hold them.
import type { Atom } from '../terms/atom.js';
import { writtenName } from '../terms/variable-names.js';
import { bag, type Bag } from './bag.js';
import { Braces } from './braces.js';
import { showEntry, showGoal } from './goal.js';
import { showAtom, showGuard, termOfAtom, type TermStyle } from '../terms/write.js';
import type { Compound, Term, Var } from '../terms/term.js';
import { showWeight, type Weight } from './weight.js';

/** An atom of a method or a goal, or a guard. */
export interface Literal {
  readonly term: Term;
  readonly copies: number;
  readonly guard: boolean;
}

/** A goal as it is asked: literals, and `&` between goals. */
export type OpenGoal = readonly (Literal | { readonly left: OpenGoal; readonly right: OpenGoal })[];

/** A method as terms, in written order. */
export interface Schema {
  readonly variables: readonly Var[];
  readonly head: readonly Literal[];
  readonly body: readonly Literal[];
}

/** `p :: head :- body`. The head is never empty. */
export interface Method {
  readonly weight: Weight;
  readonly head: Bag<Atom>;
  readonly body: Bag<Atom>;
  /**
   * Set if it has a compound, a variable or a guard. `head` and `body` then hold the text of its
   * atoms.
   */
  readonly schema?: Schema;
}

/** A multiset of methods. They are reached by number, so that a large table can stay an array. */
export interface Table {
  readonly name: string;
  readonly size: number;
  /** Marked `!`: it stays after use, and need not be used. */
  readonly reusable?: boolean;
  /** The clauses that it was made from, if it was not written as it is. */
  readonly origin?: string;
  method(index: number): Method;
  /** Every head among the methods, perhaps with repeats. */
  heads(): readonly Bag<Atom>[];
}

export class WrittenTable implements Table {
  constructor(
    readonly name: string,
    private readonly methods: readonly Method[],
    /** Written as a method on its own, not as a block. */
    readonly lone = false,
    readonly reusable = false,
  ) {}

  get size(): number {
    return this.methods.length;
  }

  get isGeneral(): boolean {
    return this.methods.some(isGeneral);
  }

  method(index: number): Method {
    return this.methods[index];
  }

  heads(): readonly Bag<Atom>[] {
    return this.methods.map((method) => method.head);
  }
}

export function methodsOf(table: Table, most = table.size): Method[] {
  const methods = new Array<Method>(Math.min(most, table.size));
  for (let index = 0; index < methods.length; index++) methods[index] = table.method(index);
  return methods;
}

/** Whether it has variables or guards. */
function isGeneral({ schema }: Method): boolean {
  return !!schema && (schema.variables.length > 0 || schema.body.some(({ guard }) => guard));
}

/** The text of the atoms among some literals. `fill` may put values in for their variables. */
export function atomsOf(
  literals: readonly Literal[],
  fill = (term: Term): Term => term,
): Bag<Atom> {
  const atoms = literals.filter(({ guard }) => !guard);
  return bag(atoms.map(({ term, copies }) => ({ item: showAtom(fill(term)), copies })));
}

/**
 * A method with a schema. Its atoms are turned into text only on demand, since a search with
 * variables needs just the schema.
 */
class SchemaMethod implements Method {
  private spelledHead?: Bag<Atom>;
  private spelledBody?: Bag<Atom>;

  constructor(
    readonly weight: Weight,
    readonly schema: Schema,
  ) {}

  get head(): Bag<Atom> {
    return (this.spelledHead ??= atomsOf(this.schema.head));
  }

  get body(): Bag<Atom> {
    return (this.spelledBody ??= atomsOf(this.schema.body));
  }
}

export function methodOfSchema(weight: Weight, schema: Schema): Method {
  return new SchemaMethod(weight, schema);
}

export function schemaOf(method: Method): Schema {
  const literals = (atoms: Bag<Atom>): Literal[] =>
    atoms.map(({ item, copies }) => ({ term: termOfAtom(item), copies, guard: false }));
  return (
    method.schema ?? { variables: [], head: literals(method.head), body: literals(method.body) }
  );
}

export function showLiteral({ term, copies, guard }: Literal, style?: TermStyle): string {
  if (term instanceof Braces) return term.show(style);
  return guard
    ? showGuard(term as Compound, style)
    : showEntry({ item: showAtom(term, style), copies });
}

export const AS_WRITTEN: TermStyle = { nameOf: writtenName };

/** The head and the body, with its guards, as they were written. */
export function sidesOf({ schema, head, body }: Method): [head: string, body: string] {
  const show = (literals: readonly Literal[]): string =>
    literals.map((it) => showLiteral(it, AS_WRITTEN)).join(', ');
  return schema ? [show(schema.head), show(schema.body)] : [showGoal(head), showGoal(body)];
}

/** `head :- body`. */
export function showClause(method: Method): string {
  return sidesOf(method).filter(Boolean).join(' :- ');
}

/** The method as the language writes it, without the final dot. */
export function showMethod(method: Method, show: (p: Weight) => string = showWeight): string {
  return `${show(method.weight)} :: ${showClause(method)}`;
}

/** Whether some table is reusable, or some method has variables or guards. */
export function isFirstOrder(tables: readonly Table[]): boolean {
  return tables.some(
    (table) => table.reusable || (table instanceof WrittenTable && table.isGeneral),
  );
}

/** Stands for all the reusable tables where a sequent is shown, since they are in every one. */
export const REUSABLE = '!P';
