// Derivations, and their checker.
import { bagOf, sameBag } from './bag.js';
import type { Braces } from './braces.js';
import { goalKey } from './goal.js';
import { bracesOf } from './instance.js';
import type { Term } from '../terms/term.js';
import { conclude, premisesOf, writtenOf, type Move, type Sequent } from './rules.js';
import type { Task } from '../util/task.js';
import { agree, showWeight, type Weight } from './weight.js';

/** A weighted sequent with what lies above it. Where `move` is null it was cut, and is open. */
export interface Derivation {
  readonly sequent: Sequent;
  readonly weight: Weight;
  readonly move: Move | null;
  readonly premises: readonly Derivation[];
}

type Verdict =
  | { readonly valid: true; readonly steps: number; readonly open: number }
  | { readonly valid: false; readonly at: Derivation; readonly condition: string };

/** Each node of a tree with its depth, a conclusion before its premises, without recursion. */
export function* walk<T extends { readonly premises: readonly T[] }>(
  root: T,
): Generator<[node: T, depth: number]> {
  const stack: [T, number][] = [[root, 0]];
  for (let top = stack.pop(); top; top = stack.pop()) {
    yield top;
    for (const premise of top[0].premises.toReversed()) stack.push([premise, top[1] + 1]);
  }
}

/** The condition that the derivation's last step breaks, or null if it obeys its rule. */
export function checkStep({ sequent, weight, move, premises }: Derivation): string | null {
  if (!move) return premises.length > 0 ? 'a step with premises needs a rule' : null;
  const expected = premisesOf(sequent, move);
  if (typeof expected === 'string') return expected;
  if (expected.length !== premises.length) {
    return `${move.rule} takes ${expected.length} premise(s), and there are ${premises.length}`;
  }
  for (const [index, due] of expected.entries()) {
    const given = premises[index].sequent;
    if (!sameBag(bagOf(given.tables), bagOf(due.tables))) {
      return `premise ${index + 1} does not hold the tables that ${move.rule} leaves`;
    }
    if (!sameBag(given.goal, due.goal) && goalKey(given.goal) !== goalKey(due.goal)) {
      return `premise ${index + 1} does not hold the goal that ${move.rule} leaves`;
    }
  }
  const due = conclude(
    move,
    premises.map((premise) => premise.weight),
  );
  if (agree(weight, due)) return null;
  return `the weight is ${showWeight(weight, 12)}, and ${move.rule} gives ${showWeight(due, 12)}`;
}

/** Runs a goal in braces at these values of its method's variables. It says why it fails, or gives null. */
export type JudgeBraces = (braces: Braces, bindings: readonly Term[]) => Task<string | null>;

/** Checks every step, from the root up, and stops at the first bad one. */
export function* check(root: Derivation, judge: JudgeBraces): Task<Verdict> {
  let steps = 0;
  let open = 0;
  for (const [at] of walk(root)) {
    const { move } = at;
    let condition = checkStep(at);
    if (condition === null && move && move.rule !== 'bra')
      for (const braces of bracesOf(writtenOf(move)))
        condition ??= yield* judge(braces, move.bindings ?? []);
    if (condition !== null) return { valid: false, at, condition };
    if (move) steps++;
    else open++;
    yield;
  }
  return { valid: true, steps, open };
}
