// Finds what keeps a sequent from having a move.
import type { Atom } from '../terms/atom.js';
import { Tally } from '../logic/bag.js';
import { isAtom } from '../logic/goal.js';
import type { Table } from '../logic/method.js';
import type { Sequent } from '../logic/rules.js';

/** A table that does not apply, with an atom that the goal lacks for its nearest head. */
interface Shortfall {
  readonly table: Table;
  readonly atom: Atom;
  readonly needs: number;
  readonly has: number;
  /** The part of the head that the goal does hold, from 0 to 1. */
  readonly met: number;
}

/** What each unspent table lacks, the nearest miss first. A table that applies lacks nothing. */
export function shortfalls({ tables, goal }: Sequent): Shortfall[] {
  const held = new Tally(goal);
  const nearest = (table: Table): Shortfall[] => {
    let best: Shortfall[] = [];
    for (const head of table.heads()) {
      const short = head.find(({ item, copies }) => held.count(item) < copies);
      if (!short) return [];
      let [has, size] = [0, 0];
      for (const { item, copies } of head) {
        has += Math.min(copies, held.count(item));
        size += copies;
      }
      if (best.length > 0 && has / size <= best[0].met) continue;
      const { item: atom, copies: needs } = short;
      best = [{ table, atom, needs, has: held.count(atom), met: has / size }];
    }
    return best;
  };
  return tables.flatMap(nearest).sort((first, second) => second.met - first.met);
}

/** An atom of the goal that is in no head of any unspent table. */
export function orphanIn({ tables, goal }: Sequent): Atom | undefined {
  const orphans = new Set(goal.map(({ item }) => item).filter(isAtom));
  for (const table of tables) {
    for (const head of table.heads()) for (const { item } of head) orphans.delete(item);
  }
  return [...orphans][0];
}
