// What a running query can reach: the state, the front end and the clock.
import { setImmediate } from 'node:timers/promises';
import type { BoxDebugger } from '../debugger/box-debugger.js';
import type { Model } from '../debugger/claims.js';
import type { Debugger } from '../debugger/debugger.js';
import type { Task } from '../util/task.js';
import type { LanguageName } from '../program/dialect.js';
import type { Program } from '../program/program.js';
import type { Deferred, ProgramReader } from '../program/reader.js';
import type { Grow } from '../proof/search-tree.js';
import type { Source, Span } from '../syntax/diagnostic.js';
import type { Result } from '../results/results.js';
import type { Question, TokenList } from '../syntax/ast.js';
import type { Var } from '../terms/term.js';
import type { Scope } from './query.js';
import type { State } from './state.js';

export type Results<T = void> = AsyncGenerator<Result, T, void>;
export type Drive = <T>(task: Task<T>) => Promise<T>;

/** What the front end (the REPL or a batch run) does for a query. Every hook is optional. */
export interface Host {
  readonly columns?: number;
  /** Called while work goes on, with the fraction done where that is known, and any answer so far. */
  progress?(fraction: number | null, stage: string, sofar?: () => Result | null): void;
  /** Whether to look for another answer. */
  more?(): Promise<boolean>;
  /** Hands the keyboard to a debugger, until it is done. */
  debug?(tracer: Debugger | BoxDebugger, drive: Drive): Promise<void>;
  /** A line of input for a program that reads, or null at its end. */
  line?(): Promise<string | null>;
  /** Waits for one of some keys. Escape counts as the last of them. */
  choose?(choices: readonly (readonly [key: string, meaning: string])[]): Promise<string>;
  /** More clauses for `[user]`. */
  clauses?(): Promise<string>;
  /** Shows a demo's next query, and waits for the word to run it. */
  present?(query: string, canGoBack: boolean): Promise<'on' | 'back'>;
  /** Lets other work, such as an editor, have the terminal. */
  lend?(work: () => void): Promise<void>;
}

/** What holds for everything that one call of `run` does. */
export interface Run {
  readonly state: State;
  readonly host: Host;
  readonly signal?: AbortSignal;
  readonly all?: boolean;
  /**
   * Set if `estimate` will be asked. A consulted file's own queries then get only a few seconds.
   */
  readonly willEstimate?: boolean;
  /** Set by `Session.query`, which runs no command. It is given the goal's variables before each answer. */
  readonly takeValues?: (variables: readonly Var[]) => void;
  // These come from the layers above, and are handed down so that imports run one way.
  readonly reserved: readonly string[];
  language(name: LanguageName): Promise<Language>;
  /** Answers one question, with errors as results: `attempt` in commands/dispatch.ts. */
  attempt(context: Context, question: Question | TokenList): Results;
}

/**
 * All that depends on the language of a program. languages/ has one each for probLO, Prolog,
 * ProbLog and PRISM.
 */
export interface Language {
  /** Makes the files the program. Like `add`, it returns the directives and queries that are still to run. */
  consult(context: Context, files: Consulted): Results<readonly Deferred[]>;
  /** Adds typed clauses. */
  add(context: Context, clauses: Source): Results<readonly Deferred[]>;
  /** Answers a goal, or runs a command. */
  ask(context: Context, question: Question | TokenList): Results;
  /** Reads the goal from a place up to `end`, and gives the search that `tree` draws. */
  searchOf(context: Context, goal: Span, end: number): Promise<Grow>;
  /** Answers `total(goal)`, where derivations have weights to sum. */
  total?(context: Context, goal: Question): Results;
  /** Answers `sample(goal, n)` by drawing derivations. */
  sampleGoal?(context: Context, goal: Question, count: number): Results;
  /** Answers `decide`, where programs can have decisions and utilities. */
  decide?(context: Context, at: Span): Results;
  /** Answers `learn(file)`: puts the fitted weights in place, and yields `learned`. */
  learn?(context: Context, request: LearnRequest): Results;
  /** The program in its own syntax, with what it has learned, for `save` as `.pl`. */
  written?(context: Context): Promise<string>;
  /** The program as a model solution, for `blame`. */
  asModel?(context: Context): Task<Model>;
}

/** A readable file of cases, where it was named, and the pseudo-count per weight. */
export interface LearnRequest {
  readonly path: string;
  readonly at: Span;
  readonly prior: number;
}

/** Some files that have been opened. */
export interface Consulted {
  readonly reader: ProgramReader;
  readonly files: readonly string[];
  /** What to call them, and where they were named. */
  readonly name: string;
  readonly at: Span | undefined;
  /** If they are being read again, the program whose typed clauses and evidence are kept. */
  readonly kept: Program | null;
  /** Refuses a task that would fill the heap. */
  readonly withinHeap: <T>(task: Task<T>) => Task<T>;
}

/** Where a question comes from. */
export interface Origin {
  /** Relative paths start here. */
  readonly folder: string;
  /** The files whose directives led here, outermost first. */
  readonly files: readonly string[];
  /** For `[user]`: the text typed after it. */
  readonly rest?: () => { text: string; ended: boolean };
}

/** Ends the whole run, and not just the query. */
export class Stop extends Error {
  constructor(
    readonly why: 'interrupted' | 'halt',
    readonly status = 0,
  ) {
    super(why);
  }
}

export class TimedOut extends Error {}

/** Milliseconds of work before the event loop gets a turn. */
const SLICE = 12;

/** What one query runs in: the session's state, the front end, and its deadline. */
export class Context {
  readonly state: State;
  readonly host: Host;
  /** The milliseconds spent waiting for a person. */
  waited = 0;
  /** What the work is called while its progress is shown. */
  stage = 'working';
  /** The answer so far, where the work has one to show. */
  sofar?: () => Result | null;
  private breathed = performance.now();
  private deadline: number;

  constructor(
    readonly run: Run,
    readonly origin: Origin,
    timeout = run.state.timeout,
  ) {
    this.state = run.state;
    this.host = run.host;
    this.deadline = this.breathed + 1000 * timeout;
  }

  get scope(): Scope {
    const { program, findings } = this.state;
    return { program, standing: findings, reserved: this.run.reserved };
  }

  /** The language of the loaded program. */
  language(): Promise<Language> {
    return this.run.language(this.state.languageNow);
  }

  get columns(): number {
    return this.host.columns ?? 80;
  }

  /** Runs a task to its end, unless the query is interrupted or runs out of time first. */
  async drive<T>(task: Task<T>): Promise<T> {
    try {
      for (let fraction: number | null = null; ;) {
        const step = task.next();
        if (step.done) return step.value;
        if (typeof step.value === 'number') fraction = Math.min(1, step.value);
        if (performance.now() - this.breathed > SLICE) await this.breathe(fraction);
      }
    } finally {
      task.return(undefined as T);
    }
  }

  /** Gives the event loop a turn if `SLICE` has passed. Throws on Ctrl-C, or past the deadline. */
  async breathe(fraction: number | null = null): Promise<void> {
    if (performance.now() - this.breathed > SLICE) {
      this.host.progress?.(fraction, this.stage, this.sofar);
      await setImmediate();
      this.breathed = performance.now();
    }
    this.checkSignal();
    if (this.breathed > this.deadline) throw new TimedOut();
  }

  checkSignal(): void {
    if (this.run.signal?.aborted) throw new Stop('interrupted');
  }

  /** Waits for a person. That time counts neither as the query's nor against its limit. */
  async wait<T>(reply: () => Promise<T>): Promise<T> {
    const [since, { deadline }] = [performance.now(), this];
    this.deadline = Infinity;
    const value = await reply();
    this.waited += performance.now() - since;
    this.deadline = deadline + performance.now() - since;
    this.checkSignal();
    return value;
  }
}
