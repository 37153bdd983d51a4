// The weights around a step, where the guide can tell them before the derivation is done.
import { writtenOf, type Move } from '../logic/rules.js';
import type { Task } from '../util/task.js';
import { divide, isZero, times, toNumber, weight, type Weight } from '../logic/weight.js';
import type { Guide } from '../search/guide.js';
import { pathTo, type SearchNode, type Side } from '../search/node.js';
import { remember } from '../search/search.js';

/** Further ancestors are on no screen, and each may cost an elimination. */
const NEAREST = 60;

/** The weights that a move's premises will have; null where one has no derivation, or nobody knows. */
export function* weighPremises(
  guide: Guide,
  move: Move,
  known: Weight | null,
): Task<(Weight | null)[]> {
  if (move.rule === 'term') return [];
  function* weighSide(side: Side, shortcut: Weight | null): Task<Weight | null> {
    guide.enter(move, side, null);
    try {
      const work = guide.weigh();
      return work && (shortcut ?? (yield* work));
    } finally {
      guide.leave(move, side);
    }
  }
  if (move.rule !== 'bra') {
    const p = writtenOf(move).weight;
    return [known && (yield* weighSide(0, isZero(p) ? null : divide(known, p)))];
  }
  if (!known) return [null, null];
  const left = yield* weighSide(0, null);
  return [left, yield* weighSide(1, restOf(known, left))];
}

/**
 * `sum - part`. Null if the two are so close that the difference would be mostly rounding error.
 */
export function restOf(sum: Weight | null, part: Weight | null): Weight | null {
  const share = sum && part && !isZero(sum) ? 1 - toNumber(divide(part, sum)) : 0;
  return share > 1e-3 ? times(sum!, weight(share)) : null;
}

/** Works out the ancestors' weights that a leap has passed over. */
export function* weighAncestors(node: SearchNode, newGuide: () => Guide): Task<void> {
  const path = pathTo(node);
  const isWanted = (at: SearchNode): boolean =>
    !at.known && at !== node && (at.depth === 1 || at.depth >= node.depth - NEAREST);
  if (!path.some(isWanted)) return;
  const guide = newGuide();
  for (const at of path) {
    if (at.via) guide.enter(at.via, at.side, null);
    const work = isWanted(at) && guide.weigh();
    if (work) yield* remember(at, null, work);
  }
}
