// The reversible stepper: what each key does to a search.
import type { Move } from '../logic/rules.js';
import type { Task } from '../util/task.js';
import type { Result } from '../results/results.js';
import {
  attemptOf,
  type Attempt,
  type Conjecture,
  type LazyConjecture,
} from '../search/attempt.js';
import { pathTo, sequentAt } from '../search/place.js';
import type { Search, Step } from '../search/search.js';
import { snapshotOf, stepResult, type Snapshot } from './snapshot.js';
import type { Spies } from './spies.js';
import { rewind, Timeline, type Script } from './timeline.js';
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
  | Move;

/** A step that was shown, with all that is needed to go on from it. */
interface Stop {
  readonly snapshot: Snapshot;
  readonly conjecture: Conjecture;
  readonly script: Script | null;
  /** The conjectures of the query that came before this one. */
  readonly earlier: readonly Attempt[];
}

const MOST_MOVES = 500;
/** Of a longer trace, only the last steps go to the scrollback. */
const MOST_KEPT = 2000;
const OVERRULED =
  "a move chosen by hand led to no derivation, so the strategy's own took its place";

const isLeaving = ({ port }: Step): boolean => port === 'exit' || port === 'fail';

/** The state of a trace. Going back undoes a key; acting from there starts a new future. */
export class Debugger {
  /** Set when the query has its answer, or has failed. */
  done = false;
  /** Set when the user has asked to finish without tracing. */
  dismissed = false;
  private readonly stops: Stop[] = [];
  private cursor = -1;
  /** The stops before this one have gone to the scrollback. */
  private taken = 0;

  private constructor(
    private readonly conjectures: readonly LazyConjecture[],
    readonly spies: Spies,
    private timeline: Timeline,
    private earlier: readonly Attempt[] = [],
  ) {}

  /** With `leaping`, the first stop is the first spy point. */
  static *start(
    conjectures: readonly LazyConjecture[],
    spies: Spies,
    leaping: boolean,
  ): Task<Debugger> {
    const tracer = new Debugger(conjectures, spies, new Timeline(yield* conjectures[0]()));
    if (leaping && !tracer.atSpy()) yield* tracer.leap();
    if (!tracer.done) yield* tracer.stop();
    return tracer;
  }

  /** Whether it has shown any step. */
  get stopped(): boolean {
    return this.stops.length > 0;
  }

  get snapshot(): Snapshot {
    return this.stops[this.cursor].snapshot;
  }

  /** How many stops lie behind and ahead, and which of the query's derivations this is. */
  get position(): { behind: number; ahead: number; number: number; count: number } {
    const { cursor, stops, conjectures } = this;
    return {
      behind: cursor,
      ahead: stops.length - 1 - cursor,
      number: stops[cursor].earlier.length + 1,
      count: conjectures.length,
    };
  }

  /** What a person should know at this stop, beyond the step itself. */
  get notice(): string | null {
    const { snapshot, position, stops, cursor } = this;
    if (cursor > 0 && snapshot.overruled > stops[cursor - 1].snapshot.overruled) return OVERRULED;
    const last = position.number === position.count || snapshot.step.port === 'fail';
    if (snapshot.step.port === 'fail' && snapshot.step.byHand)
      return 'that move was wrong: ← goes back, and m chooses another';
    const ending = last && snapshot.step.place.depth === 1 && isLeaving(snapshot.step);
    return ending ? 'this is the last step: Enter ends the trace, and ← goes back' : null;
  }

  get attempts(): readonly Attempt[] {
    return [...this.earlier, attemptOf(this.timeline.conjecture, this.timeline.search)];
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
    if (!this.dismissed) yield* this.stop();
    else yield* this.runUntil(() => false);
  }

  *act(action: Action): Task<void> {
    if (action === 'back' || action === 'start') {
      this.cursor = action === 'back' ? Math.max(0, this.cursor - 1) : 0;
      return;
    }
    if (action === 'forward' && this.cursor < this.stops.length - 1) {
      this.cursor++;
      return;
    }
    const { step } = this.snapshot;
    const { depth } = step.place;
    if (action === 'retry' || typeof action === 'object') {
      yield* this.restore(
        action === 'retry' || step.port !== 'call' ? step.place.called : undefined,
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
      yield* this.runUntil((it) => isLeaving(it) && it.place.depth < depth);
    else if ((action === 'skip' || action === 'up') && !isLeaving(step)) {
      yield* this.runUntil((it) => isLeaving(it) && it.place.depth <= depth);
    } else yield* this.creep();
    if (!this.done) yield* this.stop();
  }

  /** The steps that led here and have not been taken before. */
  *takeSteps(): Generator<Result> {
    const stops = this.stops.slice(this.taken, this.cursor + 1);
    this.taken = this.cursor + 1;
    if (stops.length > MOST_KEPT)
      yield { kind: 'info', text: `… ${stops.length - MOST_KEPT} earlier steps` };
    for (const { snapshot } of stops.slice(-MOST_KEPT)) yield stepResult(snapshot);
    if (this.done && this.timeline.search.overruled > 0) yield { kind: 'info', text: OVERRULED };
  }

  /** The current step as it would be with this move. A move that cannot work shows no weight. */
  private *look(move: Move | null, byHand: boolean): Task<Snapshot> {
    const { search, conjecture } = this.timeline;
    const plain = yield* snapshotOf(search, conjecture.title);
    const step = { ...plain.step, move, byHand };
    if (plain.weight && search.guide.weigh()) yield* weighAncestors(step.place, conjecture.guide);
    if (!move || isLeaving(step)) return plain;
    const premises = yield* weighPremises(search.guide, move, plain.weight);
    return { ...plain, step, premises, weight: premises.includes(null) ? null : plain.weight };
  }

  private *stop(): Task<void> {
    const { search, conjecture, script } = this.timeline;
    const snapshot = yield* this.look(search.step.move, search.step.byHand);
    this.stops.length = ++this.cursor;
    this.taken = Math.min(this.taken, this.cursor);
    this.stops.push({ snapshot, conjecture, script, earlier: this.earlier });
  }

  /** Brings the search to the stop that is being shown, or to an earlier step on the way there. */
  private *restore(step?: number): Task<void> {
    const { conjecture, earlier, snapshot, ...stop } = this.stops[this.cursor];
    const script = step === undefined ? stop.script : rewind(stop.script, step);
    this.earlier = earlier;
    if (this.timeline.conjecture === conjecture && this.timeline.script === script && !step) return;
    this.timeline = yield* Timeline.replay(conjecture, script);
    // The weights that were worked out along the path are still true.
    const before = pathTo(snapshot.step.place);
    pathTo(this.timeline.search.step.place).forEach(
      (place, at) => (place.known = before[at].known),
    );
  }

  private *creep(): Task<void> {
    const { search } = this.timeline;
    if (!search.settled) return this.timeline.perform('advance');
    if (!search.step.found || this.earlier.length + 1 === this.conjectures.length) {
      this.done = true;
      return;
    }
    this.earlier = this.attempts;
    this.timeline = new Timeline(yield* this.conjectures[this.earlier.length]());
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
      sequentAt(this.timeline.search.step.place).tables.some(({ name }) => this.spies.has(name));
    return this.runUntil(
      () => this.atSpy(),
      () => !spiedAhead(),
    );
  }

  private atSpy(): boolean {
    const { move } = this.timeline.search.step;
    return !!move && move.rule !== 'bra' && this.spies.has(move.table.name);
  }
}
