// Commands that change the standing evidence.
import { weigh } from '../inference/infer.js';
import { showName } from '../logic/atom.js';
import { isZero } from '../logic/weight.js';
import { needNetwork } from '../program/program.js';
import type { Context, Results } from '../query/context.js';
import { combine, showEvidence } from '../query/events.js';
import { refuseImpossible } from '../query/impossible.js';
import { networkNames } from '../query/names.js';
import { resolveEvidence } from '../query/resolve.js';
import type { State } from '../query/state.js';
import type { Result } from '../results/results.js';
import { refuse } from '../syntax/diagnostic.js';
import { partsOf } from '../syntax/question.js';
import { few } from '../text/words.js';
import { needArgument } from './arguments.js';
import { info, type Call, type Command } from './command.js';

export const EVIDENCE: readonly Command[] = [
  {
    name: 'observe',
    group: 'Queries',
    forms: [['observe(evidence)', 'Make later queries conditional on this.']],
    note: 'A new observation of a node replaces the old one.',
    example: 'observe(wet=true).',
    run: observe,
  },
  {
    name: 'forget',
    group: 'Queries',
    forms: [
      ['forget', 'Drop all standing evidence.'],
      ['forget(node)', "Drop one node's."],
    ],
    example: 'forget.',
    run: forget,
  },
];

async function* observe(context: Context, call: Call): Results {
  const { state } = context;
  const network = needNetwork(state.program, 'observe', call.at);
  const stated = resolveEvidence(network, needArgument(call), context.run.reserved);
  const standing = new Map([...state.evidence, ...stated]);
  const evidence = combine(network, [standing, network.fixed], call.at);
  if (isZero(await context.drive(weigh(state.engineFor(network), evidence))))
    await refuseImpossible(context, { network, evidence, at: call.at });
  state.evidence = new Map([...standing].filter(([id]) => !network.fixed.has(id)));
  yield evidenceReport(state);
}

function forget({ state, run }: Context, { argument, at }: Call): Result[] {
  const evidence = new Map(argument ? state.evidence : []);
  const notes: Result[] = [];
  for (const part of partsOf(argument)) {
    const network = needNetwork(state.program, 'forget', at);
    if (part.kind !== 'atom') refuse('expected a node here', part);
    const { node } = networkNames(network).meaning(part.name, part.value, run.reserved);
    const { name, helper } = network.nodes[node];
    if (!evidence.delete(node))
      notes.push(
        info(
          `${showName(name)} ${helper ? 'stands for a factor, and stays observed' : 'was not observed'}`,
        ),
      );
  }
  state.evidence = evidence;
  return [...notes, evidenceReport(state)];
}

export function evidenceReport({ program, evidence }: State): Result {
  const parts = program?.network ? showEvidence(program.network, evidence) : [];
  return info(parts.length > 0 ? `evidence: ${few(parts, 12)}` : 'no evidence');
}
