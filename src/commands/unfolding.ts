// Unfolds the last answer's derivations, as far as a command can use them.
import type { Derivation } from '../logic/derivation.js';
import type { Task } from '../util/task.js';
import { exceeds, plus, showWeight, toNumber, weight, ZERO, type Weight } from '../logic/weight.js';
import { NetworkGuide } from '../inference/guide.js';
import type { Subject } from '../proof/json.js';
import type { Titled } from '../proof/text-tree.js';
import { pathTo } from '../search/node.js';
import { unfold } from '../search/solve.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { counted } from '../text/words.js';
import type { Attempt } from '../search/attempt.js';
import type { State } from '../query/state.js';

interface Wanted {
  readonly depth: number | undefined;
  /** The most steps, among all the derivations. */
  readonly steps: number;
  /**
   * If set, a derivation that is too large is refused and not cut. The error suggests this text,
   * plus `depth=n).`
   */
  readonly command?: string;
}

export interface Shown {
  readonly proofs: readonly Titled<Derivation>[];
  readonly subject: Subject;
  readonly ratio: boolean;
  readonly depth: number;
  /** How many branches were cut. */
  readonly open: number;
}

/** Every step holds its whole sequent, so a large program allows fewer. */
const MOST_ENTRIES = 3_000_000;

/** The last answer's derivations, unfolded as far as is wanted. */
export function* lastDerivations(state: State, at: Span, wanted: Wanted): Task<Shown> {
  const last = state.last ?? refuse('there is no derivation yet: ask a query first', at);
  const attempts = last.attempts ? yield* last.attempts() : [];
  if (attempts.some(({ found }) => !found) || (attempts.length === 0 && !last.note)) {
    refuse('the last query had no answer, so it has no derivation; why. explains', at);
  }
  if (attempts.length === 0) refuse(`there is no derivation to show: ${last.note}`, at);
  const { tables, goal } = attempts[0].root.root;
  const most = Math.max(
    2,
    Math.min(wanted.steps, Math.floor(MOST_ENTRIES / (tables.length + goal.length))),
  );
  const tooLarge = (size: string, depth: number): never =>
    refuse(
      `${size}, and the limit here is ${counted(most, 'step')}. Cut it at a depth: ${wanted.command}depth=${depth}).`,
      at,
    );
  if (wanted.command !== undefined && wanted.depth === undefined) {
    const size = attempts.map(sizeOf).reduce(plus);
    const steps = exceeds(size, weight(1e15))
      ? `${showWeight(size, 2)} steps`
      : counted(toNumber(size), 'step');
    if (exceeds(size, weight(most)))
      tooLarge(
        `the derivation is too large to write: it has ${steps}`,
        Math.max(1, Math.floor(Math.log2(most / attempts.length)) - 1),
      );
  }
  const proofs: Titled<Derivation>[] = [];
  let [depth, open] = [0, 0];
  for (const { title, found, guide, substitution } of attempts) {
    const whole = wanted.command !== undefined && wanted.depth === undefined;
    const steps = whole ? Infinity : Math.max(1, most / attempts.length);
    const unfolded = yield* unfold(
      { found: found!, guide, substitution },
      { depth: wanted.depth ?? Infinity, steps },
    );
    if (
      wanted.command !== undefined &&
      unfolded.open.length > 0 &&
      unfolded.depth < wanted.depth!
    ) {
      tooLarge(
        `at depth ${wanted.depth} the derivation is still too large to write`,
        unfolded.depth,
      );
    }
    proofs.push({ title, root: unfolded.derivation });
    if (unfolded.open.length > 0) depth = Math.max(depth, unfolded.depth);
    open += unfolded.open.length;
  }
  return { proofs, subject: last.subject ?? 'program', ratio: !!last.ratio, depth, open };
}

/** The steps of a whole derivation, counted without unfolding it. */
function sizeOf({ found, guide }: Attempt): Weight {
  if (!(guide?.() instanceof NetworkGuide)) return weight(found!.size);
  let size = ZERO;
  const pending = [found!];
  for (let step = pending.pop(); step; step = pending.pop()) {
    if (step.premises) {
      size = plus(size, weight(1));
      pending.push(...step.premises);
      continue;
    }
    const there = guide() as NetworkGuide;
    for (const { via, side } of pathTo(step.node)) if (via) there.enter(via, side);
    size = plus(size, there.size());
  }
  return size;
}
