import type { Program } from '../program/program.js';
import { answer } from '../query/answer.js';
import type { Context, Results } from '../query/context.js';
import { resolve } from '../query/resolve.js';
import type { Question, Unit } from '../syntax/ast.js';
import { clauseIn, parseQuery, startsTracing } from '../syntax/queries.js';
import { commandNamed, commandsOf } from './all.js';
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
  return command ? { command, argument, at: question } : null;
}

/** Answers one question, parsing it first if need be. What goes wrong becomes results, unless it ends the whole run. */
export async function* attempt(context: Context, asked: Question | Unit): Results {
  try {
    context.checkSignal();
    if ('tokens' in asked) {
      const { source, tokens } = asked;
      if (startsTracing(asked)) {
        context.state.mode = 'trace';
        return yield* attempt(context, { source, tokens: tokens.slice(2) });
      }
      const command = commandNamed(tokens[0].text, context.state.program);
      const clause = command?.takesClause && clauseIn(asked);
      if (clause)
        return yield* command.run(context, {
          command,
          argument: null,
          at: { source, offset: tokens[0].offset },
          clause,
        });
    }
    if (context.state.program?.problog && 'tokens' in asked) {
      const handled = yield* (await import('./problog.js')).askProblog(
        context,
        asked,
        commandsOf(context.state.program),
      );
      if (handled) return;
    }
    const question =
      'tokens' in asked
        ? await context.drive(parseQuery(asked, commandsOf(context.state.program)))
        : asked;
    const call = callOf(question, context.state.program);
    yield* call
      ? call.command.run(context, call)
      : answer(context, resolve(question, context.scope));
  } catch (error) {
    yield* reportsOf(error, context.state);
  }
}
