// Refuses evidence that cannot hold.
import { conflictIn } from '../inference/blame.js';
import { weigh } from '../inference/infer.js';
import { TooLarge } from '../inference/plan.js';
import { isZero } from '../logic/weight.js';
import { showFindings } from '../network/findings.js';
import { refuse } from '../syntax/diagnostic.js';
import { few } from '../text/words.js';
import { until, type Task } from '../util/task.js';
import type { Context } from './context.js';
import { showEvidence } from './events.js';
import type { Given } from './query.js';

/**
 * The most milliseconds spent on checking evidence. It may be too wide to check, and still fine for
 * `estimate`.
 */
const CHECK_MS = 5000;

/** Undefined if the task is too large, or takes too long. */
export function* ifFeasible<T>(task: Task<T>): Task<T | undefined> {
  const start = performance.now();
  try {
    return yield* until(task, () => (performance.now() - start) / CHECK_MS);
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  }
}

/** Refuses evidence of probability 0, and names a minimal part of it that is at fault. */
export async function refuseImpossible(
  context: Context,
  given: Given,
  { briefly = false } = {},
): Promise<never> {
  const { base, network, evidence, findings, at } = given;
  const search = conflictIn(context.state.engineFor(network), evidence);
  const conflict =
    (await context.drive(briefly ? ifFeasible(search) : search)) ??
    refuse('the evidence is impossible (probability 0)', at);
  context.state.last = { given, impossible: new Map([...conflict, ...network.fixed]) };
  // Interventions and soft findings are tables, so the search for a conflict takes them as given.
  const changes = new Map(
    [...findings].filter(
      ([, it]) => it.kind === 'do' || (it.kind === 'likely' && it.weights.includes(0)),
    ),
  );
  const parts = [...showEvidence(network, conflict), ...showFindings(base, changes)];
  if (parts.length === 0)
    refuse(
      'every world of this network has probability 0, so nothing can be conditioned on it',
      at,
    );
  const verb = parts.length === 1 ? 'can never hold' : 'cannot hold together';
  return refuse(`the evidence is impossible (probability 0): ${few(parts, 40)} ${verb}`, at);
}

/** Evidence that is too wide to check is let through, for `estimate`. A later query finds any fault in it. */
export async function checkPossible(context: Context, given: Given): Promise<void> {
  const { network, evidence } = given;
  if (evidence.size === 0) return;
  const total = await context.drive(ifFeasible(weigh(context.state.engineFor(network), evidence)));
  if (total && isZero(total)) await refuseImpossible(context, given);
}
