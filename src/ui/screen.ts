// The state of the screen, which the loop changes and the components draw.
import type { Syntax } from '../display/highlight.js';
import type { Underway } from '../display/progress.js';
import type { Line } from '../display/style.js';
import type { Keys } from '../display/tracer.js';
import { KeyQueue } from './keys.js';

export const FULL_SCREEN_ON = '\x1b[?1049h\x1b[H';
export const FULL_SCREEN_OFF = '\x1b[?1049l';

/** A list that covers the tracer's panel for a moment. */
export interface Overlay {
  readonly title: string;
  readonly lines: readonly Line[];
  /** The first line shown or, in a menu, the line selected. */
  readonly at: number;
  /** The keys of a menu. */
  readonly menu?: Keys;
}

/** A debugger's step, laid out for the room that there is. */
export type Panel = (columns: number, height: number) => { lines: Line[]; keys: Keys };

/** What the live part of the screen shows. */
export type Scene =
  | { readonly kind: 'blank' }
  | {
      readonly kind: 'input';
      readonly prompt: Line;
      readonly text: string;
      readonly cursor: number;
      readonly candidates?: readonly string[];
      readonly hint?: string;
      readonly syntax?: Syntax;
    }
  | { readonly kind: 'page'; readonly left: number }
  | { readonly kind: 'more'; readonly answer: readonly Line[] }
  | {
      readonly kind: 'trace';
      readonly panel: Panel;
      readonly overlay: Overlay | null;
      readonly note: string | null;
      readonly pace: number | null;
      readonly full: boolean;
    };

export interface Frame {
  /** Finished output, in batches. It only grows. */
  readonly log: readonly (readonly Line[])[];
  /** The line that a program has begun to print. */
  readonly partial: string;
  readonly scene: Scene;
  readonly progress: Underway | null;
  readonly columns: number;
  readonly rows: number;
}

/** What is on the screen, kept outside React. Changes are gathered, and drawn together. */
export class Screen {
  readonly keys = new KeyQueue();
  frame: Frame = {
    log: [],
    partial: '',
    scene: { kind: 'blank' },
    progress: null,
    columns: 80,
    rows: 24,
  };
  linesPrinted = 0;
  /** Whether the last line printed was blank. */
  endsInBlankLine = true;
  /** Whether the terminal's alternate screen is up. */
  full = false;
  /** Writes to the terminal, past Ink. */
  write: (text: string) => void = () => {};
  /** Writes above the live part, which Ink then draws again. */
  writeAbove: (text: string) => void = () => {};
  private linesAtLastRaw = 0;
  private changes: Partial<Frame> = {};
  private printed: Line[] = [];
  private timer: NodeJS.Timeout | undefined;
  private readonly listeners = new Set<() => void>();

  get columns(): number {
    return this.changes.columns ?? this.frame.columns;
  }

  get rows(): number {
    return this.changes.rows ?? this.frame.rows;
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  print(lines: readonly Line[]): void {
    for (const line of lines) this.printed.push(line);
    this.linesPrinted += lines.length;
    if (lines.length > 0) this.endsInBlankLine = lines[lines.length - 1].length === 0;
    this.update({});
  }

  /** Prints plain rows straight to the terminal. Ink neither lays them out nor keeps them. */
  async printRaw(rows: readonly string[]): Promise<void> {
    if (rows.length === 0) return;
    // What was printed in the usual way must be out first.
    if (this.linesPrinted > this.linesAtLastRaw) await this.clear();
    this.writeAbove(`${rows.join('\n')}\n`);
    this.linesAtLastRaw = this.linesPrinted += rows.length;
    this.endsInBlankLine = rows.at(-1) === '';
  }

  show(scene: Scene): void {
    this.update({ scene, progress: null });
  }

  update(changes: Partial<Omit<Frame, 'log'>>): void {
    Object.assign(this.changes, changes);
    this.timer ??= setTimeout(() => this.flush(), 2);
  }

  /** Erases the live part, and waits for React to draw that. */
  async clear(): Promise<void> {
    this.show({ kind: 'blank' });
    this.flush();
    await new Promise((resolve) => setTimeout(resolve, 20));
  }

  async setFull(full: boolean): Promise<void> {
    if (full === this.full) return;
    await this.clear();
    this.full = full;
    this.write(full ? FULL_SCREEN_ON : FULL_SCREEN_OFF);
  }

  flush(): void {
    clearTimeout(this.timer);
    const log = this.printed.length > 0 ? [...this.frame.log, this.printed] : this.frame.log;
    this.frame = { ...this.frame, ...this.changes, log };
    [this.changes, this.printed, this.timer] = [{}, [], undefined];
    for (const listener of this.listeners) listener();
  }
}
