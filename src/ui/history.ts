// The history of typed entries, and where it is kept.
import { appendFileSync, mkdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';

export function historyFile(): string {
  const { XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  const windows = process.platform === 'win32' ? LOCALAPPDATA : undefined;
  return join(XDG_STATE_HOME || windows || join(homedir(), '.local', 'state'), 'problo', 'history');
}

function entryOf(line: string): string {
  try {
    const entry: unknown = JSON.parse(line);
    return typeof entry === 'string' ? entry : line;
  } catch {
    return line;
  }
}

/**
 * What was typed, oldest first. The file has one JSON string per line and is only appended to, so
 * that several REPLs can share it. A REPL works without it.
 */
export class History {
  readonly entries: string[] = [];
  private lacksNewline = false;

  constructor(private readonly file: string | null) {
    try {
      const text = file === null ? '' : readFileSync(file, 'utf8');
      this.entries = text.split('\n').filter(Boolean).map(entryOf);
      this.lacksNewline = text !== '' && !text.endsWith('\n');
    } catch {
      // There is none yet.
    }
  }

  add(entry: string): void {
    if (entry === this.entries.at(-1)) return;
    this.entries.push(entry);
    if (this.file === null) return;
    try {
      mkdirSync(dirname(this.file), { recursive: true, mode: 0o700 });
      appendFileSync(this.file, `${this.lacksNewline ? '\n' : ''}${JSON.stringify(entry)}\n`, {
        mode: 0o600,
      });
      this.lacksNewline = false;
    } catch {
      // The folder is read-only: the history lasts for this run.
    }
  }

  /** The latest entry at or before `from` that holds the text, or -1. */
  search(text: string, from: number): number {
    return this.entries.findLastIndex((entry, at) => at <= from && entry.includes(text));
  }
}
