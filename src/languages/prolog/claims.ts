// Runs a Prolog query again, and keeps what each call answered, for `blame`.
import type { Claim, Claims } from '../../debugger/claims.js';
import { arityOf, isCallable, nameOf, type PrologClause } from '../../prolog/clause.js';
import { hasCut, isCondition } from '../../prolog/conditions.js';
import type { Database } from '../../prolog/database.js';
import {
  ownParent,
  Watcher,
  type Activation,
  type Box,
  type PortName,
} from '../../prolog/watcher.js';
import { refuse } from '../../syntax/diagnostic.js';
import { argumentsOf, renamed, type Binding, type Term } from '../../terms/term.js';
import { oldestFirst, type Link } from '../../util/link.js';
import type { Task } from '../../util/task.js';
import { runAgain } from './replay.js';
import { showIn, suspectOf } from './suspects.js';
import type { Asked } from './trace.js';

const MOST_CALLS = 500_000;

/** What is known of one call, or of the query. */
class CallRecord {
  /** The claims of all the calls that it made. */
  made: Link<Claim> | null = null;
  /** The answers among them that backtracking has not undone. */
  standing: Link<Claim> | null = null;
  /**
   * Those that may have affected its outcome though they were undone: under `\+`, in a condition,
   * or before a cut.
   */
  tested: Link<Claim> | null = null;
  /** The trail at each Exit. */
  readonly exits: Binding[] = [];

  constructor(readonly top: Binding) {}
}

/** Terms are not copied as the query runs. They are read later, at their point of the trail. */
class ClaimWatcher extends Watcher {
  readonly query = new CallRecord(this.m.top);
  private readonly records = new Map<Box | null, CallRecord>([[null, this.query]]);
  private readonly undo: { clock: number; record: CallRecord }[] = [];
  private readonly cuts = new Map<PrologClause | null, boolean>([[null, false]]);

  protected port(name: PortName, box: Box): void {
    if (box.site.kind !== 'own') return;
    const { m, records } = this;
    m.keepPoint();
    if (name === 'call' && records.set(box, new CallRecord(m.top)).size > MOST_CALLS)
      refuse(`the query makes more than ${MOST_CALLS} calls; find a smaller one that goes wrong`);
    if (name !== 'exit' && name !== 'fail') return;
    const [record, parent] = [records.get(box)!, records.get(ownParent(box))!];
    const add = (item: Claim): Claim => {
      parent.made = { item, next: parent.made };
      if (this.isTested(box)) parent.tested = { item, next: parent.tested };
      return item;
    };
    if (name === 'exit') {
      record.exits.push(m.top);
      const { clause = null } = m.path as Partial<Activation>;
      // An answer of a tabled call comes from its table, so its own proof is not known.
      const isTabled = this.database.find(nameOf(box.goal), arityOf(box.goal))?.isTabled;
      const lists = isTabled ? [record.made] : [record.standing, record.tested];
      const item = add(this.claimOf('answer', box, [m.top], lists, isTabled ? null : clause));
      parent.standing = { item, next: parent.standing };
      this.undo.push({ clock: m.clock, record: parent });
    }
    // A call that leaves no choice point has no Fail, and one that is cut may have had more answers.
    if (name === 'fail' || m.choice.clock < box.clock)
      add(this.claimOf('all', box, record.exits, [record.made], null));
  }

  protected override undone(clock: number): void {
    while (this.undo.length > 0 && this.undo.at(-1)!.clock > clock) {
      const { record } = this.undo.pop()!;
      record.standing = record.standing!.next;
    }
  }

  private isTested({ site, parent }: Box): boolean {
    if (parent && parent.site.kind !== 'own') return true;
    if (!this.cuts.has(site.clause)) this.cuts.set(site.clause, hasCut(site.clause!.body));
    return this.cuts.get(site.clause)! || isCondition(site);
  }

  private claimOf(
    kind: Claim['kind'],
    box: Box,
    exits: readonly Binding[],
    lists: readonly (Link<Claim> | null)[],
    clause: PrologClause | null,
  ): Claim {
    const { m, database } = this;
    const [name, arity] = [nameOf(box.goal), arityOf(box.goal)];
    const goalAt = (top: Binding): Term => (m.goTo(top), renamed(box.goal));
    return {
      kind,
      predicate: `${name}/${arity}`,
      call: () => goalAt(this.records.get(box)!.top),
      answers: () => exits.map(goalAt),
      argumentsOf,
      premises: () => lists.flatMap((it) => oldestFirst(it)),
      clauses: () => {
        const all = [...(database.find(name, arity)?.clauses ?? [])];
        // It may have been retracted since.
        if (clause && !all.includes(clause)) all.push(clause);
        return { all: all.map((it) => suspectOf(it, database)), used: all.indexOf(clause!) };
      },
    };
  }
}

const isOneCall = (goal: Term, database: Database): boolean =>
  isCallable(goal) && !!database.find(nameOf(goal), arityOf(goal));

/** The claims behind a query's answer number `count`, or with `Infinity` behind its failure. */
export function* claimsOf({ query, asItWas }: Asked, count: number): Task<Claims> {
  const database = asItWas();
  const watcher = new ClaimWatcher(database);
  yield* runAgain(watcher, query, count);
  const { made, standing, tested } = watcher.query;
  const lists = count === Infinity ? [made] : [standing, tested];
  return {
    premises: lists.flatMap((it) => oldestFirst(it)),
    whole: isOneCall(query.term, database) ? lists[0]?.item : undefined,
    show: showIn(database),
  };
}
