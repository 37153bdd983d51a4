// A sequent to derive, and how its search ended.
import type { Task } from '../util/task.js';
import type { Guide } from './guide.js';
import type { Substitution } from './substitution.js';
import type { Found, SearchNode } from './node.js';
import { Search } from './search.js';
import { settle } from './solve.js';

/** A sequent that a query sets out to derive. It can be searched as often as need be. */
export interface EndSequent {
  readonly title: string | null;
  readonly root: SearchNode;
  readonly guide: () => Guide;
}

/** An end sequent that is not built until someone searches it, since most never are. */
export type LazyEndSequent = () => Task<EndSequent>;

/** How the search of an end sequent ended. */
export interface Attempt extends Omit<EndSequent, 'guide'> {
  /** Derives the steps that the search skipped. It is absent if none were. */
  readonly guide?: () => Guide;
  readonly found: Found | null;
  readonly furthest: SearchNode;
  /** The bindings at the answer, or after a failure those at `furthest`. */
  readonly substitution: Substitution;
}

export function attemptOf(endSequent: EndSequent, search: Search): Attempt {
  const { furthest, step } = search;
  const substitution =
    step.found || !furthest.via ? step.substitution : step.substitution.after(furthest.via);
  return { ...endSequent, found: step.found, furthest, substitution };
}

/** The first answer of each end sequent, found without tracing. */
export function* attemptAll(endSequents: readonly LazyEndSequent[]): Task<Attempt[]> {
  const attempts: Attempt[] = [];
  for (const build of endSequents) {
    const endSequent = yield* build();
    const search = new Search(endSequent.root, endSequent.guide());
    yield* settle(search);
    attempts.push(attemptOf(endSequent, search));
  }
  return attempts;
}
