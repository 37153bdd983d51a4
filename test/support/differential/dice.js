// Seeded choices for the generators.

export const range = (count, each = (index) => index) =>
  Array.from({ length: count }, (_, index) => each(index));

/** The Lehmer generator of ../random.ts, which a script cannot import. */
export function diceOf(seed) {
  // Lehmer's streams for neighbouring seeds are alike, so the seed is mixed first.
  const mixed = Math.imul(seed ^ (seed >>> 16), 0x7feb352d);
  let state = ((Math.imul(mixed ^ (mixed >>> 15), 0x846ca68b) >>> 0) % 2147483646) + 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const int = (low, high) => low + Math.floor(random() * (high - low + 1));
  const pick = (items) => items[int(0, items.length - 1)];
  const some = (low, high, each) => range(int(low, high), each);
  return {
    int,
    pick,
    some,
    chance: (p) => random() < p,
    list: (low, high, items) => `[${some(low, high, () => pick(items)).join(', ')}]`,
    shuffled: (items) =>
      items
        .map((item) => [random(), item])
        .sort(([a], [b]) => a - b)
        .map(([, item]) => item),
  };
}
