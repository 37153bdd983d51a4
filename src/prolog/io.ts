// A Prolog program's output, input, clocks and random numbers. What comes in is logged, so that a
// query can be replayed.
import type { Io } from '../builtins/builtin.js';
import type { PrologDialect } from '../syntax/prolog.js';
import type { Random } from '../util/random.js';

/** What came from outside during a query: each reading of the clocks, and each line of input or its end. */
type Entry = readonly [wall: number, cpu: number] | string | null;

export class PrologIo implements Io {
  column = 0;
  /** What has been printed, and not yet taken. */
  output = '';
  /** What has been typed, and not yet read. */
  input = '';
  /** How many times in a row the input was found to be at its end. */
  ends = 0;
  /** Set when no more input will follow what there is. */
  isAtEnd = false;
  private readonly captures: { output: string; column: number }[] = [];
  private log: Entry[] = [];
  /** How much of the log has been used. In a replay, more of it lies ahead. */
  private used = 0;

  constructor(
    readonly dialect: PrologDialect,
    public generator: Random,
  ) {}

  write(text: string): void {
    this.output += text;
    const end = text.lastIndexOf('\n');
    this.column = end < 0 ? this.column + text.length : text.length - end - 1;
  }

  /** Removes and returns the output so far, less any that is being captured. */
  takeOutput(): string {
    const holder = this.captures[0] ?? this;
    const { output } = holder;
    holder.output = '';
    return output;
  }

  startCapture(): void {
    this.captures.push({ output: this.output, column: this.column });
    [this.output, this.column] = ['', 0];
  }

  endCapture(): string {
    const { output } = this;
    Object.assign(this, this.captures.pop());
    return output;
  }

  random(): number {
    return this.generator.next();
  }

  clock(): readonly [wall: number, cpu: number] {
    const now = (): Entry => {
      const { user, system } = process.cpuUsage();
      return [(performance.timeOrigin + performance.now()) / 1000, (user + system) / 1e6];
    };
    return (this.log[this.used++] ??= now()) as readonly [number, number];
  }

  /** Takes the next line from the log. False if it has to come from the user. */
  replayLine(): boolean {
    if (this.used === this.log.length) return false;
    const line = this.log[this.used++] as string | null;
    if (line === null) this.isAtEnd = true;
    else [this.input, this.ends, this.column] = [`${this.input}${line}\n`, 0, 0];
    return true;
  }

  /** Adds a line of input, or with null its end. */
  feed(line: string | null): void {
    this.log.push(line);
    this.replayLine();
  }

  /**
   * Called as a query starts. Returns a function that makes a copy, which gives that query the same
   * input, times and random numbers.
   */
  snapshot(): (dialect: PrologDialect) => PrologIo {
    while (this.captures.length > 0) this.endCapture();
    [this.log, this.used, this.ends, this.column] = [[], 0, 0, 0];
    const { log, input, isAtEnd } = this;
    const generator = this.generator.copy();
    return (dialect) =>
      Object.assign(new PrologIo(dialect, generator.copy()), { log, input, isAtEnd });
  }
}
