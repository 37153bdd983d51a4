// The state of the screen, which the loop changes and the components draw.
import type { Line } from '../display/style.js';
import type { View } from '../debugger/view.js';
import { KeyQueue } from './keys.js';

/** A list that covers the tracer's panel for a moment. */
export interface Overlay {
  readonly title: string;
  readonly lines: readonly Line[];
  /** The first line shown or, in a menu, the line selected. */
  readonly at: number;
  readonly menu: boolean;
}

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
    }
  | { readonly kind: 'more'; readonly answer: readonly Line[] }
  | {
      readonly kind: 'trace';
      readonly view: View;
      readonly overlay: Overlay | null;
      readonly note: string | null;
      readonly pace: number | null;
    };

export interface Progress {
  readonly seconds: number;
  readonly fraction: number | null;
}

export interface Frame {
  /** Finished output, in batches. It only grows. */
  readonly log: readonly (readonly Line[])[];
  readonly scene: Scene;
  readonly progress: Progress | null;
  readonly columns: number;
  readonly rows: number;
}

/** What is on the screen, kept outside React. Changes are gathered, and drawn together. */
export class Screen {
  readonly keys = new KeyQueue();
  frame: Frame = { log: [], scene: { kind: 'blank' }, progress: null, columns: 80, rows: 24 };
  linesPrinted = 0;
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
    this.update({});
  }

  show(scene: Scene): void {
    this.update({ scene, progress: null });
  }

  update(changes: Partial<Omit<Frame, 'log'>>): void {
    Object.assign(this.changes, changes);
    this.timer ??= setTimeout(() => this.flush(), 2);
  }

  flush(): void {
    clearTimeout(this.timer);
    const log = this.printed.length > 0 ? [...this.frame.log, this.printed] : this.frame.log;
    this.frame = { ...this.frame, ...this.changes, log };
    [this.changes, this.printed, this.timer] = [{}, [], undefined];
    for (const listener of this.listeners) listener();
  }
}
