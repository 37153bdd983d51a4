// The stored form of derivations. docs/proofs.md describes it, and every version must stay readable.
import type { Atom } from '../terms/atom.js';
import { itemsOf } from '../logic/bag.js';
import { walk, type Derivation } from '../logic/derivation.js';
import { isAtom, optionsOf, type Formula } from '../logic/goal.js';
import { isFirstOrder, type Table } from '../logic/method.js';
import { methodOf, writtenOf, type Move } from '../logic/rules.js';
import { showTerm } from '../terms/write.js';
import { spellWeight, type Weight } from '../logic/weight.js';
import type { Titled } from './text-tree.js';

export const FORMAT = 'problo-derivation';
/** The latest. A derivation that needs none of its fields is written as version 1. */
export const VERSION = 2;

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

function storeMove(move: Move | null, ids: ReadonlyMap<Table, string>, general: boolean): object {
  if (!move) return { rule: null };
  if (move.rule === 'bra') return { rule: move.rule, formula: storeFormula(move.formula) };
  const { weight, head, body } = methodOf(move);
  const method = { weight: storeWeight(weight), head: itemsOf(head), body: itemsOf(body) };
  const variables = writtenOf(move).schema?.variables ?? [];
  const bindings = Object.fromEntries(
    variables.map(({ name, id }) => [name, showTerm(move.bindings![id], { plain: true })]),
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
  yield `{"format":"${FORMAT}","version":${general || changed ? VERSION : 1},"subject":"${subject}",${changed}"derivations":[`;
  for (const [index, { title, root }] of proofs.entries()) {
    const ids = tableIds(root.sequent.tables);
    const places = new Map([...walk(root)].map(([node], place) => [node, place]));
    yield `{"title":${JSON.stringify(title)},"steps":[`;
    for (const [{ move, weight, sequent, premises }, place] of places) {
      const step = {
        ...storeMove(move, ids, general),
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
