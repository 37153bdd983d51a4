// The built-ins that join texts, and take them apart.
import type { Frame } from '../machine/machine.js';
import { domainError } from '../terms/errors.js';
import { isGround } from '../terms/summary.js';
import { Compound, deref, listOf, Str, Var, type Term } from '../terms/term.js';
import { choice, itemsIn, natural, test, type Builtin, type IoMachine } from './builtin.js';
import { emit } from './output.js';
import {
  anyText,
  asAtom,
  asChars,
  asCodes,
  asString,
  atomicText,
  charactersOf,
  codeOf,
  isList,
  lengthOf,
  properText,
  sliceOf,
  type Characters,
  type Spelling,
} from './text-terms.js';

function concat(
  m: IoMachine,
  k: Frame,
  [a, b, whole]: readonly Term[],
  read: (term: Term) => string,
  spell: Spelling,
): void {
  const [first, second] = [a, b].map((it) => (it instanceof Var ? null : read(it)));
  const is = (term: Term, text: string): boolean => m.unify(term, spell(text));
  let holds: boolean;
  if (first !== null && second !== null) {
    holds = whole instanceof Var ? is(whole, first + second) : read(whole) === first + second;
  } else {
    const text = read(whole);
    if (first !== null) holds = text.startsWith(first) && is(b, text.slice(first.length));
    else if (second !== null)
      holds = text.endsWith(second) && is(a, text.slice(0, text.length - second.length));
    else {
      const all = charactersOf(text);
      return m.each(
        k,
        all.length + 1,
        (at) => is(a, sliceOf(all, 0, at)) && is(b, sliceOf(all, at)),
      );
    }
  }
  if (holds) m.proceed(k);
}

/** What `text_concat` makes: a string if it was given one, or else a list if it was given one. */
function spellingAmong(terms: readonly Term[]): Spelling {
  if (terms.some((it) => it instanceof Str)) return asString;
  const list = terms.find((it) => it instanceof Compound && isList(it)) as Compound | undefined;
  if (!list) return asAtom;
  return typeof deref(list.arg(0)) === 'number' ? asCodes : asChars;
}

/** Where a part next stands, or -1. */
function find(all: Characters, part: string, from: number): number {
  if (from > all.length) return -1;
  if (typeof all === 'string') return all.indexOf(part, from);
  const wanted = Array.from(part);
  for (let at = from; at + wanted.length <= all.length; at++)
    if (wanted.every((character, offset) => all[at + offset] === character)) return at;
  return -1;
}

/** `sub_atom/5` and `sub_string/5`, which differ in the type of the part. */
function subText(form: string, type: string, spell: Spelling): Builtin {
  const help = 'Sub is a part of the text, with so many characters before it, in it and after it.';
  return choice(form, help, (m, k, text, before, length, after, sub) => {
    const all = charactersOf(atomicText(text, type));
    const [start, given, rest] = [before, length, after].map((it) =>
      it instanceof Var ? null : Number(natural(it)),
    );
    const part = sub instanceof Var ? null : atomicText(sub, type);
    const size = part === null ? given : lengthOf(part);
    const total = all.length;
    const is = (from: number, count: number): boolean =>
      from >= 0 &&
      count >= 0 &&
      from + count <= total &&
      m.unify(before, from) &&
      m.unify(length, count) &&
      m.unify(after, total - from - count) &&
      (part === null
        ? m.unify(sub, spell(sliceOf(all, from, from + count)))
        : part === sliceOf(all, from, from + count));
    const lengthsFrom = (from: number): void => m.each(k, total - from + 1, (at) => is(from, at));
    const matchesFrom = (from: number): void => {
      const next = find(all, part!, from + 1);
      if (next >= 0) m.push({ code: () => matchesFrom(next), parent: k });
      if (is(from, size!)) m.proceed(k);
    };
    const partsFrom = (from: number): void => {
      if (from < total) m.push({ code: () => partsFrom(from + 1), parent: k });
      lengthsFrom(from);
    };

    if (start !== null && size !== null) m.each(k, 1, () => is(start, size));
    else if (start !== null && rest !== null) m.each(k, 1, () => is(start, total - start - rest));
    else if (size !== null && rest !== null) m.each(k, 1, () => is(total - size - rest, size));
    else if (start !== null) lengthsFrom(start);
    else if (rest !== null) m.each(k, total - rest + 1, (at) => is(at, total - rest - at));
    else if (size === null) partsFrom(0);
    else if (part === null) m.each(k, total - size + 1, (at) => is(at, size));
    else if (find(all, part, 0) >= 0) matchesFrom(find(all, part, 0));
  });
}

const joined = (list: Term, separator: string): string =>
  itemsIn(list)
    .map((item) => atomicText(item, 'text'))
    .join(separator);

function joinOrSplit(m: IoMachine, list: Term, separator: Term, atom: Term): boolean {
  const between = atomicText(separator, 'text');
  if (atom instanceof Var || isGround(list)) return m.unify(atom, joined(list, between));
  if (between === '')
    domainError('non_empty_atom', separator, 'cannot split at an empty separator');
  return m.unify(list, listOf(atomicText(atom, 'text').split(between)));
}

/** Padding is skipped before a separator is looked for, so separators that are padding too count once. */
function split(text: string, separators: string, padding: string): string[] {
  const all = charactersOf(text);
  const [isSeparator, isPadding] = [separators, padding].map((characters) => {
    const set = new Set(characters);
    return (at: number): boolean => set.has(all[at]);
  });
  const trimmed = (start: number, end: number): number => {
    while (end > start && isPadding(end - 1)) end--;
    return end;
  };
  const last = trimmed(0, all.length);
  const parts: string[] = [];
  for (let start = 0, end; start <= last; start = end + 1) {
    while (start < last && isPadding(start)) start++;
    for (end = start; end < last && !isSeparator(end);) end++;
    parts.push(sliceOf(all, start, trimmed(start, end)));
  }
  return parts;
}

const JOINS = 'Whole is A and then B. Given Whole, it finds each way to split it.';

export const SUBSTRINGS: readonly Builtin[] = [
  choice('atom_concat(A, B, Whole)', JOINS, (m, k, ...args) =>
    concat(m, k, args, atomicText, asAtom),
  ),
  choice('string_concat(A, B, Whole)', JOINS, (m, k, ...args) =>
    concat(m, k, args, atomicText, asString),
  ),
  choice('text_concat(A, B, Whole)', JOINS, (m, k, ...args) =>
    concat(m, k, args, anyText, spellingAmong(args)),
  ),
  subText('sub_atom(Atom, Before, Length, After, Sub)', 'atom', asAtom),
  subText('sub_string(String, Before, Length, After, Sub)', 'string', asString),
  ...['atomic_list_concat', 'concat_atom'].flatMap((name) => [
    test(`${name}(List, Atom)`, 'Joins atoms, strings and numbers.', (m, list, atom) =>
      m.unify(atom, joined(list, '')),
    ),
    test(
      `${name}(List, Separator, Atom)`,
      'Joins the items with a separator, or splits Atom at it.',
      joinOrSplit,
    ),
  ]),
  test(
    'split_string(Text, Separators, Padding, Strings)',
    'Splits at any of the separators, and strips the padding from each part.',
    (m, text, separators, padding, strings) => {
      const parts = split(properText(text), properText(separators), properText(padding));
      return m.unify(strings, listOf(parts.map((part) => new Str(part))));
    },
  ),
  test(
    'string_code(Index, String, Code)',
    'The code of a character, counting from 1.',
    (m, index, string, code) => {
      const character = charactersOf(anyText(string))[Number(natural(index)) - 1] as
        string | undefined;
      return character !== undefined && m.unify(code, codeOf(character));
    },
  ),
  test(
    'normalize_space(Sink, Text)',
    'Trims a text and leaves one space between its words. Sink is as for format/3.',
    (m, sink, text) => emit(m, sink, (out) => out.write(anyText(text).trim().replace(/\s+/g, ' '))),
  ),
];
