// Keeps unification and comparison from looping on cyclic terms, such as `X = f(X), Y = f(Y), X =
// Y`.

/** Only a walk of more steps than this starts to look for repeats, so ordinary ones pay nothing. */
export const LONG_WALK = 1 << 18;

export class Repeats {
  private readonly partners = new Map<object, Set<object>>();
  private count = 0;

  /**
   * Whether this pair was seen before. Only every 64th pair is stored, since a cycle will come back
   * to that one too.
   */
  has(a: object, b: object): boolean {
    const partners = this.partners.get(a);
    if (partners?.has(b)) return true;
    if (this.count++ % 64 === 0) this.partners.set(a, (partners ?? new Set<object>()).add(b));
    return false;
  }
}
