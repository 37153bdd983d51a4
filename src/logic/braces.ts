// A Prolog goal in braces, which is a guard.
import { CLAUSE } from '../terms/operators.js';
import { Compound, listOf, variablesOf, type Term, type Var } from '../terms/term.js';
import { showTerm, type Notation, type TermStyle } from '../terms/write.js';

/** Where the opening brace stands. */
interface Position {
  readonly source: { readonly text: string };
  readonly offset: number;
}

/**
 * The guard as it was written. Its arguments are the goal, the goal's variables, and the variables
 * that must be ground before it runs. An instance is a plain compound of the same shape.
 */
export class Braces extends Compound {
  constructor(
    readonly goal: Term,
    readonly at: Position,
    private readonly notation: Notation,
    awaited: readonly Var[] = [],
  ) {
    super('{}', [goal, listOf(variablesOf(goal)), listOf(awaited)]);
  }

  awaiting(variables: readonly Var[]): Braces {
    return new Braces(this.goal, this.at, this.notation, variables);
  }

  /** In Prolog's syntax: the goal as it was written, or that of an instance. */
  show(style: TermStyle = {}, instance: Compound = this): string {
    const { notation } = this;
    return `{ ${showTerm(instance.arg(0), { ...style, notation, priority: CLAUSE })} }`;
  }
}

/** Whether a guard, as written or as an instance, is a goal in braces. */
export const isBraces = ({ name }: Compound): boolean => name === '{}';

export const valuesIn = (guard: Compound): Term => guard.arg(1);

export const awaitedBy = (guard: Compound): Term => guard.arg(2);
