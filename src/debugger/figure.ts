// The derivation as far as it has grown: finished steps, the way to the current one, and open premises.
import type { Goal } from '../logic/goal.js';
import { conclude, methodOf, type Move, type Sequent } from '../logic/rules.js';
import type { Weight } from '../logic/weight.js';
import type { Substitution } from '../search/substitution.js';
import { nodeAbove, type Found, type Side } from '../search/node.js';
import type { Snapshot } from './snapshot.js';
import { restOf } from './weights.js';

/** A sequent of the figure, with its premises. */
export interface FigureNode {
  /** `skipped` is finished, but was weighed and never unfolded. */
  readonly state: 'below' | 'current' | 'done' | 'skipped' | 'open' | 'failed';
  readonly sequent: Sequent;
  readonly weight: Weight | null;
  readonly move: Move | null;
  /** What its move takes from the goal, and what the move below it added. */
  readonly taken: Goal;
  readonly added: Goal;
  /** Whether the current step is here or above. */
  readonly leads: boolean;
  readonly premises: readonly FigureNode[];
}

/** A finished part with more steps than this fits no screen, so it is shown by its conclusion. */
const MOST_FINISHED = 60;

function addedBy(move: Move, side: Side, substitution: Substitution): Goal {
  const used = substitution.instance(move);
  return used.rule === 'bra' ? [used.formula.left, used.formula.right][side] : methodOf(used).body;
}

function finished(
  found: Found,
  substitution: Substitution,
  whole = found.size <= MOST_FINISHED,
): FigureNode {
  const { node, move, weight } = found;
  const premises = whole ? found.premises : null;
  return {
    state: premises ? 'done' : 'skipped',
    sequent: substitution.sequent(node),
    weight,
    move: premises && move,
    taken: substitution.taken(move),
    added: [],
    leads: false,
    premises: premises?.map((above) => finished(above, substitution)) ?? [],
  };
}

function open(
  sequent: Sequent,
  weight: Weight | null,
  added: Goal,
  state: FigureNode['state'] = 'open',
): FigureNode {
  return { state, sequent, weight, move: null, taken: [], added, leads: false, premises: [] };
}

/** The current step with its premises. */
export function currentOf(
  { step, weight, premises: weights }: Snapshot,
  deep: boolean,
): FigureNode {
  const { port, node, move, found, substitution, deadEnd } = step;
  const sequent = substitution.sequent(node);
  const base = {
    sequent,
    weight,
    move,
    taken: move ? substitution.taken(move) : [],
    added: [],
    leads: true,
  };
  if (found) {
    const premises = found.premises?.map((above) =>
      finished(above, substitution, deep && above.size <= MOST_FINISHED),
    );
    return { ...base, state: 'current', premises: premises ?? [] };
  }
  const state = port === 'fail' ? 'failed' : 'current';
  if (!move || deadEnd === 'by hand') return { ...base, state, premises: [] };
  const after = substitution.after(move);
  const sides: Side[] = move.rule === 'bra' ? [0, 1] : move.rule === 'term' ? [] : [0];
  const premises = sides.map((side) =>
    open(
      after.sequent(nodeAbove(node, move, side, null, 0)),
      weights?.[side] ?? null,
      addedBy(move, side, after),
      port === 'fail' ? 'failed' : 'open',
    ),
  );
  return { ...base, state, premises };
}

/** The figure from at most `reach` steps below the current one. */
export function figureOf(snapshot: Snapshot, reach: number): FigureNode {
  const { substitution, node: top } = snapshot.step;
  let figure = currentOf(snapshot, true);
  for (let node = top; node.parent && top.depth - node.depth < reach; node = node.parent) {
    const { parent, side, sibling } = node;
    const move = node.via!;
    // A weight is shown only while the step above can still give it.
    const weight =
      figure.weight &&
      (parent.known ??
        (move.rule === 'bra' && !sibling
          ? null
          : conclude(move, sibling ? [sibling.weight, figure.weight] : [figure.weight])));
    const right = (): FigureNode =>
      open(
        substitution.sequent(nodeAbove(parent, move, 1, null, 0)),
        restOf(weight, figure.weight),
        addedBy(move, 1, substitution),
      );
    const premises =
      move.rule !== 'bra'
        ? [figure]
        : side === 0
          ? [figure, right()]
          : [finished(sibling!, substitution), figure];
    figure = {
      state: 'below',
      sequent: substitution.sequent(parent),
      weight,
      move,
      taken: substitution.taken(move),
      added: [],
      leads: true,
      premises,
    };
  }
  return figure;
}
