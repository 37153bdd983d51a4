// A program's methods, filed under the predicates that they consume.
import {
  methodsOf,
  schemaOf,
  showLiteral,
  type Literal,
  type Method,
  type Table,
} from '../logic/method.js';
import type { Task } from '../util/task.js';
import { Compound, type Term, type Var } from '../terms/term.js';
import { spellWeight } from '../logic/weight.js';
import { Predicate, predicateName } from '../machine/predicate.js';
import { shortcutOf, type Shortcut } from './shortcuts.js';

/** Tables with the same methods. Which of them is used makes no difference. */
export interface Group {
  readonly id: number;
  readonly tables: Table[];
  readonly reusable: boolean;
}

/** An atom with its predicate, or a guard, which has none. */
export interface Part {
  readonly term: Term;
  readonly copies: number;
  readonly predicate: Predicate<Clause> | null;
  readonly shortcut: Shortcut | null;
}

export interface Clause {
  /** Its place in the program. */
  readonly order: number;
  readonly group: Group;
  /** Its place in each of the group's tables. */
  readonly indexes: number[];
  readonly method: Method;
  readonly variables: readonly Var[];
  /** A frame with every place empty, to be copied. */
  readonly blank: undefined[];
  /** An entry for each copy. */
  readonly head: readonly Part[];
  readonly body: readonly Part[];
  /** The atoms that using it adds to the goal, less those that it takes. */
  readonly growth: number;
  /** Whether it has an atom in its body. */
  readonly expands: boolean;
}

/** A text that two methods share if they differ only in the names of their variables. */
function methodKey(method: Method): string {
  const { head, body } = schemaOf(method);
  const show = (literal: Literal): string => showLiteral(literal, { nameOf: ({ id }) => `_${id}` });
  return `${spellWeight(method.weight)}::${head.map(show).sort().join()}:-${body.map(show).sort().join()}`;
}

export class Database {
  private static readonly made = new WeakMap<readonly Table[], Database>();

  readonly groups: Group[] = [];
  readonly clauses: Clause[] = [];
  /** How many tables must be spent. */
  linear = 0;
  manyHeaded = false;
  private readonly predicates = new Map<string, Predicate<Clause>>();
  private readonly twins = new Map<string, Map<string, Clause>>();

  private constructor(readonly tables: readonly Table[]) {}

  static *of(tables: readonly Table[]): Task<Database> {
    let database = Database.made.get(tables);
    if (database) return database;
    database = new Database(tables);
    for (const [at, table] of tables.entries()) {
      database.add(table);
      if (at % 256 === 255 || table.size > 64) yield;
    }
    database.twins.clear();
    const rarity = ({ predicate, term }: Part): number =>
      predicate!.uses - (term instanceof Compound && term.ground ? 0.5 : 0);
    for (const clause of database.clauses) {
      const { predicate, term } = clause.head.reduce((a, b) => (rarity(b) < rarity(a) ? b : a));
      predicate!.file(clause, term);
    }
    Database.made.set(tables, database);
    return database;
  }

  partOf({ term, copies, guard }: Literal): Part {
    if (guard) return { term, copies, predicate: null, shortcut: shortcutOf(term as Compound) };
    const name = predicateName(term);
    if (!this.predicates.has(name)) this.predicates.set(name, new Predicate());
    return { term, copies, predicate: this.predicates.get(name)!, shortcut: null };
  }

  private add(table: Table): void {
    const reusable = !!table.reusable;
    if (!reusable) this.linear++;
    const methods = methodsOf(table);
    const places = new Map<string, number>();
    methods.map(methodKey).forEach((key, index) => places.has(key) || places.set(key, index));
    const tableKey = `${reusable}${[...places.keys()].sort().join('\n')}`;
    const twin = this.twins.get(tableKey);
    if (twin) {
      for (const [key, clause] of twin) clause.indexes.push(places.get(key)!);
      [...twin.values()][0].group.tables.push(table);
      return;
    }
    const group = { id: this.groups.length, tables: [table], reusable };
    this.groups.push(group);
    this.twins.set(
      tableKey,
      new Map([...places].map(([key, index]) => [key, this.compile(group, index, methods[index])])),
    );
  }

  private compile(group: Group, index: number, method: Method): Clause {
    const { variables, ...schema } = schemaOf(method);
    const head = schema.head.flatMap((it) => new Array<Part>(it.copies).fill(this.partOf(it)));
    const body = schema.body.map((it) => this.partOf(it));
    for (const { predicate } of head) {
      predicate!.uses++;
      if (head.length > 1) predicate!.shared = this.manyHeaded = true;
    }
    const atoms = body.reduce((sum, { predicate, copies }) => sum + (predicate ? copies : 0), 0);
    const order = this.clauses.length;
    const growth = atoms - head.length;
    const clause = {
      order,
      group,
      indexes: [index],
      method,
      variables,
      blank: variables.map(() => undefined),
      head,
      body,
      growth,
      expands: atoms > 0,
    };
    this.clauses.push(clause);
    return clause;
  }
}
