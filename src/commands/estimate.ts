// The command that gives an approximate answer.
import { NO_FINDINGS } from '../network/findings.js';
import type { Network } from '../network/network.js';
import { needNetwork } from '../program/program.js';
import type { Context, Results } from '../query/context.js';
import { casesOf } from '../query/events.js';
import { givenOf } from '../query/given.js';
import type { GoalQuery, Query, Scope } from '../query/query.js';
import { resolve, resolveGoal } from '../query/resolve.js';
import type { Question } from '../syntax/ast.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { needArgument } from './arguments.js';
import type { Call, Command } from './command.js';

export const ESTIMATE: readonly Command[] = [
  {
    name: 'estimate',
    group: 'Queries',
    forms: [
      ['estimate(query)', 'Sample for 5 s: a probability or distribution, with a 95% interval.'],
      ['estimate(query, seconds)', 'The same for this long. Ctrl-C gives the estimate so far.'],
    ],
    note: 'For a network or ProbLog program that is too wide for an exact answer.',
    example: 'estimate(rain | wet=true, 10).',
    yields: true,
    run: estimate,
  },
];

export function checkSeconds(seconds: number, at: Span): number {
  return seconds > 0 && seconds < Infinity ? seconds : refuse('the seconds must be above 0', at);
}

async function* estimate(context: Context, call: Call): Results {
  const [question, seconds] = withoutNumber(needArgument(call), checkSeconds);
  const network = needNetwork(context.state.program, 'estimate', call.at);
  const query = resolveChance(network, question, context.scope);
  if (query.kind !== 'probability' && query.kind !== 'distribution')
    refuse('estimate takes some nodes, or a value for each, as in estimate(rain=true).', question);
  const { answerEstimate, rowsFor } = await import('../query/estimate.js');
  yield* answerEstimate(context, query, rowsFor(query), seconds);
}

/** Like `resolve`, for a command that wants a probability and no derivation. */
export function resolveChance(network: Network, question: Question, scope: Scope): Query {
  const query = resolve(question, scope);
  if (query.kind === 'failure') refuse(query.reason, question);
  if (query.kind !== 'goal') return query;
  // With no evidence, cases that are joined by & are a goal for the search.
  const { goal } = resolveGoal(question, scope) as GoalQuery;
  const events = casesOf(network, goal, question);
  const given = givenOf(network, NO_FINDINGS, NO_FINDINGS, question);
  return events ? { kind: 'probability', ...given, events, completed: [] } : query;
}

/** Takes a last, bare number off a question. */
export function withoutNumber(question: Question, check: typeof checkSeconds): [Question, number?] {
  if (question.kind === 'given') {
    const [evidence, number] = withoutNumber(question.evidence, check);
    return [{ ...question, evidence }, number];
  }
  if (question.kind !== 'and') return [question];
  const [parts, last] = [question.parts.slice(0, -1), question.parts.at(-1)!];
  if (last.kind !== 'atom' || last.value || last.name.form === 'quoted') return [question];
  if (!/^-?\.?\d/.test(last.name.text) || Number.isNaN(Number(last.name.text))) return [question];
  return [
    parts.length > 1 ? { ...question, parts } : parts[0],
    check(Number(last.name.text), last),
  ];
}
