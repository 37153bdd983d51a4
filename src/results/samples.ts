// A case drawn at random, and the table in which it is shown.
import type { Variable } from '../network/network.js';
import type { Remarks } from './diagnosis.js';

export interface SampleResult {
  readonly kind: 'sample';
  /** From each node, or ProbLog query, to its value. */
  readonly assignment: Readonly<Record<string, string>>;
}

export interface SampleTable {
  /** A heading is the name as a query writes it. */
  readonly columns: readonly (Pick<Variable, 'name' | 'values'> & { readonly heading: string })[];
  readonly count: number;
  readonly remarks: Remarks;
}

/** Kept beside the results, so that each can be shown as a row as soon as it is drawn. Rows count from 1. */
export const sampleRows = new WeakMap<SampleResult, { table: SampleTable; row: number }>();
