import type { Program } from '../program/program.js';
import { answer } from '../query/answer.js';
import type { Context, Results } from '../query/context.js';
import { commandHint } from '../query/names.js';
import { resolve } from '../query/resolve.js';
import type { Question } from '../syntax/ast.js';
import { refuse } from '../syntax/diagnostic.js';
import { compoundTerm, habitOf } from '../syntax/explain.js';
import { commandNamed, RESERVED } from './all.js';
import type { Call } from './command.js';
import { reportsOf } from './reports.js';

/** The command that a question is, if it is one. A quoted name never is. */
function callOf(question: Question, program: Program | null): Call | null {
  if (question.kind === 'list')
    return { command: commandNamed('consult', null)!, argument: question, at: question };
  if (question.kind !== 'call' && (question.kind !== 'atom' || question.value)) return null;
  const { text, form } = question.name;
  const argument = question.kind === 'call' ? question.argument : null;
  const command = form === 'bare' && commandNamed(text, program);
  if (command) return { command, argument, at: question };
  if (!argument) return null;
  const hint = habitOf(text) ? '' : commandHint(text, RESERVED);
  return refuse(
    hint ? `there is no command ${text}.${hint} (And ${compoundTerm(text)}.)` : compoundTerm(text),
    question,
  );
}

/** Answers one question. What goes wrong becomes results, unless it ends the whole run. */
export async function* attempt(context: Context, question: Question): Results {
  try {
    context.checkSignal();
    const call = callOf(question, context.state.program);
    yield* call
      ? call.command.run(context, call)
      : answer(context, resolve(question, context.scope));
  } catch (error) {
    yield* reportsOf(error, context.state);
  }
}
