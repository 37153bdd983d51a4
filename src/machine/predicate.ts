// Runs a predicate. A few clauses are compiled together on the first call; many, or changing ones, stay data.
import { deref, sameTop, Var, type Term } from '../terms/term.js';
import { Clauses, FEW, type Clause } from './clauses.js';
import { compile, MOST_CLAUSES } from './compile.js';
import type { Goal } from './goal.js';
import type { Code, Frame, Machine, Procedure } from './machine.js';

/** What is done with each clause that a call tries. */
export type Use<C> = (m: Machine, k: Frame, args: readonly Term[], clause: C) => void;

/** A call's way through the clauses, as they were when it was made: Prolog's logical update view. */
interface Cursor<C> extends Frame {
  readonly args: readonly Term[];
  readonly clauses: readonly C[];
  readonly end: number;
  readonly generation: number;
  readonly use: Use<C>;
  at: number;
}

export abstract class Predicate<C extends Clause> extends Clauses<C> implements Procedure {
  /** The initial `code`: it compiles the predicate, replaces itself, and runs the result. */
  protected readonly compileFirst: Code = (m, k, ...args) => {
    this.code = this.compiled(m);
    this.code(m, k, ...args);
  };
  code = this.compileFirst;
  indexed: readonly number[] | null = null;

  /** What the language makes of a clause's body. */
  abstract bodyOf(clause: C): readonly Goal[];

  protected compiled({ occursCheck }: Machine): Code {
    if (this.size === 0 || this.size > MOST_CLAUSES) return this.lookUp;
    const clauses = this.clauses.map((it) => ({ args: it.args, body: this.bodyOf(it) }));
    return compile(clauses, this, occursCheck);
  }

  protected isPlainFact(clause: C): boolean {
    return clause.isFact;
  }

  /** Runs a call through the indexes, a clause at a time. */
  readonly lookUp: Code = (m, k, ...args) => {
    if (--m.fuel < 0) return m.pause({ code: this.lookUp }, k, args);
    m.steps++;
    this.forEach(m, k, args, this.run);
  };

  /** Uses each clause whose head may match, with a choice point while there is another. */
  forEach(m: Machine, k: Frame, args: Term[], use: Use<C>): void {
    for (let at = 0; at < args.length; at++) args[at] = deref(args[at]);
    const clauses = this.candidates(args, FEW);
    if (clauses.length === 0) return;
    // An index often leaves one clause, which needs no choice point.
    if (clauses.length === 1 && !clauses[0].died) {
      m.cutBarrier = m.choice.clock;
      return use(m, k, args, clauses[0]);
    }
    const { generation, tryNext: code } = this;
    const cursor = { code, parent: k, args, clauses, end: clauses.length, generation, use, at: 0 };
    cursor.at = this.nextMatch(cursor, clauses === this.list ? this.start : 0);
    if (cursor.at < cursor.end) code(m, cursor);
  }

  private readonly tryNext = (m: Machine, frame: Frame): void => {
    const cursor = frame as Cursor<C>;
    const clause = cursor.clauses[cursor.at];
    cursor.at = this.nextMatch(cursor, cursor.at + 1);
    m.cutBarrier = m.choice.clock;
    if (cursor.at < cursor.end) m.push(cursor);
    cursor.use(m, cursor.parent!, cursor.args, clause);
  };

  /**
   * The index of the next clause whose arguments have the call's functors and constants. `end` if
   * there is none.
   */
  private nextMatch({ args, clauses, end, generation }: Cursor<C>, from: number): number {
    const { indexed } = this;
    const only =
      indexed && end <= FEW ? (indexed.find((at) => !(args[at] instanceof Var)) ?? 0) : -1;
    search: for (; from < end; from++) {
      const { args: own, died } = clauses[from];
      if (died && died <= generation) {
        this.wasted++;
        continue;
      }
      for (let at = 0; at < args.length; at++) {
        if (only >= 0 && at !== only) continue;
        const a = args[at];
        const b = own[at];
        if (a !== b && !(a instanceof Var) && !(b instanceof Var) && !sameTop(a, b))
          continue search;
      }
      break;
    }
    return from;
  }

  private readonly run: Use<C> = (m, k, args, clause) => {
    if (!this.isPlainFact(clause)) {
      clause.code ??= compile(
        [{ args: clause.args, body: this.bodyOf(clause) }],
        null,
        m.occursCheck,
      );
      return clause.code(m, k, ...args);
    }
    for (let place = 0; place < args.length; place++)
      if (!m.unify(args[place], clause.args[place])) return;
    m.proceed(k);
  };
}
