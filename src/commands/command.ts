// What a command is. `help.`, Tab and docs/commands.md all read the same values.
import type { Program } from '../program/program.js';
import type { Context, Results } from '../query/context.js';
import type { Result } from '../results/results.js';
import type { Question } from '../syntax/ast.js';
import type { Source, Span } from '../syntax/diagnostic.js';

export interface HelpEntry {
  readonly group: string;
  /** Each way to write it, with what that does. */
  readonly forms: readonly (readonly [form: string, meaning: string])[];
  readonly note?: string;
  /** Lines that are shown as they are. */
  readonly figure?: readonly string[];
  readonly example: string;
}

export interface Command extends HelpEntry {
  readonly name: string;
  /**
   * If set, a program's own atom or node of this name hides the command. Set it on every new
   * command.
   */
  readonly yields?: boolean;
  /** It may also stand among a query's evidence. */
  readonly isEvidence?: boolean;
  /** It has no use at the prompt, so it is not offered there. */
  readonly filesOnly?: boolean;
  /** Its argument is a clause, so it is given as text. */
  readonly takesClause?: boolean;
  /** What Tab offers inside its brackets. The default is the program's names. */
  complete?(word: TypedWord): readonly string[];
  readonly run: (context: Context, call: Call) => Results | Result[];
}

/** A command as it was given. */
export interface Call {
  readonly command: Command;
  readonly argument: Question | null;
  readonly at: Span;
  /**
   * For a command that takes a clause: its text, padded with blanks so that errors point to the
   * right column.
   */
  readonly clause?: Source;
}

/** The start of an argument, as Tab finds it. */
export interface TypedWord {
  readonly program: Program | null;
  readonly text: string;
  /** Whether it follows a quote that is still open. */
  readonly quoted: boolean;
  readonly afterComma: boolean;
  /** The words that start with the typed text. */
  keywords(words: Iterable<string>): string[];
  /** The same for names, which are quoted where they must be. */
  names(names: Iterable<string>): string[];
}

export function info(text: string): Result {
  return { kind: 'info', text };
}
