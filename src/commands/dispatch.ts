import { TooLarge } from '../inference/plan.js';
import type { Question } from '../syntax/ast.js';
import { diagnostic, Refusal, refuse } from '../syntax/diagnostic.js';
import { compoundTerm, habitOf } from '../syntax/explain.js';
import type { Call, Handler } from './arguments.js';
import { check } from './check.js';
import { demo } from './demo.js';
import * as evidence from './evidence.js';
import { exportProof } from './export.js';
import { help } from './help.js';
import * as load from './loading.js';
import * as proofs from './proofs.js';
import * as settings from './tracing.js';
import * as show from './listing.js';
import { why } from './why.js';
import { Stop, TimedOut, type Context, type Results } from '../query/context.js';
import { acyclic } from '../query/acyclic.js';
import { ask } from '../query/probability.js';
import { prove } from '../query/goals.js';
import { commandHint } from '../query/names.js';
import { marginals, mpe } from '../query/worlds.js';
import { isCommand, type CommandName } from './topics.js';
import type { Result } from '../results/results.js';
import type { State } from '../query/state.js';

const HANDLERS: Readonly<Record<CommandName, Handler>> = {
  consult: load.consult,
  include: load.include,
  make: load.make,
  listing: show.listing,
  graph: show.graph,
  save: show.save,
  demo,
  prove,
  marginals,
  mpe,
  observe: evidence.observe,
  forget: evidence.forget,
  acyclic,
  time: settings.time,
  trace: settings.trace,
  notrace: settings.notrace,
  spy: settings.spy,
  nospy: settings.nospy,
  strategy: settings.strategy,
  proof: proofs.proof,
  formula: proofs.formula,
  why,
  export: exportProof,
  check,
  help,
  halt: settings.halt,
};

/** The command that a question is, if it is one. A quoted name never is. */
function callOf(question: Question): Call | null {
  if (question.kind === 'list') return { name: 'consult', argument: question, at: question };
  if (question.kind !== 'call' && (question.kind !== 'atom' || question.value)) return null;
  const { text, form } = question.name;
  const argument = question.kind === 'call' ? question.argument : null;
  if (form === 'bare' && isCommand(text)) return { name: text, argument, at: question };
  if (!argument) return null;
  const hint = habitOf(text) ? '' : commandHint(text);
  return refuse(
    hint ? `there is no command ${text}.${hint} (And ${compoundTerm(text)}.)` : compoundTerm(text),
    question,
  );
}

/** Answers one question. What goes wrong becomes results, unless it ends the whole run. */
export async function* attempt(context: Context, question: Question): Results {
  try {
    context.checkSignal();
    const call = callOf(question);
    yield* call ? HANDLERS[call.name](context, call) : ask(context, question);
  } catch (error) {
    yield* reportsOf(error, context.state);
  }
}

export function reportsOf(error: unknown, state: State): readonly Result[] {
  if (error instanceof Stop) throw error;
  if (error instanceof Refusal) return error.diagnostics;
  if (error instanceof TimedOut)
    return [diagnostic('error', `timeout: stopped after ${state.timeout} s`)];
  if (error instanceof TooLarge) return [diagnostic('error', tooLarge(error, state.memory))];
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
    'Try observing more of the nodes in between, asking about fewer nodes, or a larger --memory.'
  );
}
