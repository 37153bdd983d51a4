// The output of a batch run.
import { once } from 'node:events';
import { harmless } from '../display/printed.js';
import { progressLine } from '../display/progress.js';
import { linesOf } from '../display/results.js';
import { colourWanted, paint } from '../display/style.js';
import type { Result } from '../results/results.js';

/** Prints results as text or as JSON Lines, and keeps the exit status. */
export class Printer {
  status = 0;
  /** Whether a program has begun a line, and not ended it. */
  isMidLine = false;
  private printedAt = 0;
  private shownAt = 0;

  constructor(private readonly json: boolean) {}

  /** On a terminal, work that has gone on for a while says so, on a line that the next result wipes. */
  progress(fraction: number | null, stage: string): void {
    const now = performance.now();
    if (
      !process.stderr.isTTY ||
      (this.isMidLine && process.stdout.isTTY) ||
      process.env.TERM === 'dumb' ||
      now < Math.max(this.printedAt + 2000, this.shownAt + 200)
    )
      return;
    this.shownAt = now;
    process.stderr.write(
      `\r${paint(progressLine({ seconds: (now - this.printedAt) / 1000, fraction, stage }), false)}\x1b[K`,
    );
  }

  /** Makes what comes next start on a fresh line. */
  endLine(): void {
    if (this.isMidLine) process.stdout.write('\n');
    this.isMidLine = false;
  }

  /** Wipes the line of progress, if one is showing. */
  clearProgress(): void {
    if (this.shownAt > this.printedAt) process.stderr.write('\r\x1b[K');
    this.printedAt = performance.now();
  }

  async print(result: Result): Promise<void> {
    this.clearProgress();
    const { kind } = result;
    this.status = Math.max(this.status, kind === 'error' ? 2 : kind === 'failure' ? 1 : 0);
    const { stdout, stderr } = process;
    if (!this.json && kind === 'output') {
      const text = stdout.isTTY ? harmless(result.text) : result.text;
      if (text) this.isMidLine = !text.endsWith('\n');
      if (!stdout.write(text)) await once(stdout, 'drain');
      return;
    }
    this.endLine();
    // If standard error is closed or full, the message is lost, and nothing else is.
    if (!this.json && (kind === 'error' || kind === 'warning'))
      await new Promise((done) => stderr.write(textOf(result, stderr), done));
    else if (!stdout.write(this.json ? jsonLine(result) : textOf(result, stdout)))
      await once(stdout, 'drain');
  }
}

/** JSON leaves these control characters raw, and a terminal would obey them. */
const RAW_CONTROLS = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

function jsonLine(result: Result): string {
  const escape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(result).replace(RAW_CONTROLS, escape)}\n`;
}

function textOf(result: Result, stream: NodeJS.WriteStream): string {
  const colour = colourWanted(stream);
  const lines = linesOf(result, { columns: stream.columns || 80, screen: false });
  return lines.map((line) => `${paint(line, colour)}\n`).join('');
}
