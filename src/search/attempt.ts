import type { Sequent } from '../logic/rules.js';
import type { Task } from '../logic/task.js';
import { isZero, log10, showWeight, toNumber, type Weight } from '../logic/weight.js';
import { NetworkGuide } from '../inference/guide.js';
import type { Engine } from '../inference/infer.js';
import type { Evidence } from '../network/network.js';
import type { Subject } from '../proof/json.js';
import type { Guide, Strategy } from './guide.js';
import { Numbering } from './numbering.js';
import { rootPlace, type Place } from './place.js';
import { ProgramGuide } from './program-guide.js';
import { Search, type Found } from './search.js';
import { settle } from './solve.js';
import type { Probability } from '../results/results.js';

/** One sequent that a query derives. A conditional has two, and a distribution one per row. */
export interface Part {
  readonly title: string | null;
  readonly strategy: Strategy;
  /** Set if the tables are a network's. */
  readonly engine: Engine | null;
  sequent(): Sequent;
}

/** A part that is ready to be searched, as often as need be. */
export interface Conjecture {
  readonly title: string | null;
  readonly root: Place;
  readonly guide: () => Guide;
}

/** How the search of a part ended. */
export interface Attempt extends Conjecture {
  readonly found: Found | null;
  readonly furthest: Place;
}

/** The last query, as `proof` and `why` need it. */
export interface Outcome {
  readonly subject: Subject;
  /** Whether the answer is the first derivation's weight over the second's. */
  readonly ratio: boolean;
  /** Derives now what elimination answered without a search. */
  attempts(): Task<readonly Attempt[]>;
  /** On a network, the event whose weight was 0. */
  readonly impossible?: Evidence;
  /** What else there is to say about it. */
  readonly note?: string;
}

export function* prepare({ title, strategy, engine, ...part }: Part): Task<Conjecture> {
  const sequent = part.sequent();
  const root = rootPlace(sequent);
  if (engine && strategy === 'guided')
    return { title, root, guide: () => new NetworkGuide(engine, sequent.goal) };
  const numbering = yield* Numbering.of(sequent.tables);
  return { title, root, guide: () => new ProgramGuide(numbering, sequent.goal, strategy) };
}

export function attemptOf(conjecture: Conjecture, search: Search): Attempt {
  return { ...conjecture, found: search.step.found, furthest: search.furthest };
}

/** The first answer of each part, found without tracing. */
export function* attemptAll(parts: readonly Part[]): Task<Attempt[]> {
  const attempts: Attempt[] = [];
  for (const part of parts) {
    const conjecture = yield* prepare(part);
    const search = new Search(conjecture.root, conjecture.guide());
    yield* settle(search);
    attempts.push(attemptOf(conjecture, search));
  }
  return attempts;
}

/** A task whose result is already known. */
export function* known<T>(value: T): Task<T> {
  yield;
  return value;
}

export function probabilityOf(p: Weight): Probability {
  return { probability: toNumber(p), log10: isZero(p) ? null : log10(p), text: showWeight(p) };
}
