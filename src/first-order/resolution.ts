// Makes one state from another: by a method, by `bra`, or by a value that a guard chooses.
import { isBraces } from '../logic/braces.js';
import type { OpenGoal } from '../logic/method.js';
import { scramble } from '../util/scramble.js';
import { substitute, Var, type Compound, type Term } from '../terms/term.js';
import { ONE, plus, times, ZERO } from '../logic/weight.js';
import { countIn, withOneMore } from './counts.js';
import { codeOf, filled, type Clause, type Part, type Values } from './clause.js';
import type { Database } from './database.js';
import { Fault, Guard, isDone, reach, start, undecided, wake } from './guards.js';
import { Trail } from '../terms/trail.js';
import { addTo } from './pool.js';
import { Cell, Fork, replaceFrom, SearchState, variablesFor, type OpenProblem } from './state.js';

const NO_POOL: readonly Cell[] = [];

/** One search's variables and bindings. Each method expects the trail to be at the state given. */
export class Resolution {
  readonly trail = new Trail();
  readonly values: Var[];
  /**
   * `asked` is the goal without its guards, for display. `root` is where the search starts, or null
   * if a guard of the goal fails at once.
   */
  readonly asked: SearchState;
  readonly root: SearchState | null;
  private branches = 0;

  constructor(
    readonly database: Database,
    readonly problem: OpenProblem,
  ) {
    this.values = variablesFor(problem);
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
  canUse({ group }: Clause, { progress }: SearchState): boolean {
    return group.reusable || countIn(progress.spent, group.id) < group.tables.length;
  }

  /** Uses a single-headed clause on an atom of the agenda. Its body takes the atom's place. */
  resolve(from: SearchState, cell: Cell, clause: Clause): SearchState | null {
    const frame: Values = [];
    this.trail.clock = from.steps + 1;
    if (!codeOf(clause).heads[0](this.trail, cell.term, frame)) return null;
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
    frame: Values,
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
      state.progress = {
        ...from.progress,
        branch: salt,
        forks: from.progress.forks - 1,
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
    left.progress = { ...left.progress, pending: { item: right, next: from.progress.pending } };
    return this.settle(left);
  }

  /** Gives the `between` at the front of the agenda this value. */
  choose(from: SearchState, value: Term): SearchState | null {
    const state = from.next();
    this.trail.unify((from.agenda!.term as Guard).args[2], value);
    return this.settle(state);
  }

  /** Gives the unbound variables of the braces at the front of the agenda the values of a solution. */
  solve(from: SearchState, unbound: Term, values: Term): SearchState | null {
    const state = from.next();
    // Each new variable gets a unique name, since a derivation that is written out identifies them
    // by name.
    const fresh = new Map<Var, Var>();
    const own = substitute(values, (it) => {
      if (!fresh.has(it)) fresh.set(it, new Var(`_G${from.depth}_${fresh.size}`, from.steps));
      return fresh.get(it)!;
    });
    this.trail.bind((from.agenda!.term as Guard).status, 'done');
    this.trail.unify(own, unbound);
    return this.settle(state);
  }

  private use(state: SearchState, clause: Clause, frame: Values): boolean {
    const made = codeOf(clause).body(this.trail, frame);
    if (!made) return false;
    this.add(state, clause.body, made);
    const { group, method } = clause;
    if (!group.reusable) {
      const { spent, unspent, low, high } = state.progress;
      state.progress = {
        ...state.progress,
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
      : state.size === 0 && state.progress.unspent === 0
        ? 'term'
        : 'exp^mix';
    return true;
  }

  private addGoal(state: SearchState, goal: OpenGoal): boolean {
    const parts = goal.map((it): Part => {
      if ('term' in it) return this.database.partOf(it);
      return {
        term: new Fork(it.left, it.right, this.values),
        copies: 1,
        predicate: null,
      };
    });
    const forks = parts.filter(({ term }) => term instanceof Fork).length;
    state.progress = { ...state.progress, forks: state.progress.forks + forks };
    state.size += parts.reduce(
      (sum, { predicate, copies }) => sum + (predicate ? copies : 0),
      forks,
    );
    const made: Term[] = [];
    for (const { term, predicate } of parts) {
      const own = term instanceof Fork ? term : filled(term, this.values);
      const verdict =
        predicate || own instanceof Fork
          ? own
          : start(this.trail, own as Compound, { written: term as Compound });
      if (verdict === false) return false;
      made.push(verdict as Term);
    }
    this.add(state, parts, made);
    return true;
  }

  /** Puts the atoms of a body, and its undecided guards, before the rest of the goal. */
  private add(state: SearchState, parts: readonly Part[], made: readonly (Term | true)[]): void {
    for (let at = parts.length - 1; at >= 0; at--) {
      const { predicate, copies } = parts[at];
      const term = made[at];
      if (term === true) continue;
      if (predicate?.shared) state.pool = addTo(state.pool, term, predicate, copies);
      else
        for (let copy = 0; copy < copies; copy++)
          state.agenda = new Cell(term, predicate, 1, state.agenda);
    }
  }

  /** Puts each woken guard that has a choice to make at the front of the agenda. False if one fails. */
  private wakeGuards(state: SearchState): boolean {
    const due: Guard[] = [];
    if (wake(this.trail, (guard) => due.push(guard))) return false;
    // Braces may need what an earlier guard binds, so they run in written order.
    if (due.some(isBraces)) due.sort((a, b) => b.serial - a.serial);
    for (const guard of due) state.agenda = new Cell(guard, null, 1, state.agenda);
    return true;
  }

  /** Decides the guards that have been woken, and passes those at the front of the agenda. False if one fails. */
  private decideGuards(state: SearchState): boolean {
    const { trail } = this;
    for (;;) {
      if (trail.woken && !this.wakeGuards(state)) return false;
      const guard = state.agenda?.term;
      if (!(guard instanceof Guard)) return true;
      const verdict = isDone(guard) || reach(trail, guard);
      if (verdict instanceof Fault) state.fault = verdict;
      if (verdict !== true && verdict !== 'waits') return verdict !== false;
      state.agenda = state.agenda!.next;
      if (verdict === 'waits')
        state.progress = {
          ...state.progress,
          waiting: { item: guard, next: state.progress.waiting },
        };
    }
  }

  /** Decides the guards, and goes on to the next branch if this one is finished. */
  private settle(state: SearchState): SearchState | null {
    if (!this.decideGuards(state)) return null;
    if (state.size === 0 && !state.agenda && state.progress.unspent === 0) {
      const { pending, waiting } = state.progress;
      const finished = plus(state.progress.finished, state.product);
      const { agenda, pool, size, product, progress } = pending?.item ?? state;
      Object.assign(state, { agenda, pool, size, product });
      state.progress = { ...progress, finished, waiting };
      state.ends = pending ? 'branch' : 'derivation';
      if (!pending) state.fault = undecided(this.trail, waiting);
      else if (!this.decideGuards(state)) return null;
    }
    state.trail = this.trail.top;
    return state;
  }
}
