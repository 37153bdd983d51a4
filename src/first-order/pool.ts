// The pool: the goal's atoms that a many-headed method may consume, in one list per predicate.
import type { Term } from '../terms/term.js';
import type { AtomPredicate, Clause } from './clause.js';
import { Cell, cellsFrom, replaceFrom } from './state.js';

/** This few clauses are tried as they are, with no index. */
const FEW = 8;

export type Pool = readonly Cell[];

export function listFor(pool: Pool, predicate: AtomPredicate | null): number {
  for (let at = 0; at < pool.length; at++) if (pool[at].predicate === predicate) return at;
  return -1;
}

export function addTo(pool: Pool, term: Term, predicate: AtomPredicate, copies: number): Pool {
  const at = listFor(pool, predicate);
  if (at < 0) return [new Cell(term, predicate, copies, null)].concat(pool);
  const first = pool[at];
  const merged = first.term === term;
  return pool.with(
    at,
    new Cell(term, predicate, copies + (merged ? first.copies : 0), merged ? first.next : first),
  );
}

export function withoutCell(pool: Pool, cell: Cell): Pool {
  const { term, predicate, copies, next } = cell;
  const at = listFor(pool, predicate);
  const first = replaceFrom(
    pool[at],
    cell,
    copies > 1 ? new Cell(term, predicate, copies - 1, next) : next,
  );
  return first ? pool.with(at, first) : pool.toSpliced(at, 1);
}

/** The clauses that may apply to the pool, in written order. */
export function candidatesIn(pool: Pool): Clause[] {
  const found: Clause[] = [];
  for (const first of pool) {
    const predicate = first.predicate!;
    if (predicate.clauses.length <= FEW) found.push(...predicate.clauses);
    else
      for (const clause of new Set(
        cellsFrom(first).flatMap(({ term }) => predicate.candidatesFor(term)),
      ))
        found.push(clause);
  }
  return found.toSorted((a, b) => a.order - b.order);
}
