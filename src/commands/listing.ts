// Commands that show or write the program.
import { extname } from 'node:path';
import { writeBif, writeDot } from '../formats/write.js';
import { printable, quote, spellName } from '../logic/atom.js';
import { WrittenTable, type Table } from '../logic/method.js';
import { showWeight, type Weight } from '../logic/weight.js';
import { NodeTable } from '../network/encode.js';
import { rowSum, type Network } from '../network/network.js';
import { bipoleLines } from '../proof/bipoles.js';
import type { Question } from '../syntax/ast.js';
import { diagnostic, refuse } from '../syntax/diagnostic.js';
import { printLone, printNode, printTable } from '../syntax/printer.js';
import { didYouMean } from '../syntax/suggest.js';
import { counted } from '../text/words.js';
import type { Context, Results } from '../query/context.js';
import type { Program } from '../program/assemble.js';
import { pathFrom } from '../program/files.js';
import { writeAtomically } from '../program/write.js';
import { needGraph } from '../query/acyclic.js';
import { ignoringCase } from '../query/names.js';
import type { Result } from '../results/results.js';
import type { State } from '../query/state.js';
import {
  fileOf,
  info,
  nameOf,
  needArgument,
  noArgument,
  optionsOf,
  partsOf,
  type Call,
} from './arguments.js';

/** A table with more lines than this is shortened to the first few. */
const LONGEST_TABLE = 100;
const SHORTENED = 12;
const MOST_TABLES = 200;

/** The tables with a name, or the table of the node with that name. */
export function tablesNamed(state: State, question: Question): Table[] {
  const { tables, network } = state.needProgram(question);
  const { text } = nameOf(question, 'the name of a table');
  const namesOf = (id: number): string[] => {
    const node = network?.nodes[id];
    return [tables[id].name, ...(node ? [node.name, node.alias ?? node.name] : [])];
  };
  const all = tables.flatMap((_, id) => namesOf(id));
  const name = all.includes(text) ? text : ignoringCase(text, all);
  if (name === undefined)
    refuse(`there is no table ${spellName(text)}.${didYouMean(text, all, true)}`, question);
  const exact = tables.filter((table) => table.name === name);
  return exact.length > 0 ? exact : tables.filter((_, id) => namesOf(id).includes(name));
}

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

export function listing({ state }: Context, { argument, at }: Call): Result[] {
  const program = state.needProgram(at);
  const isBipoles = (part: Question): boolean =>
    part.kind === 'atom' && part.name.text === 'bipoles' && part.name.form === 'bare';
  const parts = partsOf(argument);
  const named = parts
    .filter((part) => !isBipoles(part))
    .flatMap((part) => tablesNamed(state, part));
  const tables = named.length > 0 ? named : program.tables;
  const lines = tables.slice(0, MOST_TABLES).flatMap((table) => {
    if (!parts.some(isBipoles)) return listTable(table, named.length === 0);
    return bipoleLines(table, table.size > LONGEST_TABLE ? SHORTENED : table.size);
  });
  if (tables.length > MOST_TABLES)
    lines.push(
      `% … ${counted(tables.length - MOST_TABLES, 'more table')}; listing(table) shows one`,
    );
  return [
    lines.length > 0 ? { kind: 'listing', text: lines.join('\n') } : info('the program is empty'),
  ];
}

export function graph({ state }: Context, call: Call): Result[] {
  noArgument(call);
  const { names, parents } = needGraph(state, call.at);
  const nodes = names.map((name, id) => ({
    name,
    parents: parents[id].map((parent) => names[parent]),
  }));
  return [{ kind: 'graph', nodes }];
}

function* programLines({ tables, network }: Program): Generator<string> {
  for (const table of tables) yield* linesOf(table, true);
  const helpers = network?.nodes.filter((node) => node.helper) ?? [];
  if (helpers.length > 0)
    yield `:- helpers(${helpers.map(({ name }) => spellName(name)).join(', ')}).`;
}

export async function* save(context: Context, call: Call): Results {
  const { state, origin } = context;
  const program = state.needProgram(call.at);
  const [first, ...rest] = partsOf(needArgument(call));
  const { name, at } = fileOf(first);
  const { overwrite = false } = optionsOf(rest, ['overwrite']);
  const writers: Record<string, () => Iterable<string>> = {
    '.plo': () => programLines(program),
    '.bif': () => writeBif(bifNetwork(state, call)),
    '.dot': () => writeDot(needGraph(state, call.at)),
  };
  const ending = extname(name).toLowerCase();
  const lines = (
    writers[ending] ?? refuse('save goes by the ending, which must be .plo, .bif or .dot', at)
  )();
  const path = pathFrom(origin.folder, name);
  await context.drive(
    writeAtomically({ path, overwrite, retry: `save(${quote(name)}, overwrite).`, at }, lines),
  );
  if (ending === '.bif' && program.network?.fixed.size) {
    yield diagnostic(
      'warning',
      'BIF cannot hold evidence: observe each of f0, f1, … as true after loading it, or save as .plo',
    );
  }
  yield info(`wrote ${printable(path)}`);
}

/** The network, if BIF can hold it without changing its answers. */
function bifNetwork(state: State, { at }: Call): Network {
  const { network } = state.needEngine('BIF', at);
  const odd = network.nodes.find(({ cells, values }) => {
    for (let start = 0; start < cells.weights.length; start += values.length) {
      if (Math.abs(rowSum(cells, start, values.length) - 1) > 1e-6) return true;
    }
    return cells.exponents !== undefined;
  });
  if (odd)
    refuse(
      `BIF cannot hold ${spellName(odd.name)}: its rows must sum to 1, in ordinary doubles. Save as .plo.`,
      at,
    );
  return network;
}
