/** An atom is its own canonical spelling, `name` or `name=value`, quoted where it must be. */
export type Atom = string;

const LETTER = String.raw`[\p{L}\p{M}\p{N}_]`;

/** The two ways to write a name without quotes, as sources of Unicode regular expressions. */
export const WORD = `${LETTER}+(?:-${LETTER}+)*`;
export const NUMBER = String.raw`-?(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?`;

const PLAIN = /^[A-Za-z0-9]\w*$/;
const BARE = new RegExp(`^(?:${WORD}|${NUMBER})$`, 'u');
const CONTROL = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]/gu;

/** Text that is safe on a terminal: each control character is spelled as an escape. */
export function printable(text: string): string {
  return text.replace(CONTROL, (character) => `\\u{${character.charCodeAt(0).toString(16)}}`);
}

export function quote(name: string): string {
  return `'${printable(name.replace(/['\\]/g, '\\$&'))}'`;
}

/** A name or value as the language writes it. A lone `_` is quoted, since it means any value. */
export function spellName(name: string): string {
  return PLAIN.test(name) || (name !== '_' && BARE.test(name)) ? name : quote(name);
}

export function atom(name: string, value?: string): Atom {
  return value === undefined ? spellName(name) : `${spellName(name)}=${spellName(value)}`;
}

/** Undoes the escapes that `quote` writes. Any other backslash stands for itself. */
export function unescape(text: string): string {
  return text.replace(/\\(['"\\])|\\u\{([0-9a-f]{1,5})\}/gi, (_, plain?: string, code?: string) => {
    return plain ?? String.fromCodePoint(parseInt(code ?? '', 16));
  });
}

/** The inverse of `atom`. */
export function splitAtom(spelled: Atom): { name: string; value?: string } {
  const read = (part: string): string => (part[0] === "'" ? unescape(part.slice(1, -1)) : part);
  const end = /^(?:'(?:[^'\\]|\\.)*'|[^=]*)/.exec(spelled)?.[0].length ?? 0;
  const name = read(spelled.slice(0, end));
  return end === spelled.length ? { name } : { name, value: read(spelled.slice(end + 1)) };
}
