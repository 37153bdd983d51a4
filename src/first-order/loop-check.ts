// Notices that the machine is in a loop.
import type { Call, Frame, Machine, Procedure } from '../machine/machine.js';
import { variantKey } from '../terms/summary.js';
import { Compound } from '../terms/term.js';

const MOST_SAMPLES = 4096;

/** Looks at a call now and then, to see whether it is being made inside an earlier call just like it. */
export class LoopCheck {
  /**
   * By the hash of the call's arguments. `parent` is the number that `marks` gives its
   * continuation, so that a sample keeps no frame alive.
   */
  private samples = new Map<string, { procedure: Procedure; parent: number; clock: number }>();
  private readonly marks = new WeakMap<Frame, number>();
  private count = 0;
  private nextAt = 0;

  isLooping({ next, choice }: Machine): boolean {
    const started = performance.now();
    if (started < this.nextAt || !next || !('procedure' in next)) return false;
    const { procedure, parent, args } = next as Call;
    const key = variantKey(new Compound('', [...args]));
    const earlier = this.samples.get(key);
    let frame: Frame | null = null;
    if (earlier?.procedure === procedure) {
      // That call is still going on if its choice point and its continuation are both still there.
      let point = choice;
      while (point.clock > earlier.clock) point = point.previous!;
      if (point.clock === earlier.clock) frame = parent;
      while (frame && this.marks.get(frame) !== earlier.parent) frame = frame.parent;
    }
    if (this.samples.size >= MOST_SAMPLES) this.samples = new Map();
    if (!this.marks.has(parent!)) this.marks.set(parent!, this.count++);
    this.samples.set(key, { procedure, parent: this.marks.get(parent!)!, clock: choice.clock });
    // Wait 40 times as long as this check took, so that checks stay cheap however large the terms
    // are.
    this.nextAt = started + 40 * (performance.now() - started);
    return frame !== null;
  }
}
