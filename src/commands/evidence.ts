// Commands that change the standing evidence, on which every later query is conditional.
import { showName } from '../terms/atom.js';
import { NO_FINDINGS, showFindings } from '../network/findings.js';
import { needNetwork } from '../program/program.js';
import type { Context, Results } from '../query/context.js';
import { givenOf, resolveFindings } from '../query/given.js';
import { checkPossible } from '../query/impossible.js';
import { networkNames } from '../query/names.js';
import type { State } from '../query/state.js';
import type { Result } from '../results/results.js';
import type { Question } from '../syntax/ast.js';
import { diagnostic, refuse, type Span } from '../syntax/diagnostic.js';
import { partsOf } from '../syntax/question.js';
import { counted, few } from '../text/words.js';
import { needArgument } from './arguments.js';
import { info, type Call, type Command } from './command.js';

export const EVIDENCE: readonly Command[] = [
  {
    name: 'observe',
    group: 'Queries',
    forms: [['observe(evidence)', 'Make later queries conditional on this.']],
    note: 'A new finding on a node replaces the old one; after |, it does so for that query alone.',
    example: 'observe(wet=true).',
    run: (context, call) => observe(context, partsOf(needArgument(call)), call.at),
  },
  {
    name: 'do',
    group: 'Queries',
    forms: [['do(node=value)', 'As evidence: set the node by force, whatever its parents say.']],
    note: 'Its table is replaced by a certain one. On its own, it is observed.',
    example: 'rain | do(wet=true).',
    yields: true,
    isEvidence: true,
    run: observeItself,
  },
  {
    name: 'likely',
    group: 'Queries',
    forms: [
      [
        'likely(node, [0.8, 0.2])',
        'As evidence: a soft finding, with its likelihood under each value.',
      ],
    ],
    note: 'Only the ratios matter. On its own, it is observed.',
    example: 'rain | likely(wet, [0.8, 0.2]).',
    yields: true,
    isEvidence: true,
    run: observeItself,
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

async function* observe(context: Context, parts: readonly Question[], at: Span): Results {
  const { state } = context;
  const network = needNetwork(state.program, 'observe', at);
  const findings = new Map([
    ...state.findings,
    ...resolveFindings(network, parts, context.run.reserved),
  ]);
  await checkPossible(context, givenOf(network, findings, NO_FINDINGS, at));
  state.findings = findings;
  yield evidenceReport(state);
}

/** On its own, `do(…)` or `likely(…)` is observed. */
function observeItself(context: Context, call: Call): Results {
  needArgument(call);
  return observe(context, [call.at as Question], call.at);
}

function forget({ state, run }: Context, { argument, at }: Call): Result[] {
  const findings = new Map(argument ? state.findings : []);
  const notes: Result[] = [];
  for (const part of partsOf(argument)) {
    const network = needNetwork(state.program, 'forget', at);
    if (part.kind !== 'atom') refuse('expected a node here', part);
    const { node } = networkNames(network).meaning(part.name, part.value, run.reserved);
    const { name, helper } = network.nodes[node];
    if (!findings.delete(node))
      notes.push(
        info(
          `${showName(name)} ${helper ? 'stands for a factor, and stays observed' : 'was not observed'}`,
        ),
      );
  }
  state.findings = findings;
  return [...notes, evidenceReport(state)];
}

export function evidenceReport({ program, findings }: State): Result {
  const parts = program?.network ? showFindings(program.network, findings) : [];
  return info(parts.length > 0 ? `evidence: ${few(parts, 12)}` : 'no evidence');
}

/** The warning that a changed program could not keep all of the standing evidence. */
export function droppedEvidence(count: number): Result {
  const misfits = counted(count, 'observation no longer fits', 'observations no longer fit');
  return diagnostic('warning', `${misfits}, and had to go`);
}
