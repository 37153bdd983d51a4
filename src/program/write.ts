// Writes files whole, or not at all.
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
import type { Task } from '../util/task.js';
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

/**
 * Runs `action` if the process exits, or is killed by a signal. Returns a function that cancels
 * this.
 */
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

/**
 * Writes to a temporary file and then renames it, so that the target is either whole or unchanged.
 */
export class AtomicFile {
  bytes = 0;
  private real = '';
  private temporary: string | undefined;
  private handle: number | undefined;
  private pending = '';
  private readonly release = beforeEnding(() => this.discard());

  constructor(private readonly target: Target) {}

  open(): void {
    const { path, overwrite, at } = this.target;
    this.guarded(() => {
      if (!overwrite && exists(path)) this.refuseTaken();
      const old = statSync(path, { throwIfNoEntry: false });
      if (old && !old.isFile()) refuse(`cannot write ${path}: it is not a plain file`, at);
      this.real = old ? realpathSync(path) : path;
      const name = join(
        dirname(this.real),
        `.${basename(this.real).slice(0, 40)}.${process.pid}.${Date.now()}.tmp`,
      );
      this.handle = openSync(name, 'wx', old?.mode);
      this.temporary = name;
      // The mode given to open is cut down by the umask.
      if (old) fchmodSync(this.handle, old.mode);
    });
  }

  /** Buffers text. Returns true if that flushed the buffer to the disk. */
  add(text: string): boolean {
    this.bytes += Buffer.byteLength(text);
    return (this.pending += text).length >= 1 << 15 && (this.flush(), true);
  }

  finish(): void {
    const { temporary = '', real } = this;
    this.flush();
    this.guarded(() => {
      fsyncSync(this.handle!);
      if (this.target.overwrite) return renameSync(temporary, real);
      try {
        // Unlike a rename, a link fails if the file has appeared in the meantime.
        linkSync(temporary, real);
      } catch {
        if (exists(real)) this.refuseTaken();
        renameSync(temporary, real);
      }
    });
  }

  /** Cleans up. Call it in a `finally`. */
  close(): void {
    if (this.handle !== undefined) closeSync(this.handle);
    this.discard();
    this.release();
  }

  private flush(): void {
    this.guarded(() => writeFileSync(this.handle!, this.pending));
    this.pending = '';
  }

  private discard(): void {
    if (this.temporary !== undefined) rmSync(this.temporary, { force: true });
  }

  private refuseTaken(): never {
    const { path, retry, at } = this.target;
    return refuse(`${path} exists already; to replace it, use ${retry}`, at);
  }

  private guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (error instanceof Error && 'code' in error)
        refuse(`cannot write ${this.target.path}: ${causeOf(error)}`, this.target.at);
      throw error;
    }
  }
}

/** Writes a file that problo itself must be able to read back. */
export function* writeAtomically(target: Target, lines: Iterable<string>): Task<void> {
  const file = new AtomicFile(target);
  try {
    file.open();
    for (const line of lines) {
      if (file.add(`${line}\n`)) yield;
      if (file.bytes > LIMITS.fileBytes)
        refuse(
          `${target.path} would be past the limit of ${LIMITS.fileBytes / 2 ** 20} MB, and so could not be read back; it was not written`,
          target.at,
        );
    }
    file.finish();
  } finally {
    file.close();
  }
}
