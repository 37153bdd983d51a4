// char_type/2 and code_type/2: the classes of characters.
import { lazyPattern } from '../terms/atom.js';
import { typeError } from '../terms/errors.js';
import { Compound, deref, Var, type Term } from '../terms/term.js';
import { bound, choice, type Builtin } from './builtin.js';
import { characterOf, codeOf, LAST_CODE, lowerCase, upperCase } from './text-terms.js';

/** The end of a file is the code -1, and here the empty text. */
const END = '';

interface CharType {
  readonly name: string;
  readonly arity: 0 | 1;
  /** Null for a character of another type. Otherwise the argument, if any: a character or a weight. */
  readonly of: (character: string) => string | number | null;
  /** The only character that may have this argument. */
  readonly from?: (argument: Term) => string | null;
}

function plain(name: string, characters: string): CharType {
  const pattern = lazyPattern(characters);
  return { name, arity: 0, of: (it) => (pattern().test(it) ? it : null) };
}

function paired(
  name: string,
  of: (it: string) => string | null,
  from: (it: string) => string | null,
): CharType {
  return {
    name,
    arity: 1,
    of: (it) => (it === END ? null : of(it)),
    from: (it) => from(characterOf(it)),
  };
}

function weighted(name: string, radix: number): CharType {
  return {
    name,
    arity: 1,
    of: (it) => (Number.isNaN(parseInt(it, radix)) ? null : parseInt(it, radix)),
    from: (it) => (typeof it === 'number' && it >= 0 && it < radix ? it.toString(radix) : null),
  };
}

const changedBy =
  (change: (it: string) => string) =>
  (it: string): string | null =>
    change(it) === it ? null : change(it);
const matching =
  (from: string, to: string) =>
  (it: string): string | null =>
    to[from.indexOf(it)] ?? null;

const TYPES: readonly CharType[] = [
  plain('alnum', '[\\p{Alphabetic}\\p{Nd}]'),
  plain('alpha', '\\p{Alphabetic}'),
  plain('csym', '[\\p{Alphabetic}\\p{Nd}_]'),
  plain('csymf', '[\\p{Alphabetic}_]'),
  plain('prolog_var_start', '[\\p{Lu}\\p{Lt}_]'),
  plain('prolog_atom_start', '[\\p{Ll}\\p{Lo}\\p{Lm}]'),
  plain('prolog_identifier_continue', '\\p{ID_Continue}'),
  plain('prolog_symbol', '[-#$&*+./:<=>?@\\\\^~]|(?![ -~])\\p{S}'),
  plain('decimal', '\\p{Nd}'),
  weighted('decimal', 10),
  plain('ascii', '\\p{ASCII}'),
  plain('white', '[ \\t]'),
  plain('cntrl', '\\p{Cc}'),
  plain('digit', '[0-9]'),
  plain('print', '[^\\p{Cc}\\p{Cn}\\p{Cs}]'),
  plain('space', '(?![\\x85\\xa0\\u2007\\u202f])\\p{White_Space}'),
  plain('graph', '[^\\p{Cc}\\p{Cn}\\p{Cs}\\p{Z}]'),
  plain('upper', '\\p{Uppercase}'),
  plain('lower', '\\p{Lowercase}'),
  plain('punct', '[\\p{P}\\p{S}]'),
  plain('end_of_file', '^$'),
  plain('end_of_line', '[\\n-\\r]'),
  plain('newline', '\\n'),
  plain('period', '[.?!]'),
  plain('quote', '[\'"`]'),
  paired('upper', changedBy(lowerCase), changedBy(upperCase)),
  paired('lower', changedBy(upperCase), changedBy(lowerCase)),
  paired('to_lower', upperCase, lowerCase),
  paired('to_upper', lowerCase, upperCase),
  paired('paren', matching('([{', ')]}'), matching(')]}', '([{')),
  weighted('digit', 10),
  weighted('xdigit', 16),
];

const BY_ARITY = [0, 1].map(
  (arity) => new Map(TYPES.filter((it) => it.arity === arity).map((it) => [it.name, it])),
);

function typeOf(term: Term): CharType {
  const [name, arity] = term instanceof Compound ? [term.name, term.arity] : [term, 0];
  return BY_ARITY.at(arity)?.get(name as string) ?? typeError('char_type', bound(term));
}

const charTypes = (form: string, spell: (character: string) => Term): Builtin =>
  choice(
    form,
    'The character is of a type such as alpha, digit(Weight), space, punct or upper(Lower).',
    (m, k, char, type) => {
      const argument = type instanceof Compound && type.arity === 1 ? deref(type.arg(0)) : null;
      const isGiven = argument !== null && !(argument instanceof Var);
      const has = (character: string, { name, arity, of, from }: CharType): boolean => {
        const found = of(character);
        if (found === null) return false;
        if (arity === 0) return m.unify(type, name);
        if (typeof found === 'string' && isGiven)
          return characterOf(argument) === found || from!(argument) === character;
        return m.unify(
          type,
          new Compound(name, [typeof found === 'string' ? spell(found) : found]),
        );
      };
      if (!(char instanceof Var)) {
        const character = char === -1 || char === 'end_of_file' ? END : characterOf(char);
        const types =
          type instanceof Var ? TYPES.filter((it) => it.of(character) !== null) : [typeOf(type)];
        return m.each(k, types.length, (at) => has(character, types[at]));
      }
      const wanted = typeOf(type);
      if (isGiven || type === 'end_of_file') {
        const found = isGiven ? wanted.from!(argument) : END;
        return void (found !== null && m.unify(char, spell(found)) && m.proceed(k));
      }
      m.each(k, LAST_CODE + 1, (code) => {
        const character = String.fromCodePoint(code);
        return has(character, wanted) && m.unify(char, spell(character));
      });
    },
  );

export const CHARACTERS: readonly Builtin[] = [
  charTypes('char_type(Char, Type)', (it) => (it === END ? 'end_of_file' : it)),
  charTypes('code_type(Code, Type)', (it) => (it === END ? -1 : codeOf(it))),
];
