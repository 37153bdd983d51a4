import type { Sequent } from '../logic/rules.js';
import { conflictIn } from '../inference/blame.js';
import { goalOf } from '../network/encode.js';
import type { Engine } from '../inference/infer.js';
import type { Evidence, Network } from '../network/network.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { few } from '../text/words.js';
import type { Context } from './context.js';
import { showEvidence } from './events.js';
import { known, type Part } from '../search/attempt.js';

/** A query on a network. */
export interface Inquiry {
  readonly context: Context;
  readonly engine: Engine;
  /** The query's own evidence, the standing evidence and the helpers', together. */
  readonly evidence: Evidence;
  readonly at: Span;
}

export function titleOf(network: Network, event: Evidence): string {
  return few(showEvidence(network, event), 4) || 'every world';
}

/** The completed goal of an event. */
export function eventPart(
  { context, engine }: Inquiry,
  event: Evidence,
  title: string | null,
): Part {
  const { network } = engine;
  const sequent = (): Sequent => ({ tables: network.tables, goal: goalOf(network, event) });
  return { title, engine, strategy: context.state.strategy, sequent };
}

/** The field that tells an answer's standing evidence. */
export function standing({ context, engine }: Inquiry): { given?: string[] } {
  const { evidence } = context.state;
  return evidence.size > 0 ? { given: showEvidence(engine.network, evidence) } : {};
}

/** Refuses evidence of probability 0, and names a minimal part of it that is at fault. */
export async function refuseImpossible({ context, engine, evidence, at }: Inquiry): Promise<never> {
  const conflict = await context.drive(conflictIn(engine, evidence));
  const impossible = new Map([...conflict, ...engine.network.fixed]);
  context.state.last = { subject: 'program', ratio: false, attempts: () => known([]), impossible };
  const parts = showEvidence(engine.network, conflict);
  if (parts.length === 0)
    refuse(
      'every world of this network has probability 0, so nothing can be conditioned on it',
      at,
    );
  const verb = parts.length === 1 ? 'can never hold' : 'cannot hold together';
  return refuse(`the evidence is impossible (probability 0): ${few(parts, 40)} ${verb}`, at);
}
