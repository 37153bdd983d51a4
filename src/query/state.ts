import type { Engine } from '../inference/infer.js';
import type { Evidence } from '../network/network.js';
import type { Strategy } from '../search/guide.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import type { Program } from '../program/assemble.js';
import type { Outcome } from '../search/attempt.js';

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
  ) {}

  /** Returns a function that puts everything back as it is now. */
  checkpoint(): () => void {
    const { program, evidence, mode, last, strategy } = this;
    const spies = new Set(this.spies);
    return () => Object.assign(this, { program, evidence, mode, last, strategy, spies });
  }

  needProgram(at?: Span): Program {
    return (
      this.program ??
      refuse("no program is loaded: try consult(sprinkler). or consult('your/file.plo').", at)
    );
  }

  /** `what` names the thing that needs a network. */
  needEngine(what: string, at: Span): Engine {
    const { network, misfit } = this.needProgram(at);
    if (!network) refuse(`${what} needs a network, and this program is not one: ${misfit}`, at);
    return { network, memory: this.memory };
  }
}
