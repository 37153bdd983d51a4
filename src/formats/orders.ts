// The orders in which writers lay out a flat table.

/**
 * A table with the node's own value fastest and then its last parent, from one in another order.
 * `sizes` has the parents and then the node; `fastestFirst` lists their places as the writer varies them.
 */
export function reorder(
  numbers: ArrayLike<number>,
  sizes: readonly number[],
  fastestFirst: readonly number[],
): Float64Array {
  const strides = sizes.map((_, place) => sizes.slice(place + 1).reduce((a, b) => a * b, 1));
  const ordered = new Float64Array(numbers.length);
  const digits = sizes.map(() => 0);
  for (let from = 0, to = 0; from < numbers.length; from++) {
    ordered[to] = numbers[from];
    for (const place of fastestFirst) {
      to += strides[place];
      if (++digits[place] < sizes[place]) break;
      to -= strides[place] * sizes[place];
      digits[place] = 0;
    }
  }
  return ordered;
}

const parentsOf = (sizes: readonly number[]): number[] => [...sizes.keys()].slice(0, -1);

/** From BIF's order: the last parent fastest, and the node's own value slowest. */
export function fromOwnSlowest(numbers: ArrayLike<number>, sizes: readonly number[]): Float64Array {
  return reorder(numbers, sizes, [...parentsOf(sizes).reverse(), sizes.length - 1]);
}

/** From aGrUM's order: the node's own value fastest, and then its first parent. */
export function fromFirstParentFastest(
  numbers: ArrayLike<number>,
  sizes: readonly number[],
): Float64Array {
  return reorder(numbers, sizes, [sizes.length - 1, ...parentsOf(sizes)]);
}
