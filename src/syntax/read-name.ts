// Reads a token as a name.
import { unescape } from '../terms/atom.js';
import type { Name, Unit } from './ast.js';
import type { Span } from './diagnostic.js';
import { isQuoted, type Token } from './lexer.js';

export function spanAt({ source, tokens }: Unit, position: number): Span {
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

export function readName({ source, tokens }: Unit, position: number): Name {
  const token = tokens[position].functor ?? tokens[position];
  const raw = rawText(token);
  const form = token.type === 'path' ? 'path' : isQuoted(token) ? 'quoted' : 'bare';
  return { source, offset: token.offset, text: composed(raw), raw, form };
}

/** The names met lately. It only saves time, so it is emptied when it is full. */
const recent = new Map<string, string>();
const MOST_RECENT = 4096;

/**
 * A composed name, as the one copy that V8 keeps of a property's key. Two such are compared by
 * address, and unlike a slice, they do not keep the whole source text alive.
 */
export function interned(text: string): string {
  let name = recent.get(text);
  if (name !== undefined) return name;
  const holder = Object.create(null) as Record<string, true>;
  holder[composed(text)] = true;
  [name] = Object.keys(holder);
  if (recent.size >= MOST_RECENT) recent.clear();
  recent.set(name, name);
  return name;
}
