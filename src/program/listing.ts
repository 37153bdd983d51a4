// A program's tables as source text, for reading or for saving.
import { spellName } from '../terms/atom.js';
import { WrittenTable, type Table } from '../logic/method.js';
import { showWeight, type Weight } from '../logic/weight.js';
import { NodeTable } from '../network/encode.js';
import { bipoleLines } from '../proof/bipoles.js';
import { printLone, printNode, printTable } from '../syntax/printer.js';
import { counted } from '../text/words.js';
import type { Program } from './program.js';

/** A table with more lines than this is shortened to the first few. */
const LONGEST_TABLE = 100;
const SHORTENED = 12;

function linesOf(table: Table, asNode: boolean, show?: (p: Weight) => string): Iterable<string> {
  if (table instanceof NodeTable && asNode) return printNode(table, show);
  return table instanceof WrittenTable && table.lone
    ? [printLone(table, show)]
    : printTable(table, show);
}

/** A table for reading: rounded, and shortened if it is huge. */
export function listTable(table: Table, asNode = false): string[] {
  const lines: string[] = [];
  for (const line of linesOf(table, asNode, (p) => showWeight(p, 15)))
    if (lines.push(line) > LONGEST_TABLE + 2) break;
  if (lines.length <= LONGEST_TABLE + 2) return lines;
  const rows =
    asNode && table instanceof NodeTable ? table.size / table.variable.values.length : table.size;
  return [
    ...lines.slice(0, SHORTENED + 1),
    `  % … ${counted(rows - SHORTENED, 'more line')}; save(file) writes them all`,
    '}',
  ];
}

/** A table's formula of linear logic, shortened like `listTable`. */
export function listBipoles(table: Table): string[] {
  return bipoleLines(table, table.size > LONGEST_TABLE ? SHORTENED : table.size);
}

export function* programLines({ tables, rules, network }: Program): Generator<string> {
  for (const table of [...tables, ...rules]) yield* linesOf(table, true);
  const helpers = network?.nodes.filter((node) => node.helper) ?? [];
  if (helpers.length > 0)
    yield `:- helpers(${helpers.map(({ name, term }) => (term ? name : spellName(name))).join(', ')}).`;
}
