import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { Session } from '../../src/index.js';
import { quote } from '../../src/terms/atom.js';

export const folder = mkdtempSync(join(tmpdir(), 'problo-test-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

export const STRATEGIES = ['guided', 'naive'] as const;

export function write(name, content) {
  // Some file systems flush a file that is overwritten, which is slow.
  rmSync(join(folder, name), { force: true });
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** A file of the test's folder, quoted for a query. */
export const at = (name) => quote(join(folder, name));

export async function run(session, text, options?) {
  const results = [];
  for await (const result of session.run(text, options)) results.push(result);
  return results;
}

export const last = async (session, text) => (await run(session, text)).at(-1);

export const errorsIn = (results) => results.filter(({ kind }) => kind === 'error');

/** A session that has consulted a path or a bundled program. */
export async function consulted(file, options?) {
  const session = new Session(options);
  expect(errorsIn(await run(session, `consult(${quote(file)}).`))).toEqual([]);
  return session;
}

export const loaded = (program, options?) => consulted(write('program.plo', program), options);

/** The results of consulting a file with this content. */
export const consulting = (name, content) =>
  run(new Session(), `consult(${quote(write(name, content))}).`);

export const probabilities = (result) => result.rows.map((row) => row.probability);

export function expectClose(found, wanted, tolerance = 1e-9) {
  const [a, b] = [[found].flat(), [wanted].flat()];
  expect(a.length).toBe(b.length);
  a.forEach((value, index) =>
    expect(Math.abs(value - b[index]), `${a} against ${b}`).toBeLessThanOrEqual(tolerance),
  );
}

/** Runs a task to its end. */
export function finish(task) {
  for (;;) {
    const { done, value } = task.next();
    if (done) return value;
  }
}

export const range = (count, each = (index) => index) =>
  Array.from({ length: count }, (_, index) => each(index));

/** The first results of a query, each as a line: `X = 1, Y = 2 0.5`, `false`, or a message. */
export async function shown(session, query, most = Infinity) {
  const lines = [];
  for await (const { kind, bindings = {}, text, message } of session.run(query)) {
    const pairs = Object.entries(bindings)
      .map((pair) => pair.join(' = '))
      .join(', ');
    const answer = pairs ? pairs + (text === '1' ? '' : ` ${text}`) : text;
    if (kind !== 'step' && lines.push(kind === 'failure' ? 'false' : (answer ?? message)) >= most)
      break;
  }
  return lines;
}
