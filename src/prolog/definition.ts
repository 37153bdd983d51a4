// A Prolog predicate: its clauses, and what has been declared of it.
import { keyOf } from '../machine/clause-index.js';
import { MOST_CLAUSES } from '../machine/compile.js';
import type { Goal } from '../machine/goal.js';
import type { Code, Machine } from '../machine/machine.js';
import { Predicate } from '../machine/predicate.js';
import type { Span } from '../syntax/diagnostic.js';
import { isGround } from '../terms/summary.js';
import { argumentsOf, Compound, Var, type Term } from '../terms/term.js';
import { goalsOf, type Scope } from './body.js';
import type { Callable, PrologClause } from './clause.js';

/** What a predicate needs of the program that it is in. */
export interface Home extends Scope {
  /** The code for a predicate that is unknown or tabled. Null for any other. */
  specialCode(definition: Definition): Code | null;
}

export class Definition extends Predicate<PrologClause> {
  /** It is `unknown` while it has only been called. */
  kind: 'unknown' | 'static' | 'dynamic' = 'unknown';
  isTabled = false;
  /** Declared `discontiguous` or `multifile`. */
  isDiscontiguous = false;
  private added = 0;

  constructor(
    readonly name: string,
    readonly arity: number,
    readonly inLibrary: boolean,
    private readonly home: Home,
  ) {
    super();
  }

  /** It changes whenever a clause is added or removed. */
  get revision(): number {
    return 2 * this.added - this.size;
  }

  /** Whether an error in a call is reported at the goal that made the call. */
  get raises(): boolean {
    return this.inLibrary || this.kind === 'unknown';
  }

  bodyOf(clause: PrologClause): readonly Goal[] {
    return goalsOf(clause.body, clause, this.home, this.inLibrary);
  }

  protected override compiled(m: Machine): Code {
    // The ports of a call depend on its choice points, so a watched one leaves those that SWI-Prolog would.
    this.indexed = this.home.watch && this.size <= MOST_CLAUSES ? this.swiIndexes() : null;
    return (
      this.home.specialCode(this) ?? (this.kind === 'dynamic' ? this.lookUp : super.compiled(m))
    );
  }

  /**
   * The arguments that SWI-Prolog would index on: the first, and then those with an estimated
   * speed-up above 1.5, the best first.
   */
  private swiIndexes(): number[] {
    const { clauses, size } = this;
    const speedUps = Array.from({ length: this.arity }, (_, place) => {
      const keys = clauses.flatMap(({ args }) =>
        args[place] instanceof Var ? [] : [keyOf(args[place])],
      );
      const { size: distinct } = new Set(keys);
      return place === 0
        ? size + 2
        : (size * distinct) / (keys.length + (size - keys.length) * distinct);
    });
    return [...speedUps.keys()]
      .filter((at) => speedUps[at] > 1.5)
      .sort((a, b) => speedUps[b] - speedUps[a]);
  }

  override add(clause: PrologClause, inFront = false): void {
    super.add(clause, inFront);
    this.home.watch?.changed?.(this, clause, true);
  }

  override remove(clause: PrologClause): void {
    if (!clause.died) this.home.watch?.changed?.(this, clause, false);
    super.remove(clause);
  }

  /** A watched fact has code too, which says that it was used. */
  protected override isPlainFact(clause: PrologClause): boolean {
    return clause.isFact && (this.home.watch === null || this.inLibrary);
  }

  /** The terms become the clause's own, so their variables must never be bound. */
  addClause(head: Callable, body: Term, at: Span | null, inFront = false): void {
    const args = argumentsOf(head);
    const order = inFront ? -++this.added : ++this.added;
    const isFact =
      body === 'true' &&
      args.every((it) => (it instanceof Compound ? isGround(it) : !(it instanceof Var)));
    const [source, offset] = [at?.source ?? null, at?.offset ?? 0];
    this.add(
      { order, args, isFact, code: null, died: 0, name: this.name, body, source, offset },
      inFront,
    );
    if (this.kind !== 'dynamic') this.declare('static');
  }

  /** Adds a clause of another copy of the program. */
  addCopy(clause: PrologClause): void {
    this.add({ ...clause, order: ++this.added, code: null, died: 0 });
  }

  declare(kind: Definition['kind']): void {
    this.kind = kind;
    this.code = this.compileFirst;
  }

  /** Forgets all code, since a name in it may now mean something else. */
  recompile(): void {
    this.declare(this.kind);
    for (const clause of this.clauses) clause.code = null;
  }

  clear(): void {
    for (const clause of this.clauses) this.remove(clause);
    this.declare(this.kind);
  }
}
