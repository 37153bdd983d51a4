// The predicates of library/, which are written as clauses. A file is read when one of them is first called.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tableOf, type Builtin } from '../builtins/builtin.js';
import { prologDialect } from '../syntax/prolog.js';
import { SentenceReader } from '../syntax/sentences.js';
import type { Term } from '../terms/term.js';
import { packageFolder } from '../util/package-folder.js';
import { arityOf, nameOf, partsOf } from './clause.js';

export class LibraryFile {
  private parsed?: Map<string, Term[]>;

  constructor(
    readonly name: string,
    readonly text: string,
  ) {}

  /** Its clauses by `name/arity`. */
  get clauses(): ReadonlyMap<string, readonly Term[]> {
    if (this.parsed) return this.parsed;
    const parsed = (this.parsed = new Map<string, Term[]>());
    const reader = new SentenceReader(prologDialect(), { file: this.name, text: this.text });
    for (let sentence = reader.next(); sentence; sentence = reader.next()) {
      const [head] = partsOf(sentence.term);
      const indicator = `${nameOf(head)}/${arityOf(head)}`;
      if (!parsed.get(indicator)?.push(sentence.term)) parsed.set(indicator, [sentence.term]);
    }
    return parsed;
  }
}

export interface LibraryEntry extends Builtin {
  readonly file: LibraryFile;
}

let files: LibraryFile[] | undefined;
let entries: Map<string, LibraryEntry> | undefined;

function libraryFiles(): LibraryFile[] {
  const folder = join(packageFolder(), 'library');
  return (files ??= readdirSync(folder)
    .filter((name) => name !== 'problog.pl' && name !== 'prism.pl')
    .map((name) => new LibraryFile(name, readFileSync(join(folder, name), 'utf8'))));
}

let prism: LibraryFile | undefined;

/** Only PRISM programs see it. */
export const prismLibrary = (): LibraryFile =>
  (prism ??= new LibraryFile(
    'prism.pl',
    readFileSync(join(packageFolder(), 'library/prism.pl'), 'utf8'),
  ));

/** Each public predicate has a line `%! form: help` above it. */
export const entriesIn = (file: LibraryFile): LibraryEntry[] =>
  [...file.text.matchAll(/^%! (.*?): (.*)$/gm)].map(([, form, help]) => ({ form, help, file }));

/** The public predicates by `name/arity`. */
export function libraryEntries(): ReadonlyMap<string, LibraryEntry> {
  return (entries ??= tableOf(libraryFiles().flatMap(entriesIn)) as Map<string, LibraryEntry>);
}

/** A predicate's clauses. A private one is seen only from the library, unless its name starts with `$`. */
export function libraryClauses(
  name: string,
  arity: number,
  fromLibrary: boolean,
): readonly Term[] | undefined {
  const indicator = `${name}/${arity}`;
  const entry = libraryEntries().get(indicator);
  if (entry || !(fromLibrary || name[0] === '$')) return entry?.file.clauses.get(indicator);
  const start = name[0] === '$' ? `\n'${name}'` : `\n${name}`;
  const file = libraryFiles().find((it) => it.text.includes(start) && it.clauses.has(indicator));
  return file?.clauses.get(indicator);
}
