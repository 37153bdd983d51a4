// The built-ins that write terms and characters.
import { domainError, PrologError, typeError } from '../terms/errors.js';
import { portrayClause } from '../terms/portray.js';
import {
  Compound,
  deref,
  isCompound,
  isInteger,
  substitute,
  type Term,
  type Var,
} from '../terms/term.js';
import { letterFor } from '../terms/variable-names.js';
import { showProlog, type WriteOptions } from '../terms/write-prolog.js';
import { bound, itemsIn, size, test, type Builtin, type Io, type IoMachine } from './builtin.js';
import { valueOf } from './numbers.js';
import { atomicText, characterOf, sinkOf } from './text-terms.js';

export type Output = Pick<Io, 'write' | 'column'>;

const STREAMS: readonly Term[] = ['user_output', 'user_error', 'user'];

function checkStream(term: Term): void {
  const stream = bound(term);
  if (STREAMS.includes(stream)) return;
  const hint = 'problo has no file streams, so write to user_output or user_error';
  if (typeof stream !== 'string')
    domainError('stream_or_alias', stream, `that is no stream: ${hint}`);
  throw new PrologError(
    `cannot write to ${stream}: ${hint}`,
    stream === 'user_input'
      ? new Compound('permission_error', ['output', 'stream', stream])
      : new Compound('existence_error', ['stream', stream]),
  );
}

/** Sends what `work` writes to a stream, or to a sink such as `atom(A)`. */
export function emit(m: IoMachine, target: Term, work: (out: Output) => void): boolean {
  if (!(target instanceof Compound)) {
    checkStream(target);
    work(m.io);
    return true;
  }
  const fill = sinkOf(m, target);
  let text = '';
  work({ column: 0, write: (more) => void (text += more) });
  return fill(text);
}

export const show = (m: IoMachine, term: Term, style: WriteOptions): string =>
  showProlog(term, m.io.dialect.operators, style);

export const written = (m: IoMachine, term: Term): string => show(m, term, { numberVars: true });

export const quoted = (m: IoMachine, term: Term): string =>
  show(m, term, { quoted: true, numberVars: true });

/** Variables are written A, B and so on, and `_` if they stand only once. */
export function canonical(m: IoMachine, term: Term): string {
  const repeats = new Map<Var, boolean>();
  substitute(term, (variable) => (repeats.set(variable, repeats.has(variable)), variable));
  const names = new Map<Var, string>();
  for (const [variable, isRepeated] of repeats)
    if (isRepeated) names.set(variable, letterFor(names.size));
  return show(m, term, { quoted: true, ignoreOps: true, nameOf: (it) => names.get(it) ?? '_' });
}

/** As `write_term/2` writes it. Options that are not known are passed over. */
export function withOptions(m: IoMachine, term: Term, list: Term): string {
  const options = new Map<string, Term>();
  for (const option of itemsIn(list).map(bound)) {
    if (isCompound(option, '=', 2))
      options.set(atomicText((option as Compound).arg(0)), (option as Compound).arg(1));
    else if (option instanceof Compound && option.arity === 1)
      options.set(option.name, option.arg(0));
    else typeError('option', option);
  }
  const flag = (name: string): boolean => {
    const value = bound(options.get(name) ?? 'false');
    return value === 'true' || (value !== 'false' && typeError('bool', value));
  };
  const names = new Map<Term, string>();
  for (const pair of itemsIn(options.get('variable_names') ?? '[]').map(bound)) {
    if (!isCompound(pair, '=', 2)) typeError('variable_assignment', pair);
    const [name, variable] = (pair as Compound).args.map(deref);
    if (!names.has(variable)) names.set(variable, atomicText(name, 'atom'));
  }
  const text = show(m, term, {
    quoted: flag('quoted'),
    ignoreOps: flag('ignore_ops'),
    numberVars: flag('numbervars'),
    spacing: bound(options.get('spacing') ?? 'standard') === 'next_argument',
    priority: size(options.get('priority') ?? 1200),
    maxDepth: size(options.get('max_depth') ?? 0),
    nameOf: (variable) => names.get(variable) ?? written(m, variable),
  });
  if (!flag('fullstop')) return flag('nl') ? `${text}\n` : text;
  // A full stop that touched a symbol would be read as part of it.
  return `${text}${/[-#$&*+./:<=>?@\\^~]$/.test(text) ? ' ' : ''}.${flag('nl') ? '\n' : ' '}`;
}

function spaces(m: IoMachine, expression: Term): string {
  const count = valueOf(expression, m.functions);
  if (!isInteger(count)) typeError('integer_expression', expression);
  return ' '.repeat(Math.max(0, size(count)));
}

/** A built-in that writes a text, and its form with a stream first. */
function writer(
  form: string,
  help: string,
  textOf: (m: IoMachine, ...args: Term[]) => string,
): Builtin[] {
  const write = (m: IoMachine, ...args: Term[]): boolean => {
    const text = textOf(m, ...args);
    if (text !== '') m.io.write(text);
    return true;
  };
  return [
    test(form, help, write),
    test(
      form.includes('(') ? form.replace('(', '(Stream, ') : `${form}(Stream)`,
      `${help} Stream is user_output or user_error.`,
      (m, stream, ...args) => (checkStream(stream), write(m, ...args)),
    ),
  ];
}

const FLUSH = 'Does nothing, since output is never held back.';

export const OUTPUT: readonly Builtin[] = [
  ...writer('write(Term)', 'Writes a term, without quotes.', written),
  ...writer('writeln(Term)', 'Writes a term and ends the line.', (m, it) => `${written(m, it)}\n`),
  ...writer('writeq(Term)', 'Writes a term so that it can be read back.', quoted),
  ...writer('print(Term)', 'Writes a term as writeq does.', quoted),
  ...writer('write_canonical(Term)', 'Writes a term with quotes and no operators.', canonical),
  ...writer('display(Term)', 'Writes a term without operators.', (m, term) =>
    show(m, term, { quoted: true, ignoreOps: true }),
  ),
  ...writer(
    'write_term(Term, Options)',
    'Writes a term, with options such as quoted(true) and max_depth(5).',
    withOptions,
  ),
  ...writer('portray_clause(Clause)', 'Writes a clause as listing does.', (m, clause) =>
    portrayClause(clause, m.io.dialect.operators),
  ),
  ...writer('nl', 'Ends the line.', () => '\n'),
  ...writer('tab(N)', 'Writes N spaces.', spaces),
  ...writer('put_char(Char)', 'Writes a character.', (_, char) => characterOf(char)),
  ...writer('put_code(Code)', 'Writes the character with this code.', (_, code) =>
    characterOf(code),
  ),
  ...writer('put(Code)', 'Writes the character with this code.', (_, code) => characterOf(code)),
  ...writer('flush_output', FLUSH, () => ''),
  test('ttyflush', FLUSH, () => true),
  test('current_output(Stream)', 'Stream is user_output.', (m, it) => m.unify(it, 'user_output')),
];
