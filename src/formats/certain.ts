import { spellName } from '../terms/atom.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { didYouMean } from '../syntax/suggest.js';
import type { Family } from './draft.js';
import type { Word } from './scanner.js';

/** The table of a node that is a function of its parents. A row whose state is null is left all zeros. */
export function certainRows(
  { node, size }: Family,
  states: readonly (Word | null)[],
  at: Span,
): Float64Array {
  const { name, values } = node;
  if (states.length * values.length !== size) {
    refuse(
      `${spellName(name)} needs ${size / values.length} resulting states, and has ${states.length}`,
      at,
    );
  }
  const weights = new Float64Array(size);
  states.forEach((state, row) => {
    if (!state) return;
    const value = values.indexOf(state.text);
    if (value < 0)
      refuse(
        `${spellName(name)} has no state ${spellName(state.text)}.${didYouMean(state.text, values, true)}`,
        state,
      );
    weights[row * values.length + value] = 1;
  });
  return weights;
}
