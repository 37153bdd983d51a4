// Tells a mistyped command from an unknown name of the program's.
import type { Program } from '../program/program.js';
import { namesOf, SYNONYMS } from '../query/names.js';
import type { Question, TokenList } from '../syntax/ast.js';
import { Refusal } from '../syntax/diagnostic.js';
import { didYouMean, nearest } from '../syntax/suggest.js';
import { COMMANDS, commandNamed } from './all.js';

/**
 * Rewords the error for an unknown first word, such as `lern`, if a command that `yields` is nearer to
 * it than any name of the program's. Those who look names up know only the reserved commands.
 */
export function withCommandHint(
  error: unknown,
  asked: Question | TokenList,
  program: Program | null,
): unknown {
  if (!(error instanceof Refusal) || !('tokens' in asked) || !program) return error;
  const [name, next] = asked.tokens.map(({ text }) => text);
  const unknown = /^there is no (?:node|clause for|clause or command|command) '?(\w+)/;
  if (unknown.exec(error.message)?.[1] !== name || !/^[.(]$/.test(next) || name.length < 4)
    return error;
  // `exit` means `halt`, however near it is to `edit`.
  if (SYNONYMS.has(name)) return error;
  const own = program.predicates
    ? [...program.predicates()].map((it) => it.replace(/\/\d+$/, ''))
    : namesOf(program)
        .words()
        .map((it) => it.replace(/\(.*/, ''));
  const near = nearest(name, [...own, ...COMMANDS.map((it) => it.name)]);
  if (near.length === 0 || !near.every((it) => it !== name && commandNamed(it, program)?.yields))
    return error;
  const message = `there is no ${program.predicates ? 'clause' : 'node'} or command ${name}.${didYouMean(name, near)}`;
  return new Refusal([{ ...error.diagnostics[0], message }]);
}
