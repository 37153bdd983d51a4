// The built-ins that read what the user types.
import { bound, itemsIn, type Builtin } from '../builtins/builtin.js';
import { readTerm } from '../builtins/read-text.js';
import { asCodes, codeOf } from '../builtins/text-terms.js';
import type { Frame } from '../machine/machine.js';
import { Lexer } from '../syntax/lexer.js';
import { domainError } from '../terms/errors.js';
import { argumentsOf, deref, isCompound, Str, type Term } from '../terms/term.js';
import { prologChoice, prologTest } from './control.js';
import { permissionError } from './database.js';
import type { PrologMachine } from './machine.js';
import type { PrologIo } from './io.js';

/** Given the input so far, how much of it a built-in takes. Null if it needs more. */
type Measure = (io: PrologIo) => number | null;

/** A program that goes on reading at the end of the input would never stop. */
const MOST_ENDS = 20;

const character: Measure = ({ input }) =>
  input === '' ? null : input.codePointAt(0)! > 0xffff ? 2 : 1;
const line: Measure = ({ input }) => (input === '' ? null : input.indexOf('\n') + 1);
const visible: Measure = ({ input }) => /^\s*\S/u.exec(input)?.[0].length ?? null;

/** Up to a full stop, and the blank after it. */
const sentence: Measure = ({ input, dialect }) => {
  const lexer = new Lexer(input, dialect.rules);
  for (let token = lexer.next(); token; token = lexer.next())
    if (token.type === 'end') return token.offset + 2;
  return null;
};

/** Goes on with the text that `measure` asks for, which is empty at the end of the input. */
function take(m: PrologMachine, k: Frame, measure: Measure, use: (text: string) => boolean): void {
  const { io } = m;
  let length = measure(io);
  for (; length === null && !io.isAtEnd; length = measure(io))
    if (!io.replayLine())
      return m.ask({ kind: 'line' }, { code: () => take(m, k, measure, use), parent: k });
  if (length === null) {
    io.isAtEnd = false;
    if (++io.ends > MOST_ENDS)
      permissionError('input', 'past_end_of_stream', 'user_input', 'the input has ended');
  }
  const text = io.input.slice(0, length ?? undefined);
  io.input = io.input.slice(text.length);
  if (use(text)) m.proceed(k);
}

function checkStream(stream: Term): void {
  if (bound(stream) !== 'user_input' && stream !== 'user')
    domainError('stream_or_alias', stream, 'problo has no file streams, so read from user_input');
}

type Use = (m: PrologMachine, text: string, ...args: Term[]) => boolean;

function fromStream(form: string, help: string, measure: Measure, use: Use): Builtin {
  return prologChoice(form.replace('(', '(user_input, '), help, (m, k, stream, ...args) => {
    checkStream(stream);
    take(m, k, measure, (text) => use(m, text, ...args));
  });
}

/** A built-in, and its form with a stream first. */
function reader(form: string, help: string, measure: Measure, use: Use): Builtin[] {
  return [
    prologChoice(form, help, (m, k, ...args) =>
      take(m, k, measure, (text) => use(m, text, ...args)),
    ),
    fromStream(form, help, measure, use),
  ];
}

const getChar: Use = (m, text, it) => m.unify(it, text || 'end_of_file');
const getCode: Use = (m, text, it) => m.unify(it, text ? codeOf(text) : -1);
const peeking =
  (use: Use): Use =>
  (m, text, it) => ((m.io.input = text + m.io.input), use(m, text, it));

const read: Use = (m, text, term, options = '[]') => {
  const found = readTerm(m, text);
  const names = itemsIn(options)
    .map(deref)
    .filter((it) => isCompound(it, 'variable_names', 1));
  return (
    m.unify(term, found.term) && names.every((it) => m.unify(argumentsOf(it)[0], found.bindings))
  );
};

export const INPUT: readonly Builtin[] = [
  ...reader(
    'read(Term)',
    'Reads a term, up to its full stop; end_of_file at the end.',
    sentence,
    read,
  ),
  ...reader(
    'read_term(Term, Options)',
    'Like read. An option is variable_names(Pairs).',
    sentence,
    read,
  ),
  ...reader('get_char(Char)', 'Reads a character; end_of_file at the end.', character, getChar),
  ...reader(
    'peek_char(Char)',
    'The next character, which stays unread.',
    character,
    peeking(getChar),
  ),
  ...reader('get_code(Code)', "Reads a character's code; -1 at the end.", character, getCode),
  ...reader(
    'peek_code(Code)',
    'The code of the next character, which stays unread.',
    character,
    peeking(getCode),
  ),
  ...reader('get0(Code)', 'An older name for get_code.', character, getCode),
  ...reader(
    'get(Code)',
    'Reads the code of the next character that is not blank.',
    visible,
    (m, text, it) => getCode(m, text.trim(), it),
  ),
  prologChoice(
    'get_single_char(Code)',
    'Reads a line, and gives the code of its first character.',
    (m, k, it) => take(m, k, line, (text) => getCode(m, text, it)),
  ),
  fromStream(
    'read_line_to_string(String)',
    'Reads a line; end_of_file at the end.',
    line,
    (m, text, it) => m.unify(it, text ? new Str(text.slice(0, -1)) : 'end_of_file'),
  ),
  fromStream('read_line_to_codes(Codes)', 'Reads a line; -1 at the end.', line, (m, text, it) =>
    m.unify(it, text ? asCodes(text.slice(0, -1)) : -1),
  ),
  prologTest('current_input(Stream)', 'Stream is user_input.', (m, it) =>
    m.unify(it, 'user_input'),
  ),
];
