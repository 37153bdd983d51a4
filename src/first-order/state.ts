// A sequent in a first-order search. A step makes a new one, which shares all that it does not touch.
import type { OpenGoal, Table } from '../logic/method.js';
import type { Move } from '../logic/rules.js';
import { Compound, NIL, Var, type Binding, type Summary, type Term } from '../terms/term.js';
import type { Weight } from '../logic/weight.js';
import type { Span } from '../syntax/diagnostic.js';
import type { Link } from '../util/link.js';
import { countIn, type Counts } from './counts.js';
import type { AtomPredicate, Clause, Values } from './clause.js';
import type { Fault, Guard } from './guards.js';

/** A goal with its variables, which are numbered like a method's. */
export interface OpenProblem {
  readonly goal: OpenGoal;
  readonly variables: readonly Var[];
  /** Where it is written. */
  readonly at?: Span;
}

/**
 * A search's own copies of the goal's variables. Earlier ones are younger, so unifying X and Y
 * binds X, and the answer reads `X = Y`.
 */
export const variablesFor = ({ variables }: OpenProblem): Var[] =>
  variables.map(({ name, id }) => new Var(name, -2 - id));

/** An `A & B` in the goal. Its arguments are the goal's variables. */
export class Fork extends Compound {
  constructor(
    readonly left: OpenGoal,
    readonly right: OpenGoal,
    values: readonly Term[],
  ) {
    super('&', values);
  }
}

/** A link in a list of atoms. Where there is no predicate, the term is a `Guard` or a `Fork`. */
export class Cell {
  /** The cached hash of the atoms from this cell on, which ignores their order. */
  summary: Summary | null = null;

  constructor(
    readonly term: Term,
    readonly predicate: AtomPredicate | null,
    readonly copies: number,
    readonly next: Cell | null,
  ) {}
}

/** A list with one cell, and what follows it, replaced. */
export function replaceFrom(first: Cell, cell: Cell, rest: Cell | null): Cell | null {
  if (first === cell) return rest;
  const before: Cell[] = [];
  for (let at = first; at !== cell; at = at.next!) before.push(at);
  return before.reduceRight(
    (next, { term, predicate, copies }) => new Cell(term, predicate, copies, next),
    rest,
  );
}

export function cellsFrom(first: Cell | null): Cell[] {
  const cells: Cell[] = [];
  for (let cell = first; cell; cell = cell.next) cells.push(cell);
  return cells;
}

/**
 * The depths at which a search took any option but the first, and which. Replaying them from the
 * root gives the state again.
 */
export type Choices = Link<{ readonly depth: number; readonly option: number }> | null;

/**
 * The spent tables, the branches and the waiting guards. Most steps change none of these, so states
 * share one object.
 */
export interface Progress {
  /** Per group of tables, how many are spent. */
  readonly spent: Counts;
  readonly unspent: number;
  /** A hash of the spent tables, which differs from branch to branch. */
  readonly low: number;
  readonly high: number;
  /** Tells the branch from all others. */
  readonly branch: number;
  /** How many `&` the agenda holds. */
  readonly forks: number;
  /** The right branches that are still to do. */
  readonly pending: Link<SearchState> | null;
  /** The sum of the finished branches' weights. */
  readonly finished: Weight;
  /** The guards that were passed undecided. */
  readonly waiting: Link<Guard> | null;
}

export class SearchState {
  // The move that led here. Both are null where only a guard chose a value.
  rule: Move['rule'] | null = null;
  clause: Clause | null = null;
  frame: Values | null = null;
  /** The atoms, or the `&`, that it took. */
  taken: Term | readonly Term[] = NIL;
  /**
   * What the step to this state finished: a branch of `&`, or the whole derivation. `failure` marks
   * a dead end, which is given only so that a long enumeration can be interrupted.
   */
  ends: 'nothing' | 'branch' | 'derivation' | 'failure' = 'nothing';
  fault: Fault | null = null;

  constructor(
    /** In Prolog's order: the atoms that only single-headed methods consume, the guards and the `&`. */
    public agenda: Cell | null,
    /** The other atoms, a list per predicate. */
    public pool: readonly Cell[],
    /** How many atoms and `&` the goal holds. */
    public size: number,
    public progress: Progress,
    public trail: Binding,
    /** The product of the weights on this branch. */
    public product: Weight,
    /** The rules applied so far, on all branches. */
    public steps: number,
    /** Its depth in the search tree: those rules, and the values that guards chose. */
    public depth: number,
    public choices: Choices,
    /** A rough hash of the methods used, in whatever order and at whatever instances. */
    public used: number,
  ) {}

  /** A copy one level deeper, for a step to modify. */
  next(): SearchState {
    const { agenda, pool, size, progress, trail, product, steps, depth, choices, used } = this;
    return new SearchState(
      agenda,
      pool,
      size,
      progress,
      trail,
      product,
      steps,
      depth + 1,
      choices,
      used,
    );
  }

  /** The table of a clause that is to be used from here, and the clause's place in it. */
  tableFor({ group, indexes }: Clause): { table: Table; index: number } {
    const at = group.reusable ? 0 : countIn(this.progress.spent, group.id);
    return { table: group.tables[at], index: indexes[at] };
  }
}

/** The path to a state, without its terms. `follow` makes the state again from it. */
export type Ending = Pick<SearchState, 'choices' | 'depth' | 'steps' | 'ends'>;

export function endingOf({ choices, depth, steps, ends }: Ending): Ending {
  return { choices, depth, steps, ends };
}
