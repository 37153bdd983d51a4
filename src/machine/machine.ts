// The machine: choice points and continuations on the heap, and the loop that runs compiled clauses.
import type { Functions } from '../terms/arithmetic.js';
import type { Binding, Term } from '../terms/term.js';
import { Trail } from '../terms/trail.js';

/** A continuation: what is left of a clause, with the values that it needs in further fields. */
export interface Frame {
  readonly code: ((m: Machine, frame: Frame) => void) & { readonly site?: object };
  /** What to do when that clause is done. */
  readonly parent: Frame | null;
}

/** Runs a goal, and then `k`. It fails by returning. */
export type Code = (m: Machine, k: Frame, ...args: Term[]) => void;

/** A predicate or a built-in, as a call sees it. */
export interface Procedure {
  readonly code: Code;
  /** If set, clauses are ruled out by just one argument: the first of these that the call has bound. */
  readonly indexed?: readonly number[] | null;
}

/** A call that was about to be made when the machine paused. */
export interface Call extends Frame {
  readonly procedure: Procedure;
  readonly args: readonly Term[];
}

export interface ChoicePoint {
  readonly previous: ChoicePoint | null;
  /** What to try instead. */
  readonly frame: Frame;
  readonly top: Binding;
  /** When it was made. A later choice point has a later time. */
  readonly clock: number;
  readonly steps: number;
  readonly path: unknown;
}

export type Status = 'running' | 'answer' | 'failure' | 'waiting';

/**
 * Compiled code calls other code directly, so JavaScript's stack grows. After this many calls it
 * returns to `run`, which unwinds it.
 */
const FUEL = 200;
/** The trail is tidied when it has grown by this many entries. */
const TIDY = 4096;

/** The continuation of a whole query. */
export const ANSWER: Frame = { code: (m) => void (m.status = 'answer'), parent: null };

const EXHAUSTED: Frame = {
  code: (m) => (m.push(EXHAUSTED), void (m.status = 'failure')),
  parent: null,
};

function resume(m: Machine, frame: Frame): void {
  const { procedure, parent, args } = frame as Call;
  procedure.code(m, parent!, ...args);
}

export class Machine extends Trail {
  choice: ChoicePoint;
  /** Where to go on. Without it, the machine backtracks. */
  next: Frame | null = null;
  status: Status = 'running';
  fuel = 0;
  /** The number of calls in the current derivation, and of those that backtracking has undone. */
  steps = 0;
  undone = 0;
  /** What a language keeps along a derivation, such as its weight. Backtracking restores it. */
  path: unknown = null;
  /** For a clause that is compiled on its own: the time to which its cut goes back. */
  cutBarrier = 0;
  /**
   * The lowest that `barrier` may fall. Tabling returns to branches that were left, so it needs
   * trail entries that no choice point does.
   */
  frozen = 0;
  /** The part of `frozen` that is the debugger's, which stays when tabling ends. */
  kept = 0;
  /** For an error: the latest goal that could raise one, and what its clause was to return to. */
  site: object | null = null;
  caller: Frame | null = null;
  /**
   * Told of each backtrack. `left` is the `path` that was abandoned, and `clock` the time of the
   * choice point.
   */
  watcher: { backtracked(m: Machine, left: unknown, clock: number): void } | null = null;
  private tidyAt = TIDY;

  constructor(
    occursCheck: boolean,
    readonly functions: Functions,
  ) {
    super(occursCheck);
    // The oldest choice point is never removed, so there always is one.
    this.choice = {
      previous: null,
      frame: EXHAUSTED,
      top: this.top,
      clock: 0,
      steps: 0,
      path: null,
    };
    this.push(EXHAUSTED);
  }

  /** Whether there may be another answer. */
  get hasChoice(): boolean {
    return this.choice.frame !== EXHAUSTED;
  }

  /** Decides the guards in `woken`. False if one of them fails. */
  wake(): boolean {
    return true;
  }

  /**
   * Runs up to `FUEL` calls, or until there is an answer or none is left. After an answer it looks
   * for the next.
   */
  run(): Status {
    this.status = 'running';
    if (this.top.depth > this.tidyAt && this.frozen === this.kept) this.tidy();
    for (this.fuel = FUEL; this.fuel-- > 0 && this.status === 'running';) {
      const frame = this.next ?? this.backtrack();
      this.next = null;
      frame.code(this, frame);
    }
    return this.status;
  }

  /** Makes a call the next thing to do. */
  pause(procedure: Procedure, k: Frame, args: readonly Term[]): void {
    const call: Call = { code: resume, parent: k, procedure, args };
    this.next = call;
  }

  /** Goes on with a continuation. */
  proceed(k: Frame): void {
    if (this.woken !== null && !this.wake()) return;
    if (--this.fuel < 0) this.next = k;
    else k.code(this, k);
  }

  /** Makes a choice point. */
  push(frame: Frame): void {
    this.barrier = ++this.clock;
    this.keep(frame, this.top);
  }

  /**
   * Makes a choice point after a head has matched. Before the match, the caller raised the barrier
   * and saved the trail's `top`.
   */
  keep(frame: Frame, top: Binding): void {
    const { choice: previous, clock, steps, path } = this;
    this.choice = { previous, frame, top, clock, steps, path };
  }

  /**
   * From now on, records every binding of today's variables, so that `goTo` can always return to
   * this point.
   */
  keepPoint(): void {
    this.barrier = this.frozen = this.kept = this.clock;
  }

  /** Removes the choice points made after a time. */
  cut(clock: number): void {
    let { choice } = this;
    while (choice.clock > clock) choice = choice.previous!;
    this.choice = choice;
    this.barrier = Math.max(choice.clock, this.frozen);
  }

  /** Goes on with `k` for each number below `count` for which `attempt` succeeds. */
  each(k: Frame, count: number, attempt: (at: number) => boolean, at = 0): void {
    if (at + 1 < count) this.push({ code: () => this.each(k, count, attempt, at + 1), parent: k });
    if (at < count && attempt(at)) this.proceed(k);
  }

  /** Takes the latest choice point, and puts everything back as it was then. */
  backtrack(): Frame {
    const { previous, frame, top, clock, steps, path } = this.choice;
    const left = this.path;
    this.choice = previous!;
    this.barrier = Math.max(previous!.clock, this.frozen);
    this.goTo(top);
    this.undone += this.steps - steps;
    this.steps = steps;
    this.path = path;
    this.watcher?.backtracked(this, left, clock);
    return frame;
  }

  /** Drops the entries that only removed choice points needed, so that a loop with a cut takes no memory. */
  private tidy(): void {
    const kept: Binding[] = [];
    for (let entry = this.top; entry !== this.choice.top; entry = entry.previous!) {
      if (entry.variable.id < this.barrier) kept.push(entry);
      else entry.variable.binding = null;
    }
    this.top = kept.reduceRight(
      (previous, entry) => ((entry.previous = previous), entry),
      this.choice.top,
    );
    this.tidyAt = this.top.depth + TIDY + kept.length;
  }
}
