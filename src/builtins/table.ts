// The built-ins that any language of clauses can call, by `name/arity`.
import { tableOf } from './builtin.js';
import { CHARACTERS } from './characters.js';
import { FORMAT } from './format.js';
import { NUMBERS } from './numbers.js';
import { OUTPUT } from './output.js';
import { SORTING } from './sorting.js';
import { STRUCTURE } from './structure.js';
import { SUBSTRINGS } from './substrings.js';
import { TERMS } from './terms.js';
import { TEXT } from './text.js';

export const BUILTINS = tableOf([
  ...[...TERMS, ...STRUCTURE, ...SORTING, ...NUMBERS].map((it) => ({
    ...it,
    pure: true,
  })),
  ...TEXT,
  ...SUBSTRINGS,
  ...CHARACTERS,
  ...OUTPUT,
  ...FORMAT,
]);
