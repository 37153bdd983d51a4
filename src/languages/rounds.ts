// The progress of EM, for the languages that run it themselves.
import type { Context } from '../query/context.js';

export const showRounds =
  (context: Context) =>
  (round: number, logLikelihood: number): void => {
    context.stage = `round ${round + 1}, log likelihood ${logLikelihood.toFixed(3)},`;
  };
