// An integer hash function.

/** Mixes the bits of an integer, for hashes. */
export function scramble(seed: number): number {
  seed = Math.imul(seed ^ (seed >>> 16), 0x7feb352d);
  seed = Math.imul(seed ^ (seed >>> 15), 0x846ca68b);
  return seed ^ (seed >>> 16);
}
