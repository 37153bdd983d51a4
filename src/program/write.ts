import {
  closeSync,
  fchmodSync,
  fsyncSync,
  linkSync,
  lstatSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Task } from '../logic/task.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { LIMITS } from '../syntax/limits.js';
import { causeOf } from './files.js';

interface Target {
  readonly path: string;
  readonly overwrite: boolean;
  /** The command to give in order to overwrite. */
  readonly retry: string;
  readonly at: Span;
}

const exists = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;

/** Has something done if the process ends, by a signal too. Returns the way to call that off. */
function beforeEnding(action: () => void): () => void {
  // Whoever already listens for a signal decides what it does.
  const signals = (['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const).filter(
    (it) => process.listenerCount(it) === 0,
  );
  const release = (): void => {
    process.off('exit', action);
    for (const signal of signals) process.off(signal, onSignal);
  };
  const onSignal = (signal: NodeJS.Signals): void => {
    action();
    release();
    process.kill(process.pid, signal);
  };
  process.on('exit', action);
  for (const signal of signals) process.on(signal, onSignal);
  return release;
}

/** Writes beside the file and then renames, so that the file is either whole or as it was. */
export function* writeAtomically(
  { path, overwrite, retry, at }: Target,
  lines: Iterable<string>,
): Task<void> {
  const taken = (): never => refuse(`${path} exists already; to replace it, use ${retry}`, at);
  let temporary: string | undefined;
  let handle: number | undefined;
  const discard = (): void =>
    temporary === undefined ? undefined : rmSync(temporary, { force: true });
  const release = beforeEnding(discard);
  try {
    if (!overwrite && exists(path)) taken();
    const old = statSync(path, { throwIfNoEntry: false });
    if (old && !old.isFile()) refuse(`cannot write ${path}: it is not a plain file`, at);
    const real = old ? realpathSync(path) : path;
    const name = join(
      dirname(real),
      `.${basename(real).slice(0, 40)}.${process.pid}.${Date.now()}.tmp`,
    );
    handle = openSync(name, 'wx', old?.mode);
    temporary = name;
    // The mode given to open is cut down by the umask.
    if (old) fchmodSync(handle, old.mode);
    let [pending, bytes] = ['', 0];
    const flush = (file: number): void => {
      if ((bytes += Buffer.byteLength(pending)) > LIMITS.fileBytes)
        refuse(
          `${path} would be past the limit of ${LIMITS.fileBytes / 2 ** 20} MB, and so could not be read back; it was not written`,
          at,
        );
      writeFileSync(file, pending);
      pending = '';
    };
    for (const line of lines) {
      if ((pending += `${line}\n`).length < 1 << 15) continue;
      flush(handle);
      yield;
    }
    flush(handle);
    fsyncSync(handle);
    if (overwrite) return renameSync(temporary, real);
    try {
      // Unlike a rename, a link fails if the file has appeared in the meantime.
      linkSync(temporary, real);
    } catch {
      if (exists(real)) taken();
      renameSync(temporary, real);
    }
  } catch (error) {
    if (error instanceof Error && 'code' in error)
      refuse(`cannot write ${path}: ${causeOf(error)}`, at);
    throw error;
  } finally {
    if (handle !== undefined) closeSync(handle);
    discard();
    release();
  }
}
