// The built-ins that measure a text, and convert between texts, numbers and terms.
import { typeError } from '../terms/errors.js';
import { isGround } from '../terms/summary.js';
import { isNumber, Str, Var, type Term } from '../terms/term.js';
import { bound, integer, test, type Builtin, type IoMachine } from './builtin.js';
import { show } from './output.js';
import { readNumber, readTerm, syntaxError } from './read-text.js';
import {
  anyText,
  asAtom,
  asChars,
  asCodes,
  asString,
  atomicText,
  codeOf,
  fromChar,
  fromCode,
  lengthOf,
  listText,
  lowerCase,
  properText,
  unifyText,
  upperCase,
  type Spelling,
} from './text-terms.js';

/** One side of a conversion. `make` gives null where the conversion fails. */
interface Side {
  readonly read: (term: Term, m: IoMachine) => string;
  readonly make: (text: string, m: IoMachine) => Term | null;
  /** Whether many texts make the same term, as "1" and "01" do, so that terms are compared. */
  readonly parses?: boolean;
}

const side = (read: (term: Term) => string, spell: Spelling): Side => ({
  read: (term) => read(term),
  make: (text) => spell(text),
});

const numeric = (make: Side['make']): Side => ({
  read: (term) => (isNumber(term) ? atomicText(term) : typeError('number', bound(term))),
  make,
  parses: true,
});

const ATOM = side((it) => atomicText(it, 'atom'), asAtom);
const ANY_ATOM = side((it) => anyText(it, 'atom'), asAtom);
const STRING = side((it) => anyText(it, 'string'), asString);
const CHARS = side(listText, asChars);
const CODES = side(listText, asCodes);
const NUMERAL = side((it) => (isNumber(it) ? typeError('atom', it) : anyText(it, 'atom')), asAtom);
const NUMBER = numeric(
  (text, m) =>
    readNumber(m, text.trimStart()) ??
    syntaxError('illegal_number', `${JSON.stringify(text.slice(0, 60))} is not a number`),
);
const NUMBER_OR_FAIL = numeric((text, m) => readNumber(m, text));
const CONSTANT: Side = {
  read: (term) => atomicText(term),
  make: (text, m) => readNumber(m, text) ?? text,
  parses: true,
};
const TERM: Side = {
  read: (term, m) => show(m, term, { quoted: true }),
  make: (text, m) => readTerm(m, text).term,
  parses: true,
};

/** Makes `target` from the text of `source`. */
function convert(m: IoMachine, from: Side, source: Term, to: Side, target: Term): boolean {
  const text = from.read(source, m);
  if (!to.parses && !(target instanceof Var) && isGround(target))
    return to.read(target, m) === text;
  const made = to.make(text, m);
  return made !== null && m.unify(target, made);
}

function conversion(form: string, help: string, left: Side, right: Side): Builtin {
  return test(form, `${help} It works both ways.`, (m, a, b) => {
    const isLeftwards = left.parses ? isGround(b) : a instanceof Var;
    return isLeftwards ? convert(m, right, b, left, a) : convert(m, left, a, right, b);
  });
}

const length = (form: string): Builtin =>
  test(form, 'The text has this many characters.', (m, text, n) => {
    const count = lengthOf(anyText(text));
    return m.unify(n instanceof Var ? n : integer(n), count);
  });

const recased = (form: string, name: 'upper' | 'lower', spell: Spelling): Builtin =>
  test(form, `The same text in ${name} case.`, (m, text, changed) =>
    unifyText(m, changed, (name === 'upper' ? upperCase : lowerCase)(atomicText(text)), spell),
  );

export const TEXT: readonly Builtin[] = [
  length('atom_length(Atom, Length)'),
  length('string_length(String, Length)'),
  conversion('atom_chars(Atom, Chars)', 'The characters of an atom.', ATOM, CHARS),
  conversion('atom_codes(Atom, Codes)', 'The character codes of an atom.', ATOM, CODES),
  conversion('atom_string(Atom, String)', 'An atom as a string.', ANY_ATOM, STRING),
  conversion(
    'atom_number(Atom, Number)',
    'The number that an atom spells.',
    NUMERAL,
    NUMBER_OR_FAIL,
  ),
  conversion('number_chars(Number, Chars)', 'The characters of a number.', NUMBER, CHARS),
  conversion('number_codes(Number, Codes)', 'The character codes of a number.', NUMBER, CODES),
  conversion('number_string(Number, String)', 'A number as a string.', NUMBER_OR_FAIL, STRING),
  conversion('string_chars(String, Chars)', 'The characters of a string.', STRING, CHARS),
  conversion('string_codes(String, Codes)', 'The character codes of a string.', STRING, CODES),
  conversion('string_to_atom(String, Atom)', 'A string as an atom.', STRING, ANY_ATOM),
  conversion('name(Atomic, Codes)', 'The character codes of an atom or a number.', CONSTANT, CODES),
  conversion('term_to_atom(Term, Atom)', 'A term, written as an atom.', TERM, ANY_ATOM),
  conversion('term_string(Term, String)', 'A term, written as a string.', TERM, STRING),
  test(
    'atom_to_term(Atom, Term, Bindings)',
    'Reads a term. Bindings is a list of Name = Variable.',
    (m, atom, term, bindings) => {
      const read = readTerm(m, anyText(atom));
      return m.unify(term, read.term) && m.unify(bindings, read.bindings);
    },
  ),
  test('text_to_string(Text, String)', 'Any text as a string.', (m, text, string) =>
    m.unify(string, new Str(properText(text))),
  ),
  test('char_code(Char, Code)', 'The code of a character. It works both ways.', (m, char, code) =>
    char instanceof Var
      ? m.unify(char, fromCode(integer(code)))
      : m.unify(code instanceof Var ? code : integer(code), codeOf(fromChar(char))),
  ),
  recased('upcase_atom(Text, Atom)', 'upper', asAtom),
  recased('downcase_atom(Text, Atom)', 'lower', asAtom),
  recased('string_upper(Text, String)', 'upper', asString),
  recased('string_lower(Text, String)', 'lower', asString),
];
