// Exact samples of a network: the evidence's ancestors are drawn first, and the rest from their tables.
import { leavesFirst } from '../network/graph.js';
import type { Evidence } from '../network/network.js';
import type { Random } from '../util/random.js';
import type { Task } from '../util/task.js';
import { drawBackward, scheduleKeepingAll } from './backward-sample.js';
import { DRAWS, reject, RunningSums, type Columns } from './forward-sample.js';
import type { Engine } from './infer.js';
import { TooLarge, type Resources } from './plan.js';
import { reduce, relevant, type Problem } from './reduce.js';
import type { Schedule } from './schedule.js';

/** Cases are drawn a batch at a time, so that memory does not grow with their number. */
export interface Sampler {
  /** The most cases in a batch. */
  readonly size: number;
  /** The next batch, which takes the place of the last. Null if the evidence is impossible. */
  draw(count: number): Task<Columns | null>;
}

/** The network is too wide for elimination, and no case drawn forwards met the evidence. */
export class NeverMet extends Error {
  constructor(readonly tries: number) {
    super('no sample met the evidence');
  }
}

/**
 * The bounds on the values in a batch. Each batch reruns the elimination, so heavier plans get
 * larger batches.
 */
const [FEWEST_VALUES, MOST_VALUES] = [1 << 16, 1 << 24];
/** Cases in a batch, so that work per node is shared among enough of them. */
const FEWEST_CASES = 64;
/** With less work than this, elimination is not compared with rejection. */
const CHEAP = 1e9;
/** The moves of annealing that a plan gets before it is compared. */
const FIRST_MOVES = 1.5e6;
/** Drawing a node takes about as long as this many multiplications. */
const DRAW_COST = 25;
/** Rejection is tried until it has this many cases, or has drawn this many nodes. */
const TRIAL = { cases: 16, draws: 2e7 };

/** A sampler for `total` cases of the targets; null if the evidence is plainly impossible. */
export function* samplerFor(
  engine: Engine,
  evidence: Evidence,
  targets: readonly number[],
  total: number,
  random: Random,
): Task<Sampler | null> {
  const { network } = engine;
  const problem = yield* reduce(network, evidence, []);
  if (!problem) return null;
  const { nodes, included } = relevant(network, evidence, targets);
  const order = leavesFirst(network.nodes.map(({ parents }) => parents)).reverse();
  const conditioned = new Set(problem.nodes);
  const [above, below]: RunningSums[][] = [[], []];
  for (const id of order) {
    if (!included[id]) continue;
    (conditioned.has(id) ? above : below).push(new RunningSums(network, id, problem.domains[id]));
    yield;
  }
  const columnsOf = (size: number): Columns =>
    network.nodes.map((_, id) => new Int32Array(included[id] ? size : 0));

  let schedule = yield* scheduleIfAny(problem, { ...engine, moves: FIRST_MOVES });
  if (!schedule || schedule.work > CHEAP) {
    const work = schedule?.work ?? Infinity;
    const most = Math.min(TRIAL.draws, work / DRAW_COST / 10);
    const { kept, tries, draws } = yield* reject(
      above,
      columnsOf(TRIAL.cases),
      TRIAL.cases,
      random,
      most,
    );
    if ((DRAW_COST * total * draws) / kept < work) schedule = null;
    else schedule = (yield* scheduleIfAny(problem, engine)) ?? schedule;
    if (!schedule && kept === 0) throw new NeverMet(tries);
  }

  const values = Math.min(MOST_VALUES, Math.max(FEWEST_VALUES, schedule?.work ?? 0));
  const size = Math.min(total, Math.max(FEWEST_CASES, Math.floor(values / nodes.length)));
  const columns = columnsOf(size);
  return {
    size,
    *draw(count) {
      if (!schedule) yield* reject(above, columns, count, random);
      else if (!(yield* drawBackward(schedule, columns, count, random))) return null;
      let draws = 0;
      for (const table of below) {
        table.fill(columns, count, random);
        if ((draws += count) > DRAWS) draws = (yield, 0);
      }
      return columns;
    },
  };
}

function* scheduleIfAny(problem: Problem, resources: Resources): Task<Schedule | null> {
  try {
    return yield* scheduleKeepingAll(problem, resources);
  } catch (error) {
    if (error instanceof TooLarge) return null;
    throw error;
  }
}
