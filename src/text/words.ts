// Counts and lists in English.
import { printable } from '../terms/atom.js';

/** `3 tables`, `1 table`. */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${count === 1 ? one : many}`;
}

/** The first few items, and how many were left out. */
export function few(items: readonly string[], most = 8, separator = ', '): string {
  if (items.length <= most + 1) return items.join(separator);
  return [...items.slice(0, most), `… ${items.length - most} more`].join(separator);
}

/** `a, b or c`. */
export function oneOf(items: readonly string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} or ${items.at(-1)}`;
}

/** Lines as one quoted Graphviz string, with any markup escaped. */
export function dotString(lines: readonly string[]): string {
  const escape = (line: string): string =>
    printable(line).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
  return `"${lines.map(escape).join('\\n')}"`;
}

/** Like `few`, but only the items that are shown are put into words. */
export function fewOf<T>(items: readonly T[], show: (item: T) => string, most = 8): string {
  return few(
    items.map((item, at) => (at <= most ? show(item) : '')),
    most,
  );
}
