// The search behind `best`: heaviest first, and among equals shortest first.
import type { OpenGoal } from '../logic/method.js';
import { Queue } from '../util/queue.js';
import type { Task } from '../util/task.js';
import { log10, plus, spellWeight, times, weight } from '../logic/weight.js';
import type { Strategy } from '../search/guide.js';
import { Answers } from './answers.js';
import { Limit } from './limit.js';
import type { Resolution } from './resolution.js';
import { optionsAt, type Options } from './options.js';
import { Reorderings, type Usage } from './reorderings.js';
import { hashOf } from './sequent-hash.js';
import { keyOfHash } from '../terms/summary.js';
import type { Link } from '../util/link.js';
import { cellsFrom, Fork, type SearchState } from './state.js';

/** A ground sequent that the search has reached. */
interface Visited {
  isProvable: boolean;
  /**
   * Later paths to it. They weigh no more than the first, so they wait until it is known to be
   * provable.
   */
  deferred: Candidate[];
}

interface Candidate {
  readonly state: SearchState;
  /** The logarithm of the most that an answer from here can weigh. */
  readonly bound: number;
  readonly arrival: number;
  /** The ground sequents on the way here, the nearest first. */
  readonly path: Link<Visited> | null;
  /** The steps before this one. */
  readonly usage: Usage | null;
  /** Set if the entry is not a state to visit, but the options that `expand` has yet to queue. */
  readonly options?: Options;
}

function branchesOf(goal: OpenGoal): number {
  return goal.reduce(
    (count, it) => count * ('term' in it ? 1 : branchesOf(it.left) + branchesOf(it.right)),
    1,
  );
}

/** No weight is above 1, so a branch weighs at most its product so far. Rounding lets equals tie. */
function boundOf(state: SearchState): number {
  let bound = state.progress.finished;
  let link: Link<SearchState> | null =
    state.ends === 'derivation' ? null : { item: state, next: state.progress.pending };
  for (; link; link = link.next) {
    const { agenda, progress, product } = link.item;
    const forks =
      progress.forks > 0
        ? cellsFrom(agenda).flatMap(({ term }) => (term instanceof Fork ? [term] : []))
        : [];
    bound = plus(bound, times(product, weight(branchesOf(forks))));
  }
  return Math.round(log10(bound) * 1e11);
}

function precedes(a: Candidate, b: Candidate): boolean {
  if (a.bound !== b.bound) return a.bound > b.bound;
  const lengths = a.state.steps - b.state.steps;
  return (lengths || a.arrival - b.arrival) < 0;
}

export class BestFirst {
  furthest: SearchState | null = null;
  private readonly queue = new Queue(precedes);
  private readonly visited = new Map<string, Visited>();
  private readonly answers: Answers;
  private readonly limit = new Limit();
  private readonly reorderings: Reorderings;
  private arrivals = 0;

  constructor(
    readonly resolution: Resolution,
    private readonly strategy: Strategy,
  ) {
    this.answers = new Answers(resolution);
    this.reorderings = new Reorderings(resolution);
    if (resolution.root) this.add(resolution.root, { path: null, usage: null });
  }

  get mayRedo(): boolean {
    return this.queue.size > 0;
  }

  *next(): Task<SearchState | null> {
    for (let entry = this.queue.pop(), count = 1; entry; entry = this.queue.pop(), count++) {
      if (count % 64 === 0) yield;
      const { state, options } = entry;
      if (options) {
        this.expand(entry, options);
        yield;
        continue;
      }
      this.limit.visit(state);
      if (state.ends !== 'nothing') this.markProvable(entry.path);
      if (state.ends !== 'derivation') this.reach(entry);
      else if (this.answers.isNew(state)) return state;
    }
    return null;
  }

  private add(state: SearchState, { path, usage }: Pick<Candidate, 'path' | 'usage'>): void {
    if (state.ends !== 'failure')
      this.queue.push({ state, bound: boundOf(state), arrival: this.arrivals++, path, usage });
  }

  private reach(entry: Candidate): void {
    const { resolution, visited } = this;
    const { state } = entry;
    const usage = this.reorderings.after(entry.usage, state);
    let { path } = entry;
    resolution.trail.goTo(state.trail);
    const hash = this.strategy === 'guided' && hashOf(state);
    if (hash) {
      // The finished branches' weight is part of the key: if it differs, a later path may overtake
      // the first.
      const key = keyOfHash(hash) + spellWeight(state.progress.finished);
      let sequent = visited.get(key);
      if (!sequent) visited.set(key, (sequent = { isProvable: false, deferred: [] }));
      else if (!sequent.isProvable) return void sequent.deferred.push(entry);
      else {
        this.markProvable(path);
        for (let link = path; link; link = link.next) if (link.item === sequent) return;
      }
      if (!this.reorderings.isNew(usage, hash)) return;
      path = { item: sequent, next: path };
    }
    if (
      !this.expand({ ...entry, path, usage }, optionsAt(resolution, state)) &&
      state.steps > (this.furthest?.steps ?? -1)
    )
      this.furthest = state;
  }

  /** Queues some of a state's options, and says whether it had any. A `between` may have no end. */
  private expand(entry: Candidate, options: Options): boolean {
    let count = 0;
    for (let next = options.next(); next; next = options.next()) {
      this.add(next, entry);
      if (++count < 64) continue;
      this.queue.push({ ...entry, state: next, options, arrival: this.arrivals++ });
      break;
    }
    return count > 0;
  }

  /**
   * Marks the sequents of a path as provable, and queues the paths that waited for them, which are
   * provable too.
   */
  private markProvable(first: Candidate['path']): void {
    const paths = [first];
    while (paths.length > 0) {
      for (let link = paths.pop(); link && !link.item.isProvable; link = link.next) {
        link.item.isProvable = true;
        for (const entry of link.item.deferred.splice(0)) {
          this.queue.push(entry);
          paths.push(entry.path);
        }
      }
    }
  }
}
