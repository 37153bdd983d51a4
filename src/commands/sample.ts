// The command that draws cases, or a goal's answers, at random.
import { fileOf } from '../program/files.js';
import { needNetwork, needProgram } from '../program/program.js';
import type { Context, Results } from '../query/context.js';
import { givenOf, resolveFindings } from '../query/given.js';
import { namesOf } from '../query/names.js';
import { resolveOpen } from '../query/resolve-open.js';
import type { Question } from '../syntax/ast.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { partsOf } from '../syntax/question.js';
import { showName } from '../terms/atom.js';
import { optionsOf } from './arguments.js';
import { fileThen } from './candidates.js';
import type { Call, Command } from './command.js';

export const SAMPLE: readonly Command[] = [
  {
    name: 'sample',
    group: 'Queries',
    forms: [
      ['sample(n)', "Draw n cases of a network, or of a ProbLog program's queries."],
      ['sample(n, file)', 'Write them to a new CSV file; overwrite may follow.'],
      ['sample(goal)', 'Run a goal forwards, choosing by weight.'],
      ['sample(goal, n)', 'The same, n times.'],
    ],
    note: 'Samples are exact, and follow the standing evidence and any after |. --seed makes them repeatable.',
    example: 'sample(5 | wet=true).',
    yields: true,
    complete: (word) =>
      word.quoted || !word.program
        ? fileThen()({ ...word, afterComma: false })
        : [
            ...word.names(namesOf(word.program).words()),
            ...(word.afterComma ? word.keywords(['overwrite']) : []),
          ],
    run: sample,
  },
];

const itemsOf = (question: Question): readonly Question[] =>
  question.kind === 'and' ? question.parts : [question];

const joined = (parts: readonly Question[]): Question =>
  parts.length === 1
    ? parts[0]
    : { kind: 'and', parts, source: parts[0].source, offset: parts[0].offset };

/** The text of a bare number. In quotes it would be a name. */
const numberIn = (part: Question): string | null =>
  part.kind === 'atom' &&
  !part.value &&
  part.name.form === 'bare' &&
  /^-?[\d.]/.test(part.name.text) &&
  !isNaN(Number(part.name.text))
    ? part.name.text
    : null;

export function countOf(text: string, at: Span): number {
  const count = Number(text);
  return Number.isSafeInteger(count) && count > 0
    ? count
    : refuse('the number of samples is 1, 2, 3, …', at);
}

/** Takes the count off the end of `goal, n` or `goal | evidence, n`. */
function withoutCount(question: Question): [goal: Question, count: number] {
  if (question.kind === 'given') {
    const [evidence, count] = withoutCount(question.evidence);
    return [{ ...question, evidence }, count];
  }
  const parts = itemsOf(question);
  const last = parts[parts.length - 1];
  const text = parts.length > 1 ? numberIn(last) : null;
  return text === null ? [question, 1] : [joined(parts.slice(0, -1)), countOf(text, last)];
}

async function* sample(context: Context, { argument, at }: Call): Results {
  const { network } = needProgram(context.state.program, at);
  const [asked, evidence] =
    argument?.kind === 'given' ? [argument.goal, argument.evidence] : [argument, null];
  const [first, file, ...options] = asked ? itemsOf(asked) : [];
  const number = first ? numberIn(first) : '1';
  if (number === null) {
    const [goal, count] = withoutCount(argument!);
    if (!network || resolveOpen(goal, context.scope))
      return yield* sampleDerivations(context, goal, count);
    const { sampleNodes } = await import('../query/sample-nodes.js');
    return yield* sampleNodes(context, network, goal, count);
  }
  const count = countOf(number, first);
  const base = needNetwork(context.state.program, 'sample without a goal', at);
  if (file && (file.kind !== 'atom' || file.value || file.name.form === 'bare'))
    refuse('expected a file name in quotes; evidence follows |, as in sample(5 | wet=true).', file);
  const { overwrite = false } = optionsOf(options, ['overwrite']);
  const { standing, reserved } = context.scope;
  const given = givenOf(base, resolveFindings(base, partsOf(evidence), reserved), standing, at);
  const columns = base.nodes.flatMap(({ name, values, helper }, node) =>
    helper ? [] : [{ name, heading: showName(name), values, node }],
  );
  const { sampleCases } = await import('../query/samples.js');
  yield* sampleCases(context, given, columns, count, file ? { ...fileOf(file), overwrite } : null);
}

/** A goal that methods derive, and that is not about a network's nodes. */
async function* sampleDerivations(context: Context, goal: Question, count: number): Results {
  const language = await context.language();
  yield* (
    language.sampleGoal?.(context, goal, count) ??
    refuse('sample(goal) chooses by weight, and a Prolog program has no weights', goal)
  );
}
