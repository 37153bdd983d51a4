// What a session remembers between queries.
import type { Claims } from '../debugger/claims.js';
import type { Spies } from '../debugger/spies.js';
import type { Engine } from '../inference/infer.js';
import type { Resources } from '../inference/plan.js';
import type { Task } from '../util/task.js';
import { Random } from '../util/random.js';
import { NO_FINDINGS, type Findings } from '../network/findings.js';
import type { Evidence, Network } from '../network/network.js';
import { runsProlog, type LanguageName } from '../program/dialect.js';
import type { Program } from '../program/program.js';
import type { Subject } from '../proof/json.js';
import type { TreeResult } from '../proof/search-tree.js';
import type { InfluenceResult } from '../results/diagnosis.js';
import type { Result } from '../results/results.js';
import type { Attempt } from '../search/attempt.js';
import type { Strategy } from '../search/guide.js';
import type { Given } from './query.js';

/** What is kept of the last query, for `proof`, `why`, `back`, `blame` and `export`. */
export interface Outcome {
  /** Which tables its derivations use. The default is the program's. */
  readonly subject?: Subject;
  /** Whether the answer is the first derivation's weight over the second's. */
  readonly ratio?: boolean;
  /**
   * Its derivations. If inference gave the answer, they are searched for only when this is called.
   */
  attempts?(): Task<readonly Attempt[]>;
  /** On a network, what it was conditional on. */
  readonly given?: Given;
  /** After a posterior: what each finding did to it. */
  influence?(): Task<InfluenceResult>;
  /** On a network, the event whose weight was 0. */
  readonly impossible?: Evidence;
  /** For a ProbLog goal: why it holds, or does not. */
  reasons?(brief: boolean): Task<string[]>;
  /** Opens the debugger on it, at its end. The `Context` is not named, since that file imports this one. */
  back?(context: object): AsyncGenerator<Result, void, void>;
  /** After `tree`: what `export` writes. */
  readonly tree?: TreeResult;
  /** For `blame`: what its calls answered. */
  claims?(): Task<Claims>;
  /** What else there is to say about it. */
  readonly note?: string;
}

/** All that a session remembers between queries. */
export class State {
  program: Program | null = null;
  /** The standing evidence: what `observe` has set, on which every query is conditional. */
  findings: Findings = NO_FINDINGS;
  /** `debug` runs freely until a spy point. */
  mode: 'normal' | 'debug' | 'trace' = 'normal';
  spies: Spies = new Map();
  /** What `proof`, `formula`, `export` and `why` are about. */
  last: Outcome | null = null;
  /** The language of every file of clauses, if the user has named one. */
  language?: LanguageName;
  /** The session's one random generator, which `--seed` seeds. */
  random = new Random();

  constructor(
    public strategy: Strategy,
    readonly resources: Resources,
    /** In seconds. */
    readonly timeout: number,
    /** Of the files that are read, if the user has named one. */
    readonly encoding?: string,
  ) {}

  /**
   * The language in which queries are read. With `--language prolog`, it is Prolog even before a
   * consult.
   */
  get languageNow(): LanguageName {
    return this.program?.language ?? (runsProlog(this.language) ? this.language : 'plo');
  }

  /** Starts afresh with a program. */
  adopt(program: Program): void {
    Object.assign(this, { program, findings: NO_FINDINGS, last: null, spies: new Map() });
  }

  /** Returns a function that puts everything back as it is now. */
  checkpoint(): () => void {
    const { program, findings, mode, last, strategy } = this;
    const spies = new Map(this.spies);
    return () => Object.assign(this, { program, findings, mode, last, strategy, spies });
  }

  engineFor(network: Network): Engine {
    return { network, memory: this.resources.memory, threads: this.resources.threads };
  }
}
