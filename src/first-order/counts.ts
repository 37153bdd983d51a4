// A count per small integer, of which a changed copy is cheap to make.

/** A tree with 16 branches at each level. The digits of a key, lowest first, lead to its count. */
export type Counts = { readonly count: number; readonly below: readonly Counts[] } | undefined;

export function countIn(counts: Counts, key: number): number {
  for (; counts && key > 0; key >>= 4) counts = counts.below[key & 15];
  return counts?.count ?? 0;
}

export function withOneMore(counts: Counts, key: number): Counts {
  const { count = 0, below = [] } = counts ?? {};
  if (key === 0) return { count: count + 1, below };
  const changed = below.slice();
  changed[key & 15] = withOneMore(below[key & 15], key >> 4);
  return { count, below: changed };
}
