// The results that say why a belief is what it is, and what a network holds.

/** What an answer says of the standing evidence. */
export interface Remarks {
  /** What it is conditional on. */
  readonly given?: readonly string[];
  /** What the query's own evidence took the place of. */
  readonly overridden?: readonly string[];
}

/** A probability is null where its evidence would be impossible. */
export interface InfluenceResult {
  readonly kind: 'influence';
  readonly target: string;
  readonly prior: number | null;
  readonly posterior: number;
  /** The strongest first. */
  readonly findings: readonly {
    readonly finding: string;
    readonly without: number | null;
    /** How it reaches the target; null if it cannot, given the others. */
    readonly route: string | null;
  }[];
}

export interface SuggestionResult extends Remarks {
  readonly kind: 'suggestion';
  readonly target: string;
  /** The bits that are still unknown of the target. */
  readonly entropy: number;
  readonly nodes: readonly { readonly node: string; readonly bits: number }[];
}

export interface ChangesResult extends Remarks {
  readonly kind: 'changes';
  /** Each node that moved, with its value that moved most. */
  readonly nodes: readonly {
    readonly node: string;
    readonly value: string;
    readonly before: number;
    readonly after: number;
  }[];
}

export interface NodeResult extends Remarks {
  readonly kind: 'node';
  readonly name: string;
  readonly values: readonly string[];
  /** Null where inference is out of reach. */
  readonly belief: readonly number[] | null;
  readonly parents: readonly string[];
  readonly children: readonly string[];
  readonly rows: readonly {
    readonly parents: readonly string[];
    readonly probabilities: readonly number[];
  }[];
  /** Whether every row was asked for, however many screens they take. */
  readonly whole?: boolean;
}

export interface NodesResult {
  readonly kind: 'nodes';
  readonly nodes: readonly { readonly name: string; readonly values: readonly string[] }[];
}

export interface CaseResult {
  readonly kind: 'case';
  /** It counts from 1, after the header, and leaves out empty rows. */
  readonly row: number;
  readonly nodes: Readonly<Record<string, Readonly<Record<string, number>>>>;
}
