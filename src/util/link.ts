// Immutable linked lists.

/** A list that is never changed, so that many can share one tail. */
export interface Link<T> {
  readonly item: T;
  readonly next: Link<T> | null;
}

/** The items in the order in which they were added. */
export function oldestFirst<T>(link: Link<T> | null): T[] {
  let count = 0;
  for (let it = link; it; it = it.next) count++;
  // An array that is pushed to keeps spare room, and a graph holds millions of these.
  const items = new Array<T>(count);
  for (; link; link = link.next) items[--count] = link.item;
  return items;
}
