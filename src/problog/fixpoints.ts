// The least solution of the rules in a positive cycle, as gates.
import { Queue } from '../util/queue.js';
import type { Task } from '../util/task.js';
import { FALSE, TRUE, type Circuit, type Gate } from './circuit.js';
import type { GroundAtom } from './ground-program.js';
import { showGoalTerm } from './operators.js';

/** An atom's rule within a cycle: what it needs from outside, and which atoms of the cycle. */
export interface Equation {
  readonly outside: Gate;
  readonly inside: readonly GroundAtom[];
}

export type System = ReadonlyMap<GroundAtom, readonly Equation[]>;

export const brief = ({ term }: GroundAtom): string => showGoalTerm(term, 40);

export const MOST_GATES = 3_000_000;

/**
 * Gaussian elimination, for a cycle whose every rule needs at most one of its atoms, as in
 * reachability. An atom is removed by joining each way into it with each way out.
 */
export function* eliminateCycle(circuit: Circuit, system: System): Task<Map<GroundAtom, Gate>> {
  /**
   * Per atom, the gate under which it follows from each other atom. The key null is for following
   * from outside the cycle.
   */
  const ways = new Map(
    [...system.keys()].map((atom) => [atom, new Map<GroundAtom | null, Gate>()]),
  );
  const users = new Map([...system.keys()].map((atom) => [atom, new Set<GroundAtom>()]));
  const label = (to: GroundAtom, from: GroundAtom | null) => () =>
    `${brief(to)} ${from ? `follows from ${brief(from)}` : 'holds so far'}`;
  const addWay = (to: GroundAtom, from: GroundAtom | null, gate: Gate): void => {
    if (to === from) return;
    ways
      .get(to)!
      .set(from, circuit.join('or', [ways.get(to)!.get(from) ?? FALSE, gate], label(to, from)));
    if (from) users.get(from)!.add(to);
  };
  for (const [atom, equations] of system)
    for (const { outside, inside } of equations) addWay(atom, inside[0] ?? null, outside);
  const costOf = (atom: GroundAtom): number => ways.get(atom)!.size * users.get(atom)!.size;
  const queue = new Queue<readonly [number, GroundAtom]>((a, b) => a[0] < b[0]);
  for (const atom of system.keys()) queue.push([costOf(atom), atom]);
  const removed = new Set<GroundAtom>();
  for (let next = queue.pop(); next && circuit.size <= MOST_GATES; next = queue.pop()) {
    const [cost, atom] = next;
    if (removed.has(atom) || cost !== costOf(atom)) continue;
    removed.add(atom);
    for (const user of users.get(atom)!) {
      const onward = ways.get(user)!.get(atom)!;
      ways.get(user)!.delete(atom);
      for (const [from, gate] of ways.get(atom)!)
        if (from !== user)
          addWay(user, from, circuit.join('and', [onward, gate], label(user, from)));
    }
    for (const from of ways.get(atom)!.keys()) if (from) users.get(from)!.delete(atom);
    for (const other of [...users.get(atom)!, ...ways.get(atom)!.keys()])
      if (other) queue.push([costOf(other), other]);
    yield;
  }
  const values = new Map<GroundAtom, Gate>();
  for (const atom of removed.size === system.size ? [...removed].reverse() : []) {
    const each = [...ways.get(atom)!].map(([from, gate]) =>
      circuit.join('and', [gate, from ? values.get(from)! : TRUE], label(atom, from)),
    );
    values.set(atom, circuit.join('or', each, label(atom, null)));
  }
  return values;
}

/**
 * Any other cycle is unrolled: from all false, its rules are applied in rounds, in a fixed order.
 * Only an atom that is read before its turn can need a further round, so the number of those, plus
 * one, is enough (after Eiter, Hecher and Kiesel).
 */
export function* unrollCycle(circuit: Circuit, system: System): Task<Map<GroundAtom, Gate>> {
  const order = [...system.keys()].reverse();
  const places = new Map(order.map((atom, at) => [atom, at]));
  const early = new Set(
    order.flatMap((atom, at) =>
      system.get(atom)!.flatMap(({ inside }) => inside.filter((it) => places.get(it)! > at)),
    ),
  );
  const values = new Map(order.map((atom) => [atom, FALSE]));
  for (let round = 1; round <= early.size + 1 && circuit.size <= MOST_GATES; round++) {
    for (const atom of order) {
      const label = (): string => `${brief(atom)} by round ${round}`;
      const bodies = system
        .get(atom)!
        .map(({ outside, inside }) =>
          circuit.join('and', [outside, ...inside.map((it) => values.get(it)!)], label),
        );
      values.set(atom, circuit.join('or', bodies, label));
      yield;
    }
  }
  return values;
}
