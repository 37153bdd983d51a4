// A ProbLog clause as the machine runs it. Each goal is handed to the grounder, which tables it.
import type { Clause } from '../machine/clauses.js';
import type { Goal } from '../machine/goal.js';
import { Machine, type Frame } from '../machine/machine.js';
import { Predicate } from '../machine/predicate.js';
import { Table } from '../machine/tabling.js';
import type { Span } from '../syntax/diagnostic.js';
import { argumentsOf, Compound, isCompound, Var, type Term } from '../terms/term.js';
import type { Link } from '../util/link.js';
import type { Condition, GroundAtom, Rule } from './ground-program.js';
import { chainOf } from './operators.js';

/** A rule, under one of its heads. The order is -1 for one that only wraps a built-in or a goal with commas. */
export interface Definition extends Clause {
  readonly rule: Rule;
  readonly head: number;
}

/** A goal's place in a clause. */
export interface Site {
  readonly definition: Definition;
  /** How many goals come before it. */
  readonly passed: number;
  readonly isVariable: boolean;
  /** How the goal is run, once that has been worked out. */
  run?: (m: Grounding, k: Frame, goal: Term) => void;
}

export class Subgoal extends Table<GroundAtom> {
  byKey: Map<string, GroundAtom> | null = null;
  /** The atom that holds if any answer does, once a negation has needed it. */
  any: GroundAtom | null = null;

  constructor(
    goal: Term,
    readonly caller: { readonly call: Subgoal; readonly definition: Definition } | null,
    /** For `findall`: each proof is an answer of its own, unless the call is in a cycle. */
    public byProof: boolean,
    /** Whether it was made for a `findall`. */
    readonly collecting = byProof,
  ) {
    super(goal);
  }
}

/** What compiled clauses ask of the grounder. */
export abstract class Grounding extends Machine {
  /** The call that the clause at hand is for, and what its body has rested on so far. */
  declare path: { readonly call: Subgoal; readonly conditions: Link<Condition> | null };
  abstract solveAt(site: Site, k: Frame, goal: Term): void;
  /** `values` are those of the variables of a probabilistic clause. */
  abstract conclude(definition: Definition, values: Term): void;
}

export function definitionOf(rule: Rule, head: number, order: number): Definition {
  return { order, args: argumentsOf(rule.heads[head]), isFact: false, code: null, rule, head };
}

export class Definitions extends Predicate<Definition> {
  bodyOf(definition: Definition): readonly Goal[] {
    const { body, weights, variables } = definition.rule;
    const conclude = (m: Machine, _: Frame, values: Term): void =>
      (m as Grounding).conclude(definition, values);
    const values = new Compound('', weights ? variables : []);
    return [
      ...goalsOf(body, definition, 0),
      { kind: 'call', procedure: { code: conclude }, args: [values] },
    ];
  }
}

function goalsOf(body: Term, definition: Definition, before: number): Goal[] {
  const goals = chainOf(body, ',').filter((it) => it !== 'true');
  return goals.map((goal, at): Goal => {
    const passed = before + at;
    if (isCompound(goal, ';', 2)) {
      const branches = chainOf(goal, ';').map((it) => goalsOf(it, definition, passed));
      return { kind: 'or', mark: new Var('', 0), branches };
    }
    const site = { definition, passed, isVariable: goal instanceof Var };
    const code = (m: Machine, k: Frame, built: Term): void =>
      (m as Grounding).solveAt(site, k, built);
    return { kind: 'call', procedure: { code }, args: [goal] };
  });
}

/** The one clause that proves a goal by running it. */
export function wrapperFor(
  goal: Term,
  variables: readonly Var[],
  at: Span,
  inLibrary: boolean,
): Definitions {
  const wrapper = new Definitions();
  const { source, offset } = at;
  wrapper.add(
    definitionOf(
      { source, offset, variables, heads: [goal], weights: null, body: goal, inLibrary },
      0,
      -1,
    ),
  );
  wrapper.code = wrapper.lookUp;
  return wrapper;
}
