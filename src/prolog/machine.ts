// The machine as Prolog sets it up: with exceptions, `dif`, and things that it asks of whoever runs it.
import { compile } from '../machine/compile.js';
import { ANSWER, Machine, type Frame, type Status } from '../machine/machine.js';
import { Tabling } from '../machine/tabling.js';
import type { Span } from '../syntax/diagnostic.js';
import { PrologError } from '../terms/errors.js';
import { argumentsOf, Compound, renamed, Var, variablesOf, type Term } from '../terms/term.js';
import { heapCeiling } from '../util/heap-use.js';
import type { Task } from '../util/task.js';
import { goalPlaces, goalsOf } from './body.js';
import { callBody, callDirectly } from './call.js';
import { callable, isBody, nameOf, type Site } from './clause.js';
import type { Database } from './database.js';
import { wakeDifs } from './dif.js';
import { errorTerm } from './error-term.js';
import type { PrologIo } from './io.js';

/** What a program needs from whoever runs it. The machine is `waiting` until it is run again. */
export type Request =
  | { readonly kind: 'line' }
  | { readonly kind: 'halt'; readonly status: number }
  | { readonly kind: 'consult'; readonly file: string; readonly once: boolean }
  | { readonly kind: 'initialization'; readonly goal: Term }
  | { readonly kind: 'mode'; readonly mode: 'trace' | 'normal' }
  | { readonly kind: 'time' | 'warning'; readonly text: string };

/** An exception that no `catch` took. */
export class Uncaught extends Error {
  constructor(
    readonly ball: Term,
    /** The cause in plain words, if a built-in raised it. */
    readonly words: string | null,
    /** The goal that raised it, and then those that were waiting for it. A last call leaves no trace. */
    readonly sites: readonly Site[],
  ) {
    super('uncaught exception');
  }
}

/** The frame of a `catch`'s choice point. */
interface Catch extends Frame {
  readonly catcher: Term;
  readonly recovery: Term;
  /**
   * Bound when its goal exits, and unbound by backtracking into it. While it is bound, this `catch`
   * takes nothing.
   */
  readonly exited: Var;
  readonly openTables: number;
}

const MOST_SITES = 200;

export class PrologMachine extends Machine {
  declare site: Site | null;
  readonly io: PrologIo;
  readonly tabling: Pick<Tabling<never, never>, 'limitCut' | 'abandon'> & {
    readonly open: readonly unknown[];
  } = new Tabling(this);
  /**
   * The values of `b_setval`. Each is held in a variable, so that backtracking restores the one
   * before.
   */
  readonly globals = new Map<Term, Var>();
  request: Request | null = null;
  /**
   * The latest goal in the source that called one built at run time. An error in the built goal is
   * reported there.
   */
  private origin: Site | null = null;
  private ceiling = heapCeiling();

  constructor(
    readonly database: Database,
    occursCheck = database.flags.get('occurs_check') === 'true',
  ) {
    super(occursCheck, database.functions);
    this.io = database.io;
  }

  /**
   * Prepares to run a query or a directive. Returns the copies of its variables that the run will
   * bind.
   */
  start(goal: Term, { source, offset }: Span): Var[] {
    const args = variablesOf(goal);
    const values = args.map(({ name }, at) => new Var(name, -1 - at));
    const body = isBody(goal) ? goal : new Compound('call', [goal]);
    const clause = { order: 0, args, isFact: false, code: null, name: '', body, source, offset };
    const code = compile(
      [{ args, body: goalsOf(body, clause, this.database) }],
      null,
      this.occursCheck,
    );
    this.cutBarrier = this.choice.clock;
    this.pause({ code }, ANSWER, values);
    return values;
  }

  /**
   * Runs until it has an answer, fails, makes a request or `isDone`. It also returns after 20 ms if
   * there is output to show.
   */
  *solve(isDone?: () => boolean): Task<Status> {
    const since = performance.now();
    for (let turn = 1; this.run() === 'running' && !isDone?.(); turn++) {
      if (turn % 8 !== 0) continue;
      if (turn % 1024 === 0) this.checkMemory();
      if (this.io.output !== '' && performance.now() - since > 20) break;
      yield;
    }
    return this.status;
  }

  override run(): Status {
    try {
      return super.run();
    } catch (error) {
      // JavaScript's own limits: on the length of a string or an array, and on its stack.
      if (error instanceof RangeError) this.overflow('a term or a text has grown too large');
      else if (error instanceof PrologError) this.raiseError(error);
      else throw error;
      return this.status;
    }
  }

  override wake(): boolean {
    return wakeDifs(this);
  }

  override cut(clock: number): void {
    super.cut(this.frozen === 0 ? clock : this.tabling.limitCut(clock));
  }

  /** Stops, to go on with `k` once the request has been served. */
  ask(request: Request, k: Frame): void {
    [this.request, this.next, this.status] = [request, k, 'waiting'];
  }

  /** `call/N`. */
  call(k: Frame, term: Term, extra: readonly Term[] = []): void {
    const given = callable(term);
    const name = nameOf(given);
    const args = extra.length === 0 ? argumentsOf(given) : [...argumentsOf(given), ...extra];
    const found = this.database.resolve(name, args.length);
    const isBuiltin = 'form' in found;
    if (!isBuiltin && this.database.watch === null) return found.code(this, k, ...args);
    const goal = extra.length === 0 ? given : new Compound(name, args);
    if (this.site?.clause) this.origin = this.site;
    if (this.database.watch || goalPlaces(goal)) return callBody(this, k, this.database, goal);
    this.site = { clause: null, goal, nth: 0 };
    callDirectly(this, k, found, args);
  }

  /** `catch/3`. */
  catch(k: Frame, goal: Term, catcher: Term, recovery: Term): void {
    const exited = new Var('', this.clock);
    const openTables = this.tabling.open.length;
    const frame: Catch = { code: fail, parent: k, catcher, recovery, exited, openTables };
    this.push(frame);
    const own = this.choice;
    const exit = (): void => {
      if (this.choice === own) this.cut(own.previous!.clock);
      else this.bind(exited, 'true');
      this.proceed(k);
    };
    this.call({ code: exit, parent: k }, goal);
  }

  /** `throw/1`. It goes back to the innermost `catch` that takes the ball. */
  raise(thrown: Term, words: string | null = null): void {
    const ball = renamed(thrown, this.clock);
    const { caller } = this;
    this.database.watch?.raised(ball);
    for (let choice = this.choice; choice.previous; choice = choice.previous) {
      const { code, parent, exited, catcher, recovery, openTables } = choice.frame as Catch;
      if (code !== fail || exited.value !== null) continue;
      this.choice = choice;
      this.tabling.abandon(openTables);
      this.backtrack();
      if (!this.wouldSucceed(() => this.unify(catcher, ball))) continue;
      this.unify(catcher, ball);
      this.caller = null;
      const recover = (): void => void (this.wake() && this.call(parent!, recovery));
      this.next = { code: recover, parent };
      return;
    }
    throw new Uncaught(ball, words, this.sitesFrom(caller));
  }

  raiseError(error: PrologError): void {
    this.raise(errorTerm(error, this.site), error.message);
  }

  private sitesFrom(caller: Frame | null): Site[] {
    const sites = [this.site, this.site?.clause ? null : this.origin].filter((it) => it !== null);
    for (let frame = caller; frame && sites.length < MOST_SITES; frame = frame.parent)
      if (frame.code.site) sites.push(frame.code.site as Site);
    return sites;
  }

  private checkMemory(): void {
    if (!this.ceiling.isPassed()) return;
    const { megabytes } = this.ceiling;
    [this.site, this.origin, this.caller] = [null, null, this.next ?? this.choice.frame];
    this.ceiling = heapCeiling();
    this.overflow(`the query has filled ${megabytes} MB; is a recursion endless?`);
  }

  private overflow(message: string): void {
    this.raiseError(new PrologError(message, new Compound('resource_error', ['memory'])));
  }
}

/** The code of a `catch`'s choice point, by which `raise` recognises one. */
function fail(): void {}
