// Turns exceptions into error results.
import { TooLarge } from '../inference/plan.js';
import { Stop, TimedOut } from '../query/context.js';
import type { State } from '../query/state.js';
import type { Result } from '../results/results.js';
import { diagnostic, Refusal } from '../syntax/diagnostic.js';

/** The error results for an exception. `Stop` ends the whole run, so it is rethrown. */
export function reportsOf(error: unknown, state: State): readonly Result[] {
  if (error instanceof Stop) throw error;
  if (error instanceof Refusal) return error.diagnostics;
  if (error instanceof TimedOut)
    return [diagnostic('error', `timeout: stopped after ${state.timeout} s`)];
  if (error instanceof TooLarge)
    return [diagnostic('error', tooLarge(error, state.resources.memory))];
  const { message } = error instanceof Error ? error : new Error(String(error));
  const starved = /allocation failed|Invalid (typed )?array length/i.test(message);
  const text = starved
    ? 'out of memory; try a smaller --memory'
    : `internal error, which is a bug in problo: ${message}`;
  return [diagnostic('error', text)];
}

function tooLarge({ operations, bytes }: TooLarge, memory: number): string {
  const size = (count: number): string =>
    count < 2 ** 30
      ? `${Number((count / 2 ** 20).toPrecision(3))} MB`
      : `${(count / 2 ** 30).toPrecision(3)} GB`;
  const space =
    bytes !== null && bytes > memory
      ? `, or ${size(bytes)} of memory where ${size(memory)} is allowed`
      : '';
  return (
    `too large for exact inference: an estimated ${operations.toPrecision(2)} multiplications or more${space}. ` +
    'Try observing more of the nodes in between, asking about fewer nodes, or a larger --memory; ' +
    'or estimate(query). gives an approximate answer.'
  );
}
