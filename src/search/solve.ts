// Runs a search to its answer, and unfolds the derivation that it found.
import type { Derivation } from '../logic/derivation.js';
import type { Move, Sequent } from '../logic/rules.js';
import type { Task } from '../util/task.js';
import type { Weight } from '../logic/weight.js';
import type { Guide } from './guide.js';
import type { Substitution } from './substitution.js';
import type { Found, SearchNode } from './node.js';
import { Search } from './search.js';

/** Runs to the next exit or failure of the first sequent, skipping what the guide can weigh. */
export function* settle(search: Search): Task<Found | null> {
  const check = search.guide.stepCheck?.();
  do {
    check?.();
    const work = search.shortcut();
    if (work) search.skip(yield* work);
    else search.advance();
    if (search.count % 512 === 0 || work) yield;
  } while (!search.settled);
  return search.step.found;
}

/** The premises of a found derivation. If they were skipped or dropped, they are derived now. */
export function* premisesOf(found: Found, guideFor?: () => Guide): Task<readonly Found[]> {
  if (found.premises) return found.premises;
  const search = new Search(found.node, guideFor!());
  search.advance();
  return (search.settled ? search.step.found : yield* settle(search))!.premises!;
}

class Unfolded implements Derivation {
  readonly weight: Weight;
  private readonly node: SearchNode;
  move: Move | null = null;
  premises: Unfolded[] = [];

  constructor(
    readonly found: Found,
    private readonly substitution: Substitution,
  ) {
    this.weight = found.weight;
    this.node = found.node;
  }

  // Not kept: a long derivation would hold a copy of the whole sequent at every step.
  get sequent(): Sequent {
    return this.substitution.sequent(this.node);
  }
}

interface Derived {
  readonly found: Found;
  readonly guide?: () => Guide;
  readonly substitution: Substitution;
}

interface Extent {
  /** The levels of steps to unfold. */
  readonly depth: number;
  /** No level is unfolded that would bring the steps above this. */
  readonly steps: number;
}

interface Unfolding {
  readonly derivation: Derivation;
  readonly depth: number;
  /** What lies at the cut. It is empty if the derivation is whole. */
  readonly open: readonly Found[];
}

/** Unfolds a derivation level by level. What is cut keeps its true weight. */
export function* unfold({ found, guide, substitution }: Derived, extent: Extent): Task<Unfolding> {
  const derivation = new Unfolded(found, substitution);
  let level = [derivation];
  let depth = 0;
  for (let steps = 1; level.length > 0 && depth < extent.depth && steps <= extent.steps; depth++) {
    for (const step of level) {
      step.move = substitution.instance(step.found.move);
      step.premises = (yield* premisesOf(step.found, guide)).map(
        (above) => new Unfolded(above, substitution),
      );
      yield;
    }
    level = level.flatMap((step) => step.premises);
    steps += level.length;
  }
  return { derivation, depth, open: level.map((step) => step.found) };
}
