// Adds goals to each Prolog clause, which keep the goals that are left and add a node at each step.
import type { Goal, Test } from '../../machine/goal.js';
import type { Branch, GrowingTree, Step } from '../../proof/search-tree.js';
import { arityOf, goalOf, isCallable, nameOf, unqualified } from '../../prolog/clause.js';
import type { Callable, PrologClause, Site } from '../../prolog/clause.js';
import type { Database } from '../../prolog/database.js';
import { Watcher } from '../../prolog/watcher.js';
import { lineOf } from '../../syntax/diagnostic.js';
import type { Sentence } from '../../syntax/sentences.js';
import { RELATION } from '../../terms/operators.js';
import { argumentsOf, Compound, renamed, Var, variablesOf, type Term } from '../../terms/term.js';
import { equationsOf, namesFor } from './bindings.js';
import { alternativesIn, COMMIT, goalsIn, prepend, Writer } from './tree-goals.js';
import type { Alternative, Goals } from './tree-goals.js';

/** Where the search is. */
interface Point {
  readonly branch: Branch;
  readonly goals: Goals | null;
  /** The first goal's unbound variables, and the time of the latest choice point. */
  readonly open: readonly Var[];
  readonly clock: number;
  /** Inside a built-in or the library, where nothing is drawn. */
  readonly isHidden?: boolean;
  /** Draws what a choice point that was made here has still to try, since a cut removes it. */
  readonly drawRest?: () => void;
  /** Just inside a `catch`: makes the step to its recovery. */
  readonly recover?: () => boolean;
}

type Edge = Omit<Step, 'goal'>;

const MOST_BINDINGS = 20;
const MOST_REMOVED = 10;

const edgeFor = ({ source, offset }: PrologClause): Edge =>
  source ? { line: lineOf({ source, offset }).line } : { via: 'asserted' };

const bodyOf = (body: Term): Term[] => (body === 'true' ? [] : goalsIn(body));

/** A point as a term, so that the trail can hold it. */
class Held extends Compound {
  constructor(readonly point: Point) {
    super('', []);
  }
}

export class TreeWatcher extends Watcher {
  /** It is bound anew at each point, so backtracking restores it. */
  private readonly here = new Var('', -1);
  private readonly values: readonly Var[];
  private readonly writer: Writer;
  /** The goals that this has added to clauses. */
  private readonly added = new WeakSet<Goal>();
  /** Nodes whose later branches a cut may remove, for all that is known, in a part that was not searched. */
  private readonly doubted = new Set<Branch>();
  private readonly lastClause = new Map<Branch, PrologClause>();
  private raising: { readonly branch: Branch; readonly reason: string } | null = null;

  constructor(
    private readonly tree: GrowingTree,
    database: Database,
    query: Sentence,
  ) {
    super(database);
    this.values = this.m.start(query.term, query);
    this.writer = new Writer(database.world.dialect.operators, this.values);
  }

  get point(): Point {
    return (this.here.value as Held).point;
  }

  private set point(point: Point) {
    this.m.bind(this.here, new Held(point));
  }

  protected port(): void {}

  override enter(clause: PrologClause): Goal[] {
    return [
      ...super.enter(clause),
      this.test((goals) => {
        if (!this.here.value) return this.step(null, prepend(goals, null, null));
        const from = this.point;
        this.lastClause.set(from.branch, clause);
        return this.step(from, prepend(goals, from.branch, from.goals!.next), edgeFor(clause));
      }, bodyOf(clause.body)),
    ];
  }

  override box(site: Site, goals: Goal[]): Goal[] {
    return [this.test(() => true), ...super.box(site, this.stepsOf(site.goal, goals))];
  }

  private stepsOf(goal: Callable, goals: Goal[]): Goal[] {
    const [name, [first]] = [nameOf(goal), argumentsOf(goal)];
    const found = this.database.resolve(name, arityOf(goal));
    if (!('form' in found)) {
      if (found.inLibrary || found.isTabled) return this.oneStep(goals);
      return [this.test(([call]) => this.call(call as Callable), [goal]), ...goals];
    }
    if (name === 'call' || name === 'catch')
      return [this.test((args) => this.unwrap(name, args), argumentsOf(goal)), ...goals];
    if (!/^(\\\+|not|once|ignore)$/.test(name)) return this.oneStep(goals);
    const isNegation = name === '\\+' || name === 'not';
    const tried = { via: isNegation ? 'try' : name, goals: [...goalsIn(first), COMMIT] };
    const otherwise = name === 'once' ? [] : [{ via: 'no proof', goals: [] }];
    return this.fork(goals, [tried, ...otherwise], isNegation);
  }

  choice(chain: Term, goals: Goal[]): Goal[] {
    return this.fork(goals, alternativesIn(chain), false);
  }

  override cut(_: Site, mark: Var): Goal[] {
    const cut = ([clock]: readonly Term[]): boolean => {
      this.drawRemoved(clock as number);
      this.m.cut(clock as number);
      return this.step(this.point, this.point.goals!.next);
    };
    return [this.test(cut, [mark]), { kind: 'cut', mark }];
  }

  override raised(ball: Term): void {
    super.raised(ball);
    const isError = ball instanceof Compound && ball.name === 'error' && ball.arity === 2;
    const reason = `raises ${this.writer.show(isError ? ball.arg(0) : ball)}`;
    this.raising = { branch: this.point.branch, reason };
  }

  succeed(): void {
    const { values, writer } = this;
    const names = namesFor(values);
    const answer = equationsOf(values).map(([name, value]) => [name, writer.show(value, RELATION - 1, names)] as const);
    this.point.branch.close('success', { answer: Object.fromEntries(answer) });
  }

  /** The search has ended early: for this reason, or with null by an exception. */
  stop(reason: string | null, note: string): void {
    this.fail(reason ? { branch: this.point.branch, reason } : this.raising!);
    this.tree.notes.add(note);
  }

  /** Leaves a step that does not seem to end, and goes on with the branch after it. */
  giveUp(): void {
    const { m, point, tree } = this;
    const leaf = this.leafAt(point.branch);
    tree.notes.add('the tree is cut at a step that runs too long');
    this.leave(leaf, point.goals, 'runs too long');
    m.tabling.abandon(0);
    m.cut(point.clock);
    m.next = null;
  }

  private fail({ branch, reason }: { branch: Branch; reason: string }): void {
    this.leafAt(branch).close('failure', { reason });
  }

  /** Only a leaf can end, so a node that has branches gets one more. */
  private leafAt(branch: Branch): Branch {
    return branch.children.length > 0 ? this.tree.add(branch, { goal: '…' }) : branch;
  }

  /** A goal that runs `run` on the values of some terms, unless it is inside a hidden step. */
  private test(run: (args: readonly Term[]) => boolean, args: readonly Term[] = []): Goal {
    const test: Test = (_, values) =>
      this.resume() && ((!!this.here.value && this.point.isHidden) || run(argumentsOf(values)));
    const goal: Goal = { kind: 'test', run: test, args: [goalOf('', args)] };
    this.added.add(goal);
    return goal;
  }

  /** The first goal after an exception is the start of a recovery. */
  private resume(): boolean {
    const { raising } = this;
    this.raising = null;
    if (!raising || this.point.isHidden) return true;
    this.fail(raising);
    return this.point.recover!();
  }

  /** Adds a node and goes there. False if the search is not to follow it. */
  private step(from: Point | null, goals: Goals | null, edge: Edge = {}): boolean {
    const { m, tree } = this;
    if (tree.isTooLarge) return false;
    if (from && tree.closeIfFull(from.branch)) {
      m.cut(from.clock);
      return this.leave(from.branch.children.at(-1)!, goals);
    }
    const branch = this.draw(from, goals, edge);
    let first = goals;
    while (first?.goal === COMMIT) first = first.next;
    if (from && this.doubted.has(from.branch))
      return this.leave(branch, goals, 'undecided');
    if (first && branch.depth >= tree.limits.depth) return this.leave(branch, goals);
    const open = first ? variablesOf(first.goal).slice(0, MOST_BINDINGS) : [];
    this.point = { branch, goals, open, clock: m.choice.clock };
    return true;
  }

  private draw(from: Point | null, goals: Goals | null, edge: Edge): Branch {
    const step = this.writer.step(goals, from?.open ?? [], from ? from.branch.depth + 1 : 0);
    return this.tree.add(from?.branch ?? null, { ...step, ...edge });
  }

  /** Not to follow a branch is no failure, so it must not lead to an else, or prove a negation. */
  private leave(branch: Branch, goals: Goals | null, reason?: string): false {
    branch.close('depth', { reason });
    for (let at = goals; at; at = at.next)
      if (at.owner && (at.goal === '!' || at.goal === COMMIT)) this.doubted.add(at.owner);
    return false;
  }

  private call(goal: Callable): boolean {
    const { m, point } = this;
    const args = argumentsOf(goal);
    const drawRest = (): void => {
      const { order } = this.lastClause.get(point.branch)!;
      let count = 0;
      for (const clause of this.database.find(nameOf(goal), args.length)!.candidates(args)) {
        if (clause.order <= order || clause.died) continue;
        const copy = renamed(new Compound('', [...clause.args, ...bodyOf(clause.body)]), ++m.clock);
        const parts = argumentsOf(copy);
        m.wouldSucceed(() => {
          if (!args.every((it, at) => m.unify(parts[at], it))) return false;
          const goals = prepend(parts.slice(args.length), null, point.goals!.next);
          if (++count > MOST_REMOVED) this.tree.add(point.branch, { goal: '…' }).close('cut');
          else this.draw(point, goals, edgeFor(clause)).close('cut');
          return true;
        });
        if (count > MOST_REMOVED) return;
      }
    };
    this.point = { ...point, drawRest };
    return true;
  }

  /** Each solution of these goals is one step, whatever they call. */
  private oneStep(goals: Goal[]): Goal[] {
    const wasHidden = new Var('', -1);
    const look = (): Term => (this.point.isHidden ? 'yes' : 'no');
    const hide = (): boolean => {
      const { point } = this;
      const drawRest = (): void =>
        this.tree.add(point.branch, { goal: '…', via: 'any other answer' }).close('cut');
      this.point = { ...point, isHidden: true, drawRest };
      return true;
    };
    const exit: Test = (_, flag) => flag === 'yes' || this.step(this.point, this.point.goals!.next);
    return [
      { kind: 'test', run: look, args: [], result: wasHidden },
      this.test(hide),
      ...goals,
      { kind: 'test', run: exit, args: [wasHidden] },
    ];
  }

  /** `call/N` and `catch/3` step to the goal that they run. */
  private unwrap(name: string, [first, ...rest]: readonly Term[]): boolean {
    const { point } = this;
    const inner = unqualified(first);
    if (!isCallable(inner) && name === 'call') return true;
    const stepTo = (goal: Term, edge?: Edge): boolean =>
      this.step(point, prepend(goalsIn(goal), null, point.goals!.next), edge);
    if (name === 'call')
      return stepTo(goalOf(nameOf(inner as Callable), [...argumentsOf(inner), ...rest]));
    if (!stepTo(inner)) return false;
    const recover = (): boolean => stepTo(rest[1], { via: 'caught' });
    this.point = { ...this.point, recover };
    return true;
  }

  /** Gives each branch of a compiled choice a step to its goals. */
  private fork(goals: Goal[], alternatives: readonly Alternative[], isNegation: boolean): Goal[] {
    const or = goals.at(-1) as Goal & { kind: 'or' };
    // The compiler copies the terms that it is given, so `COMMIT` is put back by its place.
    const terms = alternatives.map((it) => goalOf('', it.goals.map((goal) => (goal === COMMIT ? '' : goal))));
    const goalsAt = (from: Point, at: number, values: Term): Goals | null =>
      argumentsOf(values).reduceRight<Goals | null>(
        (next, goal, place) =>
          alternatives[at].goals[place] === COMMIT
            ? { goal: COMMIT, owner: from.branch, next }
            : { goal, owner: from.goals!.owner, next },
        isNegation && at === 0 ? null : from.goals!.next,
      );
    const start = (values: readonly Term[]): boolean => {
      const { point } = this;
      const drawRest = (): void => {
        for (let at = point.branch.children.length; at < values.length; at++)
          this.draw(point, goalsAt(point, at, values[at]), { via: alternatives[at].via }).close('cut');
      };
      this.point = { ...point, drawRest };
      return true;
    };
    const commit = ([clock]: readonly Term[]): boolean => {
      const { m, point } = this;
      if (isNegation) point.branch.close('failure', { reason: 'proved, so \\+ fails' });
      else this.drawRemoved(clock as number);
      m.cut(clock as number);
      this.point = { ...point, goals: point.goals!.next, clock: m.choice.clock };
      return true;
    };
    const branches = or.branches.map((branch, at) => {
      const { via } = alternatives[at];
      const enter = this.test(([values]) => this.step(this.point, goalsAt(this.point, at, values), { via }), [terms[at]]);
      // Before its first goal, the else of a soft cut tests whether it is wanted.
      const first = Math.max(0, branch.findIndex((it) => this.added.has(it)));
      return branch
        .toSpliced(first, 0, enter)
        .flatMap((it) => (it.kind === 'cut' && it.mark === or.mark ? [this.test(commit, [or.mark]), it] : [it]));
    });
    return [this.test(start, terms), ...goals.slice(0, -1), { ...or, branches }];
  }

  /** Draws the branches of the choice points after a time, with the bindings that each would have had. */
  private drawRemoved(clock: number): void {
    const { m } = this;
    const { top, woken } = m;
    let previous: Point | null = null;
    for (let choice = m.choice; choice.clock > clock; choice = choice.previous!) {
      m.goTo(choice.top);
      if (this.point !== previous) this.point.drawRest?.();
      previous = this.point;
    }
    m.goTo(top);
    m.woken = woken;
  }
}
