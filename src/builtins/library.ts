// The predicates that are written as clauses.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Source } from '../syntax/diagnostic.js';
import { packageFolder } from '../util/package-folder.js';

/** These files of library/, and last the lists that `.plo` programs include, on which they build. */
export function librarySources(...names: string[]): Source[] {
  return [...names.map((name) => `library/${name}.pl`), 'programs/lists.plo'].map((path) => ({
    file: 'library',
    text: readFileSync(join(packageFolder(), path), 'utf8'),
  }));
}
