// Makes a node for each answer of a family's goal.
import { databaseOf } from '../first-order/braces.js';
import { Resolution } from '../first-order/resolution.js';
import { Fault } from '../first-order/guards.js';
import { Solver } from '../first-order/solver.js';
import { evaluate } from '../terms/arithmetic.js';
import { PrologError } from '../terms/errors.js';
import type { Table } from '../logic/method.js';
import type { Task } from '../util/task.js';
import { showAtom } from '../terms/write.js';
import { Compound, renamed, substitute, type Term, type Var } from '../terms/term.js';
import type { Name, NodeStatement } from '../syntax/ast.js';
import { diagnostic, refuse, type Diagnostic } from '../syntax/diagnostic.js';
import { openGoalOf } from '../syntax/open-goal.js';
import { counted } from '../text/words.js';
import { placeOf, type Declaration } from './program.js';

/** A family with more nodes is most likely a goal with endless answers. */
const MOST_NODES = 1_000_000;

/** The term with its arithmetic done, wherever that is on numbers alone. */
function evaluated(term: Term): Term {
  if (!(term instanceof Compound)) return term;
  const args = term.args.map((arg) => {
    try {
      return arg instanceof Compound ? (evaluate(arg) as Term) : arg;
    } catch (error) {
      if (!(error instanceof PrologError)) throw error;
      return arg;
    }
  });
  return new Compound(term.name, args);
}

function memberOf(node: NodeStatement, valueOf: (variable: Var) => Term): NodeStatement {
  const instance = (term: Term): Term => evaluated(substitute(term, valueOf));
  const parents = node.parents.map((parent): Name => {
    const { source, offset, term, form } = parent;
    if (!term) return parent;
    const text = showAtom(instance(term));
    return { source, offset, text, raw: text, form };
  });
  const { kind, source, offset, values, rows, helper } = node;
  const term = node.term && instance(node.term);
  return {
    kind,
    source,
    offset,
    name: term ? showAtom(term) : node.name,
    values,
    parents,
    rows,
    term,
    helper,
  };
}

function* membersOf(
  node: NodeStatement,
  rules: readonly Table[],
  warnings: Diagnostic[],
): Task<NodeStatement[]> {
  const { goal, variables } = node.family!;
  const resolution = new Resolution(yield* databaseOf(rules), {
    goal: openGoalOf(goal),
    variables,
  });
  const solver = new Solver(resolution, 'guided');
  // The answers come first, so that too many are refused before any node is made.
  const answers: Term[][] = [];
  for (let answer = yield* solver.next(); answer; answer = yield* solver.next()) {
    if (answers.push(answer.values.map((value) => renamed(value))) > MOST_NODES)
      refuse(`this family is past the limit of ${counted(MOST_NODES, 'node')}`, goal);
    if (answers.length % 256 === 0) yield;
  }
  const members: NodeStatement[] = [];
  /** Two answers may make the same node, and it is then declared once. */
  const parentsOf = new Map<string, readonly Name[]>();
  for (const [count, values] of answers.entries()) {
    const member = memberOf(node, ({ id, name }) =>
      substitute(values[id], () =>
        refuse(`the goal after for leaves ${name} without a value`, goal),
      ),
    );
    if (parentsOf.get(member.name)?.every(({ text }, at) => text === member.parents[at].text))
      continue;
    parentsOf.set(member.name, member.parents);
    members.push(member);
    if (count % 256 === 0) yield;
  }
  if (members.length === 0) {
    warnings.push(
      diagnostic(
        'warning',
        'this goal has no answer, so the family has no node; only guards and methods marked ! can prove it',
        goal,
      ),
    );
  }
  return members;
}

/** The declarations with each family's nodes in its place, and each parent's arithmetic done. */
export function* withFamilies(
  declarations: readonly Declaration[],
  rules: readonly Table[],
  warnings: Diagnostic[],
): Task<Declaration[]> {
  const expanded: Declaration[] = [];
  for (const it of declarations) {
    if (it.kind !== 'node') expanded.push(it);
    else if (!it.family)
      expanded.push(
        it.term || it.parents.some(({ term }) => term) ? memberOf(it, (variable) => variable) : it,
      );
    else {
      try {
        for (const member of yield* membersOf(it, rules, warnings)) expanded.push(member);
      } catch (error) {
        if (error instanceof Fault)
          refuse(error.message, error.at ?? placeOf(error.table) ?? it.family.goal);
        throw error;
      }
    }
  }
  return expanded;
}
