import {
  closeSync,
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
import { causeOf } from './files.js';

interface Target {
  readonly path: string;
  readonly overwrite: boolean;
  /** The command to give in order to overwrite. */
  readonly retry: string;
  readonly at: Span;
}

const exists = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;

/** Writes beside the file and then renames, so that the file is either whole or as it was. */
export function* writeAtomically(
  { path, overwrite, retry, at }: Target,
  lines: Iterable<string>,
): Task<void> {
  const taken = (): never => refuse(`${path} exists already; to replace it, use ${retry}`, at);
  let temporary: string | undefined;
  let handle: number | undefined;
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
    let pending = '';
    for (const line of lines) {
      if ((pending += `${line}\n`).length < 1 << 15) continue;
      writeFileSync(handle, pending);
      pending = '';
      yield;
    }
    writeFileSync(handle, pending);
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
    if (temporary !== undefined) rmSync(temporary, { force: true });
  }
}
