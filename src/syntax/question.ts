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

export function nameOf(question: Question, what: string): Name {
  return question.kind === 'atom' && !question.value
    ? question.name
    : refuse(`expected ${what} here`, question);
}
