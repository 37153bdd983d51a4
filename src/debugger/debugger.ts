// The reversible stepper: what each key does to a search.
import type { Move } from '../logic/rules.js';
import type { Task } from '../util/task.js';
import type { Result } from '../results/results.js';
import {
  attemptOf,
  type Attempt,
  type EndSequent,
  type LazyEndSequent,
} from '../search/attempt.js';
import { pathTo, sequentAt } from '../search/node.js';
import type { Search, Step } from '../search/search.js';
import { CallView } from './call-view.js';
import { hasBoxes, nearestPort, type BoxPort } from './calls.js';
import { endOf, lastBefore, originOf } from './landmarks.js';
import { isSpiedPort, isSpiedStep } from './method-spies.js';
import { snapshotOf, stepResult, withOwnNames, type Snapshot } from './snapshot.js';
import type { Spies } from './spies.js';
import { rewind, Timeline, type ReplayLog } from './timeline.js';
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

/** A step that was shown, with all that is needed to go on from it. */
interface Stop {
  readonly snapshot: Snapshot;
  readonly endSequent: EndSequent;
  readonly log: ReplayLog | null;
  /** The end sequents of the query that came before this one. */
  readonly earlier: readonly Attempt[];
  /** The ports of boxes that the step passes, and which of them is shown. */
  readonly ports: readonly BoxPort[];
  readonly passed: number;
  readonly note?: string;
}

type PortTest = (at: BoxPort, step: Step) => boolean;

const MOST_MOVES = 500;
/** Of a longer trace, only the last steps go to the scrollback. */
const MOST_KEPT = 2000;
const OVERRULED =
  "a move chosen by hand led to no derivation, so the strategy's own took its place";

const isLeaving = ({ port }: Step | BoxPort): boolean => port !== 'call' && port !== 'redo';

function boxAt({ snapshot: { step }, ports, passed }: Stop): BoxPort | null {
  return hasBoxes(step) ? (ports[passed] ?? nearestPort(step)) : null;
}

/** The state of a trace. Going back undoes a key; acting from there starts a new future. */
export class Debugger {
  /** Set when the query has its answer, or has failed. */
  done = false;
  /** Set when the user has asked to finish without tracing. */
  dismissed = false;
  /** Whether the keys go by the ports of boxes, and not by sequents. */
  inBoxes: boolean;
  private readonly stops: Stop[] = [];
  private cursor = -1;
  /** The stops before this one have gone to the scrollback. */
  private taken = 0;

  private constructor(
    private readonly endSequents: readonly LazyEndSequent[],
    readonly spies: Spies,
    private timeline: Timeline,
    private earlier: readonly Attempt[] = [],
  ) {
    this.inBoxes = hasBoxes(timeline.search.step);
  }

  /** With `leaping`, the first stop is the first spy point. */
  static *start(
    endSequents: readonly LazyEndSequent[],
    spies: Spies,
    leaping: boolean,
  ): Task<Debugger> {
    const tracer = new Debugger(endSequents, spies, new Timeline(yield* endSequents[0]()));
    if (leaping && tracer.inBoxes) yield* tracer.seek(0, tracer.isSpied);
    else {
      if (leaping && !tracer.atSpy()) yield* tracer.leap();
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
    const tracer = new Debugger(endSequents, spies, new Timeline(yield* endSequents[0]()));
    // Of several derivations, the start and the end of each are stops to go back to.
    while (tracer.earlier.length + 1 < endSequents.length) {
      yield* tracer.stop();
      yield* tracer.runUntil(() => tracer.search.settled);
      yield* tracer.stop();
      yield* tracer.creep();
    }
    if (endSequents.length > 1) yield* tracer.stop();
    const { timeline } = tracer;
    const end = yield* endOf(timeline, answers);
    tracer.timeline = yield* Timeline.replay(timeline.endSequent, rewind(timeline.log, end));
    const note = 'this is a replay: ← goes back, and a leaves';
    yield* tracer.stop(Math.max(0, tracer.timeline.ports.length - 1), note);
    tracer.taken = tracer.cursor;
    return tracer;
  }

  /** Whether it has shown any step. */
  get stopped(): boolean {
    return this.stops.length > 0;
  }

  get snapshot(): Snapshot {
    return this.stops[this.cursor].snapshot;
  }

  /** The port of a box at this stop, if the goal has boxes. */
  get box(): BoxPort | null {
    return boxAt(this.stops[this.cursor]);
  }

  /** The number of the step that is shown. */
  get count(): number {
    return this.stops[this.cursor].log?.reached ?? 1;
  }

  get isAtStart(): boolean {
    return this.count === 1 && this.stops[this.cursor].passed === 0;
  }

  /** How many stops lie behind and ahead, and which of the query's derivations this is. */
  get position(): { behind: number; ahead: number; number: number; count: number } {
    const { cursor, stops, endSequents } = this;
    return {
      behind: cursor,
      ahead: stops.length - 1 - cursor,
      number: stops[cursor].earlier.length + 1,
      count: endSequents.length,
    };
  }

  /** What a person should know at this stop, beyond the step itself. */
  get notice(): string | null {
    const { snapshot, position, stops, cursor } = this;
    if (stops[cursor].note) return stops[cursor].note;
    if (cursor > 0 && snapshot.overruled > stops[cursor - 1].snapshot.overruled) return OVERRULED;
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
    return [...this.earlier, attemptOf(this.timeline.endSequent, this.timeline.search)];
  }

  get search(): Search {
    return this.timeline.search;
  }

  get mayRedo(): boolean {
    return this.timeline.search.mayRedo;
  }

  /** The moves that apply to the current sequent. */
  *moves(): Task<Move[]> {
    yield* this.restore();
    return this.timeline.search.moves(MOST_MOVES);
  }

  /** How the step would look with one of the moves that `moves` has just given. */
  preview(move: Move): Task<Snapshot> {
    return this.look(move, true);
  }

  /** After an answer, goes on towards the next. */
  *redo(): Task<void> {
    this.done = false;
    this.timeline.perform('advance');
    if (this.dismissed) yield* this.runUntil(() => false);
    else yield* this.inBoxes ? this.seek(0, () => true) : this.stop();
  }

  *act(action: Action): Task<void> {
    if (action === 'creep back' || action === 'leap back')
      return yield* this.seekBack(action === 'leap back');
    if (action === 'back' && this.cursor === 0 && !this.isAtStart) {
      // A trace that began at a spy point, or at the end, has steps before its first stop.
      const later = [...this.stops];
      yield* this.seekBack(false);
      this.stops.splice(0, Infinity, this.stops[this.cursor], ...later);
      this.cursor = this.taken = 0;
      return;
    }
    if (action === 'back' || action === 'start') {
      this.cursor = action === 'back' ? Math.max(0, this.cursor - 1) : 0;
      return;
    }
    if (action === 'forward' && this.cursor < this.stops.length - 1) {
      this.cursor++;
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
      if (action !== 'retry') this.timeline.perform(action);
      return yield* this.stop();
    }
    yield* this.restore();
    if (action === 'leap') yield* this.leap();
    else if (action === 'finish') {
      this.dismissed = true;
      yield* this.runUntil(() => false);
    } else if (action === 'fail' && step.port !== 'fail') this.timeline.perform('abandon');
    else if (action === 'up' && depth > 1)
      yield* this.runUntil((it) => isLeaving(it) && it.node.depth < depth);
    else if ((action === 'skip' || action === 'up') && !isLeaving(step)) {
      yield* this.runUntil((it) => isLeaving(it) && it.node.depth <= depth);
    } else yield* this.creep();
    if (!this.done) yield* this.stop();
  }

  private *actOnBox(action: Action): Task<void> {
    const at = this.box!;
    const { level, node } = at.box;
    const { snapshot, passed } = this.stops[this.cursor];
    if (action === 'retry' || (action === 'fail' && at.port !== 'fail')) {
      const isHere = action === 'fail' && node === snapshot.step.node;
      yield* this.restore(isHere ? undefined : node.called);
      if (action === 'fail') this.timeline.perform('abandon');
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
    const exit = this.timeline.ports.findIndex(({ port }) => port === 'exit');
    yield* this.stop(Math.max(0, exit), `this step gave ${name} its value; ← returns`);
  }

  /** The steps that led here and have not been taken before. */
  *takeSteps(): Generator<Result> {
    const stops = this.stops.slice(this.taken, this.cursor + 1);
    this.taken = this.cursor + 1;
    if (stops.length > MOST_KEPT)
      yield { kind: 'info', text: `… ${stops.length - MOST_KEPT} earlier steps` };
    for (const stop of stops.slice(-MOST_KEPT)) {
      const [{ snapshot }, box] = [stop, boxAt(stop)];
      yield box ? new CallView(snapshot.step, box).result() : stepResult(withOwnNames(snapshot));
    }
    if (this.done && this.timeline.search.overruled > 0) yield { kind: 'info', text: OVERRULED };
  }

  /** The current step as it would be with this move. A move that cannot work shows no weight. */
  private *look(move: Move | null, byHand: boolean): Task<Snapshot> {
    const { search, endSequent } = this.timeline;
    const plain = yield* snapshotOf(search, endSequent.title);
    const step = { ...plain.step, move, byHand };
    if (plain.weight && search.guide.weigh()) yield* weighAncestors(step.node, endSequent.guide);
    if (!move || isLeaving(step)) return plain;
    const premises = yield* weighPremises(search.guide, move, plain.weight);
    return { ...plain, step, premises, weight: premises.includes(null) ? null : plain.weight };
  }

  private *stop(passed = 0, note?: string): Task<void> {
    const { search, endSequent, log, ports } = this.timeline;
    const snapshot = yield* this.look(search.step.move, search.step.byHand);
    this.stops.length = ++this.cursor;
    this.taken = Math.min(this.taken, this.cursor);
    this.stops.push({ snapshot, endSequent, log, earlier: this.earlier, ports, passed, note });
  }

  /** Stops at the next port that is wanted. Of the current step's, it looks at those from `from` on. */
  private *seek(from: number, wanted: PortTest): Task<void> {
    const find = (first: number): number =>
      this.timeline.ports.findIndex((it, at) => at >= first && wanted(it, this.search.step));
    let found = find(from);
    if (found < 0) yield* this.runUntil(() => (found = find(0)) >= 0);
    if (!this.done) yield* this.stop(found);
  }

  /** Stops at the step or port before this one, or at the last that is spied on. */
  private *seekBack(spiedOnly: boolean): Task<void> {
    const { endSequent, log, passed } = this.stops[this.cursor];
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
  private *restore(step?: number): Task<void> {
    const { endSequent, earlier, snapshot, ...stop } = this.stops[this.cursor];
    const log = step === undefined ? stop.log : rewind(stop.log, step);
    this.earlier = earlier;
    if (this.timeline.endSequent === endSequent && this.timeline.log === log && !step) return;
    this.timeline = yield* Timeline.replay(endSequent, log);
    // The weights that were worked out along the path are still true.
    const before = pathTo(snapshot.step.node);
    for (const [at, node] of pathTo(this.timeline.search.step.node).entries())
      if (before[at]?.called === node.called) node.known = before[at].known;
  }

  private *creep(): Task<void> {
    const { search } = this.timeline;
    if (!search.settled) return this.timeline.perform('advance');
    if (!search.step.found || this.earlier.length + 1 === this.endSequents.length) {
      this.done = true;
      return;
    }
    this.earlier = this.attempts;
    this.timeline = new Timeline(yield* this.endSequents[this.earlier.length]());
  }

  private *runUntil(arrived: (step: Step) => boolean, maySkip = (): boolean => true): Task<void> {
    do {
      const { timeline } = this;
      const { search } = timeline;
      if (search.shortcut() && maySkip()) yield* timeline.skip();
      else if (search.settled) yield* this.creep();
      else timeline.perform('advance');
      if (search.count % 512 === 0) yield;
    } while (!arrived(this.timeline.search.step) && !this.done);
  }

  private leap(): Task<void> {
    const spiedAhead = (): boolean =>
      this.spies.size > 0 &&
      ([...this.spies.values()].some(({ kind }) => kind !== 'name') ||
        sequentAt(this.timeline.search.step.node).tables.some(({ name }) => this.spies.has(name)));
    return this.runUntil(
      () => this.atSpy(),
      () => !spiedAhead(),
    );
  }

  private readonly isSpied: PortTest = (at, step) => isSpiedPort(this.spies, step, at);

  private atSpy(): boolean {
    return isSpiedStep(this.spies, this.search.step);
  }
}
