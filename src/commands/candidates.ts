// What Tab offers for the kinds of argument that several commands take.
import { readdirSync, statSync } from 'node:fs';
import { quote } from '../terms/atom.js';
import { bundledNames, expandHome } from '../program/files.js';
import type { TypedWord } from './command.js';

export function tableCandidates(word: TypedWord): string[] {
  return word.names(word.program?.tables.map(({ name }) => name) ?? []);
}

export function programCandidates(word: TypedWord): string[] {
  return [...(word.quoted ? [] : word.keywords(bundledNames())), ...filesStarting(word.text)];
}

/** A file, and after it these options. */
export function fileThen(...options: string[]): (word: TypedWord) => string[] {
  return (word) => (word.afterComma ? word.keywords(options) : filesStarting(word.text));
}

/** A folder is left with its quote open, so that Tab can go on inside it. */
function filesStarting(typed: string): string[] {
  const folder = typed.slice(0, typed.lastIndexOf('/') + 1);
  const prefix = typed.slice(folder.length);
  try {
    return readdirSync(expandHome(folder) || '.')
      .filter((name) => name.startsWith(prefix) && (prefix !== '' || !name.startsWith('.')))
      .map((name) => {
        const path = folder + name;
        const isFolder = statSync(expandHome(path), { throwIfNoEntry: false })?.isDirectory();
        return isFolder ? quote(`${path}/`).slice(0, -1) : quote(path);
      });
  } catch {
    return [];
  }
}
