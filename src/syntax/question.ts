// Takes a question apart, as the arguments of a command or a directive.
import type { Name, Question } from './ast.js';
import { refuse } from './diagnostic.js';

/** The items of a list or a conjunction, however they were grouped. */
export function partsOf(question: Question | null): readonly Question[] {
  if (!question) return [];
  if (question.kind !== 'and' && question.kind !== 'list') return [question];
  const flat = question.parts.every(({ kind }) => kind !== 'and' && kind !== 'list');
  return flat ? question.parts : question.parts.flatMap(partsOf);
}

/** The parts before and after `|`. */
export function sidesOf(question: Question | null): [readonly Question[], readonly Question[]] {
  return question?.kind === 'given'
    ? [partsOf(question.goal), partsOf(question.evidence)]
    : [partsOf(question), []];
}

/** Whether it is this word without quotes, as `user` is in `[user]`. */
export function isKeyword(question: Question, word: string): boolean {
  return question.kind === 'atom' && question.name.text === word && question.name.form === 'bare';
}

export function nameOf(question: Question, what: string): Name {
  return question.kind === 'atom' && !question.value
    ? question.name
    : refuse(`expected ${what} here`, question);
}
