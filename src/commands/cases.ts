// The command that asks a question of every row of a CSV file.
import { printable, quote, showName } from '../terms/atom.js';
import { NO_FINDINGS } from '../network/findings.js';
import { checkPlainFile, fileOf, findFile, pathFrom } from '../program/files.js';
import { AtomicFile } from '../program/write.js';
import type { Context, Results } from '../query/context.js';
import { namesOf } from '../query/names.js';
import { resolveNodes } from '../query/resolve.js';
import { refuse } from '../syntax/diagnostic.js';
import { needArgument, optionsOf } from './arguments.js';
import { fileThen } from './candidates.js';
import { info, type Call, type Command } from './command.js';

export const CASES: readonly Command[] = [
  {
    name: 'cases',
    group: 'Networks',
    forms: [
      [
        'cases(file, [a, b])',
        "These nodes' distributions for each row of a CSV file, which has a column per node.",
      ],
      [
        'cases(file, [a, b], out)',
        'Write the rows to a new file, with a column for each value; overwrite may follow.',
      ],
    ],
    note: 'A blank, ?, * or NA is unobserved. A bad row is reported, and the rest go on.',
    example: "cases('patients.csv', [lung, tub]).",
    yields: true,
    complete: (word) =>
      word.quoted || !word.program
        ? fileThen()({ ...word, afterComma: false })
        : word.names(namesOf(word.program).words()),
    run: cases,
  },
];

async function* cases(context: Context, call: Call): Results {
  const { state, origin } = context;
  const argument = needArgument(call);
  if (argument.kind !== 'and')
    refuse(
      `cases takes a file and the nodes to ask about, as in ${call.command.example}`,
      argument,
    );
  const [input, nodes, out, ...options] = argument.parts;
  const {
    base: network,
    targets,
    findings,
  } = resolveNodes('cases', nodes, call.at, { ...context.scope, standing: NO_FINDINGS });
  if (findings.size > 0) refuse('name whole nodes here, without values', nodes);
  const named = fileOf(input);
  const path = findFile({ ...named, likely: ['csv', 'tsv'] }, origin.folder);
  const { overwrite = false } = optionsOf(options, ['overwrite']);
  const written = out && fileOf(out).name;
  const retry = `cases(${quote(named.name)}, [${targets.map((id) => showName(network.nodes[id].name)).join(', ')}], ${quote(written ?? '')}, overwrite).`;
  const { answerCases } = await import('../query/cases.js');
  const output = out
    ? new AtomicFile({ path: pathFrom(origin.folder, written), overwrite, retry, at: out })
    : null;
  try {
    output?.open();
    checkPlainFile(path, input);
    const summary = yield* answerCases(
      context,
      { network, standing: state.findings, targets, path, at: input },
      output,
    );
    output?.finish();
    yield info(
      output ? `${summary}; wrote ${printable(pathFrom(origin.folder, written))}` : summary,
    );
  } finally {
    output?.close();
  }
}
