// What a session yields. Fields may be added, but none may change: scripts rely on them.
import type { TreeResult } from '../proof/search-tree.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import type {
  CaseResult,
  ChangesResult,
  InfluenceResult,
  NodeResult,
  NodesResult,
  Remarks,
  SuggestionResult,
} from './diagnosis.js';
import type { DecisionResult } from './decision.js';
import type { LearnedResult } from './learned.js';
import type { SensitivityResult } from './sensitivity.js';
import type { SampleResult } from './samples.js';
import type { EstimateResult } from './estimate.js';

/** A weight as a double, as a logarithm and as text. */
export interface Probability {
  /** 0 where the weight is too small for a double. */
  readonly probability: number;
  /** Null for weight 0. It stays right where `probability` underflows. */
  readonly log10: number | null;
  /** Rounded for reading, and right at any size. */
  readonly text: string;
}

export interface AnswerResult extends Probability, Remarks {
  readonly kind: 'answer';
  /** In ProbLog, the ground query that this answers; in Prolog, the query with its variables filled in. */
  readonly goal?: string;
  /** Where the goal has variables, the value of each that has one. */
  readonly bindings?: Readonly<Record<string, string>>;
  /** In Prolog, each `dif` that still waits on the variables. */
  readonly constraints?: readonly string[];
  /** The nodes that the goal was completed with. */
  readonly completed?: readonly string[];
  /** Among several samples of a ProbLog goal, the one in which it holds, from 1. */
  readonly sample?: number;

  /** From `acyclic`: the vertices, each before its children. */
  readonly order?: readonly string[];
}

/** The sum of the weights of all of a goal's derivations. It may be above 1. */
interface TotalResult extends Probability, Remarks {
  readonly kind: 'total';
}

interface FailureResult {
  readonly kind: 'failure';
  readonly reason: string;
  /** Among several samples of a ProbLog goal, the one that has no answer. */
  readonly sample?: number;
  /** From `acyclic`: a cycle, ending where it starts. */
  readonly cycle?: readonly string[];
}

export interface DistributionRow {
  readonly values: readonly string[];
  readonly probability: number;
  /** There only where `probability` underflows. */
  readonly log10?: number;
}

export interface DistributionResult extends Remarks {
  readonly kind: 'distribution';
  readonly nodes: readonly string[];
  readonly rows: readonly DistributionRow[];
  /** Those of the nodes that the evidence is about. */
  readonly observed: readonly string[];
}

export interface MarginalsResult extends Remarks {
  readonly kind: 'marginals';
  readonly nodes: Readonly<Record<string, Readonly<Record<string, number>>>>;
  readonly observed: readonly string[];
}

export interface MpeResult extends Probability, Remarks {
  readonly kind: 'mpe';
  /** Set if only some nodes were asked about, and the others summed out. */
  readonly summed?: true;
  readonly assignment: Readonly<Record<string, string>>;
  readonly observed: readonly string[];
}

export interface StepResult {
  readonly kind: 'step';
  /** Only Prolog has `exception`. */
  readonly port: 'call' | 'exit' | 'redo' | 'fail' | 'exception';
  /** Null at a dead end, and for a guard. */
  readonly rule: 'term' | 'exp' | 'exp^mix' | 'bra' | null;
  readonly depth: number;
  readonly table: string | null;
  /** The tables still to be spent; the reusable ones are apart, each name once. */
  readonly tables: readonly string[];
  readonly reusable?: readonly string[];
  /** What the step gave the method's variables, and the goal's. */
  readonly bindings?: Readonly<Record<string, string>>;
  readonly binds?: Readonly<Record<string, string>>;
  readonly goal: readonly string[];
  /** Null while unknown. */
  readonly weight: number | null;
  readonly log10: number | null;
  readonly text: string | null;
  /** The method or the `&` that the rule uses; at an exit, the arithmetic; at a dead end, why. */
  readonly detail: string;
  /** Which derivation this is, where a query has several. */
  readonly derivation?: string;
  /** Where there are boxes: the goal, how deep it is among the calls, and where it is written. */
  readonly call?: string;
  readonly level?: number;
  readonly file?: string;
  readonly line?: number;
}

/** The clause at fault. An asserted one has no file or line, and a predicate may have no clause at all. */
interface BlameResult {
  readonly kind: 'blame';
  readonly file: string | null;
  readonly line: number | null;
  /** The answer that is wrong or missing, or else the call that lacks one. */
  readonly call: string;
  readonly fault: 'wrong' | 'missing';
  readonly clause: string | null;
  /** The calls of that clause that nobody could judge. */
  readonly unsure: readonly string[];
  readonly text: string;
}

export type ProblemResult = Diagnostic;

export interface GraphResult {
  readonly kind: 'graph';
  readonly nodes: readonly { readonly name: string; readonly parents: readonly string[] }[];
}

/** Something to read. Its wording is not a contract. */
interface TextResult {
  readonly kind:
    | 'loaded'
    | 'info'
    | 'listing'
    | 'help'
    | 'proof'
    | 'figure'
    | 'formula'
    | 'why'
    | 'question'
    | 'check'
    | 'time'
    | 'heading'
    | 'caption'
    | 'query';
  readonly text: string;
}

/** What a program has printed. A line may be spread over several of these. */
interface OutputResult {
  readonly kind: 'output';
  readonly text: string;
}

interface HaltResult {
  readonly kind: 'halt';
  /** From Prolog's `halt/1`. */
  readonly status?: number;
}

export type Result =
  | AnswerResult
  | TotalResult
  | FailureResult
  | DistributionResult
  | MarginalsResult
  | MpeResult
  | EstimateResult
  | DecisionResult
  | InfluenceResult
  | SuggestionResult
  | SensitivityResult
  | ChangesResult
  | NodeResult
  | NodesResult
  | CaseResult
  | LearnedResult
  | SampleResult
  | StepResult
  | BlameResult
  | ProblemResult
  | GraphResult
  | TreeResult
  | TextResult
  | OutputResult
  | HaltResult;
