// Explains a failure by the attempt that got furthest.
import { showShortfalls } from '../debugger/snapshot.js';
import { isAtom, showEntry } from '../logic/goal.js';
import { showClause, type Table } from '../logic/method.js';
import { methodOf, type Expansion, type Sequent } from '../logic/rules.js';
import { NodeTable } from '../network/encode.js';
import { placeOfMethod, tableNamer } from '../program/program.js';
import type { Attempt } from '../search/attempt.js';
import { GROUND, type Substitution } from '../search/substitution.js';
import { pathTo, type SearchNode } from '../search/node.js';
import { citeBriefly } from '../syntax/diagnostic.js';
import { clip } from '../text/width.js';
import { counted, few, fewOf } from '../text/words.js';

/** The atoms that are left because every table that consumes them has gone. */
function spentOut({ tables, goal }: Sequent, all: readonly Table[]): string[] {
  const unspent = new Set(tables);
  const nameOf = tableNamer(all);
  return goal.slice(0, 20).flatMap(({ item }) => {
    if (!isAtom(item)) return [];
    const consumers = all.filter((table) =>
      table.heads().some((head) => head.some((it) => it.item === item)),
    );
    if (consumers.length === 0 || consumers.some((table) => unspent.has(table))) return [];
    const names = fewOf(consumers, (table) => nameOf(table, true), 3);
    const gone =
      consumers.length === 1
        ? `the only table for it, ${names}, was`
        : `the tables for it, ${names}, were`;
    return [
      `The atom ${item} is left, but ${gone} already spent. A table is used once, unless ! makes it reusable.`,
    ];
  });
}

export function furthestOf({ furthest, root, substitution }: Attempt): string[] {
  const sequent = substitution.sequent(furthest);
  if (substitution !== GROUND) return furthestOpen(furthest, sequent, substitution);
  const { tables } = root.root;
  const nameOf = tableNamer(tables);
  const spent = pathTo(furthest).flatMap(({ via }) =>
    via && via.rule !== 'bra' ? [via.table] : [],
  );
  // In a network each table is meant to be spent once, so ! would be bad advice.
  const causes = tables.some((table) => table instanceof NodeTable)
    ? []
    : spentOut(sequent, tables).slice(0, 3);
  const shortfalls = showShortfalls(sequent, 4, (table) => `table ${nameOf(table)}`);
  return [
    `The attempt that got furthest spent ${spent.length} of ${counted(tables.length, 'table')}${spent.length > 0 ? `: ${fewOf(spent, nameOf)}` : ''}.`,
    `  Tables never spent: ${fewOf(sequent.tables, nameOf, 12) || 'none'}`,
    `  Atoms left:         ${fewOf(sequent.goal, showEntry, 12) || 'none'}`,
    ...(causes.length > 0 ? causes : shortfalls.map((line) => `  ${line}`)),
  ];
}

function citeMethod(table: Table, index: number): string | undefined {
  const at = placeOfMethod(table, index);
  return at && citeBriefly(at);
}

/** Where a search with variables got furthest, and why each method for its next atom was no use. */
function furthestOpen(
  furthest: SearchNode,
  { tables, goal }: Sequent,
  substitution: Substitution,
): string[] {
  const latest = pathTo(furthest)
    .slice(-3)
    .flatMap(({ via }) => (via && via.rule !== 'bra' ? [via] : []));
  const brief = (text: string): string => clip(text, 200);
  const unspent = tables.filter(({ reusable }) => !reusable);
  return [
    `The attempt that got furthest took ${counted(furthest.depth - 1, 'step')}${latest.length > 0 ? ', ending in:' : '.'}`,
    ...latest.map(
      (move) => `  ${brief(showClause(methodOf(substitution.instance(move) as Expansion)))}.`,
    ),
    `Atoms left: ${
      few(
        goal.map((it) => brief(showEntry(it))),
        6,
      ) || 'none'
    }`,
    ...(unspent.length > 0
      ? [`Tables never spent: ${fewOf(unspent, tableNamer(furthest.root.tables), 12)}`]
      : []),
    ...substitution.obstacles(furthest, citeMethod).map((line) => brief(line)),
  ];
}
