// Keeps track of where a Prolog search is in its tree, and adds a node for each step.
import type { Branch, GrowingTree, Step } from '../../proof/search-tree.js';
import {
  goalOf,
  isCallable,
  nameOf,
  unqualified,
  type Callable,
  type PrologClause,
} from '../../prolog/clause.js';
import type { Database } from '../../prolog/database.js';
import { Watcher, type Choice } from '../../prolog/watcher.js';
import { lineOf } from '../../syntax/diagnostic.js';
import type { Sentence } from '../../syntax/sentences.js';
import { RELATION } from '../../terms/operators.js';
import { argumentsOf, Compound, renamed, Var, variablesOf, type Term } from '../../terms/term.js';
import { equationsOf, namesFor } from './bindings.js';
import { COMMIT, goalsIn, prepend, Writer, type Goals } from './tree-goals.js';

/** Where the search is. */
export interface Point {
  readonly branch: Branch;
  readonly goals: Goals | null;
  /** The first goal's unbound variables, and the time of the latest choice point. */
  readonly open: readonly Var[];
  readonly clock: number;
  /** The product of the weights above this node's own edge. */
  readonly above: number;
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

export const edgeFor = ({ source, offset }: PrologClause): Edge =>
  source ? { line: lineOf({ source, offset }).line } : { via: 'asserted' };

export const bodyOf = (body: Term): Term[] => (body === 'true' ? [] : goalsIn(body));

/** A point as a term, so that the trail can hold it. */
class PointTerm extends Compound {
  constructor(readonly point: Point) {
    super('', []);
  }
}

export abstract class TreeSteps extends Watcher {
  /** It is bound anew at each point, so backtracking restores it. */
  protected readonly here = new Var('', -1);
  private values: readonly Var[] = [];
  private writer!: Writer;
  /**
   * Nodes with a cut below them in a part that was not searched. It is unknown whether their later
   * branches would run.
   */
  private readonly undecided = new Set<Branch>();
  protected readonly lastClause = new Map<Branch, PrologClause>();
  private raising: { readonly branch: Branch; readonly reason: string } | null = null;

  constructor(
    protected readonly tree: GrowingTree,
    database: Database,
  ) {
    super(database);
  }

  start(query: Sentence): void {
    this.values = this.m.start(query.term, query);
    this.writer = new Writer(this.database.io.dialect.operators, this.values);
  }

  protected port(): void {}

  get point(): Point {
    return (this.here.value as PointTerm).point;
  }

  protected set point(point: Point) {
    this.m.bind(this.here, new PointTerm(point));
  }

  override raised(ball: Term): void {
    super.raised(ball);
    const isError = ball instanceof Compound && ball.name === 'error' && ball.arity === 2;
    const reason = `raises ${this.writer.show(isError ? ball.arg(0) : ball)}`;
    this.raising = { branch: this.point.branch, reason };
  }

  /** A clause's choice is made after its body, so its weight is on the edge that ends the body. */
  override choose(choice: Choice): boolean {
    const isPossible = super.choose(choice);
    const { branch, above, isHidden } = this.point;
    if (isHidden) return isPossible;
    if (isPossible) this.weigh(branch, above);
    else branch.close('failure', { reason: this.remark ?? undefined });
    return isPossible;
  }

  private get product(): number {
    return this.choices().reduce((product, { weight }) => product * weight, 1);
  }

  private weigh(branch: Branch, above: number): void {
    const weight = Number((this.product / above).toPrecision(12));
    if (above > 0 && weight !== 1) branch.step = { ...branch.step, weight };
  }

  succeed(): void {
    const { values, writer } = this;
    const names = namesFor(values);
    const answer = equationsOf(values).map(
      ([name, value]) => [name, writer.show(value, RELATION - 1, names)] as const,
    );
    this.point.branch.close('success', {
      answer: Object.fromEntries(answer),
      ...(this.product !== 1 && { product: this.product }),
    });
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

  /** The first goal after an exception is the start of a recovery. */
  protected resume(): boolean {
    const { raising } = this;
    this.raising = null;
    if (!raising || this.point.isHidden) return true;
    this.fail(raising);
    return this.point.recover!();
  }

  /** Adds a node and goes there. False if the search is not to follow it. */
  protected step(from: Point | null, goals: Goals | null, edge: Edge = {}): boolean {
    const { m, tree } = this;
    if (tree.isTooLarge) return false;
    if (from && tree.closeIfFull(from.branch)) {
      m.cut(from.clock);
      return this.leave(from.branch.children.at(-1)!, goals);
    }
    const branch = this.draw(from, goals, edge);
    const above = from ? from.above * (from.branch.step.weight ?? 1) : 1;
    this.weigh(branch, above);
    let first = goals;
    while (first?.goal === COMMIT) first = first.next;
    if (from && this.undecided.has(from.branch)) return this.leave(branch, goals, 'undecided');
    if (first && branch.depth >= tree.limits.depth) return this.leave(branch, goals);
    const open = first ? variablesOf(first.goal).slice(0, MOST_BINDINGS) : [];
    this.point = { branch, goals, open, above, clock: m.choice.clock };
    return true;
  }

  protected draw(from: Point | null, goals: Goals | null, edge: Edge): Branch {
    const step = this.writer.step(goals, from?.open ?? [], from ? from.branch.depth + 1 : 0);
    return this.tree.add(from?.branch ?? null, { ...step, ...edge });
  }

  /**
   * Stops at a branch without searching it. That is not a failure, so the else branches and
   * negations that depend on it are marked undecided.
   */
  private leave(branch: Branch, goals: Goals | null, reason?: string): false {
    branch.close('depth', { reason });
    for (let at = goals; at; at = at.next)
      if (at.owner && (at.goal === '!' || at.goal === COMMIT)) this.undecided.add(at.owner);
    return false;
  }

  protected call(goal: Callable): boolean {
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

  /** `call/N` and `catch/3` step to the goal that they run. */
  protected unwrap(name: string, [first, ...rest]: readonly Term[]): boolean {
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

  /** Draws the branches of the choice points after a time, with the bindings that each would have had. */
  protected drawRemoved(clock: number): void {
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
