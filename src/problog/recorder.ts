// Makes the ground atoms, rules and choices that finished clauses stand for.
import type { Frame, Trail } from '../terms/trail.js';
import { Compound, type Term } from '../terms/term.js';
import type { Span } from '../syntax/diagnostic.js';
import { tossOf } from './complaints.js';
import {
  addRule,
  isGround,
  variantKey,
  type Condition,
  type GroundAtom,
  type Toss,
} from './ground-program.js';
import type { Rule } from './model.js';
import type { Progress, Subgoal } from './tables.js';

export class Recorder {
  private readonly tosses = new Map<Rule, Map<string, Toss>>();
  private made = 0;

  constructor(
    private readonly trail: Trail,
    private readonly at: Span,
  ) {}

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

  /** Files a clause whose body is proved under its call. Returns its head, if that is a new answer. */
  record(progress: Progress): GroundAtom | null {
    const { call, definition, values } = progress;
    const { rule, head, order } = definition;
    const conditions: Condition[] = [];
    for (let link = progress.conditions; link; link = link.next) conditions.push(link.item);
    conditions.reverse();
    if (rule.weights) conditions.push({ toss: this.tossFor(progress), head });
    const term = values[values.length - 1];
    const key = variantKey(term);
    const known = call.byProof ? undefined : call.byKey.get(key);
    const atom = known ?? this.newAtom(term);
    addRule(atom, order < 0 ? null : rule, conditions);
    if (known) return null;
    call.byKey.set(key, atom);
    call.answers.push(atom);
    call.any?.rules.push({ rule: null, conditions: [{ atom, holds: true }] });
    return atom;
  }

  private tossFor(progress: Progress): Toss {
    const { definition, values } = progress;
    const { rule } = definition;
    const known = this.tosses.get(rule) ?? this.tosses.set(rule, new Map()).get(rule)!;
    const key = variantKey(new Compound('', values.slice(0, -1)));
    const built = (terms: readonly Term[]): Term[] =>
      terms.map((it) => this.trail.build(it, values as Frame));
    if (!known.has(key))
      known.set(
        key,
        tossOf(this.made++, progress, built(rule.heads), built(rule.weights!), this.at),
      );
    return known.get(key)!;
  }
}
