// The hash of a ground sequent. It has 64 bits: among a million sequents, a clash has odds of 1 in 3e7.
import { Compound, deref, Var, type Summary } from '../logic/term.js';
import type { Cell, SearchState } from './state.js';
import { EMPTY, isCurrent, newer, summarise } from './summary.js';

export interface Hash {
  readonly low: number;
  readonly high: number;
}

/** Hashes are added, so the order of the atoms makes no difference. */
function summariseList(first: Cell | null): Summary {
  const fresh: Cell[] = [];
  let sum = EMPTY;
  for (let cell = first; cell; cell = cell.next) {
    if (isCurrent(cell.summary)) {
      sum = cell.summary;
      break;
    }
    const own = summarise(cell.term);
    if (own.open) {
      sum = cell.summary = own;
      break;
    }
    fresh.push(cell);
  }
  for (let cell = fresh.pop(); cell; cell = fresh.pop()) {
    const { newest, low, high } = summarise(cell.term);
    cell.summary = sum = sum.open
      ? sum
      : {
          newest: newer(newest, sum.newest),
          open: null,
          low: (sum.low + Math.imul(cell.copies, low)) | 0,
          high: (sum.high + Math.imul(cell.copies, high)) | 0,
        };
  }
  return sum;
}

/** In most steps of a list program the first atom has an unbound argument, which settles it. */
function plainlyOpen(cell: Cell | null): boolean {
  if (!(cell?.term instanceof Compound)) return false;
  const { args } = cell.term;
  for (let at = args.length - 1; at >= 0; at--) if (deref(args[at]) instanceof Var) return true;
  return false;
}

/** Null unless the sequent is ground. A sequent that still has a `bra` to make never repeats. */
export function hashOf({ agenda, pool, rest }: SearchState): Hash | null {
  if (rest.forks > 0 || plainlyOpen(agenda)) return null;
  let { low, high } = rest;
  for (let at = -1; at < pool.length; at++) {
    const summary = summariseList(at < 0 ? agenda : pool[at]);
    if (summary.open) return null;
    low = (low + summary.low) | 0;
    high = (high + summary.high) | 0;
  }
  return { low, high };
}

export function keyOfHash({ low, high }: Hash): string {
  return String.fromCharCode(low, low >>> 16, high, high >>> 16);
}
