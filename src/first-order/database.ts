// A program's methods, filed under the predicates that they consume.
import {
  methodsOf,
  schemaOf,
  type Literal,
  type Method,
  type OpenGoal,
  type Table,
} from '../logic/method.js';
import { ONE } from '../logic/weight.js';
import { isGround, keyOfHash, variantHash } from '../terms/summary.js';
import { Compound, substitute } from '../terms/term.js';
import type { Task } from '../util/task.js';
import { argumentsOfAtom, predicateName } from './atoms.js';
import { AtomPredicate, type Clause, type Group, type Part } from './clause.js';
import type { RunBraces } from './solutions.js';

/** A text that two methods share if they differ only in the names of their variables. */
function methodKey(method: Method): string {
  const { head, body } = schemaOf(method);
  const { mantissa, exponent } = method.weight;
  const keyOf = ({ term, copies, guard }: Literal): string => {
    const numbered = isGround(term) ? term : substitute(term, ({ id }) => new Compound('', [id]));
    return `${keyOfHash(variantHash(numbered))}${guard ? '' : copies}`;
  };
  const side = (literals: readonly Literal[]): string =>
    literals.length === 1 ? keyOf(literals[0]) : literals.map(keyOf).sort().join();
  return `${mantissa}e${exponent} ${side(head)}:-${side(body)}`;
}

export class Database {
  private static readonly made = new WeakMap<readonly Table[], Database>();

  readonly groups: Group[] = [];
  readonly clauses: Clause[] = [];
  /** How many tables must be spent. */
  linear = 0;
  manyHeaded = false;
  /** Set by `databaseOf`. */
  runBraces: RunBraces | null = null;
  private readonly predicates = new Map<string, AtomPredicate>();
  /** By the key of a group, its clauses in the order of their own keys. */
  private readonly twins = new Map<string, Clause[]>();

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
      predicate!.uses - (term instanceof Compound && isGround(term) ? 0.5 : 0);
    for (const clause of database.clauses) {
      const { predicate, term } = clause.head.reduce((a, b) => (rarity(b) < rarity(a) ? b : a));
      clause.args = argumentsOfAtom(term);
      predicate!.add(clause);
    }
    Database.made.set(tables, database);
    return database;
  }

  partOf({ term, copies, guard }: Literal): Part {
    if (guard) return { term, copies, predicate: null };
    const name = predicateName(term);
    if (!this.predicates.has(name)) this.predicates.set(name, new AtomPredicate());
    return { term, copies, predicate: this.predicates.get(name)! };
  }

  /** Whether a goal has no `&`, and can reach only reusable methods with one head. */
  isHorn(goal: OpenGoal): boolean {
    if (this.linear > 0 || !goal.every((it) => 'term' in it)) return false;
    if (!this.manyHeaded) return true;
    const reached = new Set(goal.map((it) => this.partOf(it).predicate));
    for (const predicate of reached)
      for (const { body } of predicate?.clauses ?? [])
        for (const part of body) reached.add(part.predicate);
    return ![...reached].some((it) => it?.shared);
  }

  private add(table: Table): void {
    const reusable = !!table.reusable;
    if (!reusable) this.linear++;
    const methods = methodsOf(table);
    // Within a table, the first of equal methods stands for them all.
    const keys = methods.map(methodKey);
    const places =
      keys.length === 1
        ? [0]
        : [...new Map(keys.map((key, at) => [key, at] as const).reverse()).values()];
    const sorted =
      places.length === 1 ? places : places.toSorted((a, b) => (keys[a] < keys[b] ? -1 : 1));
    const tableKey = `${+reusable}${sorted.map((at) => keys[at]).join('\n')}`;
    const twins = this.twins.get(tableKey);
    if (twins) {
      twins.forEach((clause, at) => clause.indexes.push(sorted[at]));
      twins[0].group.tables.push(table);
      return;
    }
    const group = { id: this.groups.length, tables: [table], reusable };
    this.groups.push(group);
    const clauses: Clause[] = [];
    for (const at of places.toSorted((a, b) => a - b))
      clauses[at] = this.clauseOf(group, at, methods[at]);
    this.twins.set(
      tableKey,
      sorted.map((at) => clauses[at]),
    );
  }

  private clauseOf(group: Group, index: number, method: Method): Clause {
    const schema = schemaOf(method);
    const { variables } = schema;
    const parts = schema.head.map((it) => this.partOf(it));
    const head = parts.every(({ copies }) => copies === 1)
      ? parts
      : parts.flatMap((it) => new Array<Part>(it.copies).fill(it));
    const body = schema.body.map((it) => this.partOf(it));
    for (const { predicate } of head) {
      predicate!.uses++;
      if (head.length > 1) predicate!.shared = this.manyHeaded = true;
    }
    const atoms = body.reduce((sum, { predicate, copies }) => sum + (predicate ? copies : 0), 0);
    const order = this.clauses.length;
    const growth = atoms - head.length;
    const clause: Clause = {
      order,
      group,
      indexes: [index],
      method,
      variables,
      head,
      body,
      growth,
      expands: atoms > 0,
      args: [],
      isFact: variables.length === 0 && body.length === 0 && method.weight === ONE,
      code: null,
      compiled: null,
    };
    this.clauses.push(clause);
    return clause;
  }
}
