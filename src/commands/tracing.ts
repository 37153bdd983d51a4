// Commands that set how a search is made and watched.
import type { Context, Results } from '../query/context.js';
import type { Result } from '../results/results.js';
import { refuse } from '../syntax/diagnostic.js';
import { choiceOf, noArgument } from './arguments.js';
import { info, type Call, type Command } from './command.js';
import { SPYING, spyPoints } from './spy.js';

export const TRACING: readonly Command[] = [
  {
    name: 'trace',
    group: 'Tracing',
    forms: [
      ['trace', 'Step through the queries that follow; help(keys) has the keys.'],
      ['trace, goal', 'The same, starting with this one.'],
    ],
    example: 'trace.',
    run: trace,
  },
  {
    name: 'notrace',
    group: 'Tracing',
    forms: [['notrace', 'Stop tracing, and stop pausing at spy points.']],
    example: 'notrace.',
    run: notrace,
  },
  {
    name: 'debug',
    group: 'Tracing',
    forms: [['debug', 'Run queries freely, but pause at spy points.']],
    example: 'debug.',
    yields: true,
    run: ({ state }, call) => {
      noArgument(call);
      state.mode = 'debug';
      return [info('queries pause at spy points; nodebug. stops that'), spyPoints(state)];
    },
  },
  {
    name: 'nodebug',
    group: 'Tracing',
    forms: [['nodebug', 'The same as notrace; the spy points are kept.']],
    example: 'nodebug.',
    yields: true,
    run: notrace,
  },
  ...SPYING,
  {
    name: 'back',
    group: 'Tracing',
    forms: [
      ['back', 'Open the debugger where the last query ended: its answer, failure or exception.'],
    ],
    example: 'back.',
    yields: true,
    run: back,
  },
  {
    name: 'strategy',
    group: 'Tracing',
    forms: [
      ['strategy(guided)', 'Branch late, and never backtrack on a network. The default.'],
      ['strategy(naive)', 'Branch first, and try methods in written order.'],
    ],
    note: 'naive really searches, so it suits small programs. marginals and mpe always use elimination.',
    example: 'strategy(naive).',
    complete: (word) => word.keywords(['guided', 'naive']),
    run: strategy,
  },
];

function trace({ state }: Context, call: Call): Result[] {
  noArgument(call);
  state.mode = 'trace';
  return [info('tracing is on; notrace. turns it off')];
}

function notrace({ state }: Context, call: Call): Result[] {
  noArgument(call);
  state.mode = 'normal';
  return [info('tracing is off')];
}

function back(context: Context, call: Call): Results {
  noArgument(call);
  const { last } = context.state;
  if (!last) refuse('there is nothing to go back into yet: ask a query first', call.at);
  if (!last.back)
    refuse('the last query has no steps to go back over; trace. steps through the next', call.at);
  return last.back(context);
}

function strategy({ state }: Context, { argument }: Call): Result[] {
  if (argument) state.strategy = choiceOf(argument, ['guided', 'naive']);
  return [info(`the strategy is ${state.strategy}`)];
}
