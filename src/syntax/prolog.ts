// Prolog's syntax, which is ISO's with SWI-Prolog's additions, as options for the reader of terms.
import { Operators } from '../terms/operators.js';
import { Float, integerOf, listOf, numberOf, Str, type Numeric, type Term } from '../terms/term.js';
import { ESCAPES, prologNotation } from '../terms/write-prolog.js';
import { BadToken, type Dialect } from './dialect.js';
import { termRules, type Rules } from './lexer.js';

export interface PrologDialect extends Dialect {
  /** What "text" is read as. */
  doubleQuotes: 'string' | 'codes' | 'chars' | 'atom';
}

const OPERATORS = Operators.of(
  [1200, 'xfx', ':- --> =>'],
  [1200, 'fx', ':- ?-'],
  [1150, 'fx', 'dynamic discontiguous initialization meta_predicate module_transparent multifile'],
  [1150, 'fx', 'public table thread_initialization thread_local volatile'],
  [1105, 'xfy', '|'],
  [1100, 'xfy', ';'],
  [1050, 'xfy', '-> *->'],
  [1000, 'xfy', ','],
  [900, 'fy', '\\+ tnot'],
  [800, 'xfx', ':='],
  [700, 'xfx', '= \\= == \\== @< @> @=< @>= =.. is =:= =\\= < > =< >= =@= \\=@= as :< >:<'],
  [600, 'xfy', ':'],
  [500, 'yfx', '+ - /\\ \\/'],
  [400, 'yfx', '* / // mod rem div divmod rdiv xor << >>'],
  [200, 'xfx', '**'],
  [200, 'xfy', '^'],
  [200, 'fy', '- + \\'],
  [1, 'fx', '$'],
);

// In `'\x41\'`, the closing backslash starts no escape. The alternatives never overlap, so matching
// cannot backtrack much.
const CODE = String.raw`(?:x[\da-fA-F]+|[0-7]+)`;
const ESCAPE = String.raw`\\(?:${CODE}\\|(?!${CODE}\\)[^])`;
const DIGITS = String.raw`\d+(?:_\d+)*`;
const NUMERALS = [
  String.raw`0'(?:\\(?:${CODE}\\?|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[^])|''|[^\\])`,
  String.raw`0x[\da-fA-F]+(?:_[\da-fA-F]+)*|0o[0-7]+(?:_[0-7]+)*|0b[01]+(?:_[01]+)*`,
  String.raw`(?:[12]\d|3[0-6]|[2-9])'[\da-zA-Z]+`,
  String.raw`1\.0Inf|1\.\d+NaN|${DIGITS}(?:\.\d+)?(?:[eE][+-]?\d+)?`,
];

const pattern = (source: string): RegExp => new RegExp(source, 'u');
const between = (quote: string): string =>
  String.raw`${quote}[^${quote}\\]*(?:(?:${quote}${quote}|${ESCAPE})[^${quote}\\]*)*${quote}`;

export const PROLOG_RULES: Rules = termRules((letter) => {
  const wide = letter === '\\w' ? '' : String.raw`|(?![ -~])\p{S}`;
  return {
    number: { match: pattern(NUMERALS.join('|')), lineBreaks: true },
    end: /\.(?=[\s%]|$)/u,
    quoted: { match: pattern(between("'")), lineBreaks: true },
    text: { match: pattern(`${between('"')}|${between('`')}`), lineBreaks: true },
    script: { match: /(?<![^])#![^\n]*/u, type: () => 'comment' },
    symbol: pattern(String.raw`[;!]|(?:[-+*/\\^<>=~:.?@#&$]${wide})+`),
  };
});

const MEANINGS = new Map([
  ...[...ESCAPES].map(([character, letter]) => [letter, character] as const),
  ...[...'\'"`'].map((quote) => [quote, quote] as const),
  ['e', '\x1b'],
  ['s', ' '],
]);

const SPECIAL = new RegExp(
  String.raw`''|""|\x60\x60|\\(?:(${CODE})\\?|(u[\da-fA-F]{4}|U[\da-fA-F]{8})|(c\s*|\r?\n[^\S\n]*)|[^])`,
  'gu',
);

/** The text that stands between two of this `quote`. */
function unescaped(text: string, quote: string): string {
  if (!text.includes('\\') && !text.includes(quote)) return text;
  return text.replace(SPECIAL, (all, code?: string, unicode?: string, skipped?: string) => {
    if (all[0] !== '\\') return all[0] === quote ? quote : all;
    if (skipped) return '';
    const digits = code ?? unicode;
    const value =
      digits && (/^\d/.test(digits) ? parseInt(digits, 8) : parseInt(digits.slice(1), 16));
    if (typeof value === 'number' && value <= 0x10ffff) return String.fromCodePoint(value);
    const meaning = MEANINGS.get(all.slice(1));
    if (meaning) return meaning;
    throw new BadToken(
      digits
        ? `no character has the code ${all}`
        : `${all} is no escape; a backslash is written \\\\`,
    );
  });
}

const unquote = (text: string): string => unescaped(text.slice(1, -1), text[0]);

function inRadix(radix: number, digits: string): Numeric {
  let value = 0n;
  for (const digit of digits) {
    const worth = parseInt(digit, radix);
    if (Number.isNaN(worth)) throw new BadToken(`${digit} is no digit in base ${radix}`);
    value = value * BigInt(radix) + BigInt(worth);
  }
  return integerOf(value);
}

function numberIn(text: string): Numeric {
  if (/^[\d.]+$/.test(text)) return numberOf(text);
  if (text.startsWith("0'")) {
    const code = unescaped(text.slice(2), "'").codePointAt(0);
    if (code === undefined) throw new BadToken("0' needs a character after it");
    return code;
  }
  const [numeral, digits] = text.replaceAll('_', '').split("'");
  if (digits) return inRadix(Number(numeral), digits);
  if (/^0[xob]/.test(numeral)) return integerOf(BigInt(numeral));
  if (/Inf|NaN/.test(numeral)) return new Float(numeral.endsWith('Inf') ? Infinity : NaN);
  return numberOf(numeral);
}

function textAs(kind: PrologDialect['doubleQuotes'], text: string): Term {
  if (kind === 'string') return new Str(text);
  if (kind === 'atom') return text;
  return listOf(Array.from(text, (it) => (kind === 'chars' ? it : it.codePointAt(0)!)));
}

/** Each program has its own, since it can change the operators and `doubleQuotes`. */
export function prologDialect(): PrologDialect {
  const dialect: PrologDialect = {
    ...prologNotation(OPERATORS.copy(), { quoted: true }),
    rules: PROLOG_RULES,
    number: numberIn,
    unquote,
    text: (text) => textAs(text[0] === '`' ? 'codes' : dialect.doubleQuotes, unquote(text)),
    doubleQuotes: 'string',
    symbolsAreNames: true,
    braces: true,
  };
  return dialect;
}
