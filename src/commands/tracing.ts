import { spellName } from '../logic/atom.js';
import { Stop, type Context, type Results } from '../query/context.js';
import type { Result } from '../results/results.js';
import type { State } from '../query/state.js';
import { choiceOf, info, needArgument, noArgument, partsOf, type Call } from './arguments.js';
import { tablesNamed } from './listing.js';

export function trace({ state }: Context, call: Call): Result[] {
  noArgument(call);
  state.mode = 'trace';
  return [info('tracing is on; notrace. turns it off')];
}

export function notrace({ state }: Context, call: Call): Result[] {
  noArgument(call);
  state.mode = 'normal';
  return [info('tracing is off')];
}

export function spy({ state }: Context, call: Call): Result[] {
  const tables = partsOf(needArgument(call)).flatMap((part) => tablesNamed(state, part));
  for (const { name } of tables) state.spies.add(name);
  if (state.mode === 'normal') state.mode = 'debug';
  return spyPoints(state);
}

export function nospy({ state }: Context, { argument }: Call): Result[] {
  if (!argument) state.spies.clear();
  for (const { name } of partsOf(argument).flatMap((part) => tablesNamed(state, part)))
    state.spies.delete(name);
  if (state.mode === 'debug' && state.spies.size === 0) state.mode = 'normal';
  return spyPoints(state);
}

function spyPoints({ spies }: State): Result[] {
  return [
    info(spies.size > 0 ? `spy points: ${[...spies].map(spellName).join(', ')}` : 'no spy points'),
  ];
}

export function strategy({ state }: Context, { argument }: Call): Result[] {
  if (argument) state.strategy = choiceOf(argument, ['guided', 'naive']);
  return [info(`the strategy is ${state.strategy}`)];
}

/** The time spent waiting for the reader, or for a key, does not count. */
export async function* time(context: Context, call: Call): Results {
  const question = needArgument(call);
  let since = performance.now();
  let spent = 0;
  const waited = context.waited;
  for await (const result of context.run.attempt(context, question)) {
    spent += performance.now() - since;
    yield result;
    since = performance.now();
  }
  spent += performance.now() - since - (context.waited - waited);
  const text =
    spent < 1000
      ? `${Number(spent.toPrecision(3))} ms`
      : `${Number((spent / 1000).toPrecision(3))} s`;
  yield { kind: 'time', text };
}

export function halt(_: Context, call: Call): never {
  noArgument(call);
  throw new Stop('halt');
}
