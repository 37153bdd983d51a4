// The result of `decide`.
import type { Remarks } from './diagnosis.js';

export interface PolicyRow {
  /** The values that have been seen by then, of the nodes on which the choice depends. */
  readonly given: Readonly<Record<string, string>>;
  readonly choice: string;
  /** How often this row comes about, if the policy is followed. */
  readonly probability: number;
}

export interface DecisionResult extends Remarks {
  readonly kind: 'decision';
  /** The expected utility of the policy. */
  readonly utility: number;
  /** Per decision, its rows that can occur. */
  readonly policy: Readonly<Record<string, readonly PolicyRow[]>>;
}
