// Grounds what a goal needs, and no more: every call is tabled, and each answer keeps what it rests on.
import { ANSWER, type Frame } from '../machine/machine.js';
import { Tabling } from '../machine/tabling.js';
import { Uncaught } from '../prolog/machine.js';
import { reportOf } from '../prolog/messages.js';
import { Refusal, refuse, type Span } from '../syntax/diagnostic.js';
import { PrologError } from '../terms/errors.js';
import { isGround, variantKey } from '../terms/summary.js';
import {
  argumentsOf,
  Compound,
  deref,
  listOf,
  NIL,
  renamed,
  Var,
  variablesOf,
  type Term,
} from '../terms/term.js';
import { counted } from '../text/words.js';
import { heapCeiling } from '../util/heap-use.js';
import type { Task } from '../util/task.js';
import { builtinFor, isBuiltin } from './builtins.js';
import { placeOfCall, refuseEndless, refuseUncertain } from './complaints.js';
import { ProblogDatabase } from './database.js';
import {
  Grounding,
  Subgoal,
  wrapperFor,
  type Definition,
  type Definitions,
  type Site,
} from './definitions.js';
import { eachItemOnce, MOST_LISTS, possibleLists } from './findall.js';
import {
  openPartsOf,
  settleCertainty,
  type Condition,
  type GroundAtom,
  type Rule,
} from './ground-program.js';
import { runFor, type Ways } from './goal-kinds.js';
import { checkKnown, checkTentative } from './known-goals.js';
import { groundedLibrary, isShared } from './library.js';
import { functorOf, type Model } from './model.js';
import { indicatorOf, showGoalTerm } from './operators.js';
import { Recorder } from './recorder.js';
import { refuseUnsupported } from './unsupported.js';

const MOST_OPEN_CALLS = 250_000;
/** An answer with variables is copied at each use, which for this many compounds takes about a step. */
const PARTS_PER_STEP = 8;

type Use = (call: Subgoal) => void;

export class Grounder extends Grounding implements Ways {
  readonly recorder: Recorder;
  /** Per clause for the goal that was asked, the furthest goal that it reached. */
  stops: Map<Rule, { readonly passed: number; readonly goal: Term }> | null = null;
  private readonly tables = [new Map<string, Subgoal>(), new Map<string, Subgoal>()];
  override readonly tabling = new Tabling<GroundAtom, Subgoal>(this, (group) =>
    settleCertainty(group.flatMap(({ answers }) => answers)),
  );
  private latest: Subgoal | null = null;
  private work = 0;

  constructor(
    readonly model: Model,
    /** The question, for errors that no clause is to blame for. */
    private readonly at: Span,
    private readonly mostSteps = 5_000_000,
  ) {
    super(new ProblogDatabase(model), true);
    this.recorder = new Recorder(at);
  }

  /** The complete table of a goal. */
  *tableOf(goal: Term): Task<Subgoal> {
    let solved = null as Subgoal | null;
    this.consult(null, ANSWER, goal, this.clausesFor(goal, null, false), false, (call) => {
      solved = call;
      this.status = 'answer';
    });
    const ceiling = heapCeiling();
    for (let turn = 1; !solved; turn++) {
      this.step();
      const passed =
        (Math.max(this.work, turn) > this.mostSteps && counted(this.mostSteps, 'step')) ||
        (this.tabling.open.length > MOST_OPEN_CALLS &&
          `${counted(MOST_OPEN_CALLS, 'call')} inside one another`) ||
        (turn % 128 === 0 && ceiling.isPassed() && `${ceiling.megabytes} MB`);
      if (passed && !solved) {
        this.goTo(this.tabling.origin);
        refuseEndless(this.latest!, `the limit of ${passed}`, this.at);
      }
      yield;
    }
    return solved;
  }

  private step(): void {
    try {
      // A built-in's requests to the session, such as to show a time, are ignored.
      this.run();
    } catch (error) {
      if (!(error instanceof Uncaught)) throw error;
      const { site, goal } = this.path?.inProlog ?? {};
      const [kind, missing] = argumentsOf(argumentsOf(error.ball)[0] ?? NIL);
      const at = site ? this.placeOf(site, functorOf(goal!)) : this.at;
      const report = reportOf(error, this.database, at);
      if (kind === 'procedure') refuseUnsupported(functorOf(argumentsOf(missing)[0] ?? NIL), at);
      throw new Refusal([report]);
    }
  }

  override backtrack(): Frame {
    // Backtracking in a program's own Prolog does not count against the limit. In a list predicate
    // it does, as that may have endless answers.
    const inProlog = this.path?.inProlog;
    if (!inProlog || isShared(indicatorOf(inProlog.goal))) this.work++;
    return super.backtrack();
  }

  /** Runs a goal as Prolog. */
  runProlog(site: Site, k: Frame, goal: Term, shown = goal): void {
    const { path, database } = this;
    const [name, args] = [functorOf(goal), argumentsOf(goal)];
    // The library's `member` is not a program's own.
    const found = site.definition.rule.inLibrary && database.provided(name, args.length, true);
    this.path = { ...path, inProlog: { site, goal: shown } };
    const leave = (): void => {
      this.path = path;
      this.proceed(k);
    };
    this.site = null;
    const then = { code: leave, parent: k };
    if (found && !('form' in found)) this.pause(found, then, args);
    else this.next = { code: () => this.call(then, goal), parent: k };
  }

  decide(site: Site, k: Frame, arrow: string, condition: Term, held: Term): void {
    const shown = new Compound(arrow, [condition, '…']);
    if (!site.definition.rule.inLibrary) checkTentative(this.model, shown, this.at);
    const says = (value: Term): Term => new Compound('=', [held, value]);
    const choice = [new Compound(arrow, [condition, says('true')]), says('false')];
    this.runProlog(site, k, new Compound(';', choice), shown);
  }

  solveCertain(k: Frame, goal: Term): void {
    const { site, goal: outer } = this.path.inProlog!;
    this.consult(site, k, goal, this.clausesFor(goal, site, false), true, (call) => {
      const doubtful = call.answers.find(({ certain }) => !certain);
      if (doubtful || !call.complete)
        refuseUncertain(
          doubtful?.term ?? null,
          outer,
          this.model,
          this.placeOf(site, functorOf(outer)),
        );
      this.tabling.consume(call, goal, k);
    });
  }

  solveAt(site: Site, k: Frame, built: Term): void {
    const [goal, { call }, { rule }] = [deref(built), this.path, site.definition];
    this.work++;
    if (this.stops && !call.caller && site.passed >= (this.stops.get(rule)?.passed ?? 0))
      this.stops.set(rule, { passed: site.passed, goal: renamed(goal) });
    (site.run ??= runFor(site, goal, this.model))(this, k, goal);
  }

  conclude(definition: Definition, values: Term): void {
    const { call, conditions } = this.path;
    const atom = this.recorder.record(call, definition, conditions, values, () =>
      this.goTo(this.tabling.origin),
    );
    if (!atom) return;
    if (!isGround(atom.term)) this.work += openPartsOf([atom.term]) / PARTS_PER_STEP;
    this.tabling.add((this.latest = call), atom);
  }

  /** Runs a built-in, and says where it stands if it cannot be run. */
  attempt(site: Site, goal: Term, work: () => unknown): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof PrologError)) throw error;
      const message = `cannot run ${showGoalTerm(goal, 70)}: ${error.message}`;
      const at = this.placeOf(site, functorOf(goal));
      try {
        this.raiseError(error);
      } catch (uncaught) {
        if (uncaught instanceof Uncaught) refuse(message, at);
        throw uncaught;
      }
    }
  }

  /**
   * Continues with each answer of a goal, adding the answer to the conditions of the clause at
   * hand.
   */
  answers(site: Site, k: Frame, goal: Term, clauses = this.clausesFor(goal, site, false)): void {
    this.consult(site, k, goal, clauses, this.path.call.collecting, (call) =>
      this.tabling.consume(
        call,
        goal,
        k,
        (atom) => atom.certain || this.restOn({ atom, holds: true }),
      ),
    );
  }

  negate(site: Site, k: Frame, goal: Term): void {
    this.consult(site, k, goal, this.clausesFor(goal, site), false, (call) => {
      if (call.answers.some(({ certain }) => certain)) return;
      if (!call.complete || call.answers.length > 0)
        this.restOn({ atom: this.recorder.anyOf(call), holds: false });
      this.proceed(k);
    });
  }

  /** `findall`, `all` and `all_or_none` give each list that the uncertain answers allow. */
  collect(site: Site, k: Frame, name: string, [template, goal, list]: readonly Term[]): void {
    const at = (): Span => this.placeOf(site, name);
    this.consult(site, k, goal, this.clausesFor(goal, site), name === 'findall', (call) => {
      if (!call.complete)
        refuse(`the goal of this ${name} depends on the list that it makes`, at());
      const found = new Map<GroundAtom, Term>();
      for (const answer of call.answers)
        this.wouldSucceed(
          () =>
            this.unify(goal, renamed(answer.term, this.clock)) &&
            !!found.set(answer, renamed(template)),
        );
      const items =
        name === 'findall'
          ? found
          : eachItemOnce([...found], (term) => this.recorder.newAtom(term));
      const lists = possibleLists([...items.keys()]);
      this.each(k, Infinity, (count) => {
        const next = lists.next();
        if (next.done) return (this.backtrack(), false);
        if (count >= MOST_LISTS)
          refuse(
            `this ${name} has over ${counted(MOST_LISTS, 'possible list')}, since so many of its answers are uncertain`,
            at(),
          );
        const { present, conditions } = next.value;
        for (const condition of conditions) this.restOn(condition);
        return (
          (name !== 'all' || present.length > 0) &&
          this.unify(list, listOf(present.map((it) => items.get(it)!)))
        );
      });
    });
  }

  /**
   * The clauses for a goal. If it has none, as a built-in or a conjunction has not, a boolean:
   * whether the library calls it.
   */
  clausesFor(
    goal: Term,
    site: Site | null,
    fromLibrary = !!site?.definition.rule.inLibrary,
  ): Definitions | boolean {
    const { model } = this;
    if (functorOf(goal) === '')
      refuse(
        goal instanceof Var
          ? `cannot call ${showGoalTerm(goal)}, which has no value`
          : `cannot call the number ${showGoalTerm(goal)}`,
        this.placeOf(site, ''),
      );
    const name = indicatorOf(goal);
    const own = model.definitions.get(name);
    if (isBuiltin(name) || (!own && builtinFor(name))) return fromLibrary;
    if (own && !fromLibrary) return !model.isTentative && model.graph.isProlog(name) ? false : own;
    if (!fromLibrary) checkKnown(model, goal, this.placeOf(site, functorOf(goal)), this.at);
    return groundedLibrary(functorOf(goal), argumentsOf(goal).length, fromLibrary) ?? fromLibrary;
  }

  /**
   * Calls `use` with a goal's table, after solving the goal if it is new. `clauses` is what
   * `clausesFor` returned.
   */
  private consult(
    site: Site | null,
    k: Frame,
    goal: Term,
    clauses: Definitions | boolean,
    byProof: boolean,
    use: Use,
  ): void {
    // The library's `member` and a program's own are different predicates.
    const inLibrary = typeof clauses === 'boolean' ? clauses : clauses.clauses[0].rule.inLibrary;
    const key = variantKey(goal) + (inLibrary ? 'L' : '');
    const stored = this.tables[+byProof].get(key);
    const known = stored && this.isUsable(stored) ? stored : undefined;
    const before = this.io.output.length;
    const call =
      known ??
      new Subgoal(
        renamed(goal, this.clock),
        site && { call: this.path.call, definition: site.definition },
        byProof,
      );
    const then = (): void => {
      const { open } = this.tabling;
      call.printed ||= this.io.output.length > before;
      this.tabling.dependOn(call);
      for (let at = open.length - 1; !call.complete && call.collecting && at >= call.place; at--)
        open[at].byProof = false;
      use(call);
    };
    if (known) return then();
    this.tables[+byProof].set(key, (this.latest = call));
    this.tabling.solve(
      call,
      k,
      () => {
        const copy = typeof clauses === 'boolean' ? renamed(call.goal) : null;
        const predicate =
          copy === null
            ? (clauses as Definitions)
            : wrapperFor(copy, variablesOf(copy), this.at, inLibrary);
        this.path = { call, conditions: null };
        this.pause(predicate, k, argumentsOf(call.goal).slice(0, predicate.clauses[0].args.length));
      },
      then,
    );
  }

  /**
   * Whether a stored table can be reused. Not if an exception left it unfinished, nor if it printed
   * and Prolog would print again.
   */
  private isUsable(call: Subgoal): boolean {
    if (!call.complete) return this.tabling.open[call.place] === call;
    const printsAgain = call.printed && (call.collecting || this.model.isTentative);
    return !printsAgain || this.work > this.mostSteps / 2;
  }

  private restOn(condition: Condition): void {
    const { call, conditions } = this.path;
    this.path = { call, conditions: { item: condition, next: conditions } };
  }

  private placeOf(site: Site | null, name: string): Span {
    return placeOfCall(
      site && { call: this.path.call, definition: site.definition },
      name,
      this.at,
    );
  }
}
