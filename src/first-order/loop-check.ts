// Notices that the machine is in a loop.
import type { Call, ChoicePoint, Frame, Machine } from '../machine/machine.js';
import { variantKey } from '../terms/summary.js';
import { Compound } from '../terms/term.js';

/** Looks at a call now and then, to see whether it is being made inside an earlier call just like it. */
export class LoopCheck {
  private readonly samples = new Map<
    string,
    Omit<Call, 'code' | 'args'> & { choice: ChoicePoint }
  >();
  private nextAt = 0;

  isLooping({ next, choice }: Machine): boolean {
    const started = performance.now();
    if (started < this.nextAt || !next || !('procedure' in next)) return false;
    const call = next as Call;
    const key = variantKey(new Compound('', [...call.args]));
    const earlier = this.samples.get(key);
    let isInside = false;
    if (earlier?.procedure === call.procedure) {
      let point = choice;
      while (point.clock > earlier.choice.clock) point = point.previous!;
      let frame: Frame | null = point === earlier.choice ? call.parent : null;
      while (frame && frame !== earlier.parent) frame = frame.parent;
      isInside = frame !== null;
    }
    if (this.samples.size >= 4096) this.samples.clear();
    this.samples.set(key, { procedure: call.procedure, parent: call.parent, choice });
    // However long the terms are, looking takes a small part of the time.
    this.nextAt = started + 40 * (performance.now() - started);
    return isInside;
  }
}
