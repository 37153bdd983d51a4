// Shows what a program prints, as it comes.
import { rowsOf } from '../display/printed.js';
import type { Screen } from './screen.js';

/** Ink is slow over many lines and keeps them all, so a query's later lines bypass it. */
const MOST_THROUGH_INK = 300;

export class ProgramOutput {
  /** When the program last printed. */
  printedAt = -Infinity;
  private count = 0;
  private partial = '';

  constructor(private readonly screen: Screen) {}

  async write(text: string): Promise<void> {
    const { screen } = this;
    const rows = rowsOf(this.partial + text, screen.columns);
    this.partial = rows.pop()!;
    this.printedAt = performance.now();
    if ((this.count += rows.length) > MOST_THROUGH_INK) await screen.printRaw(rows);
    else screen.print(rows.map((row) => (row ? [row] : [])));
    screen.update({ partial: this.partial, progress: null });
  }

  /** Takes the unfinished line off the screen, to be a prompt. */
  takePartial(): string {
    const { partial } = this;
    this.partial = '';
    if (partial) this.screen.update({ partial: '' });
    return partial;
  }

  /** Makes what comes next start on a fresh line. */
  endLine(): void {
    if (this.partial) this.screen.print([[this.takePartial()]]);
  }

  /** Lets the next lines go through Ink again. Called when the user has typed something. */
  resetCount(): void {
    this.count = 0;
  }
}
