// JavaScript values as terms, and terms as JavaScript values.
import type { LanguageName } from '../program/dialect.js';
import { Lexer } from '../syntax/lexer.js';
import { PROLOG_RULES } from '../syntax/prolog.js';
import { quote } from '../terms/atom.js';
import { isCyclic } from '../terms/cycles.js';
import { Compound, deref, Float, NIL, Str, unlist, Var, type Term } from '../terms/term.js';
import { showProlog } from '../terms/write-prolog.js';
import { Operators } from '../terms/operators.js';

/** A string is an atom, an array a list, and `{ name, args }` a compound. Only answers hold a `{ variable }`. */
export type Value =
  | string
  | number
  | bigint
  | readonly Value[]
  | { readonly name: string; readonly args: readonly Value[] }
  | { readonly variable: string };

function numeral(value: number): string {
  if (!Number.isFinite(value))
    throw new RangeError(`${value} is not a number that a term can hold`);
  return Number.isSafeInteger(value)
    ? String(value)
    : value.toExponential().replace(/^(-?\d)e/, '$1.0e');
}

/**
 * A value as source text. It is bracketed, so that the atom `+` is no operator, and `-1` stays one
 * number.
 */
function spell(root: unknown, language: LanguageName): string {
  const atom = (name: string): string => {
    if (language === 'plo') return quote(name);
    if (language === 'problog')
      return `'${name.replace(/['\\]/g, '\\$&').replaceAll('\n', '\\n')}'`;
    const text = showProlog(name, Operators.of(), { quoted: true });
    return text.startsWith("'") ? text : `'${text.replaceAll('\\', '\\\\')}'`;
  };
  let text = '';
  const inside = new Set<unknown>();
  const pending: ({ text: string; closes?: unknown } | [value: unknown])[] = [[root]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (!Array.isArray(next)) {
      text += next.text;
      inside.delete(next.closes);
      continue;
    }
    const [value] = next;
    const { name, args } = Object(value) as { name?: unknown; args?: unknown };
    const items: unknown = Array.isArray(value) ? value : typeof name === 'string' && args;
    if (typeof value === 'string' || typeof value === 'boolean') text += atom(String(value));
    else if (typeof value === 'number') text += numeral(value);
    else if (typeof value === 'bigint') text += String(value);
    else if (!Array.isArray(items))
      throw new TypeError(
        'a value must be a string, a number, a bigint, an array or { name, args }',
      );
    else if (inside.has(value)) throw new TypeError('a value cannot hold itself');
    else if (items !== value && items.length === 0) text += atom(name as string);
    else {
      inside.add(value);
      text += items === value ? '[' : `${atom(name as string)}(`;
      pending.push({ text: items === value ? ']' : ')', closes: value });
      for (let at = items.length - 1; at >= 0; at--)
        pending.push([items[at]], { text: at > 0 ? ',' : '' });
    }
  }
  // In probLO a value may also name a node, or a node's value, which takes no brackets.
  return language === 'plo' ? ` ${text} ` : ` (${text}) `;
}

const HOLE = ' _Value ';

/** A goal's text, with its values in place. Each must stand where a term can, and not in quotes or a comment. */
export function goalText(
  parts: readonly string[],
  values: readonly unknown[],
  language: LanguageName,
): string {
  const outline = parts.join(HOLE);
  const starts = new Set<number>();
  const lexer = new Lexer(outline, PROLOG_RULES);
  for (let token = lexer.next(); token; token = lexer.next()) starts.add(token.offset);
  let [text, offset] = [parts[0], parts[0].length];
  for (const [at, value] of values.entries()) {
    const after = parts[at + 1];
    // probLO and ProbLog take curly quotes too.
    if (!starts.has(offset + 1) || /[‘“][^’”]*$/.test(outline.slice(0, offset)))
      throw new SyntaxError('a value cannot stand in quotes or in a comment: it is a whole term');
    if (/^\s*\(/.test(after))
      throw new SyntaxError('a value cannot be the name of a compound: pass { name, args }');
    const isNegativeBase = language === 'plo' && /^\s*(\^|\*\*)/.test(after) && Number(value) < 0;
    text += (isNegativeBase ? `(${spell(value, language)})` : spell(value, language)) + after;
    offset += HOLE.length + after.length;
  }
  return text;
}

/** The values of an answer's variables, less those that start with `_`. */
export function valuesOf(variables: readonly Var[]): Record<string, Value> {
  const shown = variables.filter(({ name }) => !name.startsWith('_'));
  if (shown.some(isCyclic)) throw new RangeError('the answer holds a cyclic term');
  const names = new Map(shown.toReversed().map((it) => [deref(it), it.name]));
  const root: Value[] = [];
  const pending = shown.map((it, at): [Term, Value[], number] => [it, root, at]).reverse();
  const listOf = (items: readonly Term[]): Value[] => {
    const values = new Array<Value>(items.length);
    for (let at = items.length - 1; at >= 0; at--) pending.push([items[at], values, at]);
    return values;
  };
  let unnamed = 0;
  const valueOf = (term: Term): Value => {
    if (term instanceof Var)
      return { variable: names.get(term) ?? names.set(term, `_${++unnamed}`).get(term)! };
    if (term instanceof Float) return term.value;
    if (term instanceof Str) return term.text;
    const { items, tail } = unlist(term);
    if (tail === NIL) return listOf(items);
    return term instanceof Compound ? { name: term.name, args: listOf(term.args) } : term;
  };
  for (let next = pending.pop(); next; next = pending.pop())
    next[1][next[2]] = valueOf(deref(next[0]));
  return Object.fromEntries(shown.map(({ name }, at) => [name, root[at]]));
}
