// Answers a goal with the search that has variables.
import type { Claims } from '../debugger/claims.js';
import { bindingsOf } from '../first-order/answers.js';
import { BestFirst } from '../first-order/best-first.js';
import { databaseOf } from '../first-order/braces.js';
import { DepthFirst } from '../first-order/depth-first.js';
import { FirstOrderGuide } from '../first-order/guide.js';
import { bestSooner } from '../first-order/heaviest.js';
import { Resolution } from '../first-order/resolution.js';
import { TrailSubstitution } from '../first-order/substitution.js';
import { retrace } from '../first-order/retrace.js';
import { Fault } from '../first-order/guards.js';
import { solutionAt, Solver, type Solution } from '../first-order/solver.js';
import { endingOf, type Ending } from '../first-order/state.js';
import type { Sequent } from '../logic/rules.js';
import { known, type Task } from '../util/task.js';
import { placeOf } from '../program/program.js';
import { probabilityOf } from '../results/probability.js';
import type { Attempt, EndSequent, LazyEndSequent } from '../search/attempt.js';
import type { Strategy } from '../search/guide.js';
import { rootNode, type SearchNode } from '../search/node.js';
import { refuse } from '../syntax/diagnostic.js';
import { backTo } from './back.js';
import type { Context, Results } from './context.js';
import { leftOver, wantsMore } from './goals.js';
import { hornClaims } from './horn-claims.js';
import { isTracing, Prover } from './prover.js';
import type { OpenGoalQuery } from './query.js';

/** One answer of a search, or its failure. The derivation is made only if `attempt` is called. */
interface Round {
  readonly answer: Solution | null;
  /** Set if explaining the failure would take long, so that it is left to `why`. */
  readonly isLong?: boolean;
  /** Where `best` found the answer. */
  readonly ending?: Ending;
  readonly attempt: () => Task<Attempt>;
}

interface Rounds {
  next(): Results<Round>;
  readonly mayRedo: boolean;
}

/** The query's sequent, to be searched under the tracer or derived again. */
export function endSequentFor(
  newResolution: () => Resolution,
  strategy: Strategy,
  ending?: Ending,
): EndSequent {
  const resolution = newResolution();
  let sequent: Sequent | undefined;
  const start = (): Sequent =>
    (sequent ??= new TrailSubstitution(resolution, resolution.asked.trail).sequent(root));
  const root: SearchNode = rootNode({
    tables: resolution.database.tables,
    get goal() {
      return start().goal;
    },
  });
  return { title: null, root, guide: () => new FirstOrderGuide(newResolution(), strategy, ending) };
}

/** Derives again the answer or the dead end that a search reached. */
export function* attemptAt(
  newResolution: () => Resolution,
  strategy: Strategy,
  ending: Ending | null,
): Task<Attempt> {
  const endSequent = endSequentFor(newResolution, strategy);
  return { ...endSequent, ...(yield* retrace(newResolution(), endSequent.root, ending)) };
}

/** Rounds that are not traced, and so yield no steps. */
function silently(context: Context, solver: { mayRedo: boolean }, next: () => Task<Round>): Rounds {
  return {
    get mayRedo() {
      return solver.mayRedo;
    },
    // eslint-disable-next-line require-yield
    async *next() {
      await context.breathe();
      return context.drive(next());
    },
  };
}

function bestFirst(context: Context, newResolution: () => Resolution): Rounds {
  const { strategy } = context.state;
  const search = new BestFirst(newResolution(), strategy);
  const first = search.next();
  let rounds = 0;
  /**
   * Set if tabling found the first answer before the best-first search did. That must then catch
   * up.
   */
  let isBehind = false;
  const solver = {
    get mayRedo() {
      return isBehind || search.mayRedo;
    },
  };
  return silently(context, solver, function* () {
    if (isBehind) yield* first;
    const { resolution = search.resolution, end } =
      ++rounds === 1 ? yield* bestSooner(first, newResolution) : { end: yield* search.next() };
    isBehind = resolution !== search.resolution;
    const reached = end ?? search.furthest;
    const ending = reached && endingOf(reached);
    return {
      answer: end && solutionAt(resolution, end),
      ending: end ? endingOf(end) : undefined,
      attempt: () => attemptAt(newResolution, strategy, ending),
    };
  });
}

/** The machine keeps no proof, so a derivation is found by searching again. */
function depthFirst(context: Context, newResolution: () => Resolution): Rounds {
  const { strategy } = context.state;
  const solver = new Solver(newResolution(), strategy);
  let rounds = 0;
  return silently(context, solver, function* () {
    const round = ++rounds;
    const answer = yield* solver.next();
    const attempt = function* (): Task<Attempt> {
      const search = answer ? new DepthFirst(newResolution(), strategy) : solver.search;
      let end = null;
      for (let count = 0; count < round; count++) end = yield* search.next();
      return yield* attemptAt(newResolution, strategy, end ?? search.furthest);
    };
    return { answer, attempt, isLong: solver.isFarAhead };
  });
}

function watched(context: Context, newResolution: () => Resolution): Rounds {
  const prover = new Prover(context, [
    () => known(endSequentFor(newResolution, context.state.strategy)),
  ]);
  return {
    get mayRedo() {
      return prover.mayRedo;
    },
    async *next() {
      const [attempt] = yield* prover.next();
      const guide = prover.search.guide as FirstOrderGuide;
      return {
        answer: attempt.found && solutionAt(guide.resolution, guide.answer),
        attempt: () => known(attempt),
      };
    },
  };
}

export async function* answerOpenGoal(context: Context, query: OpenGoalQuery): Results {
  const { state, host } = context;
  const { tables, subject, best, guardsOnly, hint, variables, at } = query;
  const database = await context.drive(databaseOf(tables, query.seenByBraces));
  const newResolution = (): Resolution => new Resolution(database, query);
  const tracing = isTracing(context);
  const again = (ending?: Ending): LazyEndSequent[] => [
    () => known(endSequentFor(newResolution, state.strategy, ending)),
  ];
  if (tracing && best && !host.debug)
    yield {
      kind: 'info',
      text: 'best works on many derivations at once, so it is not traced; proof. shows each answer',
    };
  const rounds =
    tracing && !best && !guardsOnly
      ? watched(context, newResolution)
      : (best ? bestFirst : depthFirst)(context, newResolution);
  try {
    for (let round = 1; ; round++) {
      const { answer, attempt, isLong, ending } = yield* rounds.next();
      if (!answer && round > 1) return;
      // `best` works on many derivations at once, so the debugger goes through each when it is found.
      if (ending && !guardsOnly && host.debug && state.mode !== 'normal')
        yield* new Prover(context, again(ending)).next();
      const attempts = function* (): Task<Attempt[]> {
        return [yield* attempt()];
      };
      const claims = (): Task<Claims> =>
        hornClaims(database, query, function* () {
          const search = new (best ? BestFirst : DepthFirst)(newResolution(), state.strategy);
          let end = null;
          for (let count = 0; answer && count < round; count++) end = yield* search.next();
          return end;
        });
      state.last = guardsOnly
        ? { note: 'guards are no steps, so a goal of guards alone has none' }
        : {
            subject,
            attempts,
            claims,
            note: hint,
            back: backTo(() => again(ending), best ? 1 : round),
          };
      if (!answer)
        return yield {
          kind: 'failure',
          reason:
            hint ??
            (guardsOnly
              ? 'the guards do not hold'
              : isLong
                ? 'why. shows the attempt that got furthest'
                : reasonOf(await context.drive(attempt()))),
        };
      const bindings = variables.length > 0 && {
        bindings: Object.fromEntries(bindingsOf(answer.values)),
      };
      context.run.takeValues?.(answer.values);
      yield { kind: 'answer', ...probabilityOf(answer.weight), ...bindings };
      if (!rounds.mayRedo || !(await wantsMore(context))) return;
    }
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    // `back` is offered only for an error at a place in the program. To reach a limit again would
    // take as long.
    const isPlaced = !guardsOnly && (error.written ?? error.at);
    state.last = {
      note: 'the search ended in an error',
      ...(isPlaced && { back: backTo(again, Infinity) }),
    };
    refuse(error.message, error.at ?? placeOf(error.table) ?? at);
  }
}

function reasonOf({ furthest, substitution, root }: Attempt): string {
  return leftOver(substitution.sequent(furthest), root.root.tables);
}
