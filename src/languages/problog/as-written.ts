// A ProbLog program as Prolog clauses that make choices, so that its proofs can be watched as they were written.
import type { Builtin } from '../../builtins/builtin.js';
import type { Goal, Test } from '../../machine/goal.js';
import { builtinFor } from '../../problog/builtins.js';
import { SETTINGS } from '../../problog/database.js';
import type { Definitions } from '../../problog/definitions.js';
import type { Rule } from '../../problog/ground-program.js';
import { problogLibrary } from '../../problog/library.js';
import type { Model } from '../../problog/model.js';
import { indicatorOf, negated } from '../../problog/operators.js';
import { PROBLOG } from '../../problog/syntax.js';
import type { GoalsFor } from '../../prolog/body.js';
import type { PrologClause } from '../../prolog/clause.js';
import { Database } from '../../prolog/database.js';
import { Definition, type Home } from '../../prolog/definition.js';
import { PrologIo } from '../../prolog/io.js';
import { prologDialect } from '../../syntax/prolog.js';
import { argumentsOf, Compound } from '../../terms/term.js';
import { Random } from '../../util/random.js';
import { choiceFor, collecting, COLLECTS, negation, watcherOf } from './choices.js';
import { LoopCheck } from './loop-check.js';

/** The program as a Prolog database. It must run under a `Watcher`, which records the choices. */
export const asWritten = (model: Model): Database => new WrittenDatabase(model);

interface WrittenClause extends PrologClause {
  readonly rule: Rule;
  readonly head: number;
}

/** An annotated disjunction is a clause for each of its heads. */
class WrittenDefinition extends Definition {
  constructor(name: string, arity: number, { clauses }: Definitions, home: Home) {
    super(name, arity, clauses[0].rule.inLibrary, home);
    for (const { rule, head, args, order } of clauses) {
      const { body, source, offset } = rule;
      const weight = rule.tunable?.shown(head) ?? rule.weights?.[head];
      const written = { name, args, body, weight, source, offset };
      const clause: WrittenClause = { ...written, rule, head, order, isFact: false, code: null };
      this.add({ ...clause, died: 0 });
    }
    this.declare('static');
  }

  /** The choice comes last, since only the body says which instance of the clause this is. */
  override bodyOf(clause: PrologClause): readonly Goal[] {
    const { rule, head } = clause as WrittenClause;
    if (!rule.weights) return super.bodyOf(clause);
    const run: Test = (m, values) =>
      watcherOf(m).choose(choiceFor(rule, argumentsOf(values), head));
    const values = new Compound('', rule.variables);
    return [...super.bodyOf(clause), { kind: 'test', run, args: [values] }];
  }
}

class WrittenDatabase extends Database {
  private readonly made = new Map<Definitions, Definition>();
  private readonly loops: LoopCheck;
  /** ProbLog's library does not see a program's own `member`. */
  private readonly inLibrary: Home;

  constructor(private readonly model: Model) {
    super(SETTINGS, new PrologIo({ ...prologDialect(), ...PROBLOG }, new Random(1)));
    if (model.lenient || model.dynamic.size > 0) this.flags.set('unknown', 'fail');
    this.loops = new LoopCheck(model);
    this.inLibrary = {
      functions: this.functions,
      watch: null,
      specialCode: () => null,
      goalsFor: (goal, plain, inner) =>
        this.model.definitions.has(indicatorOf(goal)) ? plain() : this.goalsFor(goal, plain, inner),
      resolve: (name, arity) =>
        this.ofProblog(name, arity) ??
        this.provided(name, arity, true) ??
        this.resolve(name, arity),
    };
  }

  readonly goalsFor: GoalsFor = (goal, plain, inner) => {
    const indicator = indicatorOf(goal);
    if (this.model.definitions.has(indicator)) return this.loops.around(goal, plain());
    if (negated(goal) !== null) return negation(inner(negated(goal)!));
    if (!COLLECTS.test(indicator)) return plain();
    return collecting(goal as Compound, inner(argumentsOf(goal)[1]));
  };

  override find(name: string, arity: number): Definition | undefined {
    return this.written(name, arity, this.model.definitions, this);
  }

  override definition(name: string, arity: number): Definition {
    return this.find(name, arity) ?? super.definition(name, arity);
  }

  override resolve(name: string, arity: number): Builtin | Definition {
    return (
      this.find(name, arity) ??
      this.ofProblog(name, arity) ??
      super.resolve(COLLECTS.test(`${name}/${arity}`) ? 'findall' : name, arity)
    );
  }

  /** A ProbLog program never changes. */
  override snapshot(): () => Database {
    return () => asWritten(this.model);
  }

  private ofProblog(name: string, arity: number): Builtin | Definition | undefined {
    return (
      builtinFor(`${name}/${arity}`) ?? this.written(name, arity, problogLibrary(), this.inLibrary)
    );
  }

  private written(
    name: string,
    arity: number,
    among: Model['definitions'],
    home: Home,
  ): Definition | undefined {
    const clauses = among.get(`${name}/${arity}`);
    if (clauses && !this.made.has(clauses)) {
      // The watcher is off while these clauses are added, or it would take them for asserted ones.
      const { watch } = this;
      this.watch = null;
      this.made.set(clauses, new WrittenDefinition(name, arity, clauses, home));
      this.watch = watch;
    }
    return clauses && this.made.get(clauses);
  }
}
