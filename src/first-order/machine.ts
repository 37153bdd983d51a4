// Makes one state from another: by a method, by `bra`, or by a value that a guard chooses.
import type { OpenGoal } from '../logic/method.js';
import { scramble } from '../util/scramble.js';
import { Var, type Compound, type Term } from '../terms/term.js';
import { ONE, plus, times, ZERO } from '../logic/weight.js';
import { countIn, withOneMore } from './counts.js';
import type { Clause, Database, Part } from './database.js';
import { Guards } from './guards.js';
import { addTo } from './pool.js';
import { Cell, Fork, replaceFrom, SearchState, type Guard, type OpenProblem } from './state.js';
import { Trail, type Frame } from '../terms/trail.js';

const NO_POOL: readonly Cell[] = [];

/** One search's variables and bindings. Each method expects the trail to be at the state given. */
export class Machine {
  readonly trail = new Trail();
  readonly guards = new Guards(this.trail);
  /** The values of the goal's variables. The earlier are the younger, so that `X = Y` reads so. */
  readonly values: Frame;
  /** The goal as it was asked, and the same with its guards tried; null if one of those fails. */
  readonly asked: SearchState;
  readonly root: SearchState | null;
  private branches = 0;

  constructor(
    readonly database: Database,
    readonly problem: OpenProblem,
  ) {
    this.values = problem.variables.map(({ name, id }) => new Var(name, -2 - id));
    const rest = {
      spent: undefined,
      unspent: database.linear,
      low: 0,
      high: 0,
      branch: 0,
      forks: 0,
      pending: null,
      finished: ZERO,
      waiting: null,
    };
    const empty = (): SearchState =>
      new SearchState(null, NO_POOL, 0, rest, this.trail.top, ONE, 0, 0, null, 0);
    this.asked = empty();
    this.addGoal(
      this.asked,
      problem.goal.filter((it) => !('guard' in it && it.guard)),
    );
    const root = empty();
    this.root = this.addGoal(root, problem.goal) ? this.settle(root) : null;
  }

  /** Whether a table that has the clause is still there. */
  canUse({ group }: Clause, { rest }: SearchState): boolean {
    return group.reusable || countIn(rest.spent, group.id) < group.tables.length;
  }

  /** Uses a single-headed clause on an atom of the agenda. Its body takes the atom's place. */
  resolve(from: SearchState, cell: Cell, clause: Clause): SearchState | null {
    const frame: Frame = clause.blank.slice();
    this.trail.step = from.steps + 1;
    if (!this.trail.match(clause.head[0].term, cell.term, frame)) return null;
    const state = from.next();
    state.taken = cell.term;
    state.agenda = cell.next;
    if (!this.use(state, clause, frame)) return null;
    state.agenda = replaceFrom(from.agenda!, cell, state.agenda);
    return this.settle(state);
  }

  /** Uses a clause whose head has been matched with atoms of the pool, which leaves `pool`. */
  rewrite(
    from: SearchState,
    pool: readonly Cell[],
    taken: readonly Term[],
    clause: Clause,
    frame: Frame,
  ): SearchState | null {
    const state = from.next();
    state.taken = taken;
    state.pool = pool;
    return this.use(state, clause, frame) ? this.settle(state) : null;
  }

  /** The left branch of a `bra`. The right one waits in it, and will inherit its bindings. */
  branch(from: SearchState, cell: Cell): SearchState | null {
    const fork = cell.term as Fork;
    const [left, right] = [fork.left, fork.right].map((side) => {
      const state = from.next();
      const salt = ++this.branches;
      state.rest = {
        ...from.rest,
        branch: salt,
        forks: from.rest.forks - 1,
        low: scramble(salt),
        high: scramble(~salt),
      };
      state.size--;
      state.agenda = cell.next;
      if (!this.addGoal(state, side)) return null;
      state.agenda = replaceFrom(from.agenda!, cell, state.agenda);
      return state;
    });
    if (!left || !right) return null;
    left.rule = 'bra';
    left.taken = fork;
    left.steps++;
    left.rest = { ...left.rest, pending: { item: right, next: from.rest.pending } };
    return this.settle(left);
  }

  /** Gives the `between` at the front of the agenda this value. */
  choose(from: SearchState, value: Term): SearchState | null {
    const state = from.next();
    this.trail.unify((from.agenda!.term as Guard).args[2], value);
    return this.settle(state);
  }

  private use(state: SearchState, clause: Clause, frame: Frame): boolean {
    if (!this.add(state, clause.body, frame, clause)) return false;
    const { group, method } = clause;
    if (!group.reusable) {
      const { spent, unspent, low, high } = state.rest;
      state.rest = {
        ...state.rest,
        spent: withOneMore(spent, group.id),
        unspent: unspent - 1,
        low: (low + scramble(2 * group.id + 1)) | 0,
        high: (high + scramble(2 * group.id + 2)) | 0,
      };
    }
    if (method.weight !== ONE) state.product = times(state.product, method.weight);
    state.size += clause.growth;
    state.steps++;
    state.used = (state.used + scramble(group.id + 1)) | 0;
    state.clause = clause;
    state.frame = frame;
    state.rule = clause.expands
      ? 'exp'
      : state.size === 0 && state.rest.unspent === 0
        ? 'term'
        : 'exp^mix';
    return true;
  }

  private addGoal(state: SearchState, goal: OpenGoal): boolean {
    const parts = goal.map((it): Part => {
      if ('term' in it) return this.database.partOf(it);
      return {
        term: new Fork(it.left, it.right, this.values as Term[]),
        copies: 1,
        predicate: null,
        shortcut: null,
      };
    });
    const forks = parts.filter(({ term }) => term instanceof Fork).length;
    state.rest = { ...state.rest, forks: state.rest.forks + forks };
    state.size += parts.reduce(
      (sum, { predicate, copies }) => sum + (predicate ? copies : 0),
      forks,
    );
    return this.add(state, parts, this.values, null);
  }

  /** Puts a body before the rest of the goal. False if one of its guards fails. */
  private add(
    state: SearchState,
    parts: readonly Part[],
    frame: Frame,
    clause: Clause | null,
  ): boolean {
    const { trail } = this;
    // Guards come first, in written order: a failure then wastes nothing, and a value needs no waiting.
    let undecided: (Guard | undefined)[] | undefined;
    for (let at = 0; at < parts.length; at++) {
      const { term, predicate, shortcut } = parts[at];
      if (predicate || term instanceof Fork) continue;
      const guard =
        shortcut?.(frame) ??
        this.guards.start(trail.build(term, frame) as Compound, clause, term as Compound);
      if (guard === false) return false;
      if (guard !== true) (undecided ??= [])[at] = guard;
    }
    for (let at = parts.length - 1; at >= 0; at--) {
      const { term, predicate, copies } = parts[at];
      const made = predicate
        ? trail.build(term, frame)
        : term instanceof Fork
          ? term
          : undecided?.[at];
      if (made === undefined) continue;
      if (predicate?.shared) state.pool = addTo(state.pool, made, predicate, copies);
      else
        for (let copy = 0; copy < copies; copy++)
          state.agenda = new Cell(made, predicate, 1, state.agenda);
    }
    return true;
  }

  /** Lets the guards have their say, and goes on to the next branch if this one is finished. */
  private settle(state: SearchState): SearchState | null {
    if (this.trail.woken.length > 0 && !this.guards.wake(state)) return null;
    if (!this.guards.pass(state)) return null;
    if (state.size === 0 && !state.agenda && state.rest.unspent === 0) {
      const { pending, waiting } = state.rest;
      const finished = plus(state.rest.finished, state.product);
      const { agenda, pool, size, product, rest } = pending?.item ?? state;
      Object.assign(state, { agenda, pool, size, product, rest: { ...rest, finished, waiting } });
      state.ends = pending ? 'branch' : 'derivation';
      if (!pending) state.fault = this.guards.undecided(state);
      else if (!this.guards.pass(state)) return null;
    }
    state.trail = this.trail.top;
    return state;
  }
}
