// What a search may do next from a state, in the order that it tries them.
import { limitsOf } from '../terms/guard.js';
import { integerOf } from '../terms/term.js';
import type { Machine } from './machine.js';
import { candidatesIn } from './pool.js';
import { rewrites } from './rewrites.js';
import { cellsFrom, Fork, Guard, type Cell, type Ending, type SearchState } from './state.js';

export abstract class Options {
  /** Whether there is surely nothing more. Knowing it early lets a search forget this state. */
  exhausted = false;
  /** The number of the next option to try. */
  cursor = 0;
  private given = false;

  constructor(
    protected readonly machine: Machine,
    readonly from: SearchState,
  ) {}

  /** The next state, with the trail at it. `floor` is the step of the latest choice before this one. */
  next(floor = Infinity): SearchState | null {
    while (!this.exhausted) {
      const { trail } = this.machine;
      trail.goTo(this.from.trail);
      const option = this.cursor++;
      trail.floor = this.isLast?.(option) ? floor : Infinity;
      const state = this.attempt(option);
      if (!state) continue;
      if (this.given) state.route = { item: { hop: state.hops, option }, next: state.route };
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
    machine: Machine,
    from: SearchState,
    private readonly cell: Cell,
    private readonly clauses = cell.predicate!.candidates(cell.term),
  ) {
    super(machine, from);
    this.exhausted = this.clauses.length === 0;
  }

  protected override isLast(option: number): boolean {
    return option + 1 >= this.clauses.length;
  }

  protected attempt(option: number): SearchState | null {
    const { machine, from, clauses } = this;
    this.exhausted = this.isLast(option);
    return machine.canUse(clauses[option], from)
      ? machine.resolve(from, this.cell, clauses[option])
      : null;
  }
}

/** The values of a `between`. One that fails still gives a state, so that a long range can be interrupted. */
class Values extends Options {
  private readonly limits = limitsOf(this.from.agenda!.term as Guard) as (number | bigint)[];

  protected attempt(option: number): SearchState | null {
    const [low, high] = this.limits;
    const value =
      typeof low === 'number' && Math.abs(low) < 2 ** 51
        ? low + option
        : integerOf(BigInt(low) + BigInt(option));
    this.exhausted = value >= high;
    if (value > high) return null;
    return this.machine.choose(this.from, value) ?? deadEndAfter(this.from);
  }
}

function deadEndAfter(from: SearchState): SearchState {
  const state = from.next();
  state.ends = 'attempt';
  return state;
}

class Listed extends Options {
  private taken = 0;

  constructor(
    machine: Machine,
    from: SearchState,
    private readonly states: Iterator<SearchState | null, void>,
  ) {
    super(machine, from);
  }

  protected attempt(option: number): SearchState | null {
    for (; this.taken < option; this.taken++) this.states.next();
    this.taken++;
    const { done, value } = this.states.next();
    this.exhausted = !!done;
    return value ?? null;
  }
}

function* poolMoves(machine: Machine, from: SearchState): Generator<SearchState> {
  for (const clause of candidatesIn(from.pool)) {
    if (machine.canUse(clause, from)) yield* rewrites(machine, from, clause);
  }
}

/** `bra` can always come first, so it has no alternative. */
class Branch extends Options {
  constructor(
    machine: Machine,
    from: SearchState,
    private readonly cell: Cell,
  ) {
    super(machine, from);
  }

  protected attempt(): SearchState | null {
    this.exhausted = true;
    return this.machine.branch(this.from, this.cell);
  }
}

export function isChoosing({ agenda, fault }: SearchState): boolean {
  return agenda?.term instanceof Guard && !fault;
}

/**
 * The options of both strategies. An atom that only single-headed methods consume must be consumed
 * some time, and any derivation can be reordered to do that first, so nothing else is tried.
 */
export function optionsAt(machine: Machine, state: SearchState): Options {
  const { agenda, rest } = state;
  machine.trail.goTo(state.trail);
  if (!agenda) return new Listed(machine, state, poolMoves(machine, state));
  if (agenda.term instanceof Guard) return new Values(machine, state);
  if (rest.forks === 0) return new Resolutions(machine, state, agenda);
  let cell = agenda;
  while (!(cell.term instanceof Fork)) cell = cell.next!;
  return new Branch(machine, state, cell);
}

/** Every move that applies, wise or not. */
export function* allOptionsAt(machine: Machine, state: SearchState): Generator<Options> {
  for (const cell of cellsFrom(state.agenda)) {
    machine.trail.goTo(state.trail);
    if (cell.predicate) yield new Resolutions(machine, state, cell);
    else if (cell.term instanceof Fork) yield new Branch(machine, state, cell);
  }
  yield new Listed(machine, state, poolMoves(machine, state));
}

/** The states from the root to the end of a route, in a machine that has done nothing else. */
export function* follow(machine: Machine, { route, hops }: Ending): Generator<SearchState> {
  const turns = new Map<number, number>();
  for (let link = route; link; link = link.next) turns.set(link.item.hop, link.item.option);
  for (let state = machine.root!; ;) {
    yield state;
    if (state.hops === hops) return;
    const options = optionsAt(machine, state);
    options.cursor = turns.get(state.hops + 1) ?? 0;
    state = options.next()!;
  }
}
