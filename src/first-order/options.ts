// What a search may do next from a state, in the order that it tries them.
import { isBraces, valuesIn, type Braces } from '../logic/braces.js';
import { rangeOf } from '../terms/guard.js';
import { ALWAYS } from '../terms/trail.js';
import type { Resolution } from './resolution.js';
import { Fault, Guard } from './guards.js';
import { candidatesIn } from './pool.js';
import { rewrites } from './rewrites.js';
import { cellsFrom, Fork, type Cell, type Ending, type SearchState } from './state.js';

export abstract class Options {
  /** Whether there is surely nothing more. Knowing it early lets a search forget this state. */
  exhausted = false;
  /** The number of the next option to try. */
  cursor = 0;
  private given = false;

  constructor(
    protected readonly resolution: Resolution,
    readonly from: SearchState,
  ) {}

  /**
   * The next state, with the trail at it. `floor` is the step of the search's latest choice point:
   * on the last option, variables younger than that need no trail entries.
   */
  next(floor = ALWAYS): SearchState | null {
    while (!this.exhausted) {
      const { trail } = this.resolution;
      trail.goTo(this.from.trail);
      const option = this.cursor++;
      trail.barrier = (this.isLast?.(option) ? floor : ALWAYS) + 1;
      const state = this.attempt(option);
      if (!state) continue;
      if (this.given) state.choices = { item: { depth: state.depth, option }, next: state.choices };
      this.given = true;
      return state;
    }
    return null;
  }

  /** Whether no option follows this one, where that is known beforehand. */
  protected isLast?(option: number): boolean;

  protected abstract attempt(option: number): SearchState | null;
}

/** The clauses for one atom of the agenda. */
class Resolutions extends Options {
  constructor(
    resolution: Resolution,
    from: SearchState,
    private readonly cell: Cell,
    private readonly clauses = cell.predicate!.candidatesFor(cell.term),
  ) {
    super(resolution, from);
    this.exhausted = this.clauses.length === 0;
  }

  protected override isLast(option: number): boolean {
    return option + 1 >= this.clauses.length;
  }

  protected attempt(option: number): SearchState | null {
    const { resolution, from, clauses } = this;
    this.exhausted = this.isLast(option);
    return resolution.canUse(clauses[option], from)
      ? resolution.resolve(from, this.cell, clauses[option])
      : null;
  }
}

/** The values of a `between`. One that fails still gives a state, so that a long range can be interrupted. */
class Range extends Options {
  private readonly range = rangeOf(this.from.agenda!.term as Guard);

  protected attempt(option: number): SearchState | null {
    const { count, valueAt } = this.range;
    this.exhausted = option + 1 >= count;
    if (option >= count) return null;
    return this.resolution.choose(this.from, valueAt(option)) ?? deadEndAfter(this.from);
  }
}

/** The solutions of a goal in braces. While it works it gives dead ends, so that it can be interrupted. */
class PrologGoal extends Options {
  private readonly guard = this.from.agenda!.term as Guard;
  private readonly solutions = this.resolution.database.runBraces!(
    this.guard.origin.written as Braces,
    valuesIn(this.guard),
  );
  private taken = 0;

  protected attempt(option: number): SearchState | null {
    const { resolution, from, solutions } = this;
    let values;
    try {
      values = solutions.poll();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      this.exhausted = true;
      return Object.assign(from.next(), { fault: error });
    }
    this.exhausted = solutions.isOver;
    if (values === null) return null;
    // Replaying recorded choices starts at a later option, so the earlier solutions are passed.
    if (values === 'working' || this.taken++ < option) {
      this.cursor = option;
      return deadEndAfter(from);
    }
    return resolution.solve(from, solutions.unbound, values) ?? deadEndAfter(from);
  }
}

function deadEndAfter(from: SearchState): SearchState {
  const state = from.next();
  state.ends = 'failure';
  return state;
}

/** The ways to use a many-headed method on the pool. A deep search keeps one of these per step, so it is kept small. */
class Rewrites extends Options {
  private readonly clauses = candidatesIn(this.from.pool);
  private place = 0;
  private ways: Iterator<SearchState, SearchState | null> | null = null;
  private taken = 0;

  protected attempt(option: number): SearchState | null {
    const { resolution, from, clauses } = this;
    while (this.ways || this.place < clauses.length) {
      if (!this.ways && !resolution.canUse(clauses[this.place++], from)) continue;
      const { done, value } = (this.ways ??= rewrites(
        resolution,
        from,
        clauses[this.place - 1],
      )).next();
      if (done) this.ways = null;
      if (value && this.taken++ === option) return value;
    }
    this.exhausted = true;
    return null;
  }
}

/** `bra` can always come first, so it has no alternative. */
class Branch extends Options {
  constructor(
    resolution: Resolution,
    from: SearchState,
    private readonly cell: Cell,
  ) {
    super(resolution, from);
  }

  protected attempt(): SearchState | null {
    this.exhausted = true;
    return this.resolution.branch(this.from, this.cell);
  }
}

export function isChoosing({ agenda, fault }: SearchState): boolean {
  return agenda?.term instanceof Guard && !fault;
}

/**
 * The options of both strategies. An atom that only single-headed methods consume must be consumed
 * some time, and any derivation can be reordered to do that first, so nothing else is tried.
 */
export function optionsAt(resolution: Resolution, state: SearchState): Options {
  const { agenda, progress } = state;
  resolution.trail.goTo(state.trail);
  if (!agenda) return new Rewrites(resolution, state);
  if (agenda.term instanceof Guard)
    return new (isBraces(agenda.term) ? PrologGoal : Range)(resolution, state);
  if (progress.forks === 0) return new Resolutions(resolution, state, agenda);
  let cell = agenda;
  while (!(cell.term instanceof Fork)) cell = cell.next!;
  return new Branch(resolution, state, cell);
}

/** The options for every move that applies, and not only those that a strategy would try. */
export function* allOptionsAt(resolution: Resolution, state: SearchState): Generator<Options> {
  for (const cell of cellsFrom(state.agenda)) {
    resolution.trail.goTo(state.trail);
    if (cell.predicate) yield new Resolutions(resolution, state, cell);
    else if (cell.term instanceof Fork) yield new Branch(resolution, state, cell);
  }
  yield new Rewrites(resolution, state);
}

/**
 * Replays the recorded choices in a fresh resolution, and yields each state from the root on.
 * While a goal in braces runs, it also yields dead ends, so that the caller can pause.
 */
export function* follow(
  resolution: Resolution,
  { choices, depth }: Ending,
): Generator<SearchState> {
  const turns = new Map<number, number>();
  for (let link = choices; link; link = link.next) turns.set(link.item.depth, link.item.option);
  for (let state = resolution.root!; ;) {
    yield state;
    if (state.depth === depth) return;
    const options = optionsAt(resolution, state);
    options.cursor = turns.get(state.depth + 1) ?? 0;
    for (state = options.next()!; state.ends === 'failure'; state = options.next()!) yield state;
  }
}
