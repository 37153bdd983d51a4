// Errors and warnings, with their places.
import { printable } from '../terms/atom.js';

export interface Source {
  /** Absent for a query that was typed. */
  readonly file?: string;
  readonly text: string;
  /** Whether its encoding had to be guessed. */
  readonly guessed?: boolean;
  /** The number of the text's first line, if it is not 1. */
  readonly firstLine?: number;
}

export interface Span {
  readonly source: Source;
  readonly offset: number;
}

export interface Diagnostic {
  readonly kind: 'error' | 'warning';
  readonly message: string;
  readonly file?: string;
  /** Positions count from 1, and columns count characters. */
  readonly line?: number;
  readonly column?: number;
  /** The line at fault, cut in two at the column and shortened. */
  readonly excerpt?: readonly [before: string, after: string];
  /** For an uncaught exception: its term, and the clauses that were running, innermost first. */
  readonly term?: string;
  readonly calls?: readonly string[];
}

/** Something wrong with what the user gave. Any other exception is a bug. */
export class Refusal extends Error {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics[0].message);
  }
}

export function refuse(message: string, at?: Span): never {
  throw new Refusal([diagnostic('error', message, at)]);
}

export function diagnostic(kind: Diagnostic['kind'], text: string, at?: Span): Diagnostic {
  const message = printable(text.length > 2000 ? `${text.slice(0, 2000)}…` : text);
  if (!at) return { kind, message };
  const { file, text: all } = at.source;
  const { line, start } = lineOf(at);
  const end = all.indexOf('\n', at.offset);
  const before = all.slice(start, at.offset);
  const after = all.slice(at.offset, end < 0 ? undefined : end);
  const column = before.replace(/[\udc00-\udfff]/g, '').length + 1;
  const shown = (part: string): string => printable(part.replaceAll('\t', ' '));
  const excerpt = [
    shown(before.length > 48 ? `…${before.slice(-44)}` : before),
    shown(
      after.length > 26 && before.length + after.length > 74 ? `${after.slice(0, 25)}…` : after,
    ),
  ] as const;
  return { kind, message, ...(file === undefined ? {} : { file }), line, column, excerpt };
}

/** `file:line`, for a message that cites a second place. */
export function cite(at: Span): string {
  const { line } = lineOf(at);
  return at.source.file === undefined ? `line ${line}` : `${at.source.file}:${line}`;
}

/** The same, without the file's folder. */
export function citeBriefly(at: Span): string {
  return printable(cite(at).replace(/^.*[/\\]/, ''));
}

export function lineOf({ source, offset }: Span): { line: number; start: number } {
  let [line, start] = [source.firstLine ?? 1, 0];
  for (let end = source.text.indexOf('\n'); end >= 0 && end < offset; line++) {
    start = end + 1;
    end = source.text.indexOf('\n', start);
  }
  return { line, start };
}
