// Adds goals to each Prolog clause, which make the steps of its search tree.
import type { Goal, Test } from '../../machine/goal.js';
import {
  arityOf,
  goalOf,
  nameOf,
  type Callable,
  type PrologClause,
  type Site,
} from '../../prolog/clause.js';
import { argumentsOf, Var, type Term } from '../../terms/term.js';
import {
  alternativesIn,
  COMMIT,
  goalsIn,
  prepend,
  type Alternative,
  type Goals,
} from './tree-goals.js';
import { bodyOf, edgeFor, TreeSteps, type Point } from './tree-steps.js';

export class TreeWatcher extends TreeSteps {
  /** The goals that this has added to clauses. */
  private readonly added = new WeakSet<Goal>();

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
    // ProbLog settles a negation by making choices, and not by a cut.
    if (isNegation && 'goalsFor' in this.database) return this.oneStep(goals);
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

  /** A goal that runs `run` on the values of some terms, unless it is inside a hidden step. */
  private test(run: (args: readonly Term[]) => boolean, args: readonly Term[] = []): Goal {
    const test: Test = (_, values) =>
      this.resume() && ((!!this.here.value && this.point.isHidden) || run(argumentsOf(values)));
    const goal: Goal = { kind: 'test', run: test, args: [goalOf('', args)] };
    this.added.add(goal);
    return goal;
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

  /** Gives each branch of a compiled choice a step to its goals. */
  private fork(goals: Goal[], alternatives: readonly Alternative[], isNegation: boolean): Goal[] {
    const or = goals.at(-1) as Goal & { kind: 'or' };
    // The compiler copies terms, which would lose the identity of `COMMIT`. So it is left out here,
    // and `goalsAt` puts it back by its index.
    const terms = alternatives.map((it) =>
      goalOf(
        '',
        it.goals.map((goal) => (goal === COMMIT ? '' : goal)),
      ),
    );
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
          this.draw(point, goalsAt(point, at, values[at]), { via: alternatives[at].via }).close(
            'cut',
          );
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
      const enter = this.test(
        ([values]) => this.step(this.point, goalsAt(this.point, at, values), { via }),
        [terms[at]],
      );
      // Before its first goal, the else of a soft cut tests whether it is wanted.
      const first = Math.max(
        0,
        branch.findIndex((it) => this.added.has(it)),
      );
      return branch
        .toSpliced(first, 0, enter)
        .flatMap((it) =>
          it.kind === 'cut' && it.mark === or.mark ? [this.test(commit, [or.mark]), it] : [it],
        );
    });
    return [this.test(start, terms), ...goals.slice(0, -1), { ...or, branches }];
  }
}
