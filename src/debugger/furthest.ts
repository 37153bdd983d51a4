// Finds the calls at which a failed Prolog query got furthest, for `why.` and `back.` alike.
import { isCondition } from '../prolog/conditions.js';
import { nameOf } from '../prolog/clause.js';
import type { Box, PortName } from '../prolog/watcher.js';

export interface Failure {
  readonly box: Box;
  /** The number of its Fail port, and how many calls were on the way to it. */
  readonly port: number;
  readonly steps: number;
}

const MOST_FAILURES = 3;

/**
 * Keeps whichever failures got further. On a tie it keeps both, the latest first, with one for each
 * goal in the source.
 */
function furthestOf(earlier: readonly Failure[], later: readonly Failure[]): readonly Failure[] {
  const lead = later[0].steps - (earlier.at(0)?.steps ?? -1);
  if (lead !== 0) return lead > 0 ? later : earlier;
  const others = earlier.filter(({ box }) => later.every((it) => it.box.site !== box.site));
  return [...later, ...others].slice(0, MOST_FAILURES);
}

/**
 * A failure counts only if every call around it failed too, with no answer. That leaves out those under
 * a `\+` or a `findall`, and those that another clause made good. Nor does one in a condition count.
 */
export class Furthest {
  /** The calls that have not yet exited, and null for the query. */
  private readonly open = new Map<Box | null, { steps: number; inside: readonly Failure[] }>([
    [null, { steps: 0, inside: [] }],
  ]);

  get failures(): readonly Failure[] {
    return this.open.get(null)!.inside;
  }

  note(name: PortName, box: Box, port: number, steps: number): void {
    if (name === 'call') return void this.open.set(box, { steps, inside: [] });
    const own = name !== 'redo' && this.open.get(box);
    if (!own) return;
    this.open.delete(box);
    if (name !== 'fail') return;
    let written = box;
    while (written.parent?.site.kind === 'call') written = written.parent;
    const around = this.open.get(written.parent);
    if (!around || isCondition(written.site)) return;
    // A negation fails since its goal holds, whatever failed on the way.
    const isCulprit = own.inside.length === 0 || /^(\\\+|not|findall)$/.test(nameOf(box.site.goal));
    const found = isCulprit ? [{ box, port, steps: own.steps }] : own.inside;
    around.inside = furthestOf(around.inside, found);
  }
}
