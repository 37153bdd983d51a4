// Builds the derivation that an unwatched search found, or the attempt in which it got furthest.
import type { Move } from '../logic/rules.js';
import type { Task } from '../util/task.js';
import type { Attempt } from '../search/attempt.js';
import { foundBy, nodeAbove, type Found, type SearchNode } from '../search/node.js';
import type { Resolution } from './resolution.js';
import { TrailSubstitution, firstOrderMove } from './substitution.js';
import { follow } from './options.js';
import type { Ending } from './state.js';

/** It replays the recorded choices, since the search kept no steps. */
export function* retrace(
  resolution: Resolution,
  root: SearchNode,
  end: Ending | null,
): Task<Pick<Attempt, 'found' | 'furthest' | 'substitution'>> {
  const tree = new DerivationBuilder(root);
  let last = resolution.asked;
  for (const state of end ? follow(resolution, end) : []) {
    if (state.ends === 'failure') {
      yield;
      continue;
    }
    if (state.rule) tree.apply(firstOrderMove(resolution, last, state, state));
    resolution.trail.goTo((last = state).trail);
    if (state.depth % 1024 === 0) yield;
  }
  return {
    found: end?.ends === 'derivation' ? tree.found : null,
    furthest: tree.node,
    substitution: new TrailSubstitution(resolution, last.trail),
  };
}

/** A derivation that is given its moves from the root up, left branches first. */
class DerivationBuilder {
  found: Found | null = null;

  constructor(public node: SearchNode) {}

  apply(move: Move): void {
    if (move.rule !== 'term') {
      this.node = nodeAbove(this.node, move, 0, null, 0);
      return;
    }
    let found = foundBy(this.node, move, []);
    for (let { parent, via, side } = found.node; parent && via; { parent, via, side } = parent) {
      if (via.rule === 'bra' && side === 0) {
        this.node = nodeAbove(parent, via, 1, found, 0);
        return;
      }
      found = foundBy(parent, via, side === 1 ? [found.node.sibling!, found] : [found]);
    }
    this.found = found;
  }
}
