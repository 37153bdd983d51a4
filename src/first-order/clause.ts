// A method as the searches use it, and its compiled forms.
import type { Method, Table } from '../logic/method.js';
import type { Clause as MachineClause } from '../machine/clauses.js';
import { Emitter } from '../machine/emitter.js';
import type { Goal } from '../machine/goal.js';
import { Predicate } from '../machine/predicate.js';
import { substitute, type Compound, type Term, type Var } from '../terms/term.js';
import type { Trail } from '../terms/trail.js';
import { argumentsOfAtom } from './atoms.js';
import { goalsOf, startOf } from './horn.js';

/** Tables with the same methods. Which of them is used makes no difference. */
export interface Group {
  readonly id: number;
  readonly tables: Table[];
  readonly reusable: boolean;
}

/** An atom with its predicate, or a guard, which has none. */
export interface Part {
  readonly term: Term;
  readonly copies: number;
  readonly predicate: AtomPredicate | null;
}

/** The values of a method's variables in one use of it. A place is empty until it is first met. */
export type Values = (Term | undefined)[];

export interface Clause extends MachineClause {
  /**
   * The arguments of the head atom by which it is indexed. Of several heads, that is the one with
   * the rarest predicate.
   */
  args: readonly Term[];
  readonly group: Group;
  /** Its place in each of the group's tables. */
  readonly indexes: number[];
  readonly method: Method;
  readonly variables: readonly Var[];
  /** An entry for each copy. */
  readonly head: readonly Part[];
  readonly body: readonly Part[];
  /** The change in the goal's size: the atoms of its body, less those of its head. */
  readonly growth: number;
  /** Whether it has an atom in its body. */
  readonly expands: boolean;
  compiled: StepCode | null;
}

/** What one step needs: a function to match each head, and one that starts the guards and makes the body. */
interface StepCode {
  readonly heads: readonly ((m: Trail, atom: Term, values: Values) => boolean)[];
  /** A guard that holds is `true`. False if one fails. */
  readonly body: (m: Trail, values: Values) => (Term | true)[] | false;
}

export class AtomPredicate extends Predicate<Clause> {
  /** Whether some method with many heads consumes it. */
  shared = false;
  /** How many heads have it. */
  uses = 0;

  bodyOf({ args, body, method, group }: Clause): readonly Goal[] {
    return goalsOf(args, body, method.weight, group.tables[0]);
  }

  candidatesFor(atom: Term): readonly Clause[] {
    return this.candidates(argumentsOfAtom(atom));
  }
}

export const filled = (term: Term, values: Values): Term =>
  substitute(term, ({ id }) => values[id]!);

/** The code is written when the clause is first used. */
export function codeOf(clause: Clause): StepCode {
  if (clause.compiled) return clause.compiled;
  const out = new Emitter(true, ({ id }) => (id < 0 ? 'verdict' : `values[${id}]`));
  const written = (): string => out.lines.splice(0).join('');
  const sources = new Map<string, number>();
  const heads = clause.head.map(({ term }) => {
    out.match(term, 'atom', 'return false');
    const source = `(m,atom,values)=>{${written()}return true;}`;
    return sources.get(source) ?? sources.set(source, sources.size).get(source)!;
  });
  const guards = clause.body.map(({ term, predicate }) => {
    if (predicate) return null;
    const goal = startOf(term as Compound, clause.group.tables[0]);
    out.inline(goal, 'return false');
    return out.keep(out.placeOf(goal.result));
  });
  const made = clause.body.map(({ term }, at) => guards[at] ?? out.build(term));
  const [matchers, body] = out.link<[StepCode['heads'], StepCode['body']]>(
    `return [[${[...sources.keys()].join()}],(m,values)=>{var verdict;${written()}return [${made.join()}];}];`,
    true,
  );
  return (clause.compiled = { heads: heads.map((at) => matchers[at]), body });
}
