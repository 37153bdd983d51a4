// Sends a question to the program's language, and a command to its handler.
import type { Program } from '../program/program.js';
import { answer } from '../query/answer.js';
import type { Context, Results } from '../query/context.js';
import { resolve } from '../query/resolve.js';
import type { Question, TokenList } from '../syntax/ast.js';
import { refuse } from '../syntax/diagnostic.js';
import { clauseIn, parseQuery, startsTracing } from '../syntax/queries.js';
import { commandNamed, commandsOf } from './all.js';
import type { Call, Command } from './command.js';
import { withCommandHint } from './mistyped.js';
import { reportsOf } from './reports.js';

/** The command that a question is, if it is one. A quoted name never is. */
function callOf(question: Question, program: Program | null): Call | null {
  if (question.kind === 'list')
    return { command: commandNamed('consult', null)!, argument: question, at: question };
  if (question.kind !== 'call' && (question.kind !== 'atom' || question.value)) return null;
  const { text, form } = question.name;
  const argument = question.kind === 'call' ? question.argument : null;
  // The parser makes a call only of what it was told is a command.
  const command = form === 'bare' && commandNamed(text, argument ? null : program, 0);
  return command ? { command, argument, at: question } : null;
}

/**
 * Answers one question in the program's language. An error becomes a result; only `Stop` (Ctrl-C or
 * `halt`) is thrown.
 */
export async function* attempt(context: Context, asked: Question | TokenList): Results {
  try {
    context.checkSignal();
    if ('tokens' in asked && startsTracing(asked) && !context.run.takeValues) {
      context.state.mode = 'trace';
      return yield* attempt(context, { source: asked.source, tokens: asked.tokens.slice(2) });
    }
    yield* (await context.language()).ask(context, asked);
  } catch (error) {
    yield* reportsOf(withCommandHint(error, asked, context.state.program), context.state);
  }
}

/** The call of a command whose argument is a clause, if the token list is one. */
export function clauseCallOf(tokenList: TokenList, program: Program | null): Call | null {
  const [{ text, offset }] = tokenList.tokens;
  const command = commandNamed(text, program);
  const clause = command?.takesClause && clauseIn(tokenList);
  return clause
    ? { command, argument: null, at: { source: tokenList.source, offset }, clause }
    : null;
}

/** Runs a command, or answers a question in probLO's syntax. `own` has the commands that a language does its own way. */
export async function* dispatch(
  context: Context,
  asked: Question | TokenList,
  own: Readonly<Record<string, Command['run']>> = {},
): Results {
  const { program } = context.state;
  let call = 'tokens' in asked ? clauseCallOf(asked, program) : null;
  if (!call) {
    const question =
      'tokens' in asked
        ? await context.drive(parseQuery(asked, commandsOf(program, asked)))
        : asked;
    call = callOf(question, program);
    if (!call) return yield* answer(context, resolve(question, context.scope));
  }
  yield* runCommand(context, call, own[call.command.name]);
}

export function runCommand(
  context: Context,
  call: Call,
  run = call.command.run,
): ReturnType<Command['run']> {
  if (context.run.takeValues)
    refuse(
      `${call.command.name} is a command, and query takes only goals; run takes commands`,
      call.at,
    );
  return run(context, call);
}
