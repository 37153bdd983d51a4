// What `learn` yields.

export interface LearnedResult {
  readonly kind: 'learned';
  readonly cases: number;
  /** Counting takes one. */
  readonly iterations: number;
  /** The natural logarithm of the cases' likelihood under the final weights. */
  readonly logLikelihood: number;
  /** False if the rounds ran out first. */
  readonly converged: boolean;
  /** How many rows of weights changed. */
  readonly changed: number;
  /** The few rows that moved most, each by its weight that did. */
  readonly moved: readonly {
    readonly parameter: string;
    readonly before: number;
    readonly after: number;
  }[];
  /** How many rows no case reaches, and the first few. They keep their weights. */
  readonly unreached: { readonly count: number; readonly first: readonly string[] };
}
