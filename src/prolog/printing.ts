// The printing that depends on the program: listing, and `~@` and portray/1, which run goals.
import type { Builtin } from '../builtins/builtin.js';
import { formatArguments, withoutDirectives } from '../builtins/format.js';
import { quoted } from '../builtins/output.js';
import { BUILTINS } from '../builtins/table.js';
import { properText } from '../builtins/text-terms.js';
import { portrayClause } from '../terms/portray.js';
import { Compound, listOf, NIL, variablesOf, type Term } from '../terms/term.js';
import { asStored, goalOf, indicatorTerm } from './clause.js';
import { prologChoice, prologTest } from './control.js';
import type { PrologMachine } from './machine.js';

type Formatting = (...args: Term[]) => [sink: Term, template: Term, given: Term];

/** Each as a call of format/3. */
const FORMATTING: Readonly<Record<string, Formatting>> = {
  'format/1': (template) => ['user_output', template, NIL],
  'format/2': (template, given) => ['user_output', template, given],
  'format/3': (sink, template, given) => [sink, template, given],
  'print/1': (term) => ['user_output', '~p', listOf([term])],
  'print/2': (stream, term) => [stream, '~p', listOf([term])],
};

/** A built-in that hands over to the library where it has to run a goal. */
function runningGoals({ form, help, test }: Builtin, asFormat: Formatting): Builtin {
  return prologChoice(form, help, (m, k, ...args) => {
    const [sink, template, given] = asFormat(...args);
    const text = properText(template);
    const letters = m.database.find('portray', 1) ? '@p' : '@';
    const mayRun = letters.length > 1 || text.includes('@');
    const [plain, takers] = mayRun ? withoutDirectives(text, letters) : [text, []];
    if (plain === text) return void (test!(m, ...args) && m.proceed(k));
    const directives = listOf(takers.map((it) => (letters.includes(it) ? it : 'w')));
    m.call(k, new Compound('$format', [sink, plain, directives, listOf(formatArguments(given))]));
  });
}

function listing(m: PrologMachine, name: Term, arity: Term): boolean {
  const { io, database } = m;
  const definition = database.find(name as string, arity as number);
  if (!definition) return true;
  const indicator = quoted(m, indicatorTerm(definition.name, definition.arity));
  if (definition.isTabled) io.write(`:- table ${indicator} as variant.\n\n`);
  if (definition.kind === 'dynamic') io.write(`:- dynamic ${indicator}.\n\n`);
  for (const { args, body, source } of definition.clauses) {
    const clause = new Compound(':-', [goalOf(definition.name, args), asStored(body)]);
    // A grammar rule's variables are not the ones that were read, and may share a name.
    const isAsWritten = source !== null && variablesOf(clause).every(({ id }, at) => id === at);
    io.write(portrayClause(clause, io.dialect.operators, isAsWritten));
  }
  io.write('\n');
  return true;
}

export const PRINTING: readonly Builtin[] = [
  ...Object.entries(FORMATTING).map(([key, asFormat]) =>
    runningGoals(BUILTINS.get(key)!, asFormat),
  ),
  prologTest('$listing(Name, Arity)', '', listing),
];
