// Makes the explanation graph of a goal over reusable, single-headed methods, by tabling them on the machine.
import { Explainer, type Resting } from '../explanation/explainer.js';
import type { Condition, GroundAtom } from '../explanation/graph.js';
import type { Literal, OpenGoal } from '../logic/method.js';
import { ONE } from '../logic/weight.js';
import { compile } from '../machine/compile.js';
import type { Goal, TestGoal } from '../machine/goal.js';
import { ANSWER, type Code, type Frame, type Procedure } from '../machine/machine.js';
import { Predicate, type Use } from '../machine/predicate.js';
import { Tabling } from '../machine/tabling.js';
import { isGround, variantKey } from '../terms/summary.js';
import {
  Compound,
  deref,
  equal,
  listOf,
  unlist,
  Var,
  variablesOf,
  type Term,
} from '../terms/term.js';
import { counted } from '../text/words.js';
import { heapCeiling } from '../util/heap-use.js';
import { oldestFirst } from '../util/link.js';
import type { Task } from '../util/task.js';
import { predicateName } from './atoms.js';
import type { AtomPredicate, Clause, Part } from './clause.js';
import type { Database } from './database.js';
import { Fault, Guard, isDone, start, undecided, type Origin } from './guards.js';
import { goalsOf, HornMachine, NotHorn, pass } from './horn.js';
import { variablesFor, type OpenProblem } from './state.js';

/**
 * What the graph records of a derivation, in the search's order: a method, a guard passed
 * undecided, or the start of a branch of `&`.
 */
export type Note = Clause | Guard | 'branch';

/** Its term is named for the predicate, as in `'rain/1='(2, true)`. For the goal it holds the variables' values. */
export type Answer = GroundAtom<Note, never>;

const MOST_TABLED = 2_000_000;
const MOST_LITERALS = 1000;

/** The tables reached their limit. */
export class TooManyTables extends Fault {}

/** An answer has a guard that still waits. */
class GuardLeft extends Error {}

interface Callee {
  readonly shared: boolean;
  code: Code;
}

class TablingMachine extends HornMachine {
  readonly explainer: Explainer<Note, never> = new Explainer<Note, never>(this, new Tabling(this));

  /** All the rules that use a method share one condition for it. */
  private readonly uses = new Map<Note, Condition<Note, never>>();

  note(toss: Note): true {
    let use = this.uses.get(toss);
    if (!use) this.uses.set(toss, (use = { toss, head: 0 }));
    this.explainer.restOn(use);
    return true;
  }

  override passOver(guard: Guard): void {
    this.explainer.restOn({ toss: guard, head: 0 });
  }

  /** The guards that the clause at hand has passed, and that are still undecided. */
  waiting(): Guard[] {
    if (!this.hasWatchers) return [];
    return oldestFirst((this.path as unknown as Resting<Note, never>).conditions).flatMap((it) =>
      'toss' in it && it.toss instanceof Guard && !isDone(it.toss) ? [it.toss] : [],
    );
  }
}

class Methods extends Predicate<Clause> {
  constructor(
    clauses: readonly Clause[],
    readonly bodyOf: (clause: Clause) => readonly Goal[],
  ) {
    super();
    for (const clause of clauses) this.add({ ...clause, isFact: false, code: null });
  }
}

/** The goals that are left once every `&` is split. What stands beside a `&` goes to both sides. */
function branchesOf(goal: OpenGoal): Literal[][] {
  let branches: Literal[][] = [[]];
  for (const part of goal) {
    const sides = 'term' in part ? [[part]] : [part.left, part.right].flatMap(branchesOf);
    branches = branches.flatMap((before) => sides.map((side) => [...before, ...side]));
    if (branches.length * branches[0].length > MOST_LITERALS) throw new NotHorn();
  }
  return branches;
}

/**
 * A table is shared, so it is made without the guards that wait in its caller: they test its answers.
 * With `keepsGuards`, a call has one more argument, in which an answer hands its own waiting guards back.
 */
class Explanation {
  readonly m: TablingMachine;
  private readonly procedures = new Map<AtomPredicate, Callee>();
  private readonly origins: Origin[] = [];
  private latest = '';
  /** Whether a guard has waited for a variable of a call. */
  wasGuarded = false;

  constructor(
    private readonly database: Database,
    private readonly keepsGuards: boolean,
  ) {
    this.m = new TablingMachine(database.runBraces!);
  }

  *answersOf(problem: OpenProblem, most: number): Task<Answer[]> {
    const { m } = this;
    const finish = (): boolean => {
      const [item] = m.waiting();
      if (item) throw undecided(m, { item, next: null })!;
      return true;
    };
    const body = branchesOf(problem.goal).flatMap((literals) => [
      testOf(() => m.note('branch')),
      ...goalsOf([], this.partsOf(literals.map((it) => this.database.partOf(it))), ONE),
    ]);
    const code = compile(
      [{ args: problem.variables, body: [...body, testOf(finish)] }],
      null,
      true,
    );
    let answers: Answer[] = [];
    const goal = new Compound('', variablesFor(problem));
    m.explainer.explain(goal, { code }, ANSWER, (table) => (answers = table.answers));
    const ceiling = heapCeiling(Math.max(most * 1024, 2 ** 28));
    for (let turn = 1; m.run() !== 'failure'; turn++) {
      if (turn % 8 === 0) yield;
      if (m.explainer.size + m.explainer.calls > most)
        this.stop(`the limit of ${counted(most, 'call')} and answers`);
      if (turn % 64 === 0 && ceiling.isPassed()) this.stop('their memory');
      if (turn > most) this.stop('the limit on the steps that fill them');
    }
    return answers;
  }

  private stop(limit: string): never {
    const place = this.latest && `, in ${this.latest}`;
    throw new TooManyTables(
      `the tables grew past ${limit}${place}. Does a term grow without end, or an argument record the derivation?`,
    );
  }

  private partsOf(parts: readonly Part[]): Parameters<typeof goalsOf>[1] {
    return parts.map(({ term, copies, predicate }) => {
      if (!predicate) return { term, copies, predicate };
      const once = this.procedureFor(predicate);
      return { term, copies: 1, predicate: copies === 1 ? once : repeated(once, copies) };
    });
  }

  /** Its code is made on its first call. */
  private procedureFor(predicate: AtomPredicate): Callee {
    if (!this.procedures.has(predicate)) {
      const callee: Callee = {
        shared: predicate.shared,
        code: (m, k, ...args) => (callee.code = this.newProcedure(predicate).code)(m, k, ...args),
      };
      this.procedures.set(predicate, callee);
    }
    return this.procedures.get(predicate)!;
  }

  private newProcedure(predicate: AtomPredicate): Procedure {
    const { clauses } = predicate;
    if (!clauses.every(({ variables, body }) => variables.length + body.length === 0))
      return this.tabled(clauses, new Methods(clauses, (it) => this.bodyOf(it)));
    const { m } = this;
    const use: Use<Clause> = (_, k, args, clause) => {
      for (let at = 0; at < args.length; at++) if (!m.unify(args[at], clause.args[at])) return;
      m.note(clause);
      m.proceed(k);
    };
    const facts: Procedure = { code: (_, k, ...args) => predicate.forEach(m, k, args, use) };
    // Distinct ground facts give each answer once, so they need no table.
    const heads = new Set(clauses.map(({ head }) => variantKey(head[0].term)));
    return heads.size === clauses.length ? facts : this.tabled(clauses, facts);
  }

  private bodyOf({ order, args, body, group }: Clause): Goal[] {
    const goals = goalsOf(args, this.partsOf(body), ONE, group.tables[0]);
    const clause = this.database.clauses[order];
    // The tests before the first call can then still rule the clause out without a choice point.
    const first = goals.findIndex(({ kind }) => kind === 'call');
    const note = testOf(() => this.m.note(clause));
    return goals.toSpliced(first < 0 ? goals.length : first, 0, note);
  }

  private tabled(clauses: readonly Clause[], methods: Procedure): Procedure {
    const { m, keepsGuards } = this;
    const name = predicateName(clauses[0].head[0].term);
    const generate: Procedure = {
      code: (_, k, ...args) => {
        const left = keepsGuards ? args.pop()! : null;
        const code = (): void => {
          this.latest = name;
          if (this.handBack(left)) m.proceed(k);
        };
        this.latest = name;
        methods.code(m, { code, parent: k }, ...args);
      },
    };
    return {
      code: (_, k, ...args) => {
        for (let at = 0; at < args.length; at++) args[at] = deref(args[at]);
        // A term that is known to be ground is shared, and not copied into each table.
        for (const arg of args)
          if (!isGround(arg) && m.hasWatchers) this.wasGuarded ||= variablesOf(arg).some(isWatched);
        if (keepsGuards) args.push(new Var('', m.clock));
        const then = keepsGuards ? this.takingOver(args.at(-1)!, k) : k;
        m.explainer.call(new Compound(name, args), generate, then);
      },
    };
  }

  /** Binds `left` to the waiting guards, each once, as pairs of its origin's number and its test. */
  private handBack(left: Term | null): boolean {
    const { m, origins } = this;
    const waiting = m.waiting();
    if (left === null) {
      if (waiting.length > 0) throw new GuardLeft();
      return true;
    }
    const pairs = waiting.map(({ origin, name, args }) => {
      if (!origins.includes(origin)) origins.push(origin);
      return new Compound('-', [origins.indexOf(origin), new Compound(name, args)]);
    });
    const distinct = pairs.filter((it, at) => !pairs.slice(0, at).some((old) => equal(it, old)));
    return m.unify(left, listOf(distinct));
  }

  private takingOver(left: Term, k: Frame): Frame {
    return { code: (m) => this.takeOver(left) && m.proceed(k), parent: k };
  }

  /** Starts again, in the caller, the guards that an answer handed back. */
  private takeOver(left: Term): boolean {
    const { m, origins } = this;
    return unlist(left).items.every((pair) => {
      const [origin, test] = (deref(pair) as Compound).args;
      const guard = start(m, test as Compound, origins[origin as number]);
      const verdict = guard instanceof Guard ? pass(m, guard) : guard;
      if (verdict === 'choice') throw new NotHorn();
      return verdict && m.wake();
    });
  }
}

const isWatched = ({ watchers }: Var): boolean => !!watchers?.value;

const testOf = (run: () => boolean): TestGoal => ({ kind: 'test', run, args: [] });

/** `a^3` is `a, a, a`. */
function repeated(once: Callee, copies: number): Callee {
  const code: Code = (m, k, ...args) => {
    const after = (left: number): Frame =>
      left === 0 ? k : { code: () => once.code(m, after(left - 1), ...args), parent: k };
    m.proceed(after(copies));
  };
  return { shared: once.shared, code };
}

/** The goal's answers with all that they rest on, or null if only the search can find them. */
export function* explain(
  database: Database,
  problem: OpenProblem,
  most = MOST_TABLED,
): Task<Answer[] | null> {
  if (database.linear > 0) return null;
  for (let keepsGuards = false; ; keepsGuards = true) {
    const explanation = new Explanation(database, keepsGuards);
    try {
      return yield* explanation.answersOf(problem, most);
    } catch (error) {
      if (error instanceof GuardLeft) continue;
      // A guard that waits in a caller might have kept the search from the error.
      if (error instanceof NotHorn || (error instanceof Fault && explanation.wasGuarded))
        return null;
      throw error;
    }
  }
}
