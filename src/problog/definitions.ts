// A ProbLog clause as the machine runs it. Each goal is handed to the grounder, which tables it.
import type { Clause } from '../machine/clauses.js';
import type { Goal } from '../machine/goal.js';
import type { Code, Machine, Frame } from '../machine/machine.js';
import { Predicate } from '../machine/predicate.js';
import { Table } from '../machine/tabling.js';
import { PrologMachine } from '../prolog/machine.js';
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

/** A tabled call, with its answers. */
export class Subgoal extends Table<GroundAtom> {
  byKey: Map<string, GroundAtom> | null = null;
  /** An atom for "some answer holds". It is made when a negation first needs it. */
  any: GroundAtom | null = null;
  /** Whether anything was printed while it was worked out. */
  printed = false;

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
export abstract class Grounding extends PrologMachine {
  /** The call that the clause at hand is for, and what its body has rested on so far. */
  declare path: {
    readonly call: Subgoal;
    readonly conditions: Link<Condition> | null;
    /** While a goal runs as Prolog: that goal, and where it stands. */
    readonly inProlog?: { readonly site: Site; readonly goal: Term };
  };
  /** Solves a tabled goal that Prolog code calls. Its answers must all be certain. */
  abstract solveCertain(k: Frame, goal: Term): void;
  /** Runs the condition before an arrow, and binds `held` to `true` or `false`. */
  abstract decide(site: Site, k: Frame, arrow: string, condition: Term, held: Term): void;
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
    const site = { definition, passed, isVariable: goal instanceof Var };
    if (isCompound(goal, ';', 2) || isArrow(goal)) return choiceOf(goal, site);
    const code = (m: Machine, k: Frame, built: Term): void =>
      (m as Grounding).solveAt(site, k, built);
    return { kind: 'call', procedure: { code }, args: [goal] };
  });
}

const isArrow = (goal: Term): boolean => isCompound(goal, '->', 2) || isCompound(goal, '*->', 2);

/** A disjunction. An arrow and what follows it are one branch, which first decides its condition. */
function choiceOf(chain: Term, site: Site): Goal {
  const inner = (body: Term): Goal[] => goalsOf(body, site.definition, site.passed);
  const or = (branches: Goal[][]): Goal => ({ kind: 'or', mark: new Var('', 0), branches });
  const branches: Goal[][] = [];
  for (let rest: Term | null = chain; rest !== null;) {
    const parts: readonly Term[] = isCompound(rest, ';', 2) ? argumentsOf(rest) : [rest];
    const [branch, others] = [parts[0], parts.at(1) ?? null];
    rest = isArrow(branch) ? null : others;
    if (!isArrow(branch)) {
      branches.push(inner(branch));
      continue;
    }
    const [{ name, args }, held] = [branch as Compound, new Var('', 0)];
    const code: Code = (m, k, condition, result) =>
      (m as Grounding).decide(site, k, name, condition, result);
    const when = (value: Term, body: Term): Goal[] => [
      { kind: 'unify', args: [held, value] },
      ...inner(body),
    ];
    branches.push([
      { kind: 'call', procedure: { code }, args: [args[0], held] },
      or([when('true', args[1]), when('false', others ?? 'fail')]),
    ]);
  }
  return or(branches);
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
