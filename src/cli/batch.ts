// Runs without the REPL: -g goals, or queries from a pipe.
import { promptFor } from '../display/prompt.js';
import { textOf } from '../display/style.js';
import type { Host, Results } from '../query/context.js';
import type { Session } from '../session/session.js';
import type { Flags } from './flags.js';
import type { Printer } from './printer.js';

/** Consults the files, then runs the goals, or else the queries on standard input. */
export async function runBatch(
  session: Session,
  { files, goal, json, all = false }: Flags,
  printer: Printer,
): Promise<void> {
  // A terminal that Ink cannot draw on still gets a prompt.
  const prompting = process.stdin.isTTY && process.stdout.isTTY && !json;
  let lines: AsyncIterator<string> | undefined;
  let lineNumber = 0;
  /**
   * Reads a line of standard input, be it a query or a program's input. Stdin is opened on first
   * use.
   */
  const read = async (prompt: string): Promise<string | null> => {
    if (!lines) {
      const { createInterface } = await import('node:readline');
      const reader = createInterface({ input: process.stdin, crlfDelay: Infinity });
      lines = reader[Symbol.asyncIterator]();
    }
    printer.clearProgress();
    if (prompting) process.stdout.write(prompt);
    const next = await lines.next();
    printer.clearProgress();
    if (next.done) return null;
    if (prompting) printer.isMidLine = false;
    lineNumber++;
    return next.value;
  };
  const host: Host = {
    line: () => read(printer.isMidLine ? '' : '|: '),
    columns: process.stdout.columns || undefined,
    progress: (fraction, stage) => printer.progress(fraction, stage),
  };
  /** Returns false after `halt`. */
  const print = async (results: Results): Promise<boolean> => {
    for await (const result of results) {
      if (result.kind === 'halt') {
        printer.status = result.status ?? printer.status;
        return false;
      }
      await printer.print(result);
    }
    return true;
  };

  const quietly = async function* (results: Results): Results {
    for await (const result of results)
      if (result.kind !== 'loaded' && result.kind !== 'info') yield result;
  };
  if (files.length > 0) {
    const willEstimate = goal?.some((query) => session.asksEstimate(query));
    const halted = !(await print(quietly(session.consult(files, { all, host, willEstimate }))));
    if (halted || !session.hasProgram) return;
  }

  if (goal) {
    for (const query of goal) {
      if (session.stateOfInput(query) === 'blank')
        await printer.print({ kind: 'error', message: '-g needs a query' });
      // Ctrl-C ends the process at once, unless there is an estimate so far to give first.
      const controller = new AbortController();
      const abort = (): void => controller.abort();
      if (session.asksEstimate(query)) process.once('SIGINT', abort);
      const goesOn = await print(session.run(query, { all, host, signal: controller.signal }));
      process.off('SIGINT', abort);
      if (!goesOn || controller.signal.aborted) return;
    }
    return;
  }

  /** Lines up to one that `ends` the text, or to the end of the input. Null if there are none. */
  const readUntil = async (
    prompt: string,
    ends: (line: string, text: string) => boolean,
  ): Promise<string | null> => {
    let text: string | null = null;
    if (prompting) printer.endLine();
    for (let line = await read(prompt); line !== null; line = await read('|  ')) {
      text = text === null ? line : `${text}\n${line}`;
      if (ends(line, text)) break;
    }
    return text;
  };
  const clauses = async (): Promise<string> => {
    const marker = /(?<=^|\s)end_of_file\s*\.\s*$/;
    return (await readUntil('|: ', (line) => marker.test(line)))?.replace(marker, '') ?? '';
  };
  for (;;) {
    const from = { file: '<stdin>', firstLine: lineNumber + 1 };
    const text = await readUntil(
      promptFor(session.status, 80).map(textOf).join(''),
      (line, sofar) =>
        (prompting || /[.'"]/.test(line)) && session.stateOfInput(sofar) !== 'unfinished',
    );
    if (
      text === null ||
      !(await print(session.run(text, { all, from, host: { ...host, clauses } })))
    )
      return;
  }
}
