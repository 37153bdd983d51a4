// Finds the active trail by which a finding reaches a node, with Shachter's Bayes ball.
import { encodeFindings, type Findings } from './findings.js';
import type { Network } from './network.js';

/**
 * The shortest trail from a finding's node to a target that the other findings leave open; null if
 * there is none, so that the finding cannot matter.
 */
export function trailFrom(
  base: Network,
  findings: Findings,
  start: number,
  targets: readonly number[],
): number[] | null {
  const others = new Map([...findings].filter(([id]) => id !== start));
  const { network, evidence } = encodeFindings(base, others);
  const blocks = (id: number): boolean =>
    evidence.get(id)?.length === 1 || others.get(id)?.kind === 'do';
  // Rows that do not sum to 1 tie a node's parents together, as an observation of it does.
  const bounces = (id: number): boolean => evidence.has(id) || !network.traits[id].normalised;
  /**
   * A visit is 2 × its node, plus 1 if the ball comes from a parent. A `do` starts so, since it
   * acts only downwards.
   */
  const first = 2 * start + +(findings.get(start)!.kind === 'do' && base.traits[start].normalised);
  const before = new Map<number, number | null>([[first, null]]);
  for (const visit of before.keys()) {
    const [id, fromParent] = [visit >> 1, (visit & 1) === 1];
    if (targets.includes(id) && !blocks(id)) return withoutDetours(visit, before);
    const up = fromParent ? bounces(id) : !blocks(id);
    const next = [
      ...(up ? network.nodes[id].parents.map((parent) => 2 * parent) : []),
      ...(blocks(id) ? [] : network.children[id].map((child) => 2 * child + 1)),
    ];
    for (const it of next) if (!before.has(it)) before.set(it, visit);
  }
  return null;
}

/** The ball may go down to an observation and come back the same way, which is no part of the trail. */
function withoutDetours(end: number, before: ReadonlyMap<number, number | null>): number[] {
  const trail: number[] = [];
  for (let visit: number | null = end; visit !== null; visit = before.get(visit)!) {
    const earlier = trail.indexOf(visit >> 1);
    if (earlier < 0) trail.push(visit >> 1);
    else trail.length = earlier + 1;
  }
  return trail.reverse();
}
