// Distributions in the form that is drawn.
import type { Weight } from '../logic/weight.js';
import type { AnswerResult, DistributionResult, MarginalsResult } from './results.js';

/** A distribution as it is drawn: in its declared order, and with weights that cannot underflow. */
export interface Chart {
  readonly nodes: readonly { readonly name: string; readonly values: readonly string[] }[];
  /** The last node's value varies fastest. */
  readonly weights: readonly Weight[];
  readonly observed: boolean;
}

/**
 * Each result's charts. They are not fields of it, since JSON keeps neither the order of keys nor
 * 1e-4000.
 */
export const charts = new WeakMap<DistributionResult | MarginalsResult, () => Chart[]>();

/** For the answers to a ProbLog question, the width of the longest goal, so that they line up. */
export const goalWidths = new WeakMap<AnswerResult, number>();

/** The last of those answers, under which their remarks are shown. */
export const lastGoals = new WeakSet<AnswerResult>();
