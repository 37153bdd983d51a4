// A predicate's clauses. A few are compiled together on the first call; many stay data, with indexes.
import { deref, sameTop, Var, type Term } from '../terms/term.js';
import { Index } from './clause-index.js';
import { compile, MOST_CLAUSES } from './compile.js';
import type { Goal } from './goal.js';
import type { Code, Frame, Machine, Procedure } from './machine.js';

export interface Clause {
  /** Its place in the program. */
  readonly order: number;
  /** The arguments of its head. */
  readonly args: readonly Term[];
  /** It has no variable and nothing to do, so it needs no code. */
  readonly isFact: boolean;
  /** Made when it is first run on its own. */
  code: Code | null;
}

export abstract class Predicate<C extends Clause> implements Procedure {
  readonly clauses: C[] = [];
  /** Each is made when a call first has that argument bound. */
  private readonly indexes: Index<C>[] = [];

  code: Code = (m, k, ...args) => {
    const { clauses } = this;
    this.code =
      clauses.length === 0 || clauses.length > MOST_CLAUSES
        ? this.lookUp
        : compile(
            clauses.map((it) => ({ args: it.args, body: this.bodyOf(it) })),
            this,
            m.occursCheck,
          );
    this.code(m, k, ...args);
  };

  /** What the language makes of a clause's body. */
  abstract bodyOf(clause: C): readonly Goal[];

  /** The clauses that may match a call, in written order. */
  candidates(args: readonly Term[]): readonly C[] {
    let best: readonly C[] = this.clauses;
    for (let at = 0; at < args.length && best.length > 1; at++) {
      const argument = deref(args[at]);
      if (argument instanceof Var) continue;
      const index = (this.indexes[at] ??= this.indexOn(at));
      if (index.general.length >= best.length) continue;
      const found = index.find(argument);
      if (found.length < best.length) best = found;
    }
    return best;
  }

  private indexOn(at: number): Index<C> {
    const index = new Index<C>();
    for (const clause of this.clauses) index.add(clause, clause.args[at]);
    return index;
  }

  /** Runs a call through the indexes, a clause at a time. */
  readonly lookUp: Code = (m, k, ...args) => {
    if (--m.fuel < 0) return m.pause(this, k, args);
    m.steps++;
    for (let at = 0; at < args.length; at++) args[at] = deref(args[at]);
    const clauses = this.candidates(args);
    this.tryFrom(m, k, args, clauses, nextMatch(clauses, 0, args));
  };

  private tryFrom(m: Machine, k: Frame, args: Term[], clauses: readonly C[], at: number): void {
    if (at === clauses.length) return;
    const clause = clauses[at];
    const next = nextMatch(clauses, at + 1, args);
    m.cutBarrier = m.choice.clock;
    if (next < clauses.length)
      m.push({ code: () => this.tryFrom(m, k, args, clauses, next), parent: k });
    if (!clause.isFact) {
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
  }
}

/** The place of the next clause whose arguments agree with the call's at the top. */
function nextMatch(clauses: readonly Clause[], from: number, args: readonly Term[]): number {
  search: for (; from < clauses.length; from++) {
    const own = clauses[from].args;
    for (let at = 0; at < args.length; at++) {
      const [a, b] = [args[at], own[at]];
      if (a !== b && !(a instanceof Var) && !(b instanceof Var) && !sameTop(a, b)) continue search;
    }
    break;
  }
  return from;
}
