// Runs EM for any language, with its progress shown, and says what moved.
import { em, type EmOptions, type EStep, type Fit, type Rows } from '../learning/em.js';
import type { LearnedResult } from '../results/learned.js';
import type { Context } from './context.js';

/** A model's weights and its cases. */
export interface Learnable extends Omit<EmOptions, 'onRound'> {
  readonly start: Rows;
  readonly expect: EStep;
  readonly cases: number;
  /** As in `wet=true | rain=true`. Null for a weight that is not to be shown, such as what a row leaves over. */
  nameOfWeight(row: number, cell: number): string | null;
  /** As in `wet | rain=true`. */
  nameOfRow(row: number): string;
}

const MOST_NAMED = 10;
/** A weight that moves by less has only been rounded. */
const ROUNDING = 1e-12;

/** An `onRound` for EM, which shows its progress. */
export const showRounds =
  (context: Context) =>
  (round: number, logLikelihood: number): void => {
    context.stage = `round ${round + 1}, log lik. ${Number(logLikelihood.toPrecision(7))},`;
  };

/** Changes nothing: the caller puts `rows` in place, and then yields the result. */
export async function learnWeights(
  context: Context,
  model: Learnable,
): Promise<{ rows: Rows; result: LearnedResult }> {
  context.stage = 'learning';
  const onRound = showRounds(context);
  const fit = await context.drive(em(model.start, model.expect, { ...model, onRound }));
  return { rows: fit.rows, result: resultOf(model, fit) };
}

/** For a language that drives `em` itself. */
export function resultOf(model: Omit<Learnable, 'expect'>, fit: Fit): LearnedResult {
  const { start, cases } = model;
  const { rows, iterations, logLikelihood, converged, unreached } = fit;
  const moveOf = (row: number, cell: number): number => rows[row][cell] - start[row][cell];
  const changed = rows
    .map((weights, row) => ({
      row,
      by: weights.reduce((most, _, cell) => Math.max(most, Math.abs(moveOf(row, cell))), 0),
    }))
    .filter(({ by }) => by > ROUNDING)
    .sort((a, b) => b.by - a.by);
  const moved = changed.slice(0, MOST_NAMED).flatMap(({ row }) => {
    // Of two values, which move alike but for rounding, the first is shown.
    const size = (cell: number): number => Math.round(Math.abs(moveOf(row, cell)) / 1e-9);
    const cell = [...rows[row].keys()]
      .sort((a, b) => size(b) - size(a))
      .find((it) => model.nameOfWeight(row, it) !== null);
    if (cell === undefined) return [];
    const parameter = model.nameOfWeight(row, cell)!;
    return [{ parameter, before: start[row][cell], after: rows[row][cell] }];
  });
  const first = unreached.slice(0, MOST_NAMED).map((row) => model.nameOfRow(row));
  return {
    kind: 'learned',
    cases,
    iterations,
    logLikelihood,
    converged,
    changed: changed.length,
    moved,
    unreached: { count: unreached.length, first },
  };
}
