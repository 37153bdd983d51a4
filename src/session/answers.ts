// Results as `query` and `load` give them: answers as values, and errors as exceptions.
import type { Result } from '../results/results.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { Value } from './values.js';

export interface Answer {
  /** The goal's variables by name. For a distribution, the nodes. */
  readonly bindings: Record<string, Value>;
  /** 0 where it is too small for a double. */
  readonly probability: number;
  /** Null for probability 0. */
  readonly log10: number | null;
}

/** An `Error` with the position and the other fields of a result of kind `error`. */
export function errorOf({ message, file, line, column, term }: Diagnostic): Error {
  const position = line === undefined ? '' : `${file ?? 'query'}:${line}:${column}: `;
  const fields = Object.entries({ file, line, column, term }).filter(([, it]) => it !== undefined);
  return Object.assign(new Error(position + message), Object.fromEntries(fields));
}

export function answersIn(result: Result, bindings: Answer['bindings']): Answer[] {
  if (result.kind === 'error') throw errorOf(result);
  if (result.kind === 'halt') throw new Error('the goal called halt');
  if (result.kind === 'answer')
    return [{ bindings, probability: result.probability, log10: result.log10 }];
  if (result.kind !== 'distribution') return [];
  return result.rows.map(({ values, probability, log10 }) => ({
    bindings: Object.fromEntries(result.nodes.map((node, at) => [node, values[at]])),
    probability,
    log10: log10 ?? (probability > 0 ? Math.log10(probability) : null),
  }));
}
