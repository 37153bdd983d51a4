// Every built-in that a Prolog program can call, and a new program with them.
import { tableOf } from '../builtins/builtin.js';
import { BUILTINS } from '../builtins/table.js';
import { PROLOG_TERMS } from '../builtins/terms.js';
import { prologDialect } from '../syntax/prolog.js';
import { PROLOG_FUNCTIONS } from '../terms/prolog-arithmetic.js';
import type { Random } from '../util/random.js';
import { CHANGES } from './changes.js';
import { CONTROL } from './control.js';
import { Database, type Settings } from './database.js';
import { INPUT } from './input.js';
import { PRINTING } from './printing.js';
import { SYSTEM } from './system.js';
import { PrologIo } from './io.js';

/** ISO's core, by arity. As in SWI-Prolog, a program may define any other built-in for itself. */
const CORE = new Set(
  [
    '! true fail false halt nl repeat flush_output',
    '\\+ call once throw halt var nonvar atom number integer float atomic compound callable ground acyclic_term asserta assertz retract retractall abolish current_predicate dynamic discontiguous multifile initialization read write writeq write_canonical nl put_char get_char peek_char get_code peek_code current_input current_output flush_output',
    ', ; -> *-> call = \\= == \\== @< @> @=< @>= =.. is < > =< >= =:= =\\= copy_term term_variables subsumes_term unify_with_occurs_check length sort keysort clause atom_length atom_chars atom_codes char_code number_chars number_codes phrase predicate_property set_prolog_flag current_prolog_flag read read_term write writeq write_term write_canonical put_char get_char peek_char get_code peek_code',
    'call catch findall bagof setof functor arg compare atom_concat numbervars op current_op phrase read_term write_term',
    'call',
    'call sub_atom',
    'call',
    'call',
    'call',
  ].flatMap((names, arity) => names.split(' ').map((name) => `${name}/${arity}`)),
);

export const PROLOG: Settings = {
  builtins: new Map([
    ...BUILTINS,
    ...tableOf([...PROLOG_TERMS, ...CONTROL, ...CHANGES, ...SYSTEM, ...INPUT, ...PRINTING]),
  ]),
  isProtected: (indicator) => CORE.has(indicator),
  functions: PROLOG_FUNCTIONS,
};

export function newDatabase(random: Random, settings = PROLOG): Database {
  return new Database(settings, new PrologIo(prologDialect(), random));
}
