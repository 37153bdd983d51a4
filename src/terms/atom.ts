// Atoms, and how names are spelled.

/** An atom is its own canonical spelling, `name` or `name=value`, quoted where it must be. */
export type Atom = string;

export const LETTER = String.raw`[\p{L}\p{M}\p{N}_]`;

/** The two ways to write a name without quotes, as sources of Unicode regular expressions. */
export const wordOf = (letter: string): string => `${letter}+(?:-${letter}+)*`;
export const NUMBER = String.raw`-?(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?`;

/** Unicode classes take milliseconds to build, so a pattern with one waits until it is needed. */
export function lazyPattern(source: string): () => RegExp {
  let pattern: RegExp | undefined;
  return () => (pattern ??= new RegExp(source, 'u'));
}

const PLAIN = /^[A-Za-z0-9]\w*$/;
const bare = lazyPattern(`^(?:${wordOf(LETTER)}|${NUMBER})$`);
const CONTROL = /[^ -~\u00a0-\u2027\u202f-\u2065\u206a-\ud7ff\ue000-\u{10ffff}]/gu;

const JOINED = /^(?:\w\w|[-+*/\\^<>=~:.?@#&$]{2}|[\d']'|"")/;
const wideJoined = lazyPattern(String.raw`^(?:${LETTER}{2}|(?:[-*/\\:.?@#&]|(?![|\x60])\p{S}){2})`);

/** Whether Prolog would read the end of one text and the start of the next as one token. */
export function wouldJoin(last: string, next: string): boolean {
  if (last === '') return false;
  if (last.charCodeAt(last.length - 1) < 128 && next.charCodeAt(0) < 128)
    return JOINED.test(last[last.length - 1] + next[0]);
  return wideJoined().test([...last.slice(-2)].pop()! + next.slice(0, 2));
}

/** Text that is safe on a terminal: each control character is spelled as an escape. */
export function printable(text: string): string {
  return text.replace(CONTROL, (character) => `\\u{${character.charCodeAt(0).toString(16)}}`);
}

export function quote(name: string): string {
  return `'${printable(name.replace(/['\\]/g, '\\$&'))}'`;
}

/** A name or value as the language writes it. A lone `_` is quoted, since it means any value. */
export function spellName(name: string): string {
  return PLAIN.test(name) || (name !== '_' && bare().test(name)) ? name : quote(name);
}

/** Like `spellName`, but the name of a node such as `rain(2)` is shown as the term that it spells. */
export function showName(name: string): string {
  const term =
    name.endsWith(')') && /^\w+\((?:\b[a-z\d]\w*\b|'[\w -]*'|, |[()[\].-])+\)$/.test(name);
  return term ? name : spellName(name);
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

/** The inverse of `atom`. A compound is left as it is spelled. */
export function splitAtom(spelled: Atom): { name: string; value?: string } {
  const read = (part: string): string => (/^'.*'$/.test(part) ? unescape(part.slice(1, -1)) : part);
  let depth = 0;
  for (const { 0: sign, index } of spelled.matchAll(/'(?:[^'\\]|\\.)*'|[()=]/g)) {
    if (sign === '=' && depth === 0)
      return { name: read(spelled.slice(0, index)), value: read(spelled.slice(index + 1)) };
    depth += sign === '(' ? 1 : sign === ')' ? -1 : 0;
  }
  return { name: read(spelled) };
}
