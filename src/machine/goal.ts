// A clause as the compiler takes it. Each language turns its own bodies into these few goals.
import type { Functions } from '../terms/arithmetic.js';
import { Compound, variablesOf, type Term, type Var } from '../terms/term.js';
import type { Machine, Procedure } from './machine.js';

/** A built-in that has one solution at most. Its arguments are dereferenced. */
export type Test = (m: Machine, ...args: Term[]) => boolean | Term;

interface Placed {
  /** Where the goal was written, in the language's own form. The continuation of a call is labelled with it. */
  readonly site?: object;
  /** It may throw, so the machine is first told its site. */
  readonly raises?: boolean;
}

export interface CallGoal extends Placed {
  readonly kind: 'call';
  readonly procedure: Procedure;
  readonly args: readonly Term[];
}

export interface TestGoal extends Placed {
  readonly kind: 'test';
  readonly run: Test;
  readonly args: readonly Term[];
  /** It does nothing that the trail cannot undo, so it may run before a choice point is made. */
  readonly pure?: boolean;
  /** For `is` and the comparisons, which are worked out in place while the numbers are small integers. */
  readonly arithmetic?: { readonly name: string; readonly functions: Functions };
  /** The goal is skipped if this variable, an earlier goal's `result`, holds `true`. */
  readonly unless?: Var;
  /** A variable that is set to what `run` returns, unless that is false. */
  readonly result?: Var;
}

export type Goal =
  | TestGoal
  | CallGoal
  | { readonly kind: 'unify'; readonly args: readonly [Term, Term] }
  /** `mark` is set to the time before the choice. If-then-else is a branch that cuts back to it. */
  | { readonly kind: 'or'; readonly mark: Var; readonly branches: readonly (readonly Goal[])[] }
  | { readonly kind: 'cut'; readonly mark: Var };

/** Whether backtracking undoes all that a goal does, and it leaves no choice point. */
export const isPure = (goal: Goal): boolean =>
  goal.kind === 'unify' || (goal.kind === 'test' && !!goal.pure);

const variables = new WeakMap<Goal, readonly Var[]>();

/** The variables that some goals read or set. */
export function variablesIn(goals: readonly Goal[]): Set<Var> {
  const found = new Set<Var>();
  for (const goal of goals) {
    if (!variables.has(goal))
      variables.set(
        goal,
        goal.kind === 'or'
          ? [...variablesIn(goal.branches.flat())]
          : goal.kind === 'cut'
            ? [goal.mark]
            : variablesOf(new Compound('', goal.args)),
      );
    for (const variable of variables.get(goal)!) found.add(variable);
  }
  return found;
}
