// Makes the explanation graph of a goal, by tabling calls on the machine. Every use of a choice is a fresh one.
import type { Frame, Machine, Procedure } from '../machine/machine.js';
import { Table, type Tabling } from '../machine/tabling.js';
import { variantKey } from '../terms/summary.js';
import { argumentsOf, renamed, type Term } from '../terms/term.js';
import { oldestFirst, type Link } from '../util/link.js';
import type { Condition, GroundAtom } from './graph.js';

export class Explained<C, R> extends Table<GroundAtom<C, R>> {
  /** Its answers, once it has several. */
  byKey: Map<string, GroundAtom<C, R>> | null = null;
}

/** The machine's `path`: the clause at hand, and what its body has rested on so far. */
export interface Resting<C, R> {
  readonly rule: R | null;
  readonly conditions: Link<Condition<C, R>> | null;
}

const AT_START = { rule: null, conditions: null };

export class Explainer<C, R> {
  private readonly tables = new Map<string, Explained<C, R>>();
  /** By id, the condition that an answer holds. All the rules that rest on it share one. */
  private readonly holding: Condition<C, R>[] = [];
  /** How many answers there are. Their ids count from 0. */
  size = 0;

  constructor(
    private readonly m: Machine,
    private readonly tabling: Tabling<GroundAtom<C, R>, Explained<C, R>>,
  ) {
    m.path = AT_START;
  }

  /** How many different calls there have been. */
  get calls(): number {
    return this.tables.size;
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
    this.explain(goal, clauses, k, (table) =>
      this.tabling.consume(table, goal, k, this.restOnAnswer),
    );
  }

  /** Gives `use` the goal's table, which is complete unless the goal is in a cycle with one that called it. */
  explain(goal: Term, clauses: Procedure, k: Frame, use: (table: Explained<C, R>) => void): void {
    const { m, tables, tabling } = this;
    const key = variantKey(goal);
    const known = tables.get(key);
    // An exception may have left a table open.
    if (known && (known.complete || tabling.open[known.place] === known)) return use(known);
    const table = new Explained<C, R>(renamed(goal, m.clock));
    tables.set(key, table);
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
    // A ground call has one answer at most, and most calls are ground.
    let known = answers.length > 0 && answers[0].term === goal ? answers[0] : undefined;
    const key = known ? '' : variantKey(goal);
    known ??= table.byKey?.get(key);
    if (known) return void known.rules.push(way);
    const atom = { id: this.size++, term: renamed(goal), rules: [way], certain: false };
    if (atom.term !== goal) (table.byKey ??= new Map()).set(key, atom);
    this.holding.push({ atom, holds: true });
    this.tabling.add(table, atom);
  }
}
