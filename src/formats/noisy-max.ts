// Noisy-max nodes, spelled out as tables.
import { spellName } from '../terms/atom.js';
import { digitsOf, rowsSumToOne } from '../network/network.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { GREATEST_DRIFT, type Family } from './draft.js';

/**
 * Fills in the rows with several causes from the leak row (every parent at its first value) and
 * the single-cause rows, which are taken to include the leak. The node takes the highest value
 * that the leak or any cause gives it. Returns false if those rows do not determine the rest.
 */
export function completeNoisyMax(
  { node, parents, at }: Family,
  weights: Float64Array,
  given: Int32Array,
): boolean {
  const width = node.values.length;
  const sizes = parents.map(({ values }) => values.length);
  const strides = sizes.map((_, place) => sizes.slice(place + 1).reduce((a, b) => a * b, 1));
  const upTo = (row: number, value: number): number =>
    weights.subarray(row * width, row * width + value + 1).reduce((a, b) => a + b);
  for (let row = 0; row < given.length; row++) {
    if (given[row]) continue;
    const causes = digitsOf(row, sizes).flatMap((digit, place) =>
      digit ? [digit * strides[place]] : [],
    );
    if (causes.length < 2) return false;
    let below = 0;
    for (let value = 0; value < width; value++) {
      const leak = upTo(0, value);
      const spared = (cause: number): number =>
        leak > 0 ? Math.min(1, upTo(cause, value) / leak) : 0;
      const atMost = causes.reduce((product, cause) => product * spared(cause), leak);
      weights[row * width + value] = Math.max(0, atMost - below);
      below = Math.max(below, atMost);
    }
    given[row] = at.offset;
  }
  return true;
}

/**
 * The table of GeNIe's noisy-max node, whose first value is the strongest. The parameters are a row
 * for each state of each parent, in the order that `strengths` gives, and then the leak's.
 */
export function noisyMaxRows(
  { node, parents, sizes, size }: Family,
  strengths: readonly number[],
  parameters: readonly number[],
  at: Span,
): Float64Array {
  const width = node.values.length;
  const states = parents.reduce((sum, { values }) => sum + values.length, 0);
  if (
    parameters.length !== (states + 1) * width ||
    !rowsSumToOne({ weights: Float64Array.from(parameters) }, width, GREATEST_DRIFT)
  ) {
    refuse(
      `the noisy-max node ${spellName(node.name)} needs ${states + 1} rows of ${width} parameters, each summing to 1`,
      at,
    );
  }
  let first = 0;
  const rowsOf = parents.map(({ name, values }) => {
    const own =
      strengths.length > 0 ? strengths.slice(first, first + values.length) : [...values.keys()];
    const rows = values.map((_, state) => own.indexOf(state));
    if (rows.includes(-1))
      refuse(
        `the strengths of ${spellName(node.name)} do not list each state of ${spellName(name)}`,
        at,
      );
    first += values.length;
    return rows.map((row) => row + first - values.length);
  });
  /** Per row of parameters and value, the chance of an effect no stronger than that. */
  const atMost = parameters.map((_, cell) =>
    parameters.slice(cell, cell + width - (cell % width)).reduce((a, b) => a + b),
  );
  const weights = new Float64Array(size);
  for (let row = 0; row * width < size; row++) {
    const causes = [
      ...digitsOf(row, sizes.slice(0, -1)).map((state, place) => rowsOf[place][state]),
      states,
    ];
    for (let value = width - 1, weaker = 0; value >= 0; value--) {
      const all = causes.reduce((product, cause) => product * atMost[cause * width + value], 1);
      weights[row * width + value] = Math.max(0, all - weaker);
      weaker = all;
    }
  }
  return weights;
}
