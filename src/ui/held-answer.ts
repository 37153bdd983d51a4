// The last answer, held back until it is known whether `;` or `.` follows it.
import { textOf, type Line } from '../display/style.js';
import type { AnswerResult } from '../results/results.js';
import type { Screen } from './screen.js';

export class HeldAnswer {
  lines: readonly Line[] = [];
  /** Prolog's answers end with a full stop when there is no other to ask for. */
  isProlog = false;

  constructor(private readonly screen: Screen) {}

  hold({ goal, bindings }: AnswerResult, lines: readonly Line[]): void {
    this.lines = lines;
    this.isProlog = goal !== undefined && bindings !== undefined;
  }

  /** Prints the answer, followed by the user's `;` or `.`. */
  release(reply = this.isProlog ? '.' : ''): void {
    const { lines } = this;
    const last = lines.findLastIndex((line) => !textOf(line[0]).startsWith('% '));
    if (last >= 0) this.screen.print(lines.with(last, [...lines[last], reply]));
    this.lines = [];
  }
}
