// One run of a Prolog query under the debugger. It only goes forwards, and keeps the ports that are wanted.
import type { PrologClause } from '../prolog/clause.js';
import type { Database } from '../prolog/database.js';
import type { Definition } from '../prolog/definition.js';
import { Uncaught } from '../prolog/machine.js';
import { Watcher, type Activation, type Box, type Path, type PortName } from '../prolog/watcher.js';
import type { Sentence } from '../syntax/sentences.js';
import type { Binding, Term, Var } from '../terms/term.js';
import type { Task } from '../util/task.js';

/** A choice point that a cut removed: a call with clauses after `clause`, or a clause with another branch. */
export interface Removed {
  readonly path: Path;
  readonly clause: PrologClause | null;
}

export interface Port {
  readonly number: number;
  readonly name: PortName;
  readonly box: Box;
  readonly run: Run;
  /** The point of the trail at which its terms are read. Null if that is its Call's, which was not kept. */
  readonly top: Binding | null;
  /** The clause that exits; or the one that a Call or Redo goes on with, once the next port has been reached. */
  activation: Activation | null;
  removed?: readonly Removed[];
  ball?: Term;
  /** Why the path before it was given up, if the clauses do not show that. */
  remark?: string;
}

/** A clause that was asserted or retracted, after a port. */
export interface Change {
  readonly after: number;
  readonly definition: Definition;
  readonly clause: PrologClause;
  readonly isAdded: boolean;
}

export type PortTest = (name: PortName, box: Box, number: number) => boolean;

const MOST_REMOVED = 50;

export class Run extends Watcher {
  readonly ports = new Map<number, Port>();
  readonly changes: Change[] = [];
  /** The query's variables. */
  readonly values: readonly Var[];
  uncaught: Uncaught | null = null;
  private wanted: PortTest = () => true;
  /** Ports are kept from this number on, and from the first that is wanted. */
  private keepFrom = 0;
  private found = 0;
  /**
   * Set at an answer, a request or the end. `until` then does nothing before `resume` is called.
   */
  private isHeld = false;
  private latest: Port | null = null;

  constructor(database: Database, query: Sentence) {
    super(database);
    this.values = this.m.start(query.term, query);
  }

  /**
   * Runs until a port is wanted, and gives its number. 0 if something else came first: an answer, the
   * end, a request, or output that has waited too long to be shown.
   */
  *until(wanted: PortTest, keepFrom = Infinity): Task<number> {
    if (this.isHeld) return 0;
    [this.wanted, this.keepFrom, this.found] = [wanted, keepFrom, 0];
    try {
      yield* this.m.solve(() => this.found > 0);
    } catch (error) {
      if (!(error instanceof Uncaught)) throw error;
      [this.uncaught, this.m.status] = [error, 'failure'];
    }
    this.isHeld = this.m.status !== 'running';
    return this.found;
  }

  /** Lets it go past an answer, or a request that has been served. */
  resume(): void {
    this.isHeld = false;
  }

  /** Runs `work` with the trail at `top`, so that terms read as they did then, and comes back. */
  at<T>(top: Binding, work: () => T): T {
    const { m } = this;
    const [now, woken] = [m.top, m.woken];
    m.goTo(top);
    try {
      return work();
    } finally {
      m.goTo(now);
      m.woken = woken;
    }
  }

  protected port(name: PortName, box: Box): void {
    const { m, count: number } = this;
    if (this.found === 0 && this.wanted(name, box, number)) this.found = number;
    if (this.found > 0) m.fuel = 0;
    else if (number < this.keepFrom) return;
    m.keepPoint();
    if (name === 'call') box.top = m.top;
    // By a Fail, backtracking has undone bindings from before the call, so its terms are read at
    // its Call.
    const path = m.path as Path | null;
    const isUndone = name === 'fail' || (name === 'exception' && path?.box !== box);
    const activation = !isUndone && path?.box === box && 'values' in path ? path : null;
    const top = isUndone ? box.top : m.top;
    this.ports.set(number, (this.latest = { number, name, box, run: this, top, activation }));
    if (this.remark !== null) this.latest.remark = this.remark;
  }

  override raised(ball: Term): void {
    super.raised(ball);
    if (this.latest?.number === this.count) this.latest.ball = ball;
  }

  protected override entered(activation: Activation): void {
    const { latest } = this;
    if (latest?.number === this.count && latest.box === activation.box)
      latest.activation = activation;
  }

  protected override cutting(_: Box, clock: number): void {
    const port = this.latest;
    if (port?.number !== this.count) return;
    const removed: Removed[] = [];
    for (
      let it = this.m.choice;
      it.clock > clock && removed.length < MOST_REMOVED;
      it = it.previous!
    ) {
      const path = it.path as Path;
      removed.push({ path, clause: path.box?.clause ?? null });
    }
    port.removed = removed.reverse();
  }

  changed(definition: Definition, clause: PrologClause, isAdded: boolean): void {
    this.changes.push({ after: this.count, definition, clause, isAdded });
  }
}
