// The hash of a ground sequent. It has 64 bits: among a million sequents, a clash has odds of 1 in 3e7.
import { Compound, deref, Var, type Summary } from '../terms/term.js';
import type { Cell, SearchState } from './state.js';
import { EMPTY, isCurrent, newer, summarise, type Hash } from '../terms/summary.js';

/** Hashes are added, so the order of the atoms makes no difference. */
function summariseList(first: Cell | null): Summary {
  if (first === null) return EMPTY;
  if (isCurrent(first.summary)) return first.summary;
  const fresh: Cell[] = [];
  let cell: Cell | null | undefined = first;
  for (; cell && !isCurrent(cell.summary); cell = cell.next) fresh.push(cell);
  let sum = cell?.summary ?? EMPTY;
  // From the far end: once an atom there has a variable, those before it need not be looked at.
  while ((cell = fresh.pop())) {
    const own = sum.open ? sum : summarise(cell.term);
    cell.summary = sum = own.open
      ? own
      : {
          newest: newer(own.newest, sum.newest),
          open: null,
          low: (sum.low + Math.imul(cell.copies, own.low)) | 0,
          high: (sum.high + Math.imul(cell.copies, own.high)) | 0,
        };
  }
  return sum;
}

/**
 * A quick test for a list that is not ground: its first atom has an unbound argument, or the rest
 * is known to have one.
 */
function plainlyOpen(cell: Cell | null): boolean {
  if (!(cell?.term instanceof Compound)) return false;
  const below = cell.next?.summary ?? null;
  if (isCurrent(below) && below.open) return true;
  const { args } = cell.term;
  for (let at = args.length - 1; at >= 0; at--) if (deref(args[at]) instanceof Var) return true;
  return false;
}

/** Null unless the sequent is ground. A sequent that still has a `bra` to make never repeats. */
export function hashOf({ agenda, pool, progress }: SearchState): Hash | null {
  if (progress.forks > 0 || plainlyOpen(agenda)) return null;
  let { low, high } = progress;
  for (let at = -1; at < pool.length; at++) {
    const summary = summariseList(at < 0 ? agenda : pool[at]);
    if (summary.open) return null;
    low = (low + summary.low) | 0;
    high = (high + summary.high) | 0;
  }
  return { low, high };
}
