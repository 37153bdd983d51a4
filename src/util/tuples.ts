// Numbers the distinct lists of integers that it is given, in flat memory.
import { scramble } from './scramble.js';

function hashOf(items: Int32Array, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++)
    hash = Math.imul(hash ^ items[at], 0x9e3779b1) + (hash >>> 15);
  return scramble(hash | 0);
}

export class Tuples {
  /** Every tuple, end to end. */
  items = new Int32Array(1024);
  /** Where each starts, and then where the last ends. */
  readonly starts = [0];
  /** Open addressing: one more than a tuple's number, or 0. */
  private slots = new Int32Array(256);

  get size(): number {
    return this.starts.length - 1;
  }

  at(id: number): Int32Array {
    return this.items.subarray(this.starts[id], this.starts[id + 1]);
  }

  /** The number of the tuple that is the first `length` of these. A new one gets the next number. */
  add(tuple: Int32Array, length: number): number {
    const { slots, starts, items } = this;
    let slot = hashOf(tuple, 0, length) & (slots.length - 1);
    for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const id = slots[slot] - 1;
      if (starts[id + 1] - starts[id] !== length) continue;
      let at = 0;
      while (at < length && items[starts[id] + at] === tuple[at]) at++;
      if (at === length) return id;
    }
    const end = starts[this.size];
    if (end + length > items.length) (this.items = new Int32Array(2 * (end + length))).set(items);
    for (let at = 0; at < length; at++) this.items[end + at] = tuple[at];
    slots[slot] = starts.push(end + length) - 1;
    if (2 * this.size > slots.length) this.grow();
    return this.size - 1;
  }

  private grow(): void {
    const { items, starts } = this;
    const slots = (this.slots = new Int32Array(2 * this.slots.length));
    for (let id = 0; id < this.size; id++) {
      let slot = hashOf(items, starts[id], starts[id + 1]) & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = id + 1;
    }
  }
}
