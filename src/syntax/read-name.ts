// Reads a token as a name.
import { unescape } from '../terms/atom.js';
import type { Name, Unit } from './ast.js';
import type { Span } from './diagnostic.js';
import { isQuoted, type Token } from './lexer.js';
import type { TermTree } from './trees.js';

export function spanAt({ source, tokens }: Unit, position: number): Span {
  return { source, offset: tokens[position].offset };
}

export function rawText(token: Token): string {
  if (!isQuoted(token)) return token.text;
  const inner = token.text.slice(1, -1);
  return unescape(
    token.text[0] === "'" ? inner.replace(/\\.|''/g, (it) => (it === "''" ? "\\'" : it)) : inner,
  );
}

/** A name as it is compared: each accented letter one character, and each space a plain one. */
export function composed(text: string): string {
  return /[^ -~]/.test(text) ? text.normalize('NFC').replace(/[\u00a0\u2007\u202f]/g, ' ') : text;
}

export function readName({ source, tokens }: Unit, position: number): Name {
  const token = tokens[position];
  const raw = rawText(token);
  const form = token.type === 'path' ? 'path' : isQuoted(token) ? 'quoted' : 'bare';
  return { source, offset: token.offset, text: composed(raw), raw, form };
}

export function positionOf(term: TermTree): number {
  return typeof term === 'number' ? term : term.at;
}
