/** A list that is never changed, so that many can share one tail. */
export interface Link<T> {
  readonly item: T;
  readonly next: Link<T> | null;
}

/** The items in the order in which they were added. */
export function oldestFirst<T>(link: Link<T> | null): T[] {
  const items: T[] = [];
  for (; link; link = link.next) items.push(link.item);
  return items.reverse();
}
