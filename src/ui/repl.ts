import { promptFor } from '../display/prompt.js';
import { linesOf } from '../display/results.js';
import type { Line } from '../display/style.js';
import { stateOfInput } from '../session/complete.js';
import type { Host, Results } from '../session/context.js';
import type { Result } from '../session/results.js';
import type { RunOptions, Session } from '../session/session.js';
import { History } from './history.js';
import type { Key } from './keys.js';
import { LineReader } from './line-reader.js';
import { Stage } from './stage.js';
import { Talk } from './talk.js';
import { TraceKeys } from './trace-keys.js';

export interface ReplOptions {
  readonly version: string;
  readonly files?: readonly string[];
  readonly all?: boolean;
  readonly historyFile?: string;
}

/** Work shows its progress after this many milliseconds, and then this often. */
const PATIENCE = 150;

/** The read-eval-print loop. It waits for keys, calls the session, and says what to show. */
export class Repl {
  readonly stage = new Stage();
  private readonly talk = new Talk(this.stage);
  clearScreen = (): void => {};
  suspend = (): void => {};
  private readonly history: History;
  private readonly reader: LineReader;
  private running: AbortController | null = null;
  /** The last answer, held back until it is known whether `;` or `.` follows it. */
  private answer: Line[] = [];
  /** Set from the end of `[user]` until its clauses are in the program. */
  private typedClauses = false;
  private busySince = 0;
  private shownAt = 0;

  constructor(
    private readonly session: Session,
    private readonly options: ReplOptions,
  ) {
    this.history = new History(options.historyFile ?? null);
    this.reader = new LineReader(this.stage, this.history);
  }

  press(key: Key): void {
    if (key.name === 'ctrl-z') return this.suspend();
    if (key.name === 'ctrl-l') return this.clearScreen();
    this.stage.keys.push(key);
    if (key.name === 'ctrl-c' || key.name === 'eof') this.running?.abort();
    if (key.name === 'ctrl-c' && this.running) this.stage.keys.skipToInterrupt();
  }

  /** Runs until `halt` or Ctrl-D. */
  async run(): Promise<void> {
    const { session, stage, options } = this;
    const { files = [], version } = options;
    const first: Line =
      files.length > 0
        ? []
        : ['Type ', ['bold', 'consult(sprinkler).'], ' and then ', ['bold', 'rain | wet=true.']];
    stage.print([
      [['bold', `probLO ${version}`], ': every probability is a proof.'],
      ...(first.length > 0 ? [first] : []),
      [
        ['bold', 'demo(tour).'],
        ' shows you round, ',
        ['bold', 'help.'],
        ' lists the commands, ',
        ['bold', 'halt.'],
        ' leaves.',
      ],
      [],
    ]);
    let going = files.length === 0 || (await this.execute((run) => session.consult(files, run)));
    while (going) {
      const entered = await this.reader.read({
        prompt: () => promptFor(session.status, stage.columns),
        isComplete: (text) => stateOfInput(text) !== 'unfinished',
        complete: (before) => session.complete(before),
      });
      if (entered === 'end') break;
      if (entered === 'cancelled' || stateOfInput(entered.text) === 'blank') continue;
      this.history.add(entered.text.trim());
      going = await this.execute((run) => session.run(entered.text, run));
    }
    stage.show({ kind: 'blank' });
    stage.flush();
  }

  /** Shows the results of a run. Returns false after `halt`. */
  private async execute(start: (options: RunOptions) => Results): Promise<boolean> {
    const { stage } = this;
    const controller = (this.running = new AbortController());
    if (stage.keys.skipToInterrupt()) controller.abort();
    let [halted, wantedMore] = [false, false];
    const host: Host = {
      ...this.hostFor(controller),
      more: async () => (wantedMore = await this.more()),
    };
    this.busySince = performance.now();
    this.talk.mark();
    for await (const result of start({ signal: controller.signal, all: this.options.all, host })) {
      halted ||= result.kind === 'halt';
      if (result.kind !== 'step' && result.kind !== 'info') wantedMore = false;
      if (result.kind === 'loaded') this.typedClauses = false;
      if (result.kind === 'caption') {
        await this.converse(controller, () => this.talk.makeRoom(result.text));
        if (controller.signal.aborted) continue;
      }
      this.report(result, controller.signal.aborted);
    }
    this.release();
    if (wantedMore) stage.print([[['dim', 'no more answers.']]]);
    if (controller.signal.aborted) this.reader.discard();
    else if (this.typedClauses)
      stage.print([[['dim', '% nothing was added; ↑ brings the clauses back, to put right']]]);
    this.typedClauses = false;
    if (!halted) stage.print([[]]);
    if (stage.keys.skipToInterrupt() && controller.signal.aborted) await stage.keys.next();
    this.running = null;
    return !halted;
  }

  private report(result: Result, aborted: boolean): void {
    const { stage } = this;
    this.release();
    const stopped = aborted && result.kind === 'error' && result.message === 'interrupted';
    const lines = linesOf(stopped ? { kind: 'info', text: 'interrupted' } : result, {
      columns: stage.columns,
      screen: true,
    });
    if (result.kind === 'answer') this.answer = lines;
    else stage.print(lines);
  }

  /** Prints the answer that was held back, with what the user said to it. */
  private release(reply = ''): void {
    const [first, ...rest] = this.answer;
    if (first) this.stage.print([[...first, reply], ...rest]);
    this.answer = [];
  }

  private hostFor(controller: AbortController): Host {
    const { stage } = this;
    return {
      columns: stage.columns,
      progress: (fraction) => {
        const now = performance.now();
        if (now - this.busySince < PATIENCE || now - this.shownAt < PATIENCE) return;
        this.shownAt = now;
        this.release();
        stage.update({ progress: { seconds: (now - this.busySince) / 1000, fraction } });
      },
      debug: (tracer, drive) =>
        this.converse(controller, () =>
          new TraceKeys(stage, tracer, (task) => {
            this.busySince = performance.now();
            return drive(task);
          }).run(),
        ),
      clauses: async () => {
        const lines: string[] = [];
        await this.converse(controller, () => this.readClauses(lines));
        const text = lines.join('\n').trim();
        this.typedClauses = text !== '';
        if (text) this.history.add(`[user].\n${text}\nend_of_file.`);
        return lines.join('\n');
      },
      present: (query) =>
        this.converse(controller, () =>
          this.talk.present(promptFor(this.session.status, stage.columns), query),
        ),
    };
  }

  /** Gives the keyboard to a dialogue. If that returns false, the run is aborted. */
  private async converse(
    controller: AbortController,
    dialogue: () => Promise<boolean>,
  ): Promise<void> {
    this.release();
    try {
      if (!(await dialogue())) controller.abort();
    } finally {
      this.stage.show({ kind: 'blank' });
      this.busySince = performance.now();
    }
  }

  private async more(): Promise<boolean> {
    const { stage } = this;
    stage.show({ kind: 'more', answer: this.answer });
    const key = await stage.keys.next();
    const wanted = key.text === ';' || key.text === ' ' || key.name === 'tab';
    // Anything else is the start of the next query.
    if (!wanted && key.text !== '.' && key.name !== 'enter') stage.keys.unshift(key);
    this.release(wanted ? ' ;' : ' .');
    stage.show({ kind: 'blank' });
    this.busySince = performance.now();
    return wanted;
  }

  private async readClauses(lines: string[]): Promise<boolean> {
    for (;;) {
      const entered = await this.reader.read({
        prompt: () => [['dim', '|: ']],
        isComplete: () => true,
        complete: (before) => this.session.complete(before),
        hint: 'type clauses; Ctrl-D or end_of_file. adds them, Ctrl-C cancels',
      });
      if (typeof entered === 'string') return entered === 'end';
      const [clauses, ...rest] = entered.text.split(/(?<=^|\s)end_of_file\s*\.\s*/);
      lines.push(clauses);
      if (rest.some(Boolean))
        this.stage.keys.unshift({ name: 'paste', text: rest.join('end_of_file.\n') });
      if (rest.length > 0) return true;
    }
  }
}
