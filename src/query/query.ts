// What a question means, with every name looked up. Answerers see this, and never syntax.
import type { Goal } from '../logic/goal.js';
import type { Graph } from '../network/graph.js';
import type { Evidence, Network } from '../network/network.js';
import type { Program } from '../program/program.js';
import type { Span } from '../syntax/diagnostic.js';

/** What a query on a network is conditional on. */
export interface Given {
  readonly network: Network;
  /** The query's own evidence, the standing evidence and the helpers', together. */
  readonly evidence: Evidence;
  /** Where to point if the evidence proves impossible. */
  readonly at: Span;
}

/** A goal whose answers are searched for. */
export interface GoalQuery {
  readonly kind: 'goal';
  readonly program: Program;
  readonly goal: Goal;
  /** The nodes that the goal was completed with. */
  readonly completed: readonly string[];
}

/** The sum of some events' probabilities. Each is about the same nodes. */
export interface ProbabilityQuery extends Given {
  readonly kind: 'probability';
  readonly events: readonly Evidence[];
  readonly completed: readonly string[];
}

export interface DistributionQuery extends Given {
  readonly kind: 'distribution';
  readonly targets: readonly number[];
}

/** A query about every node at once. */
export interface WorldsQuery extends Given {
  readonly kind: 'marginals' | 'mpe';
}

export type Query =
  | GoalQuery
  | ProbabilityQuery
  | DistributionQuery
  | WorldsQuery
  | { readonly kind: 'acyclic'; readonly graph: Graph }
  /** Its form alone shows that it has no derivation. */
  | { readonly kind: 'failure'; readonly reason: string };
