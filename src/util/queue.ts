// A priority queue.

/** A binary heap. `pop` gives the item that precedes all others. */
export class Queue<T> {
  private readonly items: T[] = [];

  constructor(private readonly precedes: (a: T, b: T) => boolean) {}

  get size(): number {
    return this.items.length;
  }

  push(item: T): void {
    const { items } = this;
    let place = items.length;
    for (; place > 0 && this.precedes(item, items[(place - 1) >> 1]); place = (place - 1) >> 1)
      items[place] = items[(place - 1) >> 1];
    items[place] = item;
  }

  pop(): T | undefined {
    const { items } = this;
    const [first, last] = [items[0], items.pop()];
    if (last === undefined || items.length === 0) return last;
    let place = 0;
    for (let below = 1; below < items.length; place = below, below = 2 * place + 1) {
      if (below + 1 < items.length && this.precedes(items[below + 1], items[below])) below++;
      if (!this.precedes(items[below], last)) break;
      items[place] = items[below];
    }
    items[place] = last;
    return first;
  }
}
