// Commands that say what to observe next, and what the evidence has moved.
import type { Context, Results } from '../query/context.js';
import { changesUnder, suggestionFor } from '../query/diagnosis.js';
import { resolveNodes } from '../query/resolve.js';
import { refuse } from '../syntax/diagnostic.js';
import { needArgument } from './arguments.js';
import { info, type Call, type Command } from './command.js';

export const DIAGNOSIS: readonly Command[] = [
  {
    name: 'changes',
    group: 'Networks',
    forms: [['changes', 'The nodes that the evidence moved most, before and after.']],
    example: 'changes.',
    yields: true,
    run: changes,
  },
  {
    name: 'suggest',
    group: 'Networks',
    forms: [['suggest(node)', 'What to observe next, to learn most about this node.']],
    note: 'Nodes are ranked by their mutual information with it, given the evidence. More evidence may follow |.',
    example: 'suggest(rain).',
    yields: true,
    run: suggest,
  },
];

async function* changes(context: Context, { argument, at }: Call): Results {
  const { targets, ...given } = resolveNodes('changes', argument, at, context.scope);
  if (targets.length > 0) refuse('changes is about every node, and takes only evidence', argument!);
  if (given.findings.size === 0)
    return yield info(
      'there is no evidence yet, so nothing has moved; observe(node=value). adds some',
    );
  yield await changesUnder(context, given);
}

async function* suggest(context: Context, call: Call): Results {
  const { targets, ...given } = resolveNodes('suggest', needArgument(call), call.at, context.scope);
  if (targets.length !== 1)
    refuse(
      `suggest takes one node, without a value, as in ${call.command.example}`,
      call.argument!,
    );
  yield await suggestionFor(context, given, targets[0]);
}
