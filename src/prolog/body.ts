// Turns the body of a Prolog clause into the machine's goals.
import type { Builtin } from '../builtins/builtin.js';
import { CUT } from '../machine/compile.js';
import type { Goal, Test, TestGoal } from '../machine/goal.js';
import type { Code, Machine, Procedure } from '../machine/machine.js';
import type { Functions } from '../terms/arithmetic.js';
import { ORDERS } from '../terms/guard.js';
import {
  argumentsOf,
  Compound,
  deref,
  isCompound,
  listOf,
  renamed,
  Var,
  type Term,
} from '../terms/term.js';
import {
  arityOf,
  isBody,
  isCallable,
  nameOf,
  unqualified,
  type Callable,
  type PrologClause,
  type Site,
} from './clause.js';

/** Puts ports around the goals of a program that is being watched. */
export interface Watch {
  /** What is done once a clause's head has matched. */
  enter(clause: PrologClause): Goal[];
  /** The goals for a site, given those that would run it unwatched. */
  box(site: Site, goals: Goal[]): Goal[];
  cut(site: Site, mark: Var): Goal[];
  /** The goals for a chain such as `a -> b ; c`, given those that would run it unwatched. */
  choice?(chain: Term, goals: Goal[]): Goal[];
  raised(ball: Term): void;
  /** A clause has been asserted or retracted. */
  changed?(predicate: Procedure, clause: PrologClause, isAdded: boolean): void;
}

/** A language's own way to run a goal. `plain` compiles it as Prolog does, and `inner` a goal among its arguments. */
export type GoalsFor = (
  goal: Callable,
  plain: () => Goal[],
  inner: (goal: Term) => Goal[],
) => Goal[];

/** What the names in a body mean. */
export interface Scope {
  readonly functions: Functions;
  readonly watch: Watch | null;
  readonly goalsFor?: GoalsFor;
  /** A predicate `raises` if an error in it is to be blamed on the goal that calls it. */
  resolve(name: string, arity: number): Builtin | (Procedure & { readonly raises: boolean });
}

/** The built-ins that are compiled in place, each with the places of its goals among its arguments. */
const CONTROL = new Map<string, readonly number[]>([
  ...[',', ';', '|', '->', '*->', 'forall'].map((name) => [`${name}/2`, [0, 1]] as const),
  ...['\\+', 'not', 'once', 'ignore'].map((name) => [`${name}/1`, [0]] as const),
  ['findall/3', [1]],
  ['!/0', []],
]);

/**
 * For a control construct, which of its arguments are goals: `[1]` for `findall/3`. Otherwise
 * undefined.
 */
export const goalPlaces = (goal: Callable): readonly number[] | undefined =>
  CONTROL.get(`${nameOf(goal)}/${arityOf(goal)}`);

/** These cannot throw, so they need not say where they are. */
const SAFE = /^(var|nonvar|atom|number|integer|atomic|compound|callable|\\?==|\\=|@.*|fail|false)$/;

/**
 * A mutable term that survives backtracking. It holds the solutions of a `findall`, or a flag that
 * the condition of `*->` has succeeded.
 */
class Bag extends Compound {
  readonly items: Term[] = [];
}

const newBag = (): Term => new Bag('', []);
const collect: Test = (m, bag, item) => ((bag as Bag).items.push(renamed(item, m.clock)), false);
const unifyBag: Test = (m, bag, list) => m.unify(list, listOf((bag as Bag).items));
const isEmpty: Test = (_, bag) => (bag as Bag).items.length === 0;
const now = (m: Machine): number => m.choice.clock;

/** If the condition has left no choice point, that of the else branch can go too. */
const softCut: Test = (m, bag, mark) => {
  (bag as Bag).items[0] = 'true';
  if (m.choice.clock === mark) m.cut(mark - 1);
  return true;
};

const test = (run: Test, args: Term[], result?: Var): TestGoal => ({
  kind: 'test',
  run,
  args,
  result,
});
const FAIL: Goal = { kind: 'test', run: () => false, args: [], pure: true };
/** A variable that will hold a time to cut back to. */
const newMark = (): Var => new Var('', -1);

class Body {
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly scope: Scope,
    private readonly clause: PrologClause | null,
    /** In the library, whose errors are blamed on the goal that called it, and which is never watched. */
    private readonly isHidden: boolean,
  ) {}

  /** `cut` is the mark to which a `!` among them goes back. */
  goals(body: Term, cut: Var): Goal[] {
    const goals: Goal[] = [];
    let rest = deref(body);
    for (; isCompound(rest, ',', 2); rest = deref((rest as Compound).second))
      goals.push(...this.goals((rest as Compound).arg(0), cut));
    return goals.concat(this.goal(unqualified(rest), cut));
  }

  private goal(term: Term, cut: Var): Goal[] {
    const goal = isCallable(term) ? term : new Compound('call', [term]);
    const [name, arity] = [nameOf(goal), arityOf(goal)];
    if (arity === 2 && name === ',') return this.goals(goal, cut);
    if (arity === 2 && /^(;|\||\*?->)$/.test(name)) return this.choice(goal, cut);
    const nth = this.counts.get(name) ?? 0;
    this.counts.set(name, nth + 1);
    const site = { clause: this.clause, goal, nth };
    const watch = this.isHidden ? null : this.scope.watch;
    if (goal === '!') return watch?.cut(site, cut) ?? [{ kind: 'cut', mark: cut }];
    const plain = (): Goal[] => this.unwatched(site);
    const goals = this.scope.goalsFor?.(goal, plain, (it) => this.opaque(it)) ?? plain();
    return watch?.box(site, goals) ?? goals;
  }

  private unwatched(written: Site): Goal[] {
    const { goal } = written;
    const [name, args] = [nameOf(goal), argumentsOf(goal)];
    const site = this.isHidden ? undefined : written;
    const found = this.scope.resolve(name, args.length);
    if (!('form' in found))
      return [{ kind: 'call', procedure: found, args, site, raises: found.raises }];
    if (goalPlaces(goal)) return this.control(name, args);
    if (goal === 'true') return [];
    if (isCompound(goal, '=', 2)) return [{ kind: 'unify', args: [args[0], args[1]] }];
    if (found.code)
      return [{ kind: 'call', procedure: { code: found.code as Code }, args, site, raises: true }];
    const { functions } = this.scope;
    const arithmetic = name === 'is' || ORDERS.has(name) ? { name, functions } : undefined;
    const [run, raises] = [found.test as Test, !SAFE.test(name)];
    return [{ kind: 'test', run, args, pure: found.pure, arithmetic, site, raises }];
  }

  private control(name: string, [first, second, third]: readonly Term[]): Goal[] {
    const mark = newMark();
    const ifThen = (condition: Goal[], then: Goal[], ...otherwise: Goal[][]): Goal[] => [
      {
        kind: 'or',
        mark,
        branches: [[...condition, { kind: 'cut', mark }, ...then], ...otherwise],
      },
    ];
    if (name === 'once') return ifThen(this.opaque(first), []);
    if (name === 'ignore') return ifThen(this.opaque(first), [], []);
    if (name === 'forall')
      return ifThen([...this.opaque(first), ...this.control('not', [second])], [FAIL], []);
    if (name !== 'findall') return ifThen(this.opaque(first), [FAIL], []);
    const bag = newMark();
    const branches = [
      [...this.opaque(second), test(collect, [bag, first])],
      [test(unifyBag, [bag, third])],
    ];
    return [test(newBag, [], bag), { kind: 'or', mark, branches }];
  }

  /** A chain such as `a -> b ; c -> d ; e` becomes one choice. */
  private choice(chain: Term, cut: Var): Goal[] {
    const mark = newMark();
    const before: Goal[] = [];
    const branches: Goal[][] = [];
    let unless: Goal[] = [];
    for (let rest: Term | null = chain; rest !== null;) {
      const isChain: boolean = isCompound(rest, ';', 2) || isCompound(rest, '|', 2);
      const branch = isChain ? deref((rest as Compound).arg(0)) : rest;
      rest = isChain ? deref((rest as Compound).second) : null;
      const [condition, then] = argumentsOf(branch);
      if (isCompound(branch, '->', 2))
        branches.push([
          ...unless,
          ...this.opaque(condition),
          { kind: 'cut', mark },
          ...this.goals(then, cut),
        ]);
      else if (!isCompound(branch, '*->', 2))
        branches.push([...unless, ...this.goals(branch, cut)]);
      else {
        const [bag, start] = [newMark(), newMark()];
        const held = rest === null ? [] : [test(softCut, [bag, start])];
        before.push(test(newBag, [], bag));
        const tried = [test(now, [], start), ...this.opaque(condition), ...held];
        branches.push([...unless, ...tried, ...this.goals(then, cut)]);
        unless = [...unless, test(isEmpty, [bag])];
      }
    }
    const goals: Goal[] = [...before, { kind: 'or', mark, branches }];
    return (!this.isHidden && this.scope.watch?.choice?.(chain, goals)) || goals;
  }

  /** The goals of a condition, or of a negation: a cut among them goes no further back than their start. */
  private opaque(term: Term): Goal[] {
    const [mark, cuts] = [newMark(), this.counts.get('!')];
    const goals = this.goals(isBody(term) ? term : new Compound('call', [term]), mark);
    return cuts === this.counts.get('!') ? goals : [test(now, [], mark), ...goals];
  }
}

/** The goals of a clause's body. With no clause, it is one that was put together at run time. */
export function goalsOf(
  body: Term,
  clause: PrologClause | null,
  scope: Scope,
  isHidden = false,
): Goal[] {
  const entry = (clause && !isHidden && scope.watch?.enter(clause)) || [];
  const isEmptyBody = body === 'true' && clause !== null;
  return isEmptyBody ? entry : [...entry, ...new Body(scope, clause, isHidden).goals(body, CUT)];
}
