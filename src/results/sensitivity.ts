// The result that says which parameters a probability depends on.
import type { Remarks } from './diagnosis.js';

export interface SensitivityResult extends Remarks {
  readonly kind: 'sensitivity';
  readonly query: string;
  readonly probability: number;
  /** The likeliest value of the query's node. For any other query, `true` or `false`. */
  readonly likeliest: string;
  /** The largest derivative first. None is 0. */
  readonly parameters: readonly {
    /** As `set` takes it, with the number before any `|`. */
    readonly parameter: string;
    readonly value: number;
    readonly derivative: number;
    /** The least move after which the value `to` is as likely as the likeliest; null if there is none. */
    readonly flip: { readonly move: number; readonly to: string } | null;
  }[];
  /** How many more have a derivative that is not 0. */
  readonly more: number;
  /** Whether a count was asked for, however many screens it takes. */
  readonly whole?: boolean;
}
