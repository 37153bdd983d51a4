// A hash of a multiset, by which a search recognises a sequent.
import { scramble } from '../util/scramble.js';

/**
 * A 96-bit hash of a multiset of numbers, kept up to date in constant time. It stands in for the
 * multiset: among a million of them, the chance of any clash is about 1e-17.
 */
export class Fingerprint {
  private a = 0;
  private b = 0;
  private c = 0;

  change(item: number, copies: number): void {
    this.a = (this.a + Math.imul(copies, scramble(3 * item + 1))) | 0;
    this.b = (this.b + Math.imul(copies, scramble(3 * item + 2))) | 0;
    this.c = (this.c + Math.imul(copies, scramble(3 * item + 3))) | 0;
  }

  /** The key of the multiset with one more item. */
  keyWith(item: number): string {
    this.change(item, 1);
    const { key } = this;
    this.change(item, -1);
    return key;
  }

  get key(): string {
    const { a, b, c } = this;
    return String.fromCharCode(a, a >>> 16, b, b >>> 16, c, c >>> 16);
  }
}
