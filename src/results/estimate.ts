// The result of `estimate`.
import type { Remarks } from './diagnosis.js';

/** A probability, and the ends of its 95% interval. */
export interface EstimateRow {
  /** The value of the node, or of each with commas between; for one probability, what was asked. */
  readonly value: string;
  readonly probability: number;
  readonly low: number;
  readonly high: number;
}

export interface EstimateResult extends Remarks {
  readonly kind: 'estimate';
  readonly rows: readonly EstimateRow[];
  /** For a distribution, the nodes whose values the rows are. */
  readonly nodes?: readonly string[];
  readonly samples: number;
  /** How many samples of equal weight those are worth. */
  readonly effective: number;
  readonly trusted: boolean;
  /** Why the intervals are not trusted. */
  readonly doubt?: string;
  /** Set if the problem was narrow enough to sum, so that it stopped early. */
  readonly settled?: true;
}
