// Chooses between the two exact methods: variable elimination, and branching (branch.ts).
import type { Task } from '../util/task.js';
import { leavesFirst } from '../network/graph.js';
import type { Network } from '../network/network.js';
import { MOVE_COST, movesWorth } from './anneal.js';
import { Brancher, type Counted } from './branch.js';
import { TooLarge, type Plan, type Resources } from './plan.js';
import type { Problem } from './reduce.js';
import type { Schedule } from './schedule.js';

/** Below this much work, elimination is done before branching could pay off. */
const CHEAP = 1e9;
/** A step of branching takes about as long as this many multiplications. */
const STEP_COST = 25;
/** Where elimination can do the work, branching may try for this share of its time, over all turns. */
const TRIAL = 0.1;

/** The moves that annealing is allowed, at each turn that it takes with branching. */
const TURNS = [1.5e6, 15e6, Infinity];

/**
 * Whether at least 30% of the tables have zeros, and all fit in doubles. Only then can branching
 * win.
 */
export function suitsBranching({ network, nodes }: Problem): boolean {
  const hasZero = (id: number): boolean => {
    const { helper, cells } = network.nodes[id];
    // A helper's second value is never taken, so its zeros rule nothing out.
    return (
      network.traits[id].hasZero &&
      (!helper || cells.weights.some((p, cell) => p === 0 && cell % 2 === 0))
    );
  };
  const zeros = nodes.filter(hasZero).length;
  const fits = ({ cells, parents }: Network['nodes'][number]): boolean =>
    !cells.exponents && parents.length < 30;
  return zeros >= 0.3 * nodes.length && nodes.every((id) => fits(network.nodes[id]));
}

/**
 * Ranks each node by its number of paths down to other nodes, so that causes are branched on before
 * their effects.
 */
export function ranksByInfluence({ network, nodes }: Problem): Float64Array {
  const ranks = new Float64Array(network.nodes.length);
  const included = new Set(nodes);
  for (const id of leavesFirst(network.nodes.map(({ parents }) => parents))) {
    for (const parent of included.has(id) ? network.nodes[id].parents : []) {
      // The ranks are logarithms, since the number of paths can overflow a double.
      const [high, low] = [Math.max(ranks[parent], ranks[id]), Math.min(ranks[parent], ranks[id])];
      ranks[parent] = high + Math.log1p(Math.exp(low - high)) + 1e-6;
    }
  }
  return ranks;
}

/**
 * Ranks the nodes by elimination order. Those eliminated last separate the network, so they are
 * branched on first.
 */
function ranksByOrder(problem: Problem, plan: Plan): Float64Array {
  const ranks = new Float64Array(problem.domains.length);
  plan.variables.forEach((id, at) => (ranks[id] = at));
  return ranks;
}

/**
 * Returns the schedule that `prepare` makes, for the caller to execute; or a `Counted`, the answer
 * itself, if branching finds it sooner. The cost of branching cannot be estimated, so it takes
 * turns with the search for a better plan. It gets a tenth of a heavy plan's time, and no limit if
 * no plan is feasible.
 */
export function* scheduleOrCount<S extends Schedule | null>(
  problem: Problem,
  targets: readonly number[],
  resources: Resources,
  prepare: (resources: Resources) => Task<S>,
): Task<S | Counted> {
  if (!suitsBranching(problem)) return yield* prepare(resources);
  let brancher: Brancher | undefined;
  let schedule: S | undefined;
  const earlier = {};
  for (const moves of TURNS) {
    try {
      schedule = yield* prepare({ ...resources, moves, earlier });
      if (!schedule || schedule.work < CHEAP) return schedule;
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
    }
    brancher ??= new Brancher(problem, targets, resources.memory);
    const rankings = [
      ranksByInfluence(problem),
      ...(schedule ? [ranksByOrder(problem, schedule.plan)] : []),
    ];
    const work = schedule?.work ?? Infinity;
    let left =
      Math.min(TRIAL * work - brancher.state.effort * STEP_COST, 2 * moves * MOVE_COST) / STEP_COST;
    for (let turn = rankings.length > 1 ? 1e6 : Infinity; left > 0; turn *= 2) {
      for (const ranks of rankings) {
        const counted = left > 0 && (yield* brancher.run(ranks, Math.min(turn, left)));
        if (counted) return counted;
        left -= turn;
      }
    }
    if (movesWorth(work) < moves) break;
  }
  return schedule!;
}
