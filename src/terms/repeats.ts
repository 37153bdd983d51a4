// Ends a walk over two terms side by side, if they are cyclic.

/** Shorter walks, which are nearly all, keep no notes. */
export const LONG_WALK = 1 << 18;

export class Repeats {
  private readonly partners = new Map<object, Set<object>>();
  private count = 0;

  /** Whether the walk is known to have been at this pair. A note now and then is enough to end it. */
  has(a: object, b: object): boolean {
    const partners = this.partners.get(a);
    if (partners?.has(b)) return true;
    if (this.count++ % 64 === 0) this.partners.set(a, (partners ?? new Set<object>()).add(b));
    return false;
  }
}
