// A binary heap with decrease-key, for the greedy elimination order.

/** A priority queue over the integers below a bound, least key first, whose keys can change. */
export class Heap {
  private readonly items: number[] = [];
  /** Per item, one more than its place; 0 if it is not in the queue. */
  private readonly places: Int32Array;
  private readonly keys: Float64Array;

  constructor(bound: number) {
    this.places = new Int32Array(bound);
    this.keys = new Float64Array(bound);
  }

  get size(): number {
    return this.items.length;
  }

  /** Adds the item, or moves it. */
  set(item: number, key: number): void {
    const place = this.places[item] - 1;
    const rises = place < 0 || key < this.keys[item];
    this.keys[item] = key;
    if (rises) this.rise(item, place < 0 ? this.items.length : place);
    else this.sink(item, place);
  }

  pop(): number {
    const top = this.items[0];
    const last = this.items.pop()!;
    this.places[top] = 0;
    if (last !== top) this.sink(last, 0);
    return top;
  }

  private rise(item: number, place: number): void {
    const { items, keys, places } = this;
    while (place > 0) {
      const above = items[(place - 1) >> 1];
      if (keys[above] <= keys[item]) break;
      items[place] = above;
      places[above] = place + 1;
      place = (place - 1) >> 1;
    }
    items[place] = item;
    places[item] = place + 1;
  }

  private sink(item: number, place: number): void {
    const { items, keys, places } = this;
    for (let below = 2 * place + 1; below < items.length; below = 2 * place + 1) {
      if (below + 1 < items.length && keys[items[below + 1]] < keys[items[below]]) below++;
      if (keys[items[below]] >= keys[item]) break;
      items[place] = items[below];
      places[items[place]] = place + 1;
      place = below;
    }
    items[place] = item;
    places[item] = place + 1;
  }
}
