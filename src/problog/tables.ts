// The grounder's tables: each call is worked out once, and remembers its answers.
import type { Link } from '../first-order/state.js';
import type { Term } from '../terms/term.js';
import type { Condition, GroundAtom } from './ground-program.js';
import type { Definition, Rule } from './model.js';

/** A clause part way through its body. Its terms hold no bindings, so it can wait as long as need be. */
export interface Progress {
  readonly call: Subgoal;
  readonly definition: Definition;
  /** The values of the clause's variables, and last the call as it now stands. */
  readonly values: readonly Term[];
  readonly goals: Link<Term> | null;
  readonly conditions: Link<Condition> | null;
  /** How many goals it has passed. */
  readonly passed: number;
}

export class Subgoal {
  readonly answers: GroundAtom[] = [];
  readonly byKey = new Map<string, GroundAtom>();
  /** The clauses that wait for its answers while it is in a cycle, each with the goal that it called. */
  consumers: { readonly progress: Progress; readonly goal: Term }[] = [];
  /** Per clause, the furthest goal that it reached. */
  readonly stops = new Map<Rule, { readonly passed: number; readonly goal: Term }>();
  /** The atom that holds if any answer does, once a negation has needed it. */
  any: GroundAtom | null = null;
  complete = false;

  constructor(
    readonly goal: Term,
    readonly caller: Progress | null,
    /** Its place among the calls that are not yet complete. */
    readonly place: number,
    /** For `findall`: each proof is an answer of its own, unless the call is in a cycle. */
    public byProof: boolean,
    /** Whether it was made for a `findall`. */
    readonly collecting = byProof,
  ) {}
}

/** Finds the calls that depend on one another, which become complete together (Gabow's algorithm). */
export class OpenCalls {
  private readonly calls: Subgoal[] = [];
  /** The places at which a group of them starts. */
  private readonly starts: number[] = [];

  get depth(): number {
    return this.calls.length;
  }

  open(call: Subgoal): void {
    this.starts.push(this.calls.push(call) - 1);
  }

  /** Says that the latest call depends on an earlier one. */
  cycleTo(call: Subgoal): void {
    while (this.starts[this.starts.length - 1] > call.place) this.starts.pop();
    for (let at = this.calls.length - 1; call.collecting && at >= call.place; at--)
      this.calls[at].byProof = false;
  }

  /** The group that ends now that this call has no work left; none if it belongs to an earlier one. */
  close(call: Subgoal): Subgoal[] {
    if (this.starts[this.starts.length - 1] !== call.place) return [];
    this.starts.pop();
    const group = this.calls.splice(call.place);
    const cyclic = group.some(({ consumers }) => consumers.length > 0);
    for (const member of group) [member.complete, member.consumers] = [true, []];
    if (cyclic) settleCertainty(group.flatMap(({ answers }) => answers));
    return group;
  }
}

/** In a cycle, an atom can be used before it is known to be certain. */
function settleCertainty(atoms: readonly GroundAtom[]): void {
  const isSure = (it: Condition): boolean => 'atom' in it && it.holds && it.atom.certain;
  for (let changed = atoms.some(({ certain }) => certain); changed;) {
    changed = false;
    for (const atom of atoms) {
      if (!atom.certain && atom.rules.some(({ conditions }) => conditions.every(isSure)))
        changed = atom.certain = true;
    }
  }
}
