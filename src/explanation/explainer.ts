// Makes the explanation graph of a goal, by tabling calls on the machine. Every use of a choice is a fresh one.
import type { Frame, Machine, Procedure } from '../machine/machine.js';
import { Table, type Tabling } from '../machine/tabling.js';
import { isGround, variantHash, variantKey, type Hash } from '../terms/summary.js';
import { argumentsOf, renamed, type Term } from '../terms/term.js';
import { oldestFirst, type Link } from '../util/link.js';
import type { Condition, GroundAtom } from './graph.js';

export class Explained<C, R> extends Table<GroundAtom<C, R>> {
  /** Its answers, once it has several. */
  byKey: Map<string, GroundAtom<C, R>> | null = null;

  constructor(
    goal: Term,
    /** A ground call has one answer at most, which is the call itself. Most calls are ground. */
    readonly isGround: boolean,
    /** The other half of its hash, and the next table with the same low half. */
    readonly high: number,
    readonly next: Explained<C, R> | undefined,
  ) {
    super(goal);
  }
}

/**
 * The machine's `path`: the clause that is running, and the conditions that its body has used so
 * far.
 */
export interface Resting<C, R> {
  readonly rule: R | null;
  readonly conditions: Link<Condition<C, R>> | null;
}

const AT_START = { rule: null, conditions: null };

export class Explainer<C, R> {
  /** By the low half of the goal's hash. A number is a much quicker key than a text. */
  private readonly tables = new Map<number, Explained<C, R>>();
  /** By id, the condition that an answer holds. All the rules that rest on it share one. */
  private readonly holding: Condition<C, R>[] = [];
  /** How many answers there are. Their ids count from 0. */
  size = 0;
  /** How many tables there are. */
  calls = 0;

  constructor(
    private readonly m: Machine,
    private readonly tabling: Tabling<GroundAtom<C, R>, Explained<C, R>>,
  ) {
    m.path = AT_START;
  }

  /** Says which clause is being used, if the graph is to name it. */
  use(rule: R): void {
    this.m.path = { rule, conditions: (this.m.path as Resting<C, R>).conditions };
  }

  restOn(item: Condition<C, R>): void {
    const { rule, conditions } = this.m.path as Resting<C, R>;
    this.m.path = { rule, conditions: { item, next: conditions } };
  }

  private readonly restOnAnswer = ({ id }: GroundAtom<C, R>): void => this.restOn(this.holding[id]);

  /** Goes on with `k` for each answer of a goal, resting on it. `clauses` is run once for each variant. */
  call(goal: Term, clauses: Procedure, k: Frame): void {
    const known = this.find(variantHash(goal));
    if (known) this.consume(known, goal, k);
    else this.explain(goal, clauses, k, (table) => this.consume(table, goal, k));
  }

  private consume(table: Explained<C, R>, goal: Term, k: Frame): void {
    if (!table.complete || !table.isGround) this.tabling.consume(table, goal, k, this.restOnAnswer);
    else if (table.answers.length > 0) {
      this.restOnAnswer(table.answers[0]);
      this.m.proceed(k);
    }
  }

  private find({ low, high }: Hash): Explained<C, R> | undefined {
    let table = this.tables.get(low);
    while (table && table.high !== high) table = table.next;
    // An exception may have left a table open.
    return table && (table.complete || this.tabling.open[table.place] === table)
      ? table
      : undefined;
  }

  /** Gives `use` the goal's table, which is complete unless the goal is in a cycle with one that called it. */
  explain(goal: Term, clauses: Procedure, k: Frame, use: (table: Explained<C, R>) => void): void {
    const { m, tables, tabling } = this;
    const hash = variantHash(goal);
    const known = this.find(hash);
    if (known) return use(known);
    const { low, high } = hash;
    const table = new Explained(renamed(goal, m.clock), isGround(goal), high, tables.get(low));
    tables.set(low, table);
    this.calls++;
    const generate = (): void => {
      m.path = AT_START;
      m.pause(clauses, { code: () => this.record(table), parent: k }, argumentsOf(table.goal));
    };
    tabling.solve(table, k, generate, () => use(table));
  }

  private record(table: Explained<C, R>): void {
    const { rule, conditions } = this.m.path as Resting<C, R>;
    const way = { rule, conditions: oldestFirst(conditions) };
    const { goal, answers } = table;
    const key = table.isGround ? '' : variantKey(goal);
    const known = table.isGround ? answers.at(0) : table.byKey?.get(key);
    if (known) return void known.rules.push(way);
    const term = table.isGround ? goal : renamed(goal);
    const atom = { id: this.size++, term, rules: [way], certain: false };
    if (!table.isGround) (table.byKey ??= new Map()).set(key, atom);
    this.holding.push({ atom, holds: true });
    this.tabling.add(table, atom);
  }
}
