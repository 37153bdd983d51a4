// Grounds what a goal needs, and no more. Calls are tabled, so cycles and left recursion end.
import type { Link } from '../first-order/state.js';
import { Trail, type Frame } from '../terms/trail.js';
import { NoValue } from '../terms/arithmetic.js';
import { heapCeiling } from '../util/heap-use.js';
import type { Task } from '../util/task.js';
import {
  Compound,
  isCompound,
  listOf,
  NIL,
  substitute,
  unlist,
  Var,
  type Term,
} from '../terms/term.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { counted } from '../text/words.js';
import { builtinFor } from './builtins.js';
import { clausesFor, keyFor, withArguments } from './clauses.js';
import { placeOfProgress, refuseEndless } from './complaints.js';
import { eachItemOnce, MOST_LISTS, possibleLists } from './findall.js';
import {
  isGround,
  openPartsOf,
  renamed,
  type Condition,
  type GroundAtom,
} from './ground-program.js';
import { functorOf, type Definition, type Model } from './model.js';
import { indicatorOf, negated, showGoalTerm } from './operators.js';
import { Recorder } from './recorder.js';
import { OpenCalls, Subgoal, type Progress } from './tables.js';

const MOST_OPEN_CALLS = 250_000;
/** A clause's values of this size are copied in about the time of a step. */
const FREE_PARTS = 16;
/** A part is also renamed, matched and hashed. */
const STEPS_PER_PART = 2;

/** What a goal's table is wanted for. */
type Purpose = 'answers' | 'negation' | 'findall' | 'all' | 'all_or_none';

type Work = () => void;

/** All waits are on the heap: the work stack holds what is still to do, the last to be done first. */
export class Grounder {
  private readonly trail = new Trail();
  private readonly origin = this.trail.top;
  private readonly tables = [new Map<string, Subgoal>(), new Map<string, Subgoal>()];
  readonly recorder: Recorder;
  private readonly open = new OpenCalls();
  private readonly work: Work[] = [];
  private latest: Subgoal | null = null;

  private steps = 0;
  private copies = 0;
  /** The further steps that copying long terms counts as, judged by one copy in 256. */
  private surcharge = 0;

  constructor(
    private readonly model: Model,
    /** The question, for errors that no clause is to blame for. */
    private readonly at: Span,
    private readonly mostSteps = 5_000_000,
  ) {
    this.recorder = new Recorder(this.trail, at);
  }

  /** The complete table of a goal. */
  *solve(goal: Term): Task<Subgoal> {
    const { work } = this;
    const definitions = clausesFor(goal, this.model, null, false, this.at);
    const call =
      this.tables[0].get(keyFor(goal, definitions)) ?? this.start(goal, null, false, definitions);
    const guard = heapCeiling();
    for (let next = work.pop(); next; next = work.pop()) {
      next();
      this.trail.goTo(this.origin);
      if (++this.steps % 256 !== 0) continue;
      const passed =
        (this.steps + this.surcharge > this.mostSteps && counted(this.mostSteps, 'step')) ||
        (this.open.depth > MOST_OPEN_CALLS &&
          `${counted(MOST_OPEN_CALLS, 'call')} inside one another`) ||
        (this.steps % 16384 === 0 && guard.isPassed() && `${guard.megabytes} MB`);
      if (passed) refuseEndless(this.latest!, `the limit of ${passed}`, this.at);
      yield;
    }
    return call;
  }

  private start(
    goal: Term,
    caller: Progress | null,
    byProof: boolean,
    definitions: readonly Definition[],
  ): Subgoal {
    const call = (this.latest = new Subgoal(goal, caller, this.open.depth, byProof));
    this.tables[+byProof].set(keyFor(goal, definitions), call);
    this.open.open(call);
    this.work.push(() => this.open.close(call));
    for (let at = definitions.length - 1; at >= 0; at--)
      this.work.push(() => this.enter(call, definitions[at]));
    return call;
  }

  private enter(call: Subgoal, definition: Definition): void {
    const { rule, head } = definition;
    const frame: Frame = rule.variables.map(() => undefined);
    this.trail.step = 1;
    if (!this.trail.match(rule.heads[head], call.goal, frame)) return;
    const values = [...rule.variables.map((it) => this.trail.build(it, frame)), call.goal];
    this.goOn(
      {
        call,
        definition,
        values,
        goals: { item: rule.body, next: null },
        conditions: null,
        passed: 0,
      },
      null,
    );
  }

  /** Takes the bindings that now hold into the clause, and queues the rest of its body. */
  private goOn(from: Progress, goals: Link<Term> | null | 'next', ...more: Condition[]): void {
    const values =
      this.trail.top === this.origin
        ? from.values
        : from.values.map((it) => substitute(it, (variable) => variable));
    if (values !== from.values && ++this.copies % 256 === 0)
      this.surcharge += 256 * STEPS_PER_PART * Math.max(0, openPartsOf(values) - FREE_PARTS);
    const conditions = more.reduce(
      (next, item): Progress['conditions'] => ({ item, next }),
      from.conditions,
    );
    const progress = {
      ...from,
      values,
      conditions,
      goals: goals === 'next' ? from.goals!.next : (goals ?? from.goals),
      passed: from.passed + 1,
    };
    this.work.push(() => this.step(progress));
  }

  /** Goes on once for each solution, in their order, and makes them only as they are needed. */
  private forEach<T>(solutions: Iterable<T>, use: (solution: T) => void): void {
    const iterator = solutions[Symbol.iterator]();
    const next = (): void => {
      const step = iterator.next();
      if (step.done) return;
      this.work.push(next);
      use(step.value);
    };
    next();
  }

  private step(progress: Progress): void {
    let { goals } = progress;
    while (goals && (goals.item === 'true' || isCompound(goals.item, ',', 2))) {
      const [first, second] = goals.item === 'true' ? [] : (goals.item as Compound).args;
      goals =
        first === undefined
          ? goals.next
          : { item: first, next: { item: second, next: goals.next } };
    }
    if (!goals) return this.conclude(progress);
    const here = { ...progress, goals };
    const { item, next } = goals;
    if (isCompound(item, ';', 2)) {
      for (const side of (item as Compound).args.toReversed())
        this.goOn(here, { item: side, next });
      return;
    }
    const goal = this.trail.build(item, here.values as Frame);
    const { call, definition, passed } = here;
    if (call.caller === null && passed >= (call.stops.get(definition.rule)?.passed ?? 0))
      call.stops.set(definition.rule, { passed, goal });
    try {
      this.run(here, goal, item instanceof Var);
    } catch (error) {
      if (!(error instanceof NoValue)) throw error;
      refuse(
        `cannot run ${showGoalTerm(goal, 70)}: ${error.message}`,
        placeOfProgress(here, functorOf(goal), this.at),
      );
    }
  }

  private run(here: Progress, goal: Term, isVariable: boolean): void {
    const [name, args] = [functorOf(goal), goal instanceof Compound ? goal.args : []];
    const fromLibrary = here.definition.rule.inLibrary;
    if (isVariable) return this.consult(here, goal, 'answers', false);
    if (negated(goal) !== null) return this.consult(here, args[0], 'negation', fromLibrary);
    if (name === 'call' && args.length > 0)
      return this.consult(here, withArguments(args), 'answers', false);
    if (args.length === 3 && (name === 'findall' || name === 'all' || name === 'all_or_none')) {
      const { tail } = unlist(args[2]);
      if (tail !== NIL && !(tail instanceof Var))
        throw new NoValue(`${showGoalTerm(args[2], 40)} is not a list`);
      return this.consult(here, args[1], name, fromLibrary, args);
    }
    const builtin =
      (fromLibrary || !this.model.definitions.has(indicatorOf(goal))) &&
      builtinFor(indicatorOf(goal));
    if (!builtin) return this.consult(here, goal, 'answers', fromLibrary);
    const result = builtin(args);
    if (result === true) this.goOn(here, 'next');
    else if (result)
      this.forEach(result, ([a, b]) => this.trail.unify(a, b) && this.goOn(here, 'next'));
  }

  /** Uses a goal's table, after working it out if it is new. */
  private consult(
    here: Progress,
    goal: Term,
    purpose: Purpose,
    fromLibrary: boolean,
    args: readonly Term[] = [],
  ): void {
    const byProof = purpose === 'findall' || (purpose === 'answers' && here.call.collecting);
    const definitions = clausesFor(goal, this.model, here, fromLibrary, this.at);
    let call = this.tables[+byProof].get(keyFor(goal, definitions));
    const use = (): void => {
      if (!call!.complete) this.open.cycleTo(call!);
      if (purpose === 'answers') this.consume(here, goal, call!);
      else if (purpose === 'negation') this.negate(here, call!);
      else this.collect(here, call!, purpose, args);
    };
    if (call) return use();
    this.work.push(use);
    call = this.start(goal, here, byProof, definitions);
  }

  private consume(progress: Progress, goal: Term, call: Subgoal): void {
    if (!call.complete) call.consumers.push({ progress, goal });
    this.forEach(call.complete ? call.answers : call.answers.slice(), (atom) =>
      this.feed(progress, goal, atom),
    );
  }

  private feed(progress: Progress, goal: Term, atom: GroundAtom): void {
    if (!this.trail.unify(goal, isGround(atom.term) ? atom.term : renamed(atom.term))) return;
    if (atom.certain) this.goOn(progress, 'next');
    else this.goOn(progress, 'next', { atom, holds: true });
  }

  private negate(progress: Progress, call: Subgoal): void {
    if (call.answers.some(({ certain }) => certain)) return;
    if (call.complete && call.answers.length === 0) this.goOn(progress, 'next');
    else this.goOn(progress, 'next', { atom: this.recorder.anyOf(call), holds: false });
  }

  private collect(
    progress: Progress,
    call: Subgoal,
    purpose: Purpose,
    [template, goal, list]: readonly Term[],
  ): void {
    const at = (): Span => placeOfProgress(progress, purpose, this.at);
    if (!call.complete)
      refuse(`the goal of this ${purpose} depends on the list that it makes`, at());
    const found = call.answers.map((answer) => {
      this.trail.unify(goal, renamed(answer.term));
      const item = renamed(template);
      this.trail.goTo(this.origin);
      return [answer, item] as const;
    });
    const items =
      purpose === 'findall'
        ? new Map(found)
        : eachItemOnce(found, (term) => this.recorder.newAtom(term));
    let count = 0;
    this.forEach(possibleLists([...items.keys()]), ({ present, conditions }) => {
      if (++count > MOST_LISTS)
        refuse(
          `this ${purpose} has over ${counted(MOST_LISTS, 'possible list')}, since so many of its answers are uncertain`,
          at(),
        );
      if (purpose === 'all' && present.length === 0) return;
      if (this.trail.unify(list, listOf(present.map((it) => items.get(it)!))))
        this.goOn(progress, 'next', ...conditions);
    });
  }

  private conclude(progress: Progress): void {
    const atom = this.recorder.record(progress);
    if (!atom) return;
    this.latest = progress.call;
    for (const consumer of progress.call.consumers)
      this.work.push(() => this.feed(consumer.progress, consumer.goal, atom));
  }
}
