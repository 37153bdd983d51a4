// The expected uses of each choice in some goals' derivations: inside sums, and one pass back over them.
import type { Task } from '../util/task.js';
import type { GroundAtom } from './graph.js';

/** How many answers a pass handles between two chances to stop. */
const STRIDE = 4096;

/** A graph without cycles, laid out flat so that it can be summed many times. Sums are logarithms, so nothing underflows. */
export class FlatGraph<C, R> {
  /** The logarithm of each outcome's weight, which the caller sets, and then of each answer's sum. */
  readonly logs: Float64Array;
  /** In the same places, the expected uses. */
  readonly uses: Float64Array;
  /** Per choice, the place of its first outcome. */
  readonly choices = new Map<C, number>();
  private readonly places = new Map<GroundAtom<C, R>, number>();
  private readonly outcomes: number = 0;
  /** Per answer, where its rules start; per rule, where its conditions do; and per condition, its place. */
  private readonly rules: Int32Array;
  private readonly conditions: Int32Array;
  private readonly parts: Int32Array;
  /** Per rule, its share of its answer's sum. */
  private readonly shares: Float64Array;

  /** Each answer comes after all that it rests on. */
  constructor(atoms: readonly GroundAtom<C, R>[], sizeOf: (choice: C) => number) {
    const { choices, places } = this;
    for (const { rules } of atoms)
      for (const { conditions } of rules)
        for (const it of conditions) {
          if (!('toss' in it) || choices.has(it.toss)) continue;
          choices.set(it.toss, this.outcomes);
          this.outcomes += sizeOf(it.toss);
        }
    const [rules, conditions, parts] = [[0], [0], [] as number[]];
    for (const atom of atoms) {
      for (const rule of atom.rules) {
        for (const it of rule.conditions)
          parts.push('toss' in it ? choices.get(it.toss)! + it.head : places.get(it.atom)!);
        conditions.push(parts.length);
      }
      rules.push(conditions.length - 1);
      places.set(atom, this.outcomes + places.size);
    }
    this.rules = Int32Array.from(rules);
    this.conditions = Int32Array.from(conditions);
    this.parts = Int32Array.from(parts);
    this.shares = new Float64Array(conditions.length);
    this.logs = new Float64Array(this.outcomes + atoms.length);
    this.uses = new Float64Array(this.logs.length);
  }

  /** Whether each answer has one derivation, so that the uses do not depend on the weights. */
  get isUnambiguous(): boolean {
    return this.rules.at(-1) === this.places.size;
  }

  placeOf(atom: GroundAtom<C, R>): number {
    return this.places.get(atom)!;
  }

  /** Fills in `logs` and `uses`, given how often each goal was seen. */
  *count(goals: readonly (readonly [goal: GroundAtom<C, R>, times: number])[]): Task<void> {
    const { size } = this.places;
    for (let from = 0; from < size; from += STRIDE) {
      this.sumUp(from, Math.min(size, from + STRIDE));
      yield;
    }
    this.uses.fill(0);
    for (const [goal, times] of goals) this.uses[this.placeOf(goal)] += times;
    for (let to = size; to > 0; to -= STRIDE) {
      this.handDown(Math.max(0, to - STRIDE), to);
      yield;
    }
  }

  private sumUp(from: number, to: number): void {
    const { logs, rules, conditions, parts, shares, outcomes } = this;
    for (let atom = from; atom < to; atom++) {
      const first = rules[atom];
      const end = rules[atom + 1];
      let most = -Infinity;
      for (let rule = first; rule < end; rule++) {
        let log = 0;
        for (let at = conditions[rule]; at < conditions[rule + 1]; at++) log += logs[parts[at]];
        shares[rule] = log;
        if (log > most) most = log;
      }
      logs[outcomes + atom] = most;
      if (most === -Infinity) {
        shares.fill(0, first, end);
        continue;
      }
      let sum = 0;
      for (let rule = first; rule < end; rule++)
        sum += shares[rule] = Math.exp(shares[rule] - most);
      for (let rule = first; rule < end; rule++) shares[rule] /= sum;
      logs[outcomes + atom] += Math.log(sum);
    }
  }

  private handDown(from: number, to: number): void {
    const { uses, rules, conditions, parts, shares, outcomes } = this;
    for (let atom = to - 1; atom >= from; atom--) {
      for (let rule = rules[atom]; rule < rules[atom + 1]; rule++) {
        const used = uses[outcomes + atom] * shares[rule];
        for (let at = conditions[rule]; at < conditions[rule + 1]; at++) uses[parts[at]] += used;
      }
    }
  }
}
