// Commands that find a node, show it, and change one of its numbers.
import { distribution } from '../inference/infer.js';
import { TooLarge } from '../inference/plan.js';
import { showName, spellName } from '../terms/atom.js';
import { toNumber, weight } from '../logic/weight.js';
import { NodeTable } from '../network/encode.js';
import type { Findings } from '../network/findings.js';
import { cellsOf, digitsOf, labelsOf, weightIn, type Network } from '../network/network.js';
import { scaledRow } from '../network/scale.js';
import { needNetwork } from '../program/program.js';
import { ProgramReader } from '../program/reader.js';
import type { Context, Results } from '../query/context.js';
import { resolveFindings } from '../query/given.js';
import { refuseImpossible } from '../query/impossible.js';
import { networkNames } from '../query/names.js';
import { resolveNodes } from '../query/resolve.js';
import type { NodeResult } from '../results/diagnosis.js';
import type { Result } from '../results/results.js';
import type { Question } from '../syntax/ast.js';
import { refuse } from '../syntax/diagnostic.js';
import { printNode } from '../syntax/printer.js';
import { nameOf, sidesOf } from '../syntax/question.js';
import { didYouMean } from '../syntax/suggest.js';
import { counted, few } from '../text/words.js';
import { choiceOf, needArgument } from './arguments.js';
import { info, type Call, type Command } from './command.js';
import { amend } from './loading.js';

export const NODES: readonly Command[] = [
  {
    name: 'nodes',
    group: 'Networks',
    forms: [
      ['nodes', 'List the nodes.'],
      ['nodes(text)', 'Those with this in their names, with their values.'],
    ],
    example: 'nodes(rai).',
    yields: true,
    run: nodes,
  },
  {
    name: 'show',
    group: 'Networks',
    forms: [
      ['show(node)', 'Its belief, its parents and children, and its table as a grid.'],
      ['show(node | parent=value)', 'Only these rows of the table.'],
      ['show(node, all)', 'Every row, however many screens that takes.'],
    ],
    example: 'show(wet).',
    yields: true,
    run: show,
  },
  {
    name: 'set',
    group: 'Networks',
    forms: [
      [
        'set(x=v, 0.9 | parents)',
        "Change a number in a node's table; the rest of its row is scaled to fit.",
      ],
      ['set(head, 0.9)', 'In ProbLog, change the weight of the clause with this head.'],
    ],
    note: 'A parent that is left out stands for all its values. The file stays as it is; save(file) writes the changed network.',
    example: 'set(rain=true, 0.9 | cloudy=true).',
    yields: true,
    run: set,
  },
];

function nodes({ state }: Context, { argument, at }: Call): Result[] {
  const all = needNetwork(state.program, 'nodes', at).nodes.filter(({ helper }) => !helper);
  const text = argument ? nameOf(argument, 'a part of a name').text : '';
  const found = all.filter(({ name, alias = '' }) =>
    `${name}\n${alias}`.toLowerCase().includes(text.toLowerCase()),
  );
  if (found.length === 0)
    return [
      info(
        `no node has ${spellName(text)} in its name.${didYouMean(
          text,
          all.map(({ name }) => name),
          true,
        )}`,
      ),
    ];
  return [{ kind: 'nodes', nodes: found.map(({ name, values }) => ({ name, values })) }];
}

/** The rows of a node's table that agree with some values of its parents. */
function rowsPicked(
  context: Context,
  network: Network,
  id: number,
  parts: readonly Question[],
): number[] {
  const { name, parents, values, cells } = network.nodes[id];
  const picked: Findings = resolveFindings(network, parts, context.run.reserved);
  if ([...picked].some(([node, { kind }]) => kind !== 'seen' || !parents.includes(node))) {
    const names = few(parents.map((it) => showName(network.nodes[it].name)));
    refuse(
      `rows are picked by the values of parents, and ${showName(name)} has ${names || 'none'}`,
      parts[0],
    );
  }
  const sizes = parents.map((parent) => network.domains[parent].length);
  return [...Array(cells.weights.length / values.length).keys()].filter((row) =>
    digitsOf(row, sizes).every((value, at) => {
      const finding = picked.get(parents[at]);
      return finding?.kind !== 'seen' || finding.values.includes(value);
    }),
  );
}

async function* show(context: Context, call: Call): Results {
  const [[subject, option, extra], picks] = sidesOf(needArgument(call));
  const { targets } = resolveNodes('show', subject, call.at, context.scope);
  if (targets.length !== 1 || extra)
    refuse('show takes one node, without a value, as in show(wet).', subject);
  if (option) choiceOf(option, ['all']);
  const result = await describe(context, call, targets[0], picks);
  yield option ? { ...result, whole: true } : result;
}

async function describe(
  context: Context,
  { at }: Call,
  id: number,
  picks: readonly Question[],
): Promise<NodeResult> {
  const given = resolveNodes('show', null, at, context.scope);
  const { base } = given;
  const { name, values, parents, cells } = base.nodes[id];
  const family = parents.map((parent) => base.nodes[parent]);
  const rows = rowsPicked(context, base, id, picks).map((row) => ({
    parents: labelsOf(family, row),
    probabilities: values.map((_, value) => toNumber(weightIn(cells, row * values.length + value))),
  }));
  const belief = await context
    .drive(distribution(context.state.engineFor(given.network), [id], given.evidence))
    .then(
      async (weights) => (weights ?? (await refuseImpossible(context, given))).map(toNumber),
      (error: unknown) => {
        // The table is still shown, without the belief.
        if (error instanceof TooLarge) return null;
        throw error;
      },
    );
  const children = base.children[id].map((child) => base.nodes[child].name);
  return {
    kind: 'node',
    name,
    values,
    belief,
    parents: family.map((it) => it.name),
    children,
    rows,
    ...given.remarks,
  };
}

/** It declares the node again, as `[user]` would, so `make` keeps the change. */
async function* set(context: Context, call: Call): Results {
  const { program } = context.state;
  const network = needNetwork(program, 'set', call.at);
  const [parts, picks] = sidesOf(needArgument(call));
  const [subject, number] = parts;
  if (subject.kind !== 'atom' || !subject.value || parts.length !== 2)
    refuse(`set takes a value and its probability, as in ${call.command.example}`, subject);
  const { node: id, value } = networkNames(network).meaning(
    subject.name,
    subject.value,
    context.run.reserved,
  );
  const { table, values, cells, helper, atoms } = network.nodes[id];
  if (!(table instanceof NodeTable) || helper)
    refuse('set changes only what was declared as a node; edit. changes anything', subject);
  const { text } = nameOf(number, 'a probability');
  const p = /^[\d.]/.test(text) ? Number(text) : NaN;
  if (!(p >= 0 && p <= 1) || (values.length === 1 && p < 1))
    refuse(
      values.length === 1
        ? 'its only value has probability 1'
        : `a probability lies between 0 and 1, and ${text} does not`,
      number,
    );
  const rows = rowsPicked(context, network, id, picks);
  const weights = Array.from(cells.weights, (_, cell) => weightIn(cells, cell));
  for (const start of rows.map((row) => row * values.length)) {
    const old = weights.slice(start, start + values.length).map(toNumber);
    scaledRow(old, value!, p).forEach((it, at) => (weights[start + at] = weight(it)));
  }
  const changed = new NodeTable(table.variable, table.parents, cellsOf(weights), table.copies);
  const reader = new ProgramReader(context.run.reserved);
  await context.drive(
    reader.addClauses({ file: 'user', text: [...printNode(changed)].join('\n') }, '', []),
  );
  for await (const result of amend(context, reader)) if (result.kind !== 'loaded') yield result;
  yield info(
    `${atoms[value!]} is now ${p} in ${counted(rows.length, 'row')}; save(file). keeps that`,
  );
  yield await describe(context, call, id, picks);
}
