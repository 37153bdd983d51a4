// Answers a goal with the search that has variables.
import { bindingsAt } from '../first-order/answers.js';
import { BestFirst } from '../first-order/best-first.js';
import { Database } from '../first-order/database.js';
import { DepthFirst } from '../first-order/depth-first.js';
import { FirstOrderGuide } from '../first-order/guide.js';
import { Machine } from '../first-order/machine.js';
import { LiveMoment } from '../first-order/moment.js';
import { retrace } from '../first-order/retrace.js';
import { endingOf, Fault, type SearchState } from '../first-order/state.js';
import type { Sequent } from '../logic/rules.js';
import { known, type Task } from '../util/task.js';
import type { Weight } from '../logic/weight.js';
import { placeOf } from '../program/program.js';
import { probabilityOf } from '../results/probability.js';
import type { Attempt, Conjecture } from '../search/attempt.js';
import type { Strategy } from '../search/guide.js';
import { rootPlace, type Place } from '../search/place.js';
import { refuse } from '../syntax/diagnostic.js';
import type { Context, Results } from './context.js';
import { leftOver, wantsMore } from './goals.js';
import { Prover } from './prover.js';
import type { OpenGoalQuery } from './query.js';

/** How one round of a search ended. The attempt is worked out only if someone asks for it. */
interface Round {
  readonly answer: { readonly weight: Weight; readonly bindings: [string, string][] } | null;
  readonly attempt: () => Task<Attempt>;
}

interface Rounds {
  next(): Results<Round>;
  readonly mayRedo: boolean;
}

/** The query's sequent, to be searched under the tracer or derived again. */
function conjectureFor(newMachine: () => Machine, strategy: Strategy): Conjecture {
  const machine = newMachine();
  let sequent: Sequent | undefined;
  const start = (): Sequent =>
    (sequent ??= new LiveMoment(machine, machine.asked.trail).sequent(root));
  const root: Place = rootPlace({
    tables: machine.database.tables,
    get goal() {
      return start().goal;
    },
  });
  return { title: null, root, guide: () => new FirstOrderGuide(newMachine(), strategy) };
}

function answerAt(machine: Machine, end: SearchState): Round['answer'] {
  return { weight: end.rest.finished, bindings: bindingsAt(machine, end) };
}

function unwatched(context: Context, newMachine: () => Machine, best: boolean): Rounds {
  const { strategy } = context.state;
  const solver = best
    ? new BestFirst(newMachine(), strategy)
    : new DepthFirst(newMachine(), strategy);
  return {
    get mayRedo() {
      return solver.mayRedo;
    },
    // eslint-disable-next-line require-yield
    async *next() {
      const end = await context.drive(solver.next());
      await context.breathe();
      const reached = end ?? solver.furthest;
      const ending = reached && endingOf(reached);
      const attempt = function* (): Task<Attempt> {
        const conjecture = conjectureFor(newMachine, strategy);
        return {
          ...conjecture,
          ...(yield* retrace(newMachine(), conjecture.root, ending)),
        };
      };
      return { answer: end && answerAt(solver.machine, end), attempt };
    },
  };
}

function watched(context: Context, newMachine: () => Machine): Rounds {
  const prover = new Prover(context, [
    () => known(conjectureFor(newMachine, context.state.strategy)),
  ]);
  return {
    get mayRedo() {
      return prover.mayRedo;
    },
    async *next() {
      const [attempt] = yield* prover.next();
      const guide = prover.search.guide as FirstOrderGuide;
      return {
        answer: attempt.found && answerAt(guide.machine, guide.answer),
        attempt: () => known(attempt),
      };
    },
  };
}

export async function* answerOpenGoal(context: Context, query: OpenGoalQuery): Results {
  const { state, host } = context;
  const { tables, subject, best, guardsOnly, hint, variables, at } = query;
  const database = await context.drive(Database.of(tables));
  const newMachine = (): Machine => new Machine(database, query);
  const tracing = state.mode === 'trace' || (state.mode === 'debug' && !!host.debug);
  if (tracing && best)
    yield {
      kind: 'info',
      text: 'best works on many derivations at once, so it is not traced; proof. shows each answer',
    };
  const rounds =
    tracing && !best && !guardsOnly
      ? watched(context, newMachine)
      : unwatched(context, newMachine, best);
  try {
    for (let first = true; ; first = false) {
      const { answer, attempt } = yield* rounds.next();
      if (!answer && !first) return;
      const attempts = function* (): Task<Attempt[]> {
        return [yield* attempt()];
      };
      state.last = guardsOnly
        ? { note: 'guards are no steps, so a goal of guards alone has none' }
        : { subject, attempts, note: hint };
      if (!answer)
        return yield {
          kind: 'failure',
          reason:
            hint ??
            (guardsOnly ? 'the guards do not hold' : reasonOf(await context.drive(attempt()))),
        };
      const bindings = variables.length > 0 && { bindings: Object.fromEntries(answer.bindings) };
      yield { kind: 'answer', ...probabilityOf(answer.weight), ...bindings };
      if (!rounds.mayRedo || !(await wantsMore(context))) return;
    }
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    state.last = { note: 'the search ended in an error' };
    refuse(error.message, placeOf(error.table) ?? at);
  }
}

function reasonOf({ furthest, moment, root }: Attempt): string {
  return leftOver(moment.sequent(furthest), root.root.tables);
}
