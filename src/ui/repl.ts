// The read-eval-print loop.
import type { Syntax } from '../display/highlight.js';
import { promptFor } from '../display/prompt.js';
import { linesOf } from '../display/results.js';
import { runsProlog } from '../program/dialect.js';
import type { Drive, Host, Results } from '../query/context.js';
import type { Result } from '../results/results.js';
import type { RunOptions, Session } from '../session/session.js';
import { AFTER_PROLOG, banner } from './banner.js';
import { BoxKeys } from './box-keys.js';
import { choose } from './choice.js';
import { DemoPlayer } from './demo-player.js';
import { HeldAnswer } from './held-answer.js';
import { History } from './history.js';
import type { Key } from './keys.js';
import { LineReader } from './line-reader.js';
import { printPaged } from './pager.js';
import { ProgramOutput } from './program-output.js';
import { Screen } from './screen.js';
import { SequentKeys } from './sequent-keys.js';
import type { TraceSettings, TraceKeys } from './trace-keys.js';

export interface ReplOptions {
  readonly version: string;
  readonly files?: readonly string[];
  readonly all?: boolean;
  readonly historyFile?: string;
  /** Work to do until the first line is entered. */
  readonly whileIdle?: (signal: AbortSignal) => Promise<void>;
}

/** Progress is shown after this many milliseconds of work, and then this often. */
const PROGRESS_DELAY = 150;
/** No progress is shown for this many milliseconds after a program has printed. */
const PROGRESS_DELAY_AFTER_OUTPUT = 2000;

/** The read-eval-print loop. It waits for keys, calls the session, and says what to show. */
export class Repl {
  readonly screen = new Screen();
  private readonly demo = new DemoPlayer(this.screen);
  clearScreen = (): void => {};
  suspend = (): void => {};
  /** Gives the terminal to other work, such as an editor, and takes it back. */
  lend = (work: () => void): Promise<void> => Promise.resolve(work());
  private readonly settings: TraceSettings = { layout: 'figure', full: false };
  /**
   * Each debugger's key handler. It is kept, since a trace pauses whenever its program prints or
   * reads.
   */
  private readonly traces = new WeakMap<object, TraceKeys>();
  /** Set when `q` has ended a demo, so that "interrupted" is not printed. */
  private leftDemo = false;
  private readonly history: History;
  private readonly reader: LineReader;
  private running: AbortController | null = null;
  private readonly answer = new HeldAnswer(this.screen);
  private readonly output = new ProgramOutput(this.screen);
  /** The lines that programs have read. They are not kept on disk. */
  private readonly replies = new History(null);
  /** The exit status, which Prolog's `halt/1` sets. */
  status = 0;
  /** Set from the end of `[user]` until its clauses are in the program. */
  private typedClauses = false;
  private busySince = 0;
  private shownAt = 0;

  constructor(
    private readonly session: Session,
    private readonly options: ReplOptions,
  ) {
    this.history = new History(options.historyFile ?? null);
    this.reader = new LineReader(this.screen, this.history);
  }

  /**
   * Every key arrives here. It waits in `screen.keys` for the line reader, the pager or a debugger.
   */
  press(key: Key): void {
    if (key.name === 'ctrl-z') return this.suspend();
    if (key.name === 'ctrl-l') return this.clearScreen();
    this.screen.keys.push(key);
    if (key.name === 'ctrl-c' || key.name === 'eof') this.running?.abort();
    if (key.name === 'ctrl-c' && this.running) this.screen.keys.skipToInterrupt();
  }

  /** Runs until `halt` or Ctrl-D. */
  async run(): Promise<void> {
    const { session, screen, options } = this;
    const { files = [], version } = options;
    const startsInProlog = this.syntax === 'prolog';
    screen.print(banner(version, files.length > 0, startsInProlog));
    let going = files.length === 0 || (await this.execute((run) => session.consult(files, run)));
    if (going && !startsInProlog && session.language === 'prolog') screen.print(AFTER_PROLOG);
    const idle = new AbortController();
    if (going) void options.whileIdle?.(idle.signal);
    while (going) {
      const entered = await this.reader.read({
        prompt: () => promptFor(session.status, screen.columns),
        isComplete: (text) => session.stateOfInput(text) !== 'unfinished',
        complete: (before) => session.complete(before),
        syntax: this.syntax,
      });
      idle.abort();
      if (entered === 'end') break;
      if (entered === 'cancelled' || session.stateOfInput(entered.text) === 'blank') continue;
      this.history.add(entered.text.trim());
      going = await this.execute((run) => session.run(entered.text, run));
    }
    screen.show({ kind: 'blank' });
    screen.flush();
  }

  private get syntax(): Syntax {
    return runsProlog(this.session.language) ? 'prolog' : 'plo';
  }

  /** Shows the results of a run. Returns false after `halt`. */
  private async execute(start: (options: RunOptions) => Results): Promise<boolean> {
    const { screen } = this;
    const controller = (this.running = new AbortController());
    if (screen.keys.skipToInterrupt()) controller.abort();
    let [halted, wantedMore] = [false, false];
    const host: Host = {
      ...this.hostFor(controller),
      more: async () => (wantedMore = await this.more()),
    };
    this.busySince = performance.now();
    this.demo.mark();
    this.output.resetCount();
    for await (const result of start({ signal: controller.signal, all: this.options.all, host })) {
      if (result.kind === 'halt') [halted, this.status] = [true, result.status ?? 0];
      if (!['step', 'figure', 'info'].includes(result.kind)) wantedMore = false;
      if (result.kind === 'loaded') this.typedClauses = false;
      if (result.kind === 'caption' || result.kind === 'heading') {
        await this.interact(
          controller,
          async () => !(this.leftDemo = !(await this.demo.makeRoom(result.text))),
        );
        if (controller.signal.aborted) continue;
      }
      if (!this.leftDemo) await this.report(result, controller.signal.aborted);
    }
    this.release();
    if (wantedMore) screen.print([[['dim', 'no more answers.']]]);
    if (controller.signal.aborted) this.reader.discard();
    else if (this.typedClauses)
      screen.print([[['dim', '% nothing was added; ↑ brings the clauses back, to put right']]]);
    this.typedClauses = this.leftDemo = false;
    if (!halted && !screen.endsInBlankLine) screen.print([[]]);
    if (screen.keys.skipToInterrupt() && controller.signal.aborted) await screen.keys.next();
    this.running = null;
    return !halted;
  }

  /** Prints one result. An answer is held back until it is known what follows it. */
  private async report(result: Result, aborted: boolean): Promise<void> {
    const { screen, answer } = this;
    const goesOn = this.options.all && (result.kind === 'answer' || result.kind === 'output');
    answer.release(goesOn && answer.isProlog ? ' ;' : undefined);
    if (result.kind === 'output') return this.output.write(result.text);
    this.output.endLine();
    const stopped = aborted && result.kind === 'error' && result.message === 'interrupted';
    const lines = linesOf(stopped ? { kind: 'info', text: 'interrupted' } : result, {
      columns: screen.columns,
      screen: true,
    });
    if (result.kind === 'answer') answer.hold(result, lines);
    else if (lines.length < screen.rows || aborted || result.kind === 'figure')
      screen.print(screen.endsInBlankLine && lines[0]?.length === 0 ? lines.slice(1) : lines);
    else {
      await printPaged(screen, lines);
      this.busySince = performance.now();
    }
  }

  /** Prints any held answer, and ends a line that a program has begun. */
  private release(): void {
    this.answer.release();
    this.output.endLine();
  }

  /** The hooks by which a running query reaches the terminal. */
  private hostFor(controller: AbortController): Host {
    const { screen } = this;
    return {
      columns: screen.columns,
      progress: (fraction, stage, sofar) => {
        const now = performance.now();
        if (now - this.busySince < PROGRESS_DELAY || now - this.shownAt < PROGRESS_DELAY) return;
        if (now - this.output.printedAt < PROGRESS_DELAY_AFTER_OUTPUT) return;
        this.shownAt = now;
        this.answer.release(this.options.all && this.answer.isProlog ? ' ;' : undefined);
        const result = sofar?.();
        const lines = result ? linesOf(result, { columns: screen.columns, screen: true }) : [];
        const seconds = (now - this.busySince) / 1000;
        const above = lines.slice(0, Math.max(0, screen.rows - 3));
        screen.update({ progress: { seconds, fraction, stage, above } });
      },
      debug: (tracer, drive) => {
        const timed: Drive = (task) => ((this.busySince = performance.now()), drive(task));
        const keys =
          this.traces.get(tracer) ??
          ('history' in tracer
            ? new BoxKeys(screen, tracer, timed, this.settings)
            : new SequentKeys(screen, tracer, timed, this.settings));
        this.traces.set(tracer, keys);
        return this.interact(controller, () => keys.run());
      },
      clauses: async () => {
        const lines: string[] = [];
        await this.interact(controller, () => this.readClauses(lines));
        const text = lines.join('\n').trim();
        this.typedClauses = text !== '';
        if (text) this.history.add(`[user].\n${text}\nend_of_file.`);
        return lines.join('\n');
      },
      line: () => this.readLine(controller),
      choose: async (choices) => {
        let key = '';
        await this.interact(controller, async () => !!(key = await choose(screen, choices)));
        return key;
      },
      lend: (work) => this.lend(work),
      present: async (query, canGoBack) => {
        let reply: Awaited<ReturnType<DemoPlayer['present']>> | undefined;
        await this.interact(controller, async () => {
          reply = await this.demo.present(
            promptFor(this.session.status, screen.columns),
            query,
            canGoBack,
          );
          return !(this.leftDemo = reply === 'leave');
        });
        return reply === 'back' ? 'back' : 'on';
      },
    };
  }

  /** Gives the keyboard to a dialogue. If that returns false, the run is aborted. */
  private async interact(
    controller: AbortController,
    dialogue: () => Promise<boolean>,
  ): Promise<void> {
    this.release();
    try {
      if (!(await dialogue())) controller.abort();
    } finally {
      this.screen.show({ kind: 'blank' });
      this.busySince = performance.now();
    }
  }

  /** After an answer, waits for a key, and returns whether another answer is wanted. */
  private async more(): Promise<boolean> {
    const { screen } = this;
    screen.show({ kind: 'more', answer: this.answer.lines });
    const key = await screen.keys.next();
    // A space followed by other text is the indentation of a pasted query, and does not ask for
    // more.
    const isIndent = /^\s*[^\s;.]/.test(screen.keys.typedAhead);
    const wanted = key.text === ';' || (!isIndent && (key.text === ' ' || key.name === 'tab'));
    // Anything else is the start of the next query.
    if (!wanted && key.text !== '.' && key.name !== 'enter') screen.keys.unshift(key);
    this.answer.release(wanted ? ' ;' : ' .');
    screen.show({ kind: 'blank' });
    this.busySince = performance.now();
    return wanted;
  }

  /** Reads a line of input for a program. Its unfinished line of output is the prompt. */
  private async readLine(controller: AbortController): Promise<string | null> {
    const partial = this.output.takePartial();
    let line: string | null = null;
    await this.interact(controller, async () => {
      const entered = await this.reader.read({
        prompt: () => [partial || ['dim', '|: ']],
        isComplete: () => true,
        complete: (before) => this.session.complete(before),
        syntax: 'text',
        history: this.replies,
      });
      if (typeof entered === 'string') return entered === 'end';
      line = entered.text;
      if (line.trim()) this.replies.add(line);
      return true;
    });
    this.output.resetCount();
    return line;
  }

  private async readClauses(lines: string[]): Promise<boolean> {
    for (;;) {
      const entered = await this.reader.read({
        prompt: () => [['dim', '|: ']],
        isComplete: () => true,
        complete: (before) => this.session.complete(before),
        syntax: this.syntax,
        hint: 'type clauses; Ctrl-D or end_of_file. adds them, Ctrl-C cancels',
      });
      if (typeof entered === 'string') return entered === 'end';
      const [clauses, ...rest] = entered.text.split(/(?<=^|\s)end_of_file\s*\.\s*/);
      lines.push(clauses);
      if (rest.some(Boolean))
        this.screen.keys.unshift({ name: 'paste', text: rest.join('end_of_file.\n') });
      if (rest.length > 0) return true;
    }
  }
}
