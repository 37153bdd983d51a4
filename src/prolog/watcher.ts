// Reports a program's calls as the ports of Byrd's box model: Call, Exit, Redo and Fail. It
// compiles extra goals into each clause, so the ordinary machine runs it.
import { isPure, type Goal, type Test } from '../machine/goal.js';
import type { Machine, Procedure } from '../machine/machine.js';
import { Compound, Var, variablesOf, type Binding, type Term } from '../terms/term.js';
import { goalPlaces, type Watch } from './body.js';
import { arityOf, nameOf, type Callable, type PrologClause, type Site } from './clause.js';
import type { Database } from './database.js';
import { PrologMachine } from './machine.js';

export type PortName = 'call' | 'exit' | 'redo' | 'fail' | 'exception' | 'cut';

/** A goal of the program, with the kind of box that it gets. As in SWI-Prolog, `call/N` shows none. */
export interface WatchedSite extends Site {
  readonly kind: 'own' | 'provided' | 'control' | 'negation' | 'call' | 'cut';
  /** A cache for the spy points' verdict on this goal. A map would slow every port. */
  note: { readonly owner: object; readonly value: unknown } | null;
}

/** A clause in use, with the values of its variables. That of the query is in no box. */
export interface Activation {
  readonly box: Box | null;
  readonly clause: PrologClause;
  readonly variables: readonly Var[];
  readonly values: Compound;
}

/** The machine's `path`: the clause that is running, or a call that has not yet entered one. */
export type Path = Box | Activation;

/** One call. */
export class Box {
  readonly box: Box = this;
  readonly level: number;
  /** The latest clause that it has entered. */
  clause: PrologClause | null = null;
  /** The trail at its Call, if that was kept. */
  top: Binding | null = null;

  constructor(
    readonly site: WatchedSite,
    readonly goal: Callable,
    readonly caller: Path,
    /** The machine's clock at the Call, and the number of that port. */
    readonly clock: number,
    readonly called: number,
  ) {
    const parent = caller.box;
    const isFlat = parent?.site.kind === 'call' || parent?.site.kind === 'negation';
    this.level = (parent?.level ?? 0) + (isFlat ? 0 : 1);
  }

  get parent(): Box | null {
    return this.caller.box;
  }
}

/** The nearest box around this one that is a call of the program's own predicates. */
export function ownParent(box: Box): Box | null {
  let { parent } = box;
  while (parent && parent.site.kind !== 'own') parent = parent.parent;
  return parent;
}

/** A probabilistic choice that the current proof has made. */
export interface Choice {
  /** What was chosen among, such as a clause, and which instance of it. With a null key, each use is a new choice. */
  readonly of: unknown;
  readonly key: string | null;
  readonly outcome: number;
  readonly weight: number;
  readonly text: string;
  /** The call of a built-in that made it, if one did. */
  readonly box?: Box;
}

/**
 * A cell of the list of choices. `rest` has id -1, so its binding is always trailed and
 * backtracking shortens the list.
 */
class Chosen extends Compound {
  readonly rest = new Var('', -1);

  constructor(readonly choice: Choice) {
    super('', []);
  }
}

/**
 * A call that does nothing. The machine can pause only at a call, so this goes before each built-in
 * with side effects.
 */
const PAUSE: Procedure = { code: (m, k) => m.proceed(k) };

const test = (run: Test, ...args: Term[]): Goal => ({ kind: 'test', run, args });

/** Has a machine of its own, on which it tells a subclass of every port. */
export abstract class Watcher implements Watch {
  readonly m: PrologMachine;
  /** How many ports there have been. */
  count = 0;
  /** Why the latest goal was made to fail. It lasts until the next port. */
  remark: string | null = null;
  private readonly chosen = new Var('', -1);
  /** While an exception looks for its `catch`: the box that raised it, and the ball. */
  protected thrown: { readonly box: Box; readonly ball: Term } | null = null;

  constructor(readonly database: Database) {
    this.m = new PrologMachine(database);
    this.m.watcher = this;
    database.watchWith(this);
  }

  protected abstract port(name: PortName, box: Box): void;

  /** A clause's head has matched. */
  protected entered?(activation: Activation): void;

  /** A cut is about to remove the choice points that were made after a time. */
  protected cutting?(box: Box, clock: number): void;

  /** Backtracking has taken back all that was done after a time. */
  protected undone?(clock: number): void;

  /** The choices that the current proof has made, oldest first. */
  choices(): Choice[] {
    const choices: Choice[] = [];
    for (let it = this.chosen.value; it instanceof Chosen; it = it.rest.value)
      choices.push(it.choice);
    return choices;
  }

  /** Adds a choice to the path, unless it is there already. False if the path has another outcome of it. */
  choose(choice: Choice): boolean {
    let end = this.chosen;
    for (; end.value instanceof Chosen; end = end.value.rest) {
      const { of, key, outcome, text } = end.value.choice;
      if (key === null || key !== choice.key || of !== choice.of) continue;
      if (outcome !== choice.outcome) this.remark = `${choice.text} is ruled out by ${text}`;
      return outcome === choice.outcome;
    }
    this.m.bind(end, new Chosen(choice));
    return true;
  }

  enter(clause: PrologClause): Goal[] {
    const { args, body, weight = 1 } = clause;
    const variables = variablesOf(new Compound('', [...args, body, weight]));
    const enter: Test = (m, values) => {
      const box = m.path as Box | null;
      const activation = { box, clause, variables, values: values as Compound };
      m.path = activation;
      this.entered?.(activation);
      if (box) box.clause = clause;
      return true;
    };
    return [test(enter, new Compound('', variables))];
  }

  box(written: Site, goals: Goal[]): Goal[] {
    const site = { ...written, kind: this.kindOf(written.goal), note: null };
    const isShown = site.kind !== 'call';
    const call: Test = (m, goal) => {
      const box = new Box(site, goal as Callable, m.path as Path, ++m.clock, this.count + 1);
      m.path = box;
      if (isShown) this.pass('call', box);
      return true;
    };
    const exit: Test = (m) => {
      const box = (m.path as Path).box!;
      if (isShown) this.pass('exit', box);
      m.path = box.caller;
      return true;
    };
    const mayAct = site.kind === 'provided' && !goals.every(isPure);
    const pause: Goal[] = mayAct ? [{ kind: 'call', procedure: PAUSE, args: [] }] : [];
    return [test(call, site.goal), ...pause, ...goals, test(exit)];
  }

  cut(written: Site, mark: Var): Goal[] {
    const site: WatchedSite = { ...written, kind: 'cut', note: null };
    const cut: Test = (m, clock) => {
      const box = new Box(site, '!', m.path as Path, ++m.clock, this.count + 1);
      this.pass('cut', box);
      this.cutting?.(box, clock as number);
      return true;
    };
    return [test(cut, mark), { kind: 'cut', mark }];
  }

  raised(ball: Term): void {
    const box = (this.m.path as Path | null)?.box;
    if (!box) return;
    this.pass('exception', box);
    this.thrown = { box, ball };
  }

  /**
   * Reports a Fail for each box that backtracking has left, innermost first, and then a Redo for
   * the box of the choice point.
   */
  backtracked(m: Machine, left: unknown, clock: number): void {
    this.undone?.(clock);
    const target = (m.path as Path | null)?.box ?? null;
    const { thrown } = this;
    let [box, around] = [(left as Path | null)?.box ?? null, target];
    while (box && box !== around) {
      if (around && around.clock > box.clock) around = around.parent;
      else {
        if (box.site.kind !== 'call' && box !== thrown?.box)
          this.pass(thrown ? 'exception' : 'fail', box);
        box = box.parent;
      }
    }
    this.thrown = thrown;
    if (!target || thrown) return;
    // A head that did not match is no Redo, and nor is a choice inside a library that has not yet exited.
    const { kind } = target.site;
    if (kind === 'own' ? left !== target : kind === 'provided' && box !== target)
      this.pass('redo', target);
  }

  private pass(name: PortName, box: Box): void {
    this.count++;
    // Every port ticks the clock, kept or not, so that a replay gives its variables the same ages
    // and order.
    this.m.clock++;
    this.thrown = null;
    this.port(name, box);
    this.remark = null;
  }

  private kindOf(goal: Callable): WatchedSite['kind'] {
    const name = nameOf(goal);
    const found = this.database.resolve(name, arityOf(goal));
    if (!('form' in found)) return found.inLibrary ? 'provided' : 'own';
    if (name === 'call') return 'call';
    if (name === '\\+') return 'negation';
    return goalPlaces(goal) || name === 'catch' ? 'control' : 'provided';
  }
}

/** Keeps the calls of the program's own predicates that backtracking has not taken back: an answer's proof. */
export class ProofWatcher extends Watcher {
  /** The calls of the proof so far, in order. */
  readonly proof: Box[] = [];
  /** The calls of built-ins that made a choice, such as PRISM's `msw`. They are in `proof` too. */
  readonly trials = new Map<Box, Choice>();

  override choose(choice: Choice): boolean {
    const { box } = choice;
    if (!box) return super.choose(choice);
    if (this.proof.at(-1) !== box) this.proof.push(box);
    this.trials.set(box, choice);
    return true;
  }

  protected port(name: PortName, box: Box): void {
    if (name === 'call' && box.site.kind === 'own') this.proof.push(box);
  }

  protected override undone(clock: number): void {
    const { proof } = this;
    while (proof.length > 0 && proof[proof.length - 1].clock > clock) proof.pop();
  }
}
