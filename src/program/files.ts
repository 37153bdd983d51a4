// Finds and reads the files that a user names.
import {
  accessSync,
  constants,
  closeSync,
  existsSync,
  fstatSync,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  statSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { decode, refuseSize } from '../formats/decode.js';
import { ENDINGS } from '../formats/detect.js';
import { isCompound, NIL, type Compound } from '../terms/term.js';
import type { Question } from '../syntax/ast.js';
import { diagnostic, Refusal, refuse, type Source, type Span } from '../syntax/diagnostic.js';
import { LIMITS } from '../syntax/limits.js';
import { nameOf } from '../syntax/question.js';
import { didYouMean } from '../syntax/suggest.js';
import { LANGUAGE_NAMES, type LanguageName } from './dialect.js';
import { packageFolder } from '../util/package-folder.js';

/** A file as the user named it, and where, if that was in the language. */
export interface Named {
  readonly name: string;
  readonly at?: Span;
  /** Set by `prolog(file)` and the like. */
  readonly language?: LanguageName;
  /** The endings to try first, if the name has none. */
  readonly likely?: readonly string[];
  /** Set if there is no such file, but only its text. */
  readonly text?: string;
}

export function bundledFolder(): string {
  return join(packageFolder(), 'programs');
}

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

export function bundledNames(): string[] {
  return entriesOf(bundledFolder())
    .filter((name) => !name.endsWith('.csv'))
    .map((name) => name.replace(/\.\w+$/, ''));
}

export function expandHome(name: string): string {
  return name.startsWith('~/') ? homedir() + name.slice(1) : name;
}

export function pathFrom(folder: string, name: string): string {
  const path = expandHome(name);
  return isAbsolute(path) || folder === '' ? path : join(folder, path);
}

function isFile(path: string): boolean {
  try {
    return !statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** The file that a name means: as it is, or with an ending, or else a bundled one. */
export function findFile({ name, at, language, likely }: Named, folder: string): string {
  const path = pathFrom(folder, name);
  if (isFile(path)) return path;
  const first = likely ?? (language === 'prolog' ? ['pl'] : language === 'prism' ? ['psm'] : []);
  const endings = [...first, ...ENDINGS.keys(), 'pl', 'cpl', 'pro', 'prolog', 'psm'].flatMap(
    (ending) => [`.${ending}`, `.${ending}.gz`],
  );
  const bundled =
    name === basename(name) ? ['', ...endings].map((it) => join(bundledFolder(), name + it)) : [];
  const spellings = [
    path.normalize('NFC'),
    path.normalize('NFD'),
    ...endings.map((it) => path + it),
  ];
  const found = [...spellings, ...bundled].find(isFile);
  if (found !== undefined) return found;
  const neighbours = entriesOf(dirname(path)).map((entry) => join(dirname(name), entry));
  const message = existsSync(path)
    ? `${path} is a folder, not a file`
    : `there is no file ${path}.${didYouMean(join(name), [...neighbours, ...bundledNames()])}`;
  throw new Refusal([
    at ? diagnostic('error', message, at) : { ...diagnostic('error', message), file: path },
  ]);
}

/** What a failed system call means, in plain words. */
export function causeOf(error: unknown): string {
  return /^\w+: ([^,]+)/.exec((error as Error).message)?.[1] ?? (error as Error).message;
}

/** Refuses a file of cases that cannot be read, or that is a pipe or a device. */
export function checkPlainFile(path: string, at: Span): void {
  try {
    accessSync(path, constants.R_OK);
  } catch (error) {
    refuse(`cannot read ${path}: ${causeOf(error)}`, at);
  }
  if (!statSync(path).isFile())
    refuse(`cannot read ${path}: it is read more than once, so it must be a plain file`, at);
}

export function readSource(file: string, at?: Span, encoding?: string): Source {
  try {
    return decode(file, readBytes(file), dirname(file) === bundledFolder() ? undefined : encoding);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    return refuse(`cannot read ${file}: ${causeOf(error)}`, at);
  }
}

/** It reads in pieces, since a pipe or a device does not say how long it is. */
function readBytes(file: string): Buffer {
  const handle = openSync(file, 'r');
  try {
    const { size } = fstatSync(handle);
    const pieces: Buffer[] = [];
    for (let total = 0; Math.max(size, total) <= LIMITS.fileBytes;) {
      const piece = Buffer.allocUnsafe(Math.max(size - total, 1 << 16));
      const count = readSync(handle, piece);
      if (count === 0) return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
      pieces.push(piece.subarray(0, count));
      total += count;
    }
    return refuseSize(file);
  } finally {
    closeSync(handle);
  }
}

export function fileOf(question: Question): Named & { readonly at: Span } {
  const language =
    question.kind === 'call' && LANGUAGE_NAMES.find((it) => it === question.name.text);
  if (language) return { ...fileOf(question.argument), language };
  const name = nameOf(question, "a file name, such as 'nets/asia.bif',");
  const library = isCompound(name.term ?? NIL, 'library', 1) && (name.term as Compound).args[0];
  return { name: typeof library === 'string' ? library : name.raw, at: name };
}

export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}
