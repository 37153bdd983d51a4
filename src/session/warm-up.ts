// Has V8 compile the code that answers queries, while a person is still typing the first one.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { quote } from '../terms/atom.js';
import { bundledFolder } from '../program/files.js';
import { Session } from './session.js';

const ROUNDS = 60;
const QUERIES = [
  'lung | dysp=yes, xray=no.',
  'tub=yes | dysp=no, smoke=yes.',
  'marginals(dysp=yes).',
];

/** Runs sample queries in a separate session, and pauses after each so that typing stays smooth. */
export async function warmUp(signal: AbortSignal): Promise<void> {
  const session = new Session();
  const consult = `consult(${quote(join(bundledFolder(), 'asia.plo'))}).`;
  await sleep(100, null, { ref: false });
  for (const text of [consult, ...Array<string[]>(ROUNDS).fill(QUERIES).flat()]) {
    for await (const { kind } of session.run(text, { signal })) if (kind === 'error') return;
    await sleep(1, null, { ref: false });
  }
}
