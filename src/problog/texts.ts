// In ProbLog a "text" is a name that keeps its quotes. Prolog's built-ins see it as a string.
import type { Builtin } from '../builtins/builtin.js';
import { callDirectly } from '../prolog/call.js';
import { BadToken } from '../syntax/dialect.js';
import { prologDialect } from '../syntax/prolog.js';
import { Compound, deref, listOf, renamed, Str, unlist, type Term } from '../terms/term.js';

const { text: stringOf } = prologDialect();

function mapLeaves(term: Term, change: (leaf: Term) => Term): Term {
  const value = deref(term);
  if (!(value instanceof Compound)) return change(value);
  const { items, tail } = unlist(value);
  const inner = (it: Term): Term => mapLeaves(it, change);
  return items.length > 0
    ? listOf(items.map(inner), inner(tail))
    : new Compound(value.name, value.args.map(inner));
}

export const withStrings = (term: Term): Term =>
  mapLeaves(term, (it) => {
    if (typeof it !== 'string' || !/^".*"$/s.test(it)) return it;
    try {
      return stringOf!(it);
    } catch (error) {
      if (error instanceof BadToken) return new Str(it.slice(1, -1));
      throw error;
    }
  });

export const withoutStrings = (term: Term): Term =>
  mapLeaves(term, (it) =>
    it instanceof Str ? `"${it.text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"` : it,
  );

/** A built-in of Prolog's, for ProbLog's texts. */
export function onTexts(builtin: Builtin): Builtin {
  const { form, help } = builtin;
  const code: Builtin['code'] = (m, k, ...args) => {
    const given = listOf(args);
    const copy = renamed(given, m.clock);
    const back = (): void => void (m.unify(given, withoutStrings(copy)) && m.proceed(k));
    callDirectly(m, { code: back, parent: k }, builtin, unlist(withStrings(copy)).items);
  };
  return { form, help, code };
}
