// A set of hashes, in flat memory.

/** The most hashes that a search keeps for pruning. Past this, it keeps only its ancestors'. */
export const REMEMBERED = 16_000_000;

/** A set of 64-bit hashes that shrinks like a stack: `truncate` removes the latest. */
export class HashStack {
  size = 0;
  /** The halves of each hash, in the order added. */
  private halves = new Int32Array(256);
  /** Open addressing: one more than a hash's place, or 0. */
  private slots = new Int32Array(256);

  /** False if it was there already. */
  add(low: number, high: number): boolean {
    if (2 * this.size === this.halves.length) this.grow();
    const slot = this.slotOf(low, high);
    if (this.slots[slot] !== 0) return false;
    this.halves[2 * this.size] = low;
    this.halves[2 * this.size + 1] = high;
    this.slots[slot] = ++this.size;
    return true;
  }

  /**
   * Removes all but the first `size` hashes. Clearing their slots is safe, since no probe for an
   * earlier hash passes over a later one.
   */
  truncate(size: number): void {
    for (const { halves } = this; this.size > size; this.size--) {
      this.slots[this.slotOf(halves[2 * this.size - 2], halves[2 * this.size - 1])] = 0;
    }
  }

  private slotOf(low: number, high: number): number {
    const { slots, halves } = this;
    for (let slot = low & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const place = 2 * slots[slot];
      if (place === 0 || (halves[place - 2] === low && halves[place - 1] === high)) return slot;
    }
  }

  private grow(): void {
    const halves = new Int32Array(2 * this.halves.length);
    halves.set(this.halves);
    this.halves = halves;
    this.slots = new Int32Array(halves.length);
    for (let at = 0; at < this.size; at++)
      this.slots[this.slotOf(halves[2 * at], halves[2 * at + 1])] = at + 1;
  }
}
