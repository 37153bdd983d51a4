// What a goal in braces sees: Prolog's built-ins and libraries, and the methods that are plain clauses.
import { tableOf, type Builtin } from '../builtins/builtin.js';
import { Braces } from '../logic/braces.js';
import { agree, ONE } from '../logic/weight.js';
import { goalPlaces } from '../prolog/body.js';
import { CHANGES } from '../prolog/changes.js';
import { goalOf, placeOfClause, type Callable } from '../prolog/clause.js';
import { Database as PrologDatabase } from '../prolog/database.js';
import type { Definition } from '../prolog/definition.js';
import type { PrologMachine } from '../prolog/machine.js';
import { PROLOG } from '../prolog/table.js';
import { PrologIo } from '../prolog/io.js';
import type { Span } from '../syntax/diagnostic.js';
import { prologDialect } from '../syntax/prolog.js';
import {
  Compound,
  listOf,
  renamed,
  substitute,
  Var,
  variablesOf,
  type Term,
} from '../terms/term.js';
import { Random } from '../util/random.js';
import { predicateName } from './atoms.js';
import type { AtomPredicate, Clause } from './clause.js';
import type { Database } from './database.js';
import { Fault } from './guards.js';
import { Resolution } from './resolution.js';
import { eachSolution, Solutions, type Finder } from './solutions.js';
import { Solver, type Solution } from './solver.js';

/** A search may run a guard many times, and `check` runs it again, so it has to give the same each time. */
export function forbid(what: string, at?: Span): never {
  throw new Fault(`a goal in braces is a guard, so it cannot ${what}`, undefined, at);
}

class ForbiddenIo extends PrologIo {
  override random(): never {
    forbid('draw random numbers; give the choices weights in a table');
  }

  override clock(): never {
    forbid('read the clock');
  }
}

const CHANGING = new Set([
  ...tableOf(CHANGES).keys(),
  ...'op/3 set_prolog_flag/2 set_random/1 gensym/2 listing/0 listing/1'.split(' '),
]);

/** Where the braces that the machine is running were written. */
const placeOf = ({ site }: PrologMachine): Span | undefined => placeOfClause(site?.clause);

const builtin = (code: Builtin['code']): Builtin => ({ form: '', help: '', code });

/** What keeps a method from being a Prolog clause. */
function misfitOf({ group, head, method }: Clause): string | null {
  if (!group.reusable) return 'is spent by its use';
  if (head.length > 1) return 'has many heads';
  return agree(method.weight, ONE, 0) ? null : 'has a weight other than 1';
}

/** A fact, or a method whose body is one pair of braces, means the same as a Prolog clause. */
const isProlog = ({ body }: Clause): boolean =>
  body.length === 0 || (body.length === 1 && body[0].term instanceof Braces);

export class PrologView extends PrologDatabase {
  /** By `name/arity`: the methods that have it among their heads. */
  private readonly methods = new Map<string, Clause[]>();
  private readonly meanings = new Map<string, Builtin | Definition>();

  /** `reusable` is the part of the program that needs nothing spent. */
  constructor(
    program: Database,
    private readonly reusable: Database,
  ) {
    super({ ...PROLOG, isProtected: () => false }, new ForbiddenIo(prologDialect(), new Random(0)));
    for (const clause of program.clauses)
      for (const name of new Set(clause.head.map(({ term }) => predicateName(term))))
        if (!this.methods.get(name)?.push(clause)) this.methods.set(name, [clause]);
  }

  /** The program's predicates, each as `name/arity`. */
  get indicators(): string[] {
    return [...this.methods.keys()];
  }

  override resolve(name: string, arity: number): Builtin | Definition {
    const key = `${name}/${arity}`;
    if (!this.meanings.has(key)) this.meanings.set(key, this.meaningOf(name, arity));
    return this.meanings.get(key)!;
  }

  private meaningOf(name: string, arity: number): Builtin | Definition {
    const goal = goalOf(name, new Array<Term>(arity).fill(''));
    const indicator = predicateName(goal);
    const isControl = goalPlaces(goal) || /^(call\/\d+|(true|fail|false)\/0)$/.test(indicator);
    const methods = isControl ? undefined : this.methods.get(indicator);
    if (!methods && !CHANGING.has(`${name}/${arity}`)) return super.resolve(name, arity);
    if (!methods)
      return builtin((m) =>
        forbid(`change or inspect the database, as ${indicator} does`, placeOf(m as PrologMachine)),
      );
    const misfit = this.misfitUnder(indicator);
    if (misfit)
      return builtin((m) => {
        const message = `braces cannot call ${indicator}: ${misfit}. They see only reusable (!) methods with one head and weight 1`;
        throw new Fault(message, undefined, placeOf(m as PrologMachine));
      });
    if (!methods.every(isProlog))
      return builtin((m, k, ...args) =>
        eachSolution(m, k, new Solutions(goalOf(name, args), (copy) => this.derive(copy))),
      );
    const definition = this.definition(name, arity);
    for (const { head, body } of methods) {
      const braces = body.at(0)?.term as Braces | undefined;
      // A cut in braces goes no further than they do.
      const goal = braces ? opaque(braces.goal) : 'true';
      definition.addClause(head[0].term as Callable, goal, braces?.at ?? null);
    }
    return definition;
  }

  /** Says which method is no clause, among those of a predicate and of all that their bodies need. */
  private misfitUnder(indicator: string): string | null {
    const needed = new Set([indicator]);
    const seen = new Set<AtomPredicate>();
    for (const name of needed) {
      for (const clause of this.methods.get(name) ?? []) {
        const misfit = misfitOf(clause);
        if (misfit)
          return `${name === indicator ? 'it' : `it needs ${name}, which`} has a method that ${misfit}`;
        for (const { predicate, term } of clause.body)
          if (predicate && seen.size < seen.add(predicate).size) needed.add(predicateName(term));
      }
    }
    return null;
  }

  /** A method with atoms or guards in its body runs as it does outside braces, where guards wait and loops are cut. */
  private *derive(atom: Term): Finder {
    const unbound = variablesOf(atom);
    const variables = unbound.map(({ name }, id) => new Var(name, id));
    const term = substitute(atom, (it) => variables[unbound.indexOf(it)]);
    const problem = { goal: [{ term, copies: 1, guard: false }], variables };
    const solver = new Solver(new Resolution(this.reusable, problem), 'guided');
    for (let answer = yield* pausing(solver); answer; answer = yield* pausing(solver))
      yield { values: renamed(listOf(answer.values)), isLast: !solver.mayRedo };
  }
}

function* pausing(solver: Solver): Generator<void, Solution | null, void> {
  for (const task = solver.next(); ; yield) {
    const step = task.next();
    if (step.done) return step.value;
  }
}

/** The same goal, with any cut in it made local: the condition of `*->` is opaque. */
const opaque = (goal: Term): Term => new Compound('*->', [goal, 'true']);
