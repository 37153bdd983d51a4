// Makes the ground atoms, rules and choices that finished clauses stand for.
import type { Span } from '../syntax/diagnostic.js';
import { isGround, variantKey } from '../terms/summary.js';
import { argumentsOf, renamed, type Term } from '../terms/term.js';
import { oldestFirst, type Link } from '../util/link.js';
import { tossOf } from './complaints.js';
import type { Definition, Subgoal } from './definitions.js';
import {
  addRule,
  type Condition,
  type GroundAtom,
  type Rule,
  type Toss,
} from './ground-program.js';

export class Recorder {
  private readonly tosses = new Map<Rule, Map<string, Toss>>();
  private made = 0;

  constructor(private readonly at: Span) {}

  newAtom(term: Term): GroundAtom {
    return { id: this.made++, term, rules: [], certain: false };
  }

  /** The atom that holds if a call has any answer. */
  anyOf(call: Subgoal): GroundAtom {
    if (call.complete && call.answers.length === 1 && isGround(call.goal)) return call.answers[0];
    if (!call.any) {
      call.any = this.newAtom(call.goal);
      for (const atom of call.answers)
        call.any.rules.push({ rule: null, conditions: [{ atom, holds: true }] });
    }
    return call.any;
  }

  /**
   * Records a ground rule for a clause whose body has been proved, and returns its head if that is
   * a new answer. `undo` takes the bindings back, so that an error can show the call as it was
   * made.
   */
  record(
    call: Subgoal,
    definition: Definition,
    rested: Link<Condition> | null,
    values: Term,
    undo: () => void,
  ): GroundAtom | null {
    const { rule, head, order } = definition;
    const conditions = oldestFirst(rested);
    const term = renamed(call.goal);
    if (rule.weights) {
      const known = this.tosses.get(rule) ?? this.tosses.set(rule, new Map()).get(rule)!;
      const key = variantKey(values);
      if (!known.has(key)) {
        const instance = argumentsOf(renamed(values));
        undo();
        known.set(key, tossOf(this.made++, call, definition, instance, this.at));
      }
      conditions.push({ toss: known.get(key)!, head });
    }
    const key = variantKey(term);
    const known = call.byProof ? undefined : call.byKey?.get(key);
    const atom = known ?? this.newAtom(term);
    addRule(atom, order < 0 ? null : rule, conditions);
    if (known) return null;
    (call.byKey ??= new Map()).set(key, atom);
    call.any?.rules.push({ rule: null, conditions: [{ atom, holds: true }] });
    return atom;
  }
}
