// What a question means, with every name looked up. Answerers see this, and never syntax.
import type { OpenProblem } from '../first-order/state.js';
import type { Goal } from '../logic/goal.js';
import type { Table } from '../logic/method.js';
import type { Findings } from '../network/findings.js';
import type { Graph } from '../network/graph.js';
import type { Evidence, Network } from '../network/network.js';
import type { Program } from '../program/program.js';
import type { Subject } from '../proof/json.js';
import type { Remarks } from '../results/diagnosis.js';
import type { Span } from '../syntax/diagnostic.js';
import type { Reserved } from './names.js';

/** What a question's names are looked up in. */
export interface Scope {
  readonly program: Program | null;
  /** The evidence that `observe` has set. */
  readonly standing: Findings;
  readonly reserved: Reserved;
}

/** What a query on a network is conditional on. */
export interface Given {
  /** The program's network, and the query's findings with the standing ones. */
  readonly base: Network;
  readonly findings: Findings;
  /**
   * Those as inference takes them: `do` and `likely` change the network, and observations are the
   * evidence.
   */
  readonly network: Network;
  readonly evidence: Evidence;
  /** What the answer says of the standing evidence. */
  readonly remarks: Remarks;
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

/** A goal for the search with variables. */
export interface OpenGoalQuery extends OpenProblem {
  readonly kind: 'open goal';
  readonly tables: readonly Table[];
  /** Which of the program's tables those are. */
  readonly subject: Subject;
  readonly best: boolean;
  /** Whether it is guards alone, and so has answers but no derivation. */
  readonly guardsOnly: boolean;
  /** The tables that its braces may call, if not its own: a goal of guards alone spends none. */
  readonly seenByBraces?: readonly Table[];
  /** The likely mistake, which is shown if the goal fails. */
  readonly hint: string | undefined;
  readonly at: Span;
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

/** A query about many nodes at once. */
export interface WorldsQuery extends Given {
  readonly kind: 'marginals' | 'mpe';
  /** The nodes asked about, if not all. */
  readonly targets?: readonly number[];
}

export type Query =
  | GoalQuery
  | OpenGoalQuery
  | ProbabilityQuery
  | DistributionQuery
  | WorldsQuery
  | { readonly kind: 'acyclic'; readonly graph: Graph }
  /** Its form alone shows that it has no derivation. */
  | { readonly kind: 'failure'; readonly reason: string };
