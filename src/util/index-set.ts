// An ordered set of small integers, as a tree of bit words.

/** A set of the integers below a bound, in which the next member is found in a few steps. */
export class IndexSet {
  /** Level 0 has a bit per integer; each later level has a bit per non-zero word below it. */
  private readonly levels: Int32Array[] = [];

  constructor(bound: number) {
    do {
      bound = (bound >>> 5) + 1;
      this.levels.push(new Int32Array(bound));
    } while (bound > 1);
  }

  add(index: number): void {
    for (const words of this.levels) {
      words[index >>> 5] |= 1 << (index & 31);
      index >>>= 5;
    }
  }

  delete(index: number): void {
    for (const words of this.levels) {
      if ((words[index >>> 5] &= ~(1 << (index & 31))) !== 0) return;
      index >>>= 5;
    }
  }

  /** The least member that is at least `from`, or -1. */
  next(from: number, level = 0): number {
    const words = this.levels[level];
    let word = from >>> 5;
    if (word >= words.length) return -1;
    let bits = words[word] & (-1 << (from & 31));
    if (bits === 0) {
      word = level + 1 < this.levels.length ? this.next(word + 1, level + 1) : -1;
      if (word < 0) return -1;
      bits = words[word];
    }
    return (word << 5) + 31 - Math.clz32(bits & -bits);
  }
}
