import { spawnSync } from 'node:child_process';

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** Runs a text to its end through a session, and says how long that took. */
export async function timed(session, text, options) {
  const results = [];
  const start = performance.now();
  for await (const result of session.run(text, options)) results.push(result);
  const ms = performance.now() - start;
  const error = results.find(({ kind }) => kind === 'error');
  if (error) throw new Error(`${text.slice(0, 60)}: ${error.message}`);
  return { ms, result: results.at(-1) };
}

/** A process's output and time, and why it has no answer, if so. `limit` is in seconds. */
export function spawned(command, limit) {
  const start = performance.now();
  const { stdout, status, error, pid } = spawnSync(`exec ${command}`, {
    shell: true,
    detached: true,
    encoding: 'utf8',
    timeout: 1000 * limit,
    killSignal: 'SIGKILL',
    maxBuffer: Infinity,
    input: '',
  });
  const ms = performance.now() - start;
  if (error && error.code !== 'ETIMEDOUT') throw error;
  // ProbLog's compiler is a process of its own, which would go on and slow the later runs.
  if (error) spawnSync(`kill -KILL -${pid}`, { shell: true });
  // ProbLog exits with 0 even after an error.
  const hasFailed = status !== 0 || stdout.includes('unexpected error');
  return { stdout, ms, failure: error ? `over ${limit} s` : hasFailed && 'fails' };
}

export const figure = (value) =>
  value === undefined ? '–' : Number(value.toPrecision(value < 1 ? 2 : 3)).toLocaleString('en-US');

export function printTable(header, rows) {
  const line = (cells) => console.log(`| ${cells.join(' | ')} |`);
  line(header);
  line(header.map((_, at) => (at === 0 ? '---' : '--:')));
  rows.forEach(line);
  console.log();
}
