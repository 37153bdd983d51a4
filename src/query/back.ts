// Opens the debugger on a search that has ended, by running it again.
import { Debugger } from '../debugger/debugger.js';
import { Fault } from '../first-order/guards.js';
import { placeOf } from '../program/program.js';
import type { LazyEndSequent } from '../search/attempt.js';
import { refuse } from '../syntax/diagnostic.js';
import type { Context, Results } from './context.js';

/**
 * Makes `Outcome.back`, which stops at answer number `answers`; with `Infinity`, at the failure or
 * the error.
 */
export function backTo(
  endSequents: () => readonly LazyEndSequent[],
  answers = 1,
): (context: Context) => Results {
  return async function* (context) {
    const { host, state } = context;
    try {
      const tracer = await context.drive(Debugger.atEnd(endSequents(), state.spies, answers));
      if (host.debug) {
        await context.wait(() => host.debug!(tracer, (task) => context.drive(task)));
        yield { kind: 'info', text: 'that was the end of the query' };
      } else yield* tracer.takeSteps();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      refuse(error.message, error.at ?? placeOf(error.table));
    }
  };
}
