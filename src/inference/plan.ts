// What a plan is: factors, each the product of two earlier ones.
import type { Ordering } from './order.js';
import type { Problem } from './reduce.js';

/**
 * A table of numbers over some variables, the first varying fastest. It is a node's table, the
 * number 1, or the product of two others with the variables outside its scope summed out.
 */
export interface Factor {
  /** Ascending. Variables are numbered in the greedy elimination order. */
  readonly scope: readonly number[];
  /** The node whose table this is, or -1. */
  readonly node: number;
  readonly left: Factor | null;
  readonly right: Factor | null;
  /** Its place in the plan. */
  readonly id: number;
}

/** What inference may take. */
export interface Resources {
  /** In bytes. */
  readonly memory: number;
  readonly threads: number;
  /** The most moves that annealing a plan may take, if there is a limit. */
  readonly moves?: number;
  /** Where one problem is planned again with more moves, this keeps its greedy order. */
  readonly earlier?: { ordering?: Ordering };
}

/** The factors to compute, in turn. Nothing has been allocated yet. */
export class Plan {
  readonly factors: Factor[] = [];
  readonly one = this.add([], -1, null, null);
  /** The factors that are the result. */
  outputs: Factor[] = [];
  /** Nodes whose tables have come down to one number. */
  readonly constants: number[] = [];
  /** From these on, variables and factors take a maximum where the others take a sum. */
  maximised = { variable: Infinity, factor: Infinity };

  constructor(
    public problem: Problem,
    /** Per variable, its node. */
    readonly variables: readonly number[],
    /** Per variable, how many values it has left. */
    readonly sizes: readonly number[],
    /** How many may share the work, should it be heavy. */
    readonly threads: number,
  ) {}

  add(scope: readonly number[], node: number, left: Factor | null, right: Factor | null): Factor {
    const factor = { scope, node, left, right, id: this.factors.length };
    this.factors.push(factor);
    return factor;
  }

  /** Points it at a network that differs only in its weights. Its domains must owe nothing to the old zeros. */
  reweigh(network: Problem['network']): void {
    this.problem = { ...this.problem, network };
  }
}

/** Thrown before any work starts. */
export class TooLarge extends Error {
  constructor(
    readonly operations: number,
    /** The memory that it would take without conditioning, where that is known. */
    readonly bytes: number | null,
  ) {
    super('too large');
  }
}

export function sizeOf(scope: readonly number[], sizes: readonly number[]): number {
  let size = 1;
  for (let at = 0; at < scope.length; at++) size *= sizes[scope[at]];
  return size;
}

/**
 * For each combination of some variables' values, the first fastest, its offset in a table over
 * `scope`. A variable that is not in the scope adds nothing.
 */
export function offsetsIn(
  scope: readonly number[],
  variables: readonly number[],
  sizes: readonly number[],
): Int32Array {
  const offsets = new Int32Array(sizeOf(variables, sizes));
  let length = 1;
  for (const variable of variables) {
    const place = scope.indexOf(variable);
    const stride = place < 0 ? 0 : sizeOf(scope.slice(0, place), sizes);
    const end = length * sizes[variable];
    for (let at = length; at < end; at++) offsets[at] = offsets[at - length] + stride;
    length = end;
  }
  return offsets;
}

/** The size of the product of two factors, before anything is summed out. */
export function jointSize(left: Factor, right: Factor, sizes: readonly number[]): number {
  let size = sizeOf(left.scope, sizes);
  let at = 0;
  for (const variable of right.scope) {
    while (at < left.scope.length && left.scope[at] < variable) at++;
    if (at === left.scope.length || left.scope[at] !== variable) size *= sizes[variable];
  }
  return size;
}
