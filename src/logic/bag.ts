// Multisets.

export interface Entry<T> {
  readonly item: T;
  readonly copies: number;
}

/** A multiset. Each item is listed once, with at least one copy. */
export type Bag<T> = readonly Entry<T>[];

/** A multiset being changed, in the order that its items arrived. */
export class Tally<T> {
  private readonly counts = new Map<T, number>();

  constructor(entries: Iterable<Entry<T>> = []) {
    this.add(entries);
  }

  count(item: T): number {
    return this.counts.get(item) ?? 0;
  }

  change(item: T, by: number): void {
    const copies = this.count(item) + by;
    if (copies === 0) this.counts.delete(item);
    else this.counts.set(item, copies);
  }

  add(entries: Iterable<Entry<T>>, sign = 1): void {
    for (const { item, copies } of entries) this.change(item, sign * copies);
  }

  get isEmpty(): boolean {
    return this.counts.size === 0;
  }

  toBag(): Bag<T> {
    return Array.from(this.counts, ([item, copies]) => ({ item, copies }));
  }
}

/** Merges the entries that name the same item. */
export function bag<T>(entries: readonly Entry<T>[]): Bag<T> {
  const isFirst = (entry: Entry<T>, index: number): boolean =>
    entries.findIndex((other) => other.item === entry.item) === index;
  return entries.length <= 8 && entries.every(isFirst) ? entries : new Tally(entries).toBag();
}

export function bagOf<T>(items: readonly T[]): Bag<T> {
  return bag(items.map((item) => ({ item, copies: 1 })));
}

/** Every copy on its own. */
export function itemsOf<T>(entries: Bag<T>): T[] {
  return entries.flatMap(({ item, copies }) => new Array<T>(copies).fill(item));
}

export function sameBag<T>(first: Bag<T>, second: Bag<T>): boolean {
  const difference = new Tally(first);
  difference.add(second, -1);
  return difference.isEmpty;
}
