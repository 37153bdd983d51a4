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
  const host: Host = {
    columns: process.stdout.columns || undefined,
    progress: (fraction, stage) => printer.progress(fraction, stage),
  };
  /** Returns false after `halt`. */
  const print = async (results: Results): Promise<boolean> => {
    for await (const result of results) {
      if (result.kind === 'halt') return false;
      await printer.print(result);
    }
    return true;
  };

  const quietly = async function* (results: Results): Results {
    for await (const result of results)
      if (result.kind !== 'loaded' && result.kind !== 'info') yield result;
  };
  if (files.length > 0) {
    const halted = !(await print(quietly(session.consult(files, { all, host }))));
    if (halted || !session.hasProgram) return;
  }

  if (goal) {
    for (const query of goal) {
      if (session.stateOfInput(query) === 'blank')
        await printer.print({ kind: 'error', message: '-g needs a query' });
      if (!(await print(session.run(query, { all, host })))) return;
    }
    return;
  }

  const { createInterface } = await import('node:readline');
  const lines = createInterface({ input: process.stdin, crlfDelay: Infinity })[
    Symbol.asyncIterator
  ]();
  let lineNumber = 0;
  // A terminal that Ink cannot draw on still gets a prompt.
  const prompting = process.stdin.isTTY && process.stdout.isTTY && !json;
  const read = (prompt: string): Promise<IteratorResult<string>> => {
    if (prompting) process.stdout.write(prompt);
    return lines.next();
  };
  /** Lines up to one that `ends` the text, or to the end of the input. Null if there are none. */
  const readUntil = async (
    prompt: string,
    ends: (line: string, text: string) => boolean,
  ): Promise<string | null> => {
    let text: string | null = null;
    for (let next = await read(prompt); !next.done; next = await read('|  ')) {
      lineNumber++;
      text = text === null ? next.value : `${text}\n${next.value}`;
      if (ends(next.value, text)) break;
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
