// Commands that ask a query.
import { ONE } from '../logic/weight.js';
import { needGraph, needProgram } from '../program/program.js';
import { answer } from '../query/answer.js';
import type { Context, Results } from '../query/context.js';
import { resolveOpen } from '../query/resolve-open.js';
import { resolve, resolveGoal, resolveWorlds } from '../query/resolve.js';
import { probabilityOf } from '../results/probability.js';
import type { Result } from '../results/results.js';
import { refuse } from '../syntax/diagnostic.js';
import { needArgument, noArgument } from './arguments.js';
import type { Call, Command } from './command.js';
import { timed } from './timed.js';

export const QUERIES: readonly Command[] = [
  {
    name: 'prove',
    group: 'Queries',
    forms: [['prove(goal)', 'Prove exactly this goal: never completed, and without the evidence.']],
    example: 'prove(cloudy=true, sprinkler=false, rain=true, wet=true, traffic=true).',
    run: prove,
  },
  {
    name: 'best',
    group: 'Queries',
    forms: [['best(goal)', 'Give the answers heaviest first, and among equals shortest first.']],
    example: 'best(jugs(_, 4)).',
    yields: true,
    run: best,
  },
  {
    name: 'total',
    group: 'Queries',
    forms: [['total(goal)', "Sum the weights of all of a goal's derivations."]],
    note: 'Over reusable methods with one head it is tabled, so left recursion ends.',
    example: 'total(parse([she, saw, stars, with, telescopes], _)).',
    yields: true,
    run: total,
  },
  {
    name: 'marginals',
    group: 'Queries',
    forms: [
      ['marginals', "Every node's distribution."],
      ['marginals(a, b | evidence)', 'The same for these nodes, or given more evidence, or both.'],
    ],
    example: 'marginals(wet=true).',
    run: (context, { argument, at }) =>
      answer(context, resolveWorlds('marginals', argument, at, context.scope)),
  },
  {
    name: 'mpe',
    group: 'Queries',
    forms: [
      ['mpe', 'The likeliest world, with its joint probability.'],
      ['mpe(a, b | evidence)', 'The same; nodes that are not named are summed out (marginal MAP).'],
    ],
    example: 'mpe(wet=true).',
    run: (context, { argument, at }) =>
      answer(context, resolveWorlds('mpe', argument, at, context.scope)),
  },
  {
    name: 'acyclic',
    group: 'Queries',
    forms: [
      ['acyclic', 'Prove that the graph or network has no cycle: gives an order, or a cycle.'],
    ],
    example: 'acyclic.',
    run: acyclic,
  },
  {
    name: 'true',
    group: 'Queries',
    forms: [['true', 'Succeed, as in Prolog.']],
    example: 'true.',
    yields: true,
    run: (_, call) => (noArgument(call), [{ kind: 'answer', ...probabilityOf(ONE), bindings: {} }]),
  },
  {
    name: 'time',
    group: 'Queries',
    forms: [['time(query)', 'Run a query, and say how long it took.']],
    example: 'time(rain | wet=true).',
    run: time,
  },
];

function prove(context: Context, call: Call): Results | Result[] {
  const argument = needArgument(call);
  if (argument.kind === 'given')
    refuse('prove takes a goal; ask a conditional without it', argument.evidence);
  needProgram(context.state.program, call.at);
  return answer(context, resolveGoal(argument, context.scope));
}

/** On a network a goal has one answer at most, so there is nothing to put in order. */
function best(context: Context, call: Call): Results | Result[] {
  const goal = needArgument(call);
  return answer(context, resolveOpen(goal, context.scope, true) ?? resolve(goal, context.scope));
}

async function* total(context: Context, call: Call): Results {
  const [goal, language] = [needArgument(call), await context.language()];
  yield* (
    language.total?.(context, goal) ??
    refuse(
      "total sums the derivations of a .plo goal. In ProbLog, ask the goal itself for its probability; in Prolog, aggregate_all(count, Goal, N) counts a goal's proofs",
      call.at,
    )
  );
}

function acyclic(context: Context, call: Call): Results | Result[] {
  noArgument(call);
  return answer(context, { kind: 'acyclic', graph: needGraph(context.state.program, call.at) });
}

function time(context: Context, call: Call): Results {
  return timed(context, needArgument(call));
}
