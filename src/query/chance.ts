// The probability of some events by inference alone, with no derivation.
import { distribution, weigh, type Engine } from '../inference/infer.js';
import type { Task } from '../util/task.js';
import { divide, isZero, ONE, plus, toNumber, ZERO, type Weight } from '../logic/weight.js';
import type { Evidence } from '../network/network.js';
import { within } from './events.js';

/** Each event joined with the evidence, less those that contradict it. */
export function casesWithin(events: readonly Evidence[], evidence: Evidence): Evidence[] {
  return events.map((event) => within(event, evidence)).filter((it) => it !== null);
}

/** Returns [the sum of the cases' weights, the weight of the evidence]. */
export function* weighCases(
  engine: Engine,
  cases: readonly Evidence[],
  evidence: Evidence,
): Task<Weight[]> {
  const total = evidence.size > 0 ? yield* weigh(engine, evidence) : ONE;
  let joint = ZERO;
  for (const event of isZero(total) ? [] : cases) {
    // An event that adds nothing to the evidence must give exactly 1, whatever the rounding.
    const same = [...event].every(([id, values]) => values.length === evidence.get(id)?.length);
    joint = plus(joint, same ? total : yield* weigh(engine, event));
    yield;
  }
  return [joint, total];
}

/** Null if the evidence is impossible. */
export function* chanceOf(
  engine: Engine,
  events: readonly Evidence[],
  evidence: Evidence,
): Task<number | null> {
  const [[node, values]] = events[0];
  if (events.length === 1 && events[0].size === 1) {
    // One pass, and only over the part of the network that bears on the node.
    const weights = yield* distribution(engine, [node], evidence);
    return weights && values.reduce((sum, value) => sum + toNumber(weights[value]), 0);
  }
  const [joint, total] = yield* weighCases(engine, casesWithin(events, evidence), evidence);
  return isZero(total) ? null : toNumber(divide(joint, total));
}
