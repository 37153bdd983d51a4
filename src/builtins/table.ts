// Every built-in, by `name/arity`.
import { tableOf } from './builtin.js';
import { NUMBERS } from './numbers.js';
import { TERMS } from './terms.js';

export const BUILTINS = tableOf([...TERMS, ...NUMBERS]);
