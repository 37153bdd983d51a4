// What each finding did to a posterior.
import { distribution } from '../inference/infer.js';
import type { Resources } from '../inference/plan.js';
import { showName } from '../terms/atom.js';
import type { Task } from '../util/task.js';
import { toNumber, type Weight } from '../logic/weight.js';
import { encodeFindings, NO_FINDINGS, showFinding, type Findings } from '../network/findings.js';
import { digitsOf, type Evidence, type Network } from '../network/network.js';
import { trailFrom } from '../network/trails.js';
import type { InfluenceResult } from '../results/diagnosis.js';
import { chanceOf } from './chance.js';
import { showEvidence } from './events.js';
import type { DistributionQuery, Given } from './query.js';

export function* influenceOn(
  { base, findings }: Given,
  events: readonly Evidence[],
  resources: Resources,
): Task<InfluenceResult> {
  const under = (some: Findings): Task<number | null> => {
    const { network, evidence } = encodeFindings(base, some);
    return chanceOf({ ...resources, network }, events, evidence);
  };
  const posterior = (yield* under(findings))!;
  const prior = findings.size > 0 ? yield* under(NO_FINDINGS) : posterior;
  const effects: InfluenceResult['findings'][number][] = [];
  for (const [id, it] of findings) {
    const trail = trailFrom(base, findings, id, [...events[0].keys()]);
    effects.push({
      finding: showFinding(base.nodes[id], it),
      without: trail
        ? yield* under(new Map([...findings].filter(([other]) => other !== id)))
        : posterior,
      route: trail && showTrail(base, trail),
    });
    yield effects.length / findings.size;
  }
  const strength = ({ without, route }: (typeof effects)[number]): number =>
    route === null ? -1 : Math.abs(posterior - (without ?? posterior));
  return {
    kind: 'influence',
    target: events.map((event) => showEvidence(base, event).join(', ')).join(' or '),
    prior,
    posterior,
    findings: effects.sort((a, b) => strength(b) - strength(a)),
  };
}

/** For a distribution, explains the row that the evidence moved most. */
export function* influenceOnRow(
  query: DistributionQuery,
  after: readonly Weight[],
  resources: Resources,
): Task<InfluenceResult> {
  const { base, targets } = query;
  const before =
    after.length > 2 && (yield* distribution({ ...resources, network: base }, targets, base.fixed));
  const row = before ? mostMoved(before, after) : 0;
  const digits = digitsOf(
    row,
    targets.map((id) => base.domains[id].length),
  );
  return yield* influenceOn(
    query,
    [new Map(targets.map((id, at) => [id, [digits[at]]]))],
    resources,
  );
}

/**
 * The value whose probability changed most. Of just two values, which always change alike, it is
 * the first.
 */
export function mostMoved(before: readonly Weight[], after: readonly Weight[]): number {
  const moves = after.map((p, value) => Math.abs(toNumber(p) - toNumber(before[value])));
  return moves.length <= 2
    ? 0
    : moves.reduce((best, move, value) => (move > moves[best] ? value : best), 0);
}

/** `xray ← either ← lung`, with each arrow as the network has it. */
function showTrail({ nodes }: Network, trail: readonly number[]): string {
  const arrow = (at: number): string =>
    at === 0 ? '' : nodes[trail[at]].parents.includes(trail[at - 1]) ? ' → ' : ' ← ';
  return trail.map((id, at) => arrow(at) + showName(nodes[id].name)).join('');
}
