// The stored form of derivations. docs/proofs.md describes it, and every version must stay readable.
import type { Atom } from '../terms/atom.js';
import { itemsOf } from '../logic/bag.js';
import { walk, type Derivation } from '../logic/derivation.js';
import { isAtom, optionsOf, type Formula } from '../logic/goal.js';
import { bracesOf } from '../logic/instance.js';
import { isFirstOrder, type Table } from '../logic/method.js';
import { methodOf, writtenOf, type Move } from '../logic/rules.js';
import { Operators } from '../terms/operators.js';
import { Compound, deref, Float, Str, type Term } from '../terms/term.js';
import { showTerm } from '../terms/write.js';
import { showProlog } from '../terms/write-prolog.js';
import { spellWeight, type Weight } from '../logic/weight.js';
import type { Titled } from './text-tree.js';

export const FORMAT = 'problo-derivation';
/** The latest. A derivation is written in the earliest version that can hold it. */
export const VERSION = 3;

/** Which tables a derivation spends: the program's own, its graph's, or its families' rules. */
export type Subject = 'program' | 'graph' | 'rules';

/** A `do` or a `likely`, by which the tables differ from the program's. */
export type StoredChange = { readonly node: string } & (
  { readonly do: string } | { readonly likely: readonly number[] }
);

type StoredFormula = Atom | { readonly with: StoredFormula[][] };

/** Each table's name. Where tables share one, the later ones are `name#2`, `name#3`, … */
export function tableIds(tables: readonly Table[]): Map<Table, string> {
  const counts = new Map<string, number>();
  const taken = new Set(tables.map((table) => table.name));
  return new Map(
    tables.map((table) => {
      let count = (counts.get(table.name) ?? 0) + 1;
      while (count > 1 && taken.has(`${table.name}#${count}`)) count++;
      counts.set(table.name, count);
      return [table, count === 1 ? table.name : `${table.name}#${count}`];
    }),
  );
}

/** A number, or a numeral where a double would lose it. */
function storeWeight(p: Weight): number | string {
  return p.exponent === 0 ? p.mantissa : spellWeight(p);
}

function storeFormula(formula: Formula): StoredFormula {
  if (isAtom(formula)) return formula;
  return { with: optionsOf(formula).map((option) => itemsOf(option).map(storeFormula)) };
}

/** Whether a term has a part that only braces can make: a string, `f()`, or a float that is not finite. */
function needsProlog(term: Term): boolean {
  const parts = new Set([deref(term)]);
  for (const part of parts) {
    if (part instanceof Str || (part instanceof Float && !Number.isFinite(part.value))) return true;
    if (!(part instanceof Compound)) continue;
    if (part.arity === 0) return true;
    for (const arg of part.args) parts.add(deref(arg));
  }
  return false;
}

function usesBraces(root: Derivation): boolean {
  for (const [{ move }] of walk(root))
    if (move && move.rule !== 'bra' && move.bindings)
      if (bracesOf(writtenOf(move)).length > 0 || move.bindings.some(needsProlog)) return true;
  return false;
}

const NO_OPERATORS = Operators.of();

function storeTerm(term: Term, version: number): string {
  return version < 3
    ? showTerm(term, { plain: true })
    : showProlog(term, NO_OPERATORS, { quoted: true, nameOf: ({ name }) => name });
}

function storeMove(
  move: Move | null,
  ids: ReadonlyMap<Table, string>,
  version: number,
  general: boolean,
): object {
  if (!move) return { rule: null };
  if (move.rule === 'bra') return { rule: move.rule, formula: storeFormula(move.formula) };
  const { weight, head, body } = methodOf(move);
  const method = { weight: storeWeight(weight), head: itemsOf(head), body: itemsOf(body) };
  const variables = writtenOf(move).schema?.variables ?? [];
  const bindings = Object.fromEntries(
    variables.map(({ name, id }) => [name, storeTerm(move.bindings![id], version)]),
  );
  return {
    rule: move.rule,
    table: ids.get(move.table),
    method,
    ...(general && { index: move.index, bindings }),
  };
}

/** The lines of the file: one step to a line, flat, so that depth is no limit to any reader. */
export function* proofToJson(
  proofs: readonly Titled<Derivation>[],
  subject: Subject,
  changes: readonly StoredChange[] = [],
): Generator<string> {
  const general = proofs.some(({ root }) => isFirstOrder(root.sequent.tables));
  const changed = changes.length > 0 ? `"changes":${JSON.stringify(changes)},` : '';
  const version =
    general && proofs.some(({ root }) => usesBraces(root)) ? 3 : general || changed ? 2 : 1;
  yield `{"format":"${FORMAT}","version":${version},"subject":"${subject}",${changed}"derivations":[`;
  for (const [index, { title, root }] of proofs.entries()) {
    const ids = tableIds(root.sequent.tables);
    const places = new Map([...walk(root)].map(([node], place) => [node, place]));
    yield `{"title":${JSON.stringify(title)},"steps":[`;
    for (const [{ move, weight, sequent, premises }, place] of places) {
      const step = {
        ...storeMove(move, ids, version, general),
        weight: storeWeight(weight),
        tables: sequent.tables.filter(({ reusable }) => !reusable).map((table) => ids.get(table)),
        goal: itemsOf(sequent.goal).map(storeFormula),
        premises: premises.map((premise) => places.get(premise)),
      };
      yield JSON.stringify(step) + (place < places.size - 1 ? ',' : '');
    }
    yield index < proofs.length - 1 ? ']},' : ']}';
  }
  yield ']}';
}
