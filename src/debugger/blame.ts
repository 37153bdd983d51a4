// Shapiro's divide and query: finds a wrong claim whose premises are right, and the clause behind it.

import { byNearness } from '../terms/mismatch.js';
import type { Term } from '../terms/term.js';
import type { Claim, Suspect } from './claims.js';

export type Verdict = 'right' | 'wrong' | 'unknown';

/** A claim that is not yet cleared, with how many there are to ask about at and below it. */
interface Open {
  readonly claim: Claim;
  readonly parent: Open | null;
  /** Whether one of its ancestors can still be asked about. */
  readonly isCovered: boolean;
  size: number;
}

/** One search. It proposes claims, and is told what they are worth. */
export class DivideAndQuery {
  private readonly verdicts = new Map<Claim, Verdict>();

  constructor(
    private readonly roots: readonly Claim[],
    /** The deepest claim that is known to be wrong. Null while that is the query itself. */
    public wrong: Claim | null,
    private readonly canAsk: (claim: Claim) => boolean,
  ) {}

  tell(claim: Claim, verdict: Verdict): void {
    this.verdicts.set(claim, verdict);
    if (verdict === 'wrong') this.wrong = claim;
  }

  /**
   * The claims to ask about next, in order, until one is wrong. That is the one whose subtree is
   * nearest to half of those left. If all subtrees are small, it is the largest ones that together
   * make half.
   */
  next(): Claim[] {
    const open = this.open().filter(({ claim }) => this.isAskable(claim));
    if (open.length === 0) return [];
    // The wrong claim may itself be the culprit, so it counts as one.
    const half = (open.length + 1) / 2;
    const offBy = ({ size }: Open): number => Math.abs(size - half);
    const best = open.reduce((a, b) => (offBy(b) < offBy(a) ? b : a));
    if (best.size >= half / 2) return [best.claim];
    let left = half;
    return open
      .filter(({ isCovered }) => !isCovered)
      .sort((a, b) => b.size - a.size)
      .filter(({ size }) => (left -= size) + size > 0)
      .map(({ claim }) => claim);
  }

  /** Once there is nothing left to ask: the premises that nobody could judge. */
  unsure(): Claim[] {
    return this.premises().filter((it) => this.verdicts.get(it) !== 'right');
  }

  private premises(): readonly Claim[] {
    return this.wrong?.premises() ?? this.roots;
  }

  private isAskable(claim: Claim): boolean {
    return !this.verdicts.has(claim) && this.canAsk(claim);
  }

  /** Parents come before their premises. A claim that several rest on is there once. */
  private open(): Open[] {
    const open: Open[] = [];
    const seen = new Set<Claim>();
    const add = (claims: readonly Claim[], parent: Open | null): void => {
      const isCovered = !!parent && (parent.isCovered || parent.size > 0);
      for (const claim of claims) {
        if (seen.has(claim) || (this.verdicts.get(claim) ?? 'unknown') !== 'unknown') continue;
        seen.add(claim);
        open.push({ claim, parent, isCovered, size: +this.isAskable(claim) });
      }
    };
    add(this.premises(), null);
    for (const it of open) add(it.claim.premises(), it);
    for (const { parent, size } of open.toReversed()) if (parent) parent.size += size;
    return open;
  }
}

/**
 * The clause to blame for a claim whose premises are right, and others that may share the blame.
 * `instance` is the answer that is wrong or missing. `isTrusted` says that a model has the same clause.
 */
export function culpritOf(
  claim: Claim,
  instance: Term,
  isTrusted: (clause: Suspect) => boolean,
): { culprit: Suspect | undefined; others: Suspect[]; used: Suspect | undefined } {
  const { all, used: place } = claim.clauses();
  const used = place < 0 ? undefined : all[place];
  const doubted = (used ? all.slice(0, place) : all).filter((it) => !isTrusted(it));
  if (used) {
    // A clause may count on the cut of an earlier one, as the second of max/3 does.
    const earlier = byNearness(claim.argumentsOf(claim.call()), doubted);
    if (isTrusted(used) && earlier.length > 0)
      return { culprit: earlier[0].clause, others: [], used };
    const others = earlier.filter(({ clause, differ }) => clause.hasCut && differ.length === 0);
    return { culprit: used, others: others.map(({ clause }) => clause), used };
  }
  const near = byNearness(claim.argumentsOf(instance), doubted.length > 0 ? doubted : all);
  const others = near.slice(1).filter(({ differ }) => differ.length === 0);
  return { culprit: near.at(0)?.clause, others: others.map(({ clause }) => clause), used };
}
