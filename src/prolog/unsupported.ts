// What SWI-Prolog has and problo does not. Each is refused by its name.
import { PrologError } from '../terms/errors.js';
import { Compound } from '../terms/term.js';

const MISSING: readonly (readonly [pattern: RegExp, what: string])[] = [
  [
    /^(clp\w+|chr|simplex|#[<>=\\/]+|ins?|label(ing)?|all_(different|distinct)|\{\})$/,
    'constraint solvers',
  ],
  [/^(freeze|frozen|when|(put|get|del)_attr)$/, 'coroutines, but for dif/2'],
  [
    /^(open|close|see|seen|seeing|tell|told|telling|set_(input|output|stream)|stream_property|exists_(file|directory)|delete_file|read_file_\w+|(get|put|peek)_byte|pio|pure_input|phrase_from_file|csv|csv_read_file)$/,
    'file streams',
  ],
  [
    /^(thread(_\w+)?|mutex_\w+|with_mutex|message_queue_\w+|concurrent(_\w+)?|engine_\w+)$/,
    'threads',
  ],
  [/^(dicts|(get|put|is|del)_dict|dict_pairs)$/, 'dicts'],
  [/^(shell|process(_\w+)?|getenv|setenv)$/, 'shell'],
  [/^(setarg|nb_setarg|nb_linkarg)$/, 'terms that change in place'],
  [/^(plunit|(begin|end|run)_tests)$/, 'unit tests'],
  [/^(=>)$/, 'single-sided unification'],
];

/** Why a predicate, an operator or a library of this name is refused, if it is. */
export function whyUnsupported(name: string, shown = name): string | null {
  const what = MISSING.find(([pattern]) => pattern.test(name))?.[1];
  return what ? `${shown} is not supported: problo has no ${what}` : null;
}

/** These need no loading, since what problo has of them is always there. */
const PRESENT =
  /^(lists|apply|apply_macros|pairs|ordsets|assoc|random|aggregate|yall|error|debug|dif|gensym|readutil|solution_sequences|statistics|strings?|system|tabling|terms|occurs|listing|between|backcomp|edinburgh|quintus|writef|ctypes|sort|arithmetic|main)$/;

export function checkLibrary(name: string): void {
  if (PRESENT.test(name)) return;
  const shown = `library(${name})`;
  throw new PrologError(
    whyUnsupported(name.replace(/^clp\//, ''), shown) ??
      `${shown} is not supported: problo has lists, apply, pairs, ordsets, assoc and random`,
    new Compound('existence_error', ['source_sink', new Compound('library', [name])]),
  );
}
