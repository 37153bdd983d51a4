// The command that finds the best policy.
import { needProgram } from '../program/program.js';
import type { Context, Results } from '../query/context.js';
import { refuse } from '../syntax/diagnostic.js';
import type { Call, Command } from './command.js';

export const DECIDE: readonly Command[] = [
  {
    name: 'decide',
    group: 'Queries',
    forms: [['decide', 'The policy with the highest expected utility, given the evidence.']],
    note: "For an influence diagram, or ProbLog's ?:: and utility/2. Observe a decision to fix it.",
    example: 'decide.',
    yields: true,
    run: decide,
  },
];

async function* decide(context: Context, { argument, at }: Call): Results {
  if (argument) refuse('decide takes no argument; observe(…). gives it evidence', argument);
  needProgram(context.state.program, at);
  const language = await context.language();
  yield* (
    language.decide?.(context, at) ??
    refuse("decide needs an influence diagram, or ProbLog's ?:: and utility/2", at)
  );
}
