import { digitsOf } from '../network/network.js';
import type { Family } from './draft.js';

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
