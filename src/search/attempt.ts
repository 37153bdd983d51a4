// A sequent to derive, and how its search ended.
import type { Task } from '../util/task.js';
import type { Guide } from './guide.js';
import type { Moment } from './moment.js';
import type { Found, Place } from './place.js';
import { Search } from './search.js';
import { settle } from './solve.js';

/** A sequent that a query sets out to derive. It can be searched as often as need be. */
export interface Conjecture {
  readonly title: string | null;
  readonly root: Place;
  readonly guide: () => Guide;
}

/** A conjecture that is not built until someone searches it, since most never are. */
export type LazyConjecture = () => Task<Conjecture>;

/** How the search of a conjecture ended. */
export interface Attempt extends Omit<Conjecture, 'guide'> {
  /** For the steps that were skipped. A derivation that has all of its steps needs none. */
  readonly guide?: () => Guide;
  readonly found: Found | null;
  readonly furthest: Place;
  /** When it ended, or when it got furthest. */
  readonly moment: Moment;
}

export function attemptOf(conjecture: Conjecture, search: Search): Attempt {
  const { furthest, step } = search;
  const moment = step.found || !furthest.via ? step.moment : step.moment.after(furthest.via);
  return { ...conjecture, found: step.found, furthest, moment };
}

/** The first answer of each conjecture, found without tracing. */
export function* attemptAll(conjectures: readonly LazyConjecture[]): Task<Attempt[]> {
  const attempts: Attempt[] = [];
  for (const build of conjectures) {
    const conjecture = yield* build();
    const search = new Search(conjecture.root, conjecture.guide());
    yield* settle(search);
    attempts.push(attemptOf(conjecture, search));
  }
  return attempts;
}
