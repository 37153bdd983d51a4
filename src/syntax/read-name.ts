// Reads a token as a name.
import { unescape } from '../terms/atom.js';
import type { Name, TokenList } from './ast.js';
import type { Span } from './diagnostic.js';
import { isQuoted, type Token } from './lexer.js';

export function spanAt({ source, tokens }: TokenList, position: number): Span {
  return { source, offset: tokens[position].offset };
}

/** The name that a text in quotes spells. */
export function unquoted(text: string): string {
  const inner = text.slice(1, -1);
  return unescape(
    text[0] === "'" ? inner.replace(/\\.|''/g, (it) => (it === "''" ? "\\'" : it)) : inner,
  );
}

export function rawText(token: Token): string {
  return isQuoted(token) ? unquoted(token.text) : token.text;
}

/** A name as it is compared: each accented letter one character, and each space a plain one. */
export function composed(text: string): string {
  return /[^ -~]/.test(text) ? text.normalize('NFC').replace(/[\u00a0\u2007\u202f]/g, ' ') : text;
}

export function readName({ source, tokens }: TokenList, position: number): Name {
  const token = tokens[position].functor ?? tokens[position];
  const raw = rawText(token);
  const form = token.type === 'path' ? 'path' : isQuoted(token) ? 'quoted' : 'bare';
  return { source, offset: token.offset, text: composed(raw), raw, form };
}

/** A cache of recent names, by a hash of their last letters. Most of a file's names are repeats. */
const recent = new Array<string>(4096).fill('');
const holder = Object.create(null) as Record<string, true>;

/**
 * Interns a name, by making it a property key and reading that back. V8 compares such strings by
 * address, and unlike a slice, they do not keep the whole source text alive.
 */
export function interned(text: string): string {
  let hash = 0;
  for (let at = Math.max(0, text.length - 16); at < text.length; at++)
    hash = (hash * 31 + text.charCodeAt(at)) | 0;
  const slot = hash & (recent.length - 1);
  if (recent[slot] === text) return recent[slot];
  const key = composed(text);
  holder[key] = true;
  const name = Object.keys(holder)[0];
  delete holder[key];
  return (recent[slot] = name);
}
