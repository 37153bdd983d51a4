// Commands that set how a search is made and watched.
import { showName } from '../terms/atom.js';
import type { Context } from '../query/context.js';
import type { State } from '../query/state.js';
import type { Result } from '../results/results.js';
import { partsOf } from '../syntax/question.js';
import { choiceOf, needArgument, noArgument } from './arguments.js';
import { tableCandidates } from './candidates.js';
import { info, type Call, type Command } from './command.js';
import { tablesNamed } from './listing.js';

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
      return [info('queries pause at spy points; nodebug. stops that'), ...spyPoints(state)];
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
  {
    name: 'spy',
    group: 'Tracing',
    forms: [['spy(table)', 'Pause wherever this table, or name/2, is used.']],
    example: 'spy(rain).',
    complete: tableCandidates,
    run: spy,
  },
  {
    name: 'nospy',
    group: 'Tracing',
    forms: [
      ['nospy(table)', 'Remove a spy point.'],
      ['nospy', 'Remove them all.'],
    ],
    example: 'nospy(rain).',
    complete: tableCandidates,
    run: nospy,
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

function spy({ state }: Context, call: Call): Result[] {
  const tables = partsOf(needArgument(call)).flatMap((part) => tablesNamed(state, part));
  for (const { name } of tables) state.spies.add(name);
  if (state.mode === 'normal') state.mode = 'debug';
  return spyPoints(state);
}

function nospy({ state }: Context, { argument }: Call): Result[] {
  if (!argument) state.spies.clear();
  for (const { name } of partsOf(argument).flatMap((part) => tablesNamed(state, part)))
    state.spies.delete(name);
  if (state.mode === 'debug' && state.spies.size === 0) state.mode = 'normal';
  return spyPoints(state);
}

function spyPoints({ spies }: State): Result[] {
  return [
    info(spies.size > 0 ? `spy points: ${[...spies].map(showName).join(', ')}` : 'no spy points'),
  ];
}

function strategy({ state }: Context, { argument }: Call): Result[] {
  if (argument) state.strategy = choiceOf(argument, ['guided', 'naive']);
  return [info(`the strategy is ${state.strategy}`)];
}
