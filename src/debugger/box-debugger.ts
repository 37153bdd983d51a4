// The debugger on a Prolog query: what each key does. Going back only moves along the history.
import { arityOf, nameOf, termOfClause } from '../prolog/clause.js';
import { writtenOf } from '../prolog/places.js';
import type { Term } from '../terms/term.js';
import { Refusal } from '../syntax/diagnostic.js';
import { printable } from '../terms/atom.js';
import { portrayClause } from '../terms/portray.js';
import { clausesAt } from './changes.js';
import type { Result } from '../results/results.js';
import type { Task } from '../util/task.js';
import { MOST_KEPT, type BoxView } from './box-view.js';
import { indicatorOf, spyTest } from './clause-spies.js';
import type { Debugger } from './debugger.js';
import type { History } from './history.js';
import { originOf } from './origin.js';
import { PortView } from './port-view.js';
import type { Port, PortTest } from './run.js';
import type { Spies } from './spies.js';

export type BoxAction =
  | 'creep'
  | 'skip'
  | 'up'
  | 'leap'
  | 'retry'
  | 'finish'
  | 'back'
  | 'forward'
  | 'start'
  | 'creep back'
  | 'leap back'
  | { readonly variable: string };

/** What inference adds to the proofs of a probabilistic program. */
export interface Probabilities {
  /** The probability of a ground goal, as text. */
  of(goal: Term): Promise<string>;
  /** The debugger on the query's network, if it has one. */
  figure?(): Task<Debugger>;
}

const LONGEST_IN_STEP = 2000;

export class BoxDebugger {
  /**
   * Set while it waits for the query to reach a port. Whoever runs the query then calls `advance`.
   */
  private wanted: PortTest | null = null;
  /** Set when the user has asked to finish without tracing. */
  dismissed = false;
  /** Set when no more ports are wanted. */
  isOver = false;
  /** What to say about the latest key. */
  notice: string | null = null;
  port!: Port;
  /** The port at which the terms of `port` are read: see `History.readable`. */
  private readable!: Port;
  /** The numbers of the ports that were shown. Going back undoes a key; acting from there drops the later ones. */
  private readonly stops: number[] = [];
  private cursor = -1;
  /** The steps that are still to go to the scrollback, and the last port that has gone there. */
  private steps: { readonly number: number; readonly step: Result }[] = [];
  private taken = 0;

  constructor(
    readonly history: History,
    readonly spies: Spies,
    readonly probabilities?: Probabilities,
  ) {}

  /** Whether it takes no keys for now, since the query has to run on first. */
  get done(): boolean {
    return this.wanted !== null;
  }

  get indicator(): string {
    return indicatorOf(this.port.box.site);
  }

  /** `reach` is how many callers it may show, and `longest` how much of a term. */
  view(reach: number, longest?: number): BoxView {
    const { original, query } = this.history;
    const { name, number } = this.port;
    const title = query.source.text
      .slice(query.offset)
      .split(/\.(?:\s|$)/)[0]
      .replace(/\s+/g, ' ');
    return this.look(
      (it) => ({
        ...it.view(original, reach),
        title: printable(title),
        position: `step ${number}`,
        spied: this.atSpy()(name, this.readable.box, number),
      }),
      longest,
    );
  }

  /** The clauses of the goal's predicate, as they are at this port. Null if it is not the program's. */
  listing(): string[] | null {
    const { original } = this.history;
    const { goal, site } = this.port.box;
    if (site.kind !== 'own') return null;
    const clauses = clausesAt(
      original,
      original.database.definition(nameOf(goal), arityOf(goal)),
      this.port.number,
    );
    const { dialect } = original.database.io;
    return clauses.slice(0, MOST_KEPT).map((it) => {
      // Only the text has the weight, and the other heads of a disjunction.
      const written = it.weight !== undefined && writtenOf(it, dialect)?.extent;
      return written
        ? `${it.source!.text.slice(written.start, written.end)}.`
        : portrayClause(termOfClause(it), dialect.operators, true).trimEnd();
    });
  }

  /** Reads the current port. */
  look<T>(read: (view: PortView) => T, longest?: number): T {
    const { port, readable } = this;
    return readable.run.at(readable.top!, () => read(new PortView(port, readable, longest)));
  }

  /**
   * Asks for the query's next port, or with `leaping` its next spy point. `advance` then runs to
   * it.
   */
  requestPort(leaping: boolean): void {
    this.wanted = leaping ? this.atSpy() : () => true;
  }

  /** Runs the query for a while. True if it has reached the port that was wanted. */
  *advance(): Task<boolean> {
    const found = yield* this.history.original.until(this.wanted!);
    if (found > 0) yield* this.stopAt(found);
    return found > 0;
  }

  *act(action: BoxAction): Task<void> {
    const { history, stops, cursor } = this;
    const { number, name, box } = this.port;
    const isLeaving = name !== 'call' && name !== 'redo';
    const leaves =
      (level: number): PortTest =>
      (port, it) =>
        it.level <= level && port !== 'call' && port !== 'redo' && port !== 'cut';
    if (typeof action === 'object') {
      const asked = this.port.top ? number : box.called;
      yield* this.stopAt(yield* originOf(history, asked, action.variable));
      this.notice = `this step gave ${action.variable} its value; ← returns`;
    } else if (action === 'back' && cursor > 0) yield* this.show(stops[--this.cursor]);
    else if (action === 'forward' && cursor < stops.length - 1)
      yield* this.show(stops[++this.cursor]);
    else if (number === 1 && (action === 'back' || action === 'creep back'))
      this.notice = 'this is the start';
    else if (action === 'back') yield* this.show(stops[stops.unshift(number - 1) && 0]);
    else if (action === 'creep back') yield* this.stopAt(number - 1);
    else if (action === 'start') yield* this.stopAt(1);
    else if (action === 'retry')
      yield* this.stopAt(name === 'cut' ? (box.parent?.called ?? 1) : box.called);
    else if (action === 'leap back') {
      const found = yield* history.previous(number, this.atSpy());
      if (found === 0) this.notice = 'no spy point lies behind; this is the start';
      yield* this.stopAt(found || 1);
    } else if (action === 'finish') this.finish(true);
    else if (action === 'leap') yield* this.seek(this.atSpy());
    else if (action === 'up' && box.level > 1) yield* this.seek(leaves(box.level - 1));
    else if ((action === 'skip' || action === 'up') && !isLeaving) {
      // The goals under a negation are at its own level.
      const { called, level } = box;
      yield* this.seek((port, it, at) => it.called <= called && leaves(level)(port, it, at));
    } else yield* this.seek(() => true);
  }

  finish(isDismissed: boolean): void {
    [this.isOver, this.dismissed, this.wanted] = [true, isDismissed, () => false];
  }

  /**
   * Replays the ports just before this one while the user reads, so that going back is instant. It
   * may be cancelled at any point.
   */
  *lookBack(): Task<void> {
    try {
      if (this.port.number > 1) yield* this.history.portAt(this.port.number - 1);
    } catch (error) {
      // The key that needs those ports will say why they cannot be had.
      if (!(error instanceof Refusal)) throw error;
    }
  }

  /** The steps that led here and are not yet in the scrollback. */
  takeSteps(butThisOne = false): Result[] {
    const kept = butThisOne && this.steps.at(-1)?.number === this.port.number ? 1 : 0;
    const taken = this.steps.splice(0, this.steps.length - kept);
    this.taken = taken.at(-1)?.number ?? this.taken;
    const steps = taken.map(({ step }) => step);
    const skipped = steps.length - MOST_KEPT;
    return skipped > 0
      ? [{ kind: 'info', text: `… ${skipped} earlier steps` }, ...steps.slice(skipped)]
      : steps;
  }

  *stopAt(number: number): Task<void> {
    this.wanted = null;
    this.stops.length = ++this.cursor;
    this.stops.push(number);
    yield* this.show(number);
  }

  private *show(number: number): Task<void> {
    const { history, steps } = this;
    this.port = yield* history.portAt(number);
    this.readable = yield* history.readable(this.port);
    while (steps.length > 0 && steps[steps.length - 1].number >= number) steps.pop();
    const step = number > this.taken && this.look((view) => view.step(), LONGEST_IN_STEP);
    if (step) steps.push({ number, step });
  }

  private *seek(wanted: PortTest): Task<void> {
    const found = yield* this.history.next(this.port.number, wanted);
    if (found > 0) yield* this.stopAt(found);
    else this.wanted = wanted;
  }

  private atSpy(): PortTest {
    return spyTest(this.spies, this.history.original.database.io.dialect);
  }
}
