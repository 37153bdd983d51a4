// Breaks a ground program's positive cycles, and refuses its negative ones.
import type { Task } from '../util/task.js';
import { componentsOf } from '../util/components.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { counted, few } from '../text/words.js';
import { Circuit, FALSE, inputsOf, TRUE, type Gate } from './circuit.js';
import {
  brief,
  eliminateCycle,
  MOST_GATES,
  unrollCycle,
  type Equation,
  type System,
} from './fixpoints.js';
import { atomsIn } from '../explanation/graph.js';
import { type Condition, type GroundAtom, type GroundRule } from './ground-program.js';
import type { Rule } from './ground-program.js';
import { lineOfRule, rulesOf } from './origins.js';

export class Acyclic {
  readonly circuit = new Circuit();
  private readonly gates = new Map<GroundAtom, Gate>();

  constructor(
    private readonly leaderOf: (atom: GroundAtom) => GroundAtom,
    private readonly at: Span,
  ) {}

  /** The gate of an atom that has been added. */
  gateOf(atom: GroundAtom): Gate {
    return this.gates.get(this.leaderOf(atom))!;
  }

  /** The gate that says that a rule's conditions hold. */
  bodyOf({ conditions, rule }: GroundRule, head: GroundAtom): Gate {
    const { circuit } = this;
    const gates = conditions.map((it) => {
      if ('toss' in it) return circuit.toss(it.toss, it.head);
      const gate = this.gateOf(it.atom);
      const input = inputsOf(gate)[0];
      const value = input === TRUE || input === FALSE ? input : gate;
      return it.holds ? value : circuit.not(value);
    });
    return circuit.join(
      'and',
      gates,
      () => `${rule ? `${lineOfRule(rule)}: ` : ''}body of ${brief(head)}`,
    );
  }

  *add(roots: readonly GroundAtom[]): Task<void> {
    const { circuit, leaderOf } = this;
    const recursive = new Set<GroundAtom>();
    const needs = (atom: GroundAtom): GroundAtom[] => {
      const needed = atom.certain ? [] : atomsIn(atom).map(leaderOf);
      if (needed.includes(atom)) recursive.add(atom);
      return needed;
    };
    for (const [count, group] of componentsOf(roots.map(leaderOf), needs).entries()) {
      const [first] = group;
      if (group.length === 1 && !recursive.has(first)) {
        const bodies = first.certain ? [TRUE] : first.rules.map((rule) => this.bodyOf(rule, first));
        // All the gates of a long disjunction have this label, and it reads every rule.
        let text: string | undefined;
        const label = (): string =>
          (text ??= `${few(rulesOf(first).map(lineOfRule), 3)}: some body of ${brief(first)}`);
        this.gates.set(first, circuit.atom(first, circuit.join('or', bodies, label)));
      } else {
        const system = this.systemOf(group);
        const linear = [...system.values()].every((all) =>
          all.every(({ inside }) => inside.length <= 1),
        );
        const values = yield* (linear ? eliminateCycle : unrollCycle)(circuit, system);
        for (const [atom, value] of values) this.gates.set(atom, circuit.atom(atom, value));
      }
      if (circuit.size > MOST_GATES)
        refuse(`the ground program is past the limit of ${counted(MOST_GATES, 'gate')}`, this.at);
      if (count % 64 === 0) yield;
    }
  }

  private systemOf(group: readonly GroundAtom[]): System {
    const members = new Set(group);
    const isInside = (it: Condition): it is Condition & { atom: GroundAtom } =>
      'atom' in it && members.has(this.leaderOf(it.atom));
    const equationOf = (head: GroundAtom, { rule, conditions }: GroundRule): Equation => {
      const negative = conditions.filter(isInside).find((it) => 'holds' in it && !it.holds);
      if (negative) this.refuseCycle(head, this.leaderOf(negative.atom), members, rule);
      const outside = this.bodyOf(
        { rule, conditions: conditions.filter((it) => !isInside(it)) },
        head,
      );
      return {
        outside,
        inside: [...new Set(conditions.filter(isInside).map(({ atom }) => this.leaderOf(atom)))],
      };
    };
    // A rule that needs its own head can never be the first to derive it.
    return new Map(
      group.map((head) => [
        head,
        head.rules
          .map((rule) => equationOf(head, rule))
          .filter(({ inside }) => !inside.includes(head)),
      ]),
    );
  }

  private refuseCycle(
    head: GroundAtom,
    denied: GroundAtom,
    members: ReadonlySet<GroundAtom>,
    rule: Rule | null,
  ): never {
    const before = new Map<GroundAtom, GroundAtom | null>([[denied, null]]);
    for (const atom of before.keys())
      for (const next of atomsIn(atom).map(this.leaderOf))
        if (members.has(next) && !before.has(next)) before.set(next, atom);
    const way: GroundAtom[] = [];
    for (let atom: GroundAtom | null = head; atom; atom = before.get(atom)!) way.unshift(atom);
    const denies = (from: GroundAtom, to: GroundAtom): boolean =>
      from.rules.some(({ conditions }) =>
        conditions.some((it) => 'atom' in it && !it.holds && this.leaderOf(it.atom) === to),
      );
    const steps = way
      .map((atom, at) => `${at === 0 || denies(way[at - 1], atom) ? '\\+ ' : ''}${brief(atom)}`)
      .filter((step, at, all) => at === 0 || all[at - 1] !== `\\+ ${step}`);
    return refuse(
      `an atom depends on its own negation, so the program has no meaning: ${few([brief(head), ...steps], 60, ' → ')}`,
      rule && !rule.inLibrary ? rule : this.at,
    );
  }
}
