// Expectation maximisation, for any model whose weights are rows that each sum to 1.
import type { Task } from '../util/task.js';

export type Rows = readonly Float64Array[];

/** What the cases say under some weights. */
export interface Expectation {
  /** Per weight, how often it is expected to be used. They are read before the next E step, which may reuse them. */
  readonly counts: Rows;
  /** A natural logarithm. Only that of the start may be -Infinity: the E step refuses a case that it cannot count. */
  readonly logLikelihood: number;
}

export type EStep = (rows: Rows) => Task<Expectation>;

export interface EmOptions {
  /** A pseudo-count for each weight of a row that some case reaches. */
  readonly prior?: number;
  /** Set if the counts do not depend on the weights, so that one round is enough. */
  readonly isComplete?: boolean;
  /** It stops when a round gains no more than this share of the log likelihood. */
  readonly tolerance?: number;
  readonly mostRounds?: number;
  /** Is told the log likelihood after each round, and that of the start as round 0. */
  readonly onRound?: (round: number, logLikelihood: number) => void;
}

export interface Fit {
  readonly rows: Rows;
  /** That of `rows`. */
  readonly logLikelihood: number;
  readonly iterations: number;
  readonly converged: boolean;
  /** The rows that no case reaches, which keep their weights. */
  readonly unreached: readonly number[];
}

const TOLERANCE = 1e-11;
const MOST_ROUNDS = 10_000;

/** `start` is never written to, so whatever stops this leaves the old weights. */
export function* em(start: Rows, expect: EStep, options: EmOptions = {}): Task<Fit> {
  const { prior = 0, isComplete, tolerance = TOLERANCE, mostRounds = MOST_ROUNDS } = options;
  let rows = start;
  let expected = yield* expect(rows);
  options.onRound?.(0, expected.logLikelihood);
  for (let iterations = 1; ; iterations++) {
    const next = maximise(rows, expected.counts, prior);
    const before = expected.logLikelihood + logPrior(rows, next.reached, prior);
    rows = next.rows;
    yield;
    expected = yield* expect(rows);
    const { logLikelihood } = expected;
    options.onRound?.(iterations, logLikelihood);
    // With a prior, it is this sum that never falls.
    const gain = logLikelihood + logPrior(rows, next.reached, prior) - before;
    const converged = isComplete || !(gain > tolerance * Math.max(1, -logLikelihood));
    if (converged || iterations >= mostRounds) {
      const unreached = [...rows.keys()].filter((row) => !next.reached[row]);
      return { rows, logLikelihood, iterations, converged, unreached };
    }
  }
}

/** Rows of zeros in the shape of these, end to end in one buffer. */
export function zerosLike(rows: Rows): Float64Array[] {
  const all = new Float64Array(rows.reduce((sum, row) => sum + row.length, 0));
  let end = 0;
  return rows.map((row) => all.subarray(end, (end += row.length)));
}

/** The M step: each row in proportion to its counts. */
function maximise(old: Rows, counts: Rows, prior: number): { rows: Rows; reached: Uint8Array } {
  const rows = zerosLike(old);
  const reached = new Uint8Array(old.length);
  rows.forEach((row, at) => {
    const own = counts[at];
    let total = 0;
    for (let cell = 0; cell < row.length; cell++) total += own[cell];
    if (total === 0) return row.set(old[at]);
    reached[at] = 1;
    total += prior * row.length;
    for (let cell = 0; cell < row.length; cell++) row[cell] = (own[cell] + prior) / total;
  });
  return { rows, reached };
}

/** The log likelihood of the pseudo-counts. */
function logPrior(rows: Rows, reached: Uint8Array, prior: number): number {
  let sum = 0;
  if (prior > 0)
    rows.forEach((row, at) => {
      if (reached[at]) for (const weight of row) sum += prior * Math.log(weight);
    });
  return sum;
}
