// ProbLog's built-ins that print. They take any number of arguments, and always succeed.
import { test, type Builtin } from '../builtins/builtin.js';
import { BUILTINS } from '../builtins/table.js';
import { PrologError } from '../terms/errors.js';
import { withoutStrings, withStrings } from './texts.js';
import { deref, renamed } from '../terms/term.js';

const WRITE = test('write(Term)', 'Prints its arguments, with spaces between.', (m, ...terms) => {
  for (const [at, term] of terms.entries()) {
    if (at > 0) m.io.write(' ');
    BUILTINS.get('write/1')!.test!(m, withStrings(term));
  }
  return true;
});

const WRITE_LINE = test('writeln(Term)', 'The same, and then a new line.', (m, ...terms) => {
  WRITE.test!(m, ...terms);
  m.io.write('\n');
  return true;
});

/** Prolog's, except that a faulty format is printed as far as it goes, and changes no probability. */
function forgiving({ form, help, test: run }: Builtin): Builtin {
  return test(form, help, (m, ...args) => {
    const copies = args.map((it) => withStrings(renamed(it, m.clock)));
    try {
      return (
        run!(m, ...copies.map(deref)) &&
        (args.length < 3 || m.unify(args[0], withoutStrings(copies[0])))
      );
    } catch (error) {
      if (error instanceof PrologError) return true;
      throw error;
    }
  });
}

export function printerFor(indicator: string): Builtin | undefined {
  const name = indicator.slice(0, indicator.lastIndexOf('/'));
  if (/^(write|print)$/.test(name)) return WRITE;
  if (/^(writeln|writenl|debugprint)$/.test(name) || indicator === 'nl/0') return WRITE_LINE;
  if (/^format\/[123]$/.test(indicator)) return forgiving(BUILTINS.get(indicator)!);
  const isSilent = /^((nl|format)\/\d+|(trace|notrace|dbg_printdb)\/0)$/.test(indicator);
  return isSilent ? BUILTINS.get('true/0') : undefined;
}
