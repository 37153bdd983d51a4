// The command that says which parameters a probability depends on most.
import { needNetwork } from '../program/program.js';
import type { Context, Results } from '../query/context.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { needArgument } from './arguments.js';
import type { Call, Command } from './command.js';
import { resolveChance, withoutNumber } from './estimate.js';

export const SENSITIVITY: readonly Command[] = [
  {
    name: 'sensitivity',
    group: 'Networks',
    forms: [
      ['sensitivity(query)', 'The parameters that this probability depends on most.'],
      ['sensitivity(query, n)', 'The first n of them, instead of 15.'],
    ],
    note: 'Each has its derivative, with the rest of its row scaled as in set, and how far it must move to change the likeliest value. A bare node stands for that value.',
    example: 'sensitivity(rain=true | wet=true).',
    yields: true,
    run: sensitivity,
  },
];

export function checkCount(count: number, at: Span): number {
  return Number.isInteger(count) && count > 0
    ? count
    : refuse('the number of parameters is a whole number, 1 or more', at);
}

async function* sensitivity(context: Context, call: Call): Results {
  const [question, count] = withoutNumber(needArgument(call), checkCount);
  const network = needNetwork(context.state.program, 'sensitivity', call.at);
  const query = resolveChance(network, question, context.scope);
  const all =
    query.kind === 'probability'
      ? query.events
      : query.kind === 'distribution'
        ? query.targets
        : [];
  if (all.length !== 1 || (query.kind !== 'probability' && query.kind !== 'distribution'))
    refuse(
      `sensitivity takes one node, or a value for each of some, as in ${call.command.example}`,
      question,
    );
  const { answerSensitivity, cellsOf } = await import('../query/sensitivity.js');
  yield await answerSensitivity(context, { given: query, asked: all[0], count }, cellsOf(query));
}
