// What a session remembers between queries.
import type { Engine } from '../inference/infer.js';
import type { Task } from '../logic/task.js';
import type { Evidence, Network } from '../network/network.js';
import type { Program } from '../program/program.js';
import type { Subject } from '../proof/json.js';
import type { Attempt } from '../search/attempt.js';
import type { Strategy } from '../search/guide.js';

/** The last query, as `proof` and `why` need it. */
export interface Outcome {
  /** The default is the program. */
  readonly subject?: Subject;
  /** Whether the answer is the first derivation's weight over the second's. */
  readonly ratio?: boolean;
  /** Derives now what elimination answered without a search. */
  attempts?(): Task<readonly Attempt[]>;
  /** On a network, the event whose weight was 0. */
  readonly impossible?: Evidence;
  /** For a ProbLog goal: why it holds, or does not. */
  reasons?(): Task<string[]>;
  /** What else there is to say about it. */
  readonly note?: string;
}

/** All that a session remembers between queries. */
export class State {
  program: Program | null = null;
  /** Standing evidence. */
  evidence: Evidence = new Map();
  /** `debug` runs freely until a spy point. */
  mode: 'normal' | 'debug' | 'trace' = 'normal';
  spies = new Set<string>();
  /** What `proof`, `formula`, `export` and `why` are about. */
  last: Outcome | null = null;

  constructor(
    public strategy: Strategy,
    /** In bytes. */
    readonly memory: number,
    /** In seconds. */
    readonly timeout: number,
    /** Of the files that are read, if the user has named one. */
    readonly encoding?: string,
  ) {}

  /** Returns a function that puts everything back as it is now. */
  checkpoint(): () => void {
    const { program, evidence, mode, last, strategy } = this;
    const spies = new Set(this.spies);
    return () => Object.assign(this, { program, evidence, mode, last, strategy, spies });
  }

  engineFor(network: Network): Engine {
    return { network, memory: this.memory };
  }
}
