// Reads the arguments of commands.
import type { Question } from '../syntax/ast.js';
import { refuse } from '../syntax/diagnostic.js';
import { nameOf } from '../syntax/question.js';
import { didYouMean } from '../syntax/suggest.js';
import { oneOf } from '../text/words.js';
import type { Call } from './command.js';

export function needArgument({ command, argument, at }: Call): Question {
  return argument ?? refuse(`${command.name} needs an argument, as in ${command.example}`, at);
}

export function noArgument({ command, argument }: Call): void {
  if (argument) refuse(`${command.name} takes no argument`, argument);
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
  frames?: boolean;
  overwrite?: boolean;
  diagram?: boolean;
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
