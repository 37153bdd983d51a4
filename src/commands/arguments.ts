import type { Name, Question } from '../syntax/ast.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { didYouMean } from '../syntax/suggest.js';
import { oneOf } from '../text/words.js';
import type { Context, Results } from '../query/context.js';
import type { Named } from '../program/files.js';
import { COMMANDS, type CommandName } from './topics.js';
import type { Result } from '../results/results.js';

/** A command as it was given. */
export interface Call {
  readonly name: CommandName;
  readonly argument: Question | null;
  readonly at: Span;
}

export type Handler = (context: Context, call: Call) => Results | Result[];

/** The items of a list or a conjunction, however they were grouped. */
export function partsOf(question: Question | null): readonly Question[] {
  if (!question) return [];
  if (question.kind !== 'and' && question.kind !== 'list') return [question];
  const flat = question.parts.every(({ kind }) => kind !== 'and' && kind !== 'list');
  return flat ? question.parts : question.parts.flatMap(partsOf);
}

export function needArgument({ name, argument, at }: Call): Question {
  return argument ?? refuse(`${name} needs an argument, as in ${COMMANDS[name].example}`, at);
}

export function noArgument({ name, argument }: Call): void {
  if (argument) refuse(`${name} takes no argument`, argument);
}

export function nameOf(question: Question, what: string): Name {
  return question.kind === 'atom' && !question.value
    ? question.name
    : refuse(`expected ${what} here`, question);
}

export function fileOf(question: Question): Required<Named> {
  const name = nameOf(question, "a file name, such as 'nets/asia.bif',");
  return { name: name.raw, at: name };
}

/** The argument as one word out of a few. */
export function choiceOf<T extends string>(question: Question, words: readonly T[]): T {
  const { text } = nameOf(question, oneOf(words));
  return (
    words.find((word) => word === text) ??
    refuse(`expected ${oneOf(words)} here.${didYouMean(text, words)}`, question)
  );
}

export interface Options {
  depth?: number;
  mall?: boolean;
  overwrite?: boolean;
}

/** Reads words such as `overwrite`, and `depth=5` or a plain `5`. */
export function optionsOf(
  parts: readonly Question[],
  allowed: readonly (keyof Options)[],
): Options {
  const options: Options = {};
  const words = allowed.map((word) => (word === 'depth' ? 'depth=n' : word));
  for (const part of parts) {
    const named = part.kind === 'atom' && part.name.text === 'depth' ? part.value : null;
    const depth = named ?? (part.kind === 'atom' && /^\d/.test(part.name.text) ? part.name : null);
    if (depth && allowed.includes('depth')) {
      options.depth = /^[1-9]\d*$/.test(depth.text)
        ? Number(depth.text)
        : refuse('a depth is 1, 2, 3, …', depth);
    } else {
      const word = choiceOf(part, words);
      if (word !== 'depth=n') options[word] = true;
    }
  }
  return options;
}

export function info(text: string): Result {
  return { kind: 'info', text };
}
