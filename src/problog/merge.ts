// Merges the copies of an atom that is an answer of several calls, as `p(1)` is of `p(X)` and
// `p(1)`.
import type { Task } from '../util/task.js';
import { atomsIn } from '../explanation/graph.js';
import { conditionKey, type Condition, type GroundAtom } from './ground-program.js';
import { variantKey } from '../terms/summary.js';

/** The atoms that some roots depend on. */
export function reachedFrom(roots: readonly GroundAtom[]): Set<GroundAtom> {
  const reached = new Set(roots);
  for (const atom of reached)
    if (!atom.certain) for (const other of atomsIn(atom)) reached.add(other);
  return reached;
}

/**
 * Gives each atom's representative. Copies may truly differ, since a test such as `==` depends on
 * how much a call had bound. So all copies start as one, and are split until their rules agree.
 */
export function* mergeCopies(roots: readonly GroundAtom[]): Task<(atom: GroundAtom) => GroundAtom> {
  const byTerm = new Map<string, GroundAtom[]>();
  for (const atom of reachedFrom(roots)) {
    const key = variantKey(atom.term);
    if (!byTerm.get(key)?.push(atom)) byTerm.set(key, [atom]);
  }
  const leaders = new Map<GroundAtom, GroundAtom>();
  const leaderOf = (atom: GroundAtom): GroundAtom => leaders.get(atom) ?? atom;
  const signature = ({ rules, certain }: GroundAtom): string => {
    const keyOf = (it: Condition): string =>
      conditionKey('atom' in it ? { ...it, atom: leaderOf(it.atom) } : it);
    return certain
      ? 'true'
      : [
          ...new Set(
            rules.map(({ conditions }) => `(${[...new Set(conditions.map(keyOf))].sort().join()})`),
          ),
        ]
          .sort()
          .join();
  };
  let groups = [...byTerm.values()].filter((group) => group.length > 1);
  for (const group of groups) for (const atom of group) leaders.set(atom, group[0]);
  for (let split = true; split;) {
    split = false;
    const next: GroundAtom[][] = [];
    // Those furthest from the roots come first, so that a split spreads upward in one round.
    for (const group of groups.reverse()) {
      const parts = new Map<string, GroundAtom[]>();
      for (const atom of group)
        if (!parts.get(signature(atom))?.push(atom)) parts.set(signature(atom), [atom]);
      split ||= parts.size > 1;
      for (const part of parts.values()) {
        for (const atom of part) leaders.set(atom, part[0]);
        if (part.length > 1) next.push(part);
      }
      yield;
    }
    groups = next;
  }
  return leaderOf;
}
