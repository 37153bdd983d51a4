import { conflictIn } from '../inference/blame.js';
import { refuse } from '../syntax/diagnostic.js';
import { few } from '../text/words.js';
import type { Context } from './context.js';
import { showEvidence } from './events.js';
import type { Given } from './query.js';

/** Refuses evidence of probability 0, and names a minimal part of it that is at fault. */
export async function refuseImpossible(
  context: Context,
  { network, evidence, at }: Pick<Given, 'network' | 'evidence' | 'at'>,
): Promise<never> {
  const conflict = await context.drive(conflictIn(context.state.engineFor(network), evidence));
  context.state.last = { impossible: new Map([...conflict, ...network.fixed]) };
  const parts = showEvidence(network, conflict);
  if (parts.length === 0)
    refuse(
      'every world of this network has probability 0, so nothing can be conditioned on it',
      at,
    );
  const verb = parts.length === 1 ? 'can never hold' : 'cannot hold together';
  return refuse(`the evidence is impossible (probability 0): ${few(parts, 40)} ${verb}`, at);
}
