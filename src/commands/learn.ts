// The command that fits a program's weights to a file of cases.
import { checkPlainFile, fileOf, findFile } from '../program/files.js';
import { needProgram } from '../program/program.js';
import type { Context, Results } from '../query/context.js';
import type { Question } from '../syntax/ast.js';
import { refuse } from '../syntax/diagnostic.js';
import { partsOf } from '../syntax/question.js';
import { needArgument } from './arguments.js';
import { fileThen } from './candidates.js';
import type { Call, Command } from './command.js';

export const LEARN: readonly Command[] = [
  {
    name: 'learn',
    group: 'Networks',
    forms: [
      ['learn(file)', 'Fit the weights to a CSV of cases: by counting, or by EM with blanks.'],
      ['learn(file, prior=1)', 'The same, with this count added to every cell.'],
    ],
    note: 'In ProbLog it fits the t(…) weights, to a CSV or an .ev file. A row that no case reaches keeps its weights. The file stays as it is; save(file) writes what was learned.',
    example: "learn('patients.csv', prior=1).",
    yields: true,
    complete: fileThen('prior='),
    run: learn,
  },
];

async function* learn(context: Context, call: Call): Results {
  needProgram(context.state.program, call.at);
  const language = await context.language();
  if (!language.learn) refuse('this program has no weights for learn to fit', call.at);
  const [input, option, extra] = partsOf(needArgument(call));
  if (extra) refuse(`learn takes a file and a prior, as in ${call.command.example}`, extra);
  const prior = option ? priorOf(option) : 0;
  const path = findFile({ ...fileOf(input), likely: ['csv', 'tsv', 'ev'] }, context.origin.folder);
  checkPlainFile(path, input);
  yield* language.learn(context, { path, prior, at: input });
}

function priorOf(option: Question): number {
  if (option.kind !== 'atom' || option.name.text !== 'prior' || !option.value)
    refuse('expected a prior here, as in prior=1', option);
  const { text } = option.value;
  const prior = /^[\d.]/.test(text) ? Number(text) : NaN;
  return prior < 1e100 ? prior : refuse('a prior is a count, such as 0, 0.5 or 1', option.value);
}
