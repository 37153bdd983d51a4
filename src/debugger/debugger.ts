// The debugger on a search over sequents: what each key does. `box-debugger.ts` is the one for Prolog.
import type { Move } from '../logic/rules.js';
import type { Result } from '../results/results.js';
import type { Task } from '../util/task.js';
import type { Attempt, LazyEndSequent } from '../search/attempt.js';
import type { Search, Step } from '../search/search.js';
import { hasBoxes, type BoxPort } from './calls.js';
import { endOf, lastBefore, originOf } from './find-step.js';
import { isSpiedPort, isSpiedStep } from './method-spies.js';
import { QuerySearch } from './query-search.js';
import { snapshotOf, type Snapshot } from './snapshot.js';
import type { Spies } from './spies.js';
import { boxAt, Stops } from './stops.js';
import { rewind, Timeline } from './timeline.js';
import { weighAncestors, weighPremises } from './weights.js';

export type Action =
  | 'creep'
  | 'skip'
  | 'up'
  | 'leap'
  | 'retry'
  | 'fail'
  | 'finish'
  | 'back'
  | 'forward'
  | 'start'
  | 'creep back'
  | 'leap back'
  | Move;

type PortTest = (at: BoxPort, step: Step) => boolean;

const MOST_MOVES = 500;
const OVERRULED =
  "a move chosen by hand led to no derivation, so the strategy's own took its place";

const isLeaving = ({ port }: Step | BoxPort): boolean => port !== 'call' && port !== 'redo';

/** The state of a trace. Going back undoes a key; acting from there drops the later stops. */
export class Debugger {
  /** Set when the user has asked to finish without tracing. */
  dismissed = false;
  /** Whether the keys go by the ports of boxes, and not by sequents. */
  inBoxes: boolean;
  private readonly stops = new Stops();

  private constructor(
    private readonly query: QuerySearch,
    readonly spies: Spies,
  ) {
    this.inBoxes = hasBoxes(query.search.step);
  }

  /** With `leaping`, the first stop is the first spy point. */
  static *start(
    endSequents: readonly LazyEndSequent[],
    spies: Spies,
    leaping: boolean,
  ): Task<Debugger> {
    const query = new QuerySearch(endSequents, yield* endSequents[0]());
    const tracer = new Debugger(query, spies);
    if (leaping && tracer.inBoxes) yield* tracer.seek(0, tracer.isSpied);
    else {
      if (leaping && !isSpiedStep(spies, query.search.step)) yield* query.leap(spies);
      if (!tracer.done) yield* tracer.stop();
    }
    return tracer;
  }

  /** Opens where a query ended: see `endOf`. */
  static *atEnd(
    endSequents: readonly LazyEndSequent[],
    spies: Spies,
    answers: number,
  ): Task<Debugger> {
    const query = new QuerySearch(endSequents, yield* endSequents[0]());
    const tracer = new Debugger(query, spies);
    // Of several derivations, the start and the end of each are stops to go back to.
    while (query.earlier.length + 1 < endSequents.length) {
      yield* tracer.stop();
      yield* query.runUntil(() => query.search.settled);
      yield* tracer.stop();
      yield* query.creep();
    }
    if (endSequents.length > 1) yield* tracer.stop();
    const { timeline } = query;
    const end = yield* endOf(timeline, answers);
    query.timeline = yield* Timeline.replay(timeline.endSequent, rewind(timeline.log, end));
    const note = 'this is a replay: ← goes back, and a leaves';
    yield* tracer.stop(Math.max(0, query.timeline.ports.length - 1), note);
    tracer.stops.taken = tracer.stops.cursor;
    return tracer;
  }

  /** Whether the query has its answer, or has failed. */
  get done(): boolean {
    return this.query.done;
  }

  /** Whether it has shown any step. */
  get stopped(): boolean {
    return this.stops.all.length > 0;
  }

  get snapshot(): Snapshot {
    return this.stops.current.snapshot;
  }

  /** The port of a box at this stop, if the goal has boxes. */
  get box(): BoxPort | null {
    return boxAt(this.stops.current);
  }

  /** The number of the step that is shown. */
  get count(): number {
    return this.stops.current.log?.reached ?? 1;
  }

  get isAtStart(): boolean {
    return this.count === 1 && this.stops.current.passed === 0;
  }

  /** How many stops lie behind and ahead, and which of the query's derivations this is. */
  get position(): { behind: number; ahead: number; number: number; count: number } {
    const { all, cursor, current } = this.stops;
    return {
      behind: cursor,
      ahead: all.length - 1 - cursor,
      number: current.earlier.length + 1,
      count: this.query.endSequents.length,
    };
  }

  /** What a person should know at this stop, beyond the step itself. */
  get notice(): string | null {
    const { snapshot, position } = this;
    const { all, cursor, current } = this.stops;
    if (current.note) return current.note;
    if (cursor > 0 && snapshot.overruled > all[cursor - 1].snapshot.overruled) return OVERRULED;
    const last = position.number === position.count || snapshot.step.port === 'fail';
    if (snapshot.step.port === 'fail' && snapshot.step.byHand)
      return 'that move was wrong: ← goes back, and m chooses another';
    const { move, node } = snapshot.step;
    const box = this.inBoxes && this.box;
    const isAnswer = box && box.port === 'exit' && box.box.level === 1 && move?.rule === 'term';
    const ending = isAnswer || (last && node.depth === 1 && isLeaving(snapshot.step));
    return ending ? 'this is the last step: Enter ends the trace, and ← goes back' : null;
  }

  get attempts(): readonly Attempt[] {
    return this.query.attempts;
  }

  get search(): Search {
    return this.query.search;
  }

  get mayRedo(): boolean {
    return this.search.mayRedo;
  }

  /** The moves that apply to the current sequent. */
  *moves(): Task<Move[]> {
    yield* this.restore();
    return this.search.moves(MOST_MOVES);
  }

  /** How the step would look with one of the moves that `moves` has just given. */
  preview(move: Move): Task<Snapshot> {
    return this.look(move, true);
  }

  /** After an answer, goes on towards the next. */
  *redo(): Task<void> {
    this.query.done = false;
    this.query.timeline.perform('advance');
    if (this.dismissed) yield* this.query.runUntil(() => false);
    else yield* this.inBoxes ? this.seek(0, () => true) : this.stop();
  }

  *act(action: Action): Task<void> {
    if (action === 'creep back' || action === 'leap back')
      return yield* this.seekBack(action === 'leap back');
    if (action === 'back' && this.stops.cursor === 0 && !this.isAtStart) {
      // A trace that began at a spy point, or at the end, has steps before its first stop.
      const later = [...this.stops.all];
      yield* this.seekBack(false);
      this.stops.restartWith(later);
      return;
    }
    if (action === 'back' || action === 'start') {
      this.stops.cursor = action === 'back' ? Math.max(0, this.stops.cursor - 1) : 0;
      return;
    }
    if (action === 'forward' && this.stops.cursor < this.stops.all.length - 1) {
      this.stops.cursor++;
      return;
    }
    const { step } = this.snapshot;
    const { depth } = step.node;
    if (this.inBoxes && typeof action === 'string' && action !== 'finish')
      return yield* this.actOnBox(action);
    if (action === 'retry' || typeof action === 'object') {
      yield* this.restore(
        action === 'retry' || step.port !== 'call' ? step.node.called : undefined,
      );
      if (action !== 'retry') this.query.timeline.perform(action);
      return yield* this.stop();
    }
    yield* this.restore();
    if (action === 'leap') yield* this.query.leap(this.spies);
    else if (action === 'finish') {
      this.dismissed = true;
      yield* this.query.runUntil(() => false);
    } else if (action === 'fail' && step.port !== 'fail') this.query.timeline.perform('abandon');
    else if (action === 'up' && depth > 1)
      yield* this.query.runUntil((it) => isLeaving(it) && it.node.depth < depth);
    else if ((action === 'skip' || action === 'up') && !isLeaving(step)) {
      yield* this.query.runUntil((it) => isLeaving(it) && it.node.depth <= depth);
    } else yield* this.query.creep();
    if (!this.done) yield* this.stop();
  }

  private *actOnBox(action: Action): Task<void> {
    const at = this.box!;
    const { level, node } = at.box;
    const { snapshot, passed } = this.stops.current;
    if (action === 'retry' || (action === 'fail' && at.port !== 'fail')) {
      const isHere = action === 'fail' && node === snapshot.step.node;
      yield* this.restore(isHere ? undefined : node.called);
      if (action === 'fail') this.query.timeline.perform('abandon');
      return yield* this.stop();
    }
    const leaves =
      (most: number): PortTest =>
      (it) =>
        it.port === 'exception' || (isLeaving(it) && it.box.level <= most);
    let wanted: PortTest = () => true;
    if (action === 'leap') wanted = this.isSpied;
    else if (action === 'up' && level > 1) wanted = leaves(level - 1);
    else if ((action === 'skip' || action === 'up') && !isLeaving(at)) wanted = leaves(level);
    yield* this.restore();
    yield* this.seek(passed + 1, wanted);
  }

  /** Goes to the step that gave a variable of the method on screen its value. */
  *goToOrigin(name: string): Task<void> {
    yield* this.restore(originOf(this.snapshot.step, this.count, this.box!, name));
    const exit = this.query.timeline.ports.findIndex(({ port }) => port === 'exit');
    yield* this.stop(Math.max(0, exit), `this step gave ${name} its value; ← returns`);
  }

  /** The steps that led here and are not yet in the scrollback. */
  *takeSteps(): Generator<Result> {
    yield* this.stops.takeSteps();
    if (this.done && this.search.overruled > 0) yield { kind: 'info', text: OVERRULED };
  }

  /** The current step as it would be with this move. A move that cannot work shows no weight. */
  private *look(move: Move | null, byHand: boolean): Task<Snapshot> {
    const { search, endSequent } = this.query.timeline;
    const plain = yield* snapshotOf(search, endSequent.title);
    const step = { ...plain.step, move, byHand };
    if (plain.weight && search.guide.weigh()) yield* weighAncestors(step.node, endSequent.guide);
    if (!move || isLeaving(step)) return plain;
    const premises = yield* weighPremises(search.guide, move, plain.weight);
    return { ...plain, step, premises, weight: premises.includes(null) ? null : plain.weight };
  }

  /** Shows the current step, at its port number `passed` if it has boxes. */
  private *stop(passed = 0, note?: string): Task<void> {
    const { search, endSequent, log, ports } = this.query.timeline;
    const snapshot = yield* this.look(search.step.move, search.step.byHand);
    this.stops.push({
      snapshot,
      endSequent,
      log,
      earlier: this.query.earlier,
      ports,
      passed,
      note,
    });
  }

  /** Stops at the next port that is wanted. Of the current step's, it looks at those from `from` on. */
  private *seek(from: number, wanted: PortTest): Task<void> {
    const find = (first: number): number =>
      this.query.timeline.ports.findIndex((it, at) => at >= first && wanted(it, this.search.step));
    let found = find(from);
    if (found < 0) yield* this.query.runUntil(() => (found = find(0)) >= 0);
    if (!this.done) yield* this.stop(found);
  }

  /** Stops at the step or port before this one, or at the last that is spied on. */
  private *seekBack(spiedOnly: boolean): Task<void> {
    const { endSequent, log, passed } = this.stops.current;
    const found = yield* lastBefore(
      endSequent,
      log,
      this.inBoxes ? passed : null,
      spiedOnly ? this.spies : null,
    );
    yield* this.restore(found?.[0] ?? 1);
    yield* this.stop(
      found?.[1],
      found ? undefined : `${spiedOnly ? 'no spy point lies behind; ' : ''}this is the start`,
    );
  }

  /** Brings the search to the stop that is being shown, or to an earlier step on the way there. */
  private restore(step?: number): Task<void> {
    return this.query.restore(this.stops.current, step);
  }

  private readonly isSpied: PortTest = (at, step) => isSpiedPort(this.spies, step, at);
}
