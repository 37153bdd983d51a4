// Tabling: a call is worked out once and remembers its answers, so cycles and left recursion end.
import { isGround } from '../terms/summary.js';
import { renamed, type Binding, type Term } from '../terms/term.js';
import type { Frame, Machine } from './machine.js';

export interface Answer {
  readonly term: Term;
}

/**
 * A suspended call to an incomplete table. It is resumed for each new answer, with the trail back
 * at `top`.
 */
interface Consumer<A> {
  readonly top: Binding;
  readonly path: unknown;
  readonly k: Frame;
  readonly take: (answer: A) => boolean;
}

export class Table<A extends Answer> {
  readonly answers: A[] = [];
  consumers: Consumer<A>[] = [];
  complete = false;
  /** Its place among the tables that are not yet complete. */
  place = 0;

  /** The goal has variables of its own, which the clauses bind as they run. */
  constructor(readonly goal: Term) {}
}

/** The tables being worked out. Those that depend on one another become complete together (Gabow's algorithm). */
export class Tabling<A extends Answer, T extends Table<A>> {
  readonly open: T[] = [];
  /** The indexes in `open` at which each group of mutually dependent tables starts. */
  private readonly starts: number[] = [];
  /** The point of the trail from which every table's clauses start, so that going from one to another is cheap. */
  origin: Binding;

  constructor(
    private readonly m: Machine,
    /** Told of each group that was in a cycle, once it is complete. */
    private readonly settle: (group: readonly T[]) => void = () => {},
  ) {
    this.origin = m.top;
  }

  /**
   * Fills a new table: runs `generate`, which tries its clauses, and calls `then` once backtracking
   * has exhausted them.
   */
  solve(table: T, k: Frame, generate: () => void, then: () => void): void {
    const { m, open } = this;
    if (open.length === 0) [this.origin, m.frozen] = [m.top, m.barrier];
    this.starts.push((table.place = open.push(table) - 1));
    this.schedule(() => (this.close(table), then()), k);
    m.goTo(this.origin);
    generate();
  }

  /**
   * Records that the table being filled depends on this one, which joins all from there on into one
   * group.
   */
  dependOn(table: T): void {
    if (!table.complete) while (this.starts.at(-1)! > table.place) this.starts.pop();
  }

  /** Goes on with `k` for each answer that unifies with the goal: those found so far, and any to come. */
  consume(table: T, goal: Term, k: Frame, note: (answer: A) => void = () => {}): void {
    const { m } = this;
    const { answers } = table;
    const take = (answer: A): boolean =>
      m.unify(goal, isGround(answer.term) ? answer.term : renamed(answer.term, m.clock)) &&
      (note(answer), true);
    this.dependOn(table);
    if (!table.complete) {
      table.consumers.push({ top: m.top, path: m.path, k, take });
      m.barrier = m.frozen = ++m.clock;
    }
    m.each(k, answers.length, (at) => take(answers[at]));
  }

  /** Adds a new answer. Each clause that waits for it will go on when the machine backtracks. */
  add(table: T, answer: A): void {
    const { m } = this;
    table.answers.push(answer);
    if (table.consumers.length > 0) m.goTo(this.origin);
    for (const { top, path, k, take } of table.consumers) {
      const code = (): void => {
        m.goTo(top);
        m.path = path;
        if (take(answer)) m.proceed(k);
      };
      this.schedule(code, k);
    }
  }

  /** The time to which a cut may go back: it must leave what is scheduled, or a table would stay open. */
  limitCut(clock: number): number {
    let { choice } = this.m;
    while (choice.clock > clock && !('isScheduled' in choice.frame)) choice = choice.previous!;
    return choice.clock;
  }

  /** After an exception: gives up all but the first `count` open tables. */
  abandon(count: number): void {
    this.open.length = Math.min(count, this.open.length);
    while (this.starts.at(-1)! >= count) this.starts.pop();
    if (this.open.length === 0) this.m.frozen = this.m.kept;
  }

  private schedule(code: () => void, parent: Frame): void {
    const frame = { code, parent, isScheduled: true };
    this.m.push(frame);
  }

  private close({ place }: T): void {
    if (this.starts.at(-1) !== place) return;
    this.starts.pop();
    const group = this.open.splice(place);
    const isCycle = group.some(({ consumers }) => consumers.length > 0);
    for (const table of group) [table.complete, table.consumers] = [true, []];
    if (isCycle) this.settle(group);
    if (place === 0) this.m.frozen = this.m.kept;
  }
}
