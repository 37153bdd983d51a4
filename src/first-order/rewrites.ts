// Matches the atoms of a head among those of the pool.
import { equal, type Binding, type Term } from '../terms/term.js';
import { codeOf, type Clause, type Values } from './clause.js';
import type { Resolution } from './resolution.js';
import { listFor, withoutCell, type Pool } from './pool.js';
import type { Cell, SearchState } from './state.js';

/** Where the search for one atom of a head stands. */
interface Level {
  readonly pool: Pool;
  readonly trail: Binding;
  readonly frame: Values;
  cell: Cell | null;
  /** The atoms that have matched here. An equal one could only repeat them. */
  readonly matched: Term[];
}

/** Equal atoms are looked for among this many, which keeps a long list from costing its square. */
const RECENT = 16;

/**
 * Every way to use a clause on the pool. The last is returned and not yielded, so that the caller
 * knows to keep no choice point.
 */
export function* rewrites(
  resolution: Resolution,
  from: SearchState,
  clause: Clause,
): Generator<SearchState, SearchState | null> {
  const { trail } = resolution;
  const { head } = clause;
  if (head.some(({ predicate }) => listFor(from.pool, predicate) < 0)) return null;
  const levels: Level[] = [];
  const open = (pool: Pool, frame: Values): void => {
    const cell = pool[listFor(pool, head[levels.length].predicate)] ?? null;
    levels.push({ pool, trail: trail.top, frame, cell, matched: [] });
  };
  trail.goTo(from.trail);
  open(from.pool, []);
  while (levels.length > 0) {
    const level = levels[levels.length - 1];
    const { cell, matched } = level;
    if (!cell) {
      levels.pop();
      continue;
    }
    level.cell = cell.next;
    trail.goTo(level.trail);
    trail.clock = from.steps + 1;
    if (matched.slice(-RECENT).some((term) => equal(term, cell.term))) continue;
    const frame = level.frame.slice();
    if (!codeOf(clause).heads[levels.length - 1](trail, cell.term, frame)) continue;
    matched.push(cell.term);
    const pool = withoutCell(level.pool, cell);
    if (levels.length < head.length) open(pool, frame);
    else {
      trail.wakeSince(from.trail);
      const state = resolution.rewrite(
        from,
        pool,
        levels.map((it) => it.matched.at(-1)!),
        clause,
        frame,
      );
      if (levels.every((it) => !it.cell)) return state;
      if (state) yield state;
    }
  }
  return null;
}
