// What a loaded program is, and the checks that it is the kind that a query needs.
import { basename } from 'node:path';
import type { ReadNode } from '../formats/draft.js';
import { showName } from '../terms/atom.js';
import { WrittenTable, type Table } from '../logic/method.js';
import type { Term } from '../terms/term.js';
import { graphOfNetwork, graphOfTables, type Graph } from '../network/graph.js';
import type { Network } from '../network/network.js';
import type { LanguageName } from './dialect.js';
import type { NodeStatement, TableStatement } from '../syntax/ast.js';
import { cite, diagnostic, refuse, type Source, type Span } from '../syntax/diagnostic.js';

export type Declaration = TableStatement | NodeStatement | ReadNode;

/** A table that knows where it was written. */
export class DeclaredTable extends WrittenTable {
  constructor(readonly at: TableStatement) {
    super(at.name, at.methods, at.lone, at.reusable);
  }
}

export function placeOf(table: Table | undefined): Span | undefined {
  return table instanceof DeclaredTable ? table.at : undefined;
}

export function placeOfMethod(table: Table, index: number): Span | undefined {
  if (!(table instanceof DeclaredTable)) return undefined;
  const { source, offset, offsets } = table.at;
  return { source, offset: offsets?.[index] ?? offset };
}

/** A loaded program. Its tables never change, so whatever is cached on it dies with it. */
export interface Program {
  readonly tables: readonly Table[];
  /**
   * In a network with families, the reusable tables that their `for` goals call. They are not in
   * `tables`.
   */
  readonly rules: readonly Table[];
  /** Whether the tables need a search with variables. */
  readonly firstOrder: boolean;
  readonly network: Network | null;
  readonly language: LanguageName;
  /** In a language of clauses, their predicates, each as `name/arity`. The tables are then those of the latest question. */
  readonly predicates?: () => Iterable<string>;
  /** In such a language, the texts that they were read from, and whether a name is the language's own. */
  readonly sources?: () => Iterable<Source>;
  readonly provides?: (name: string, arity: number | null) => boolean;
  /**
   * In ProbLog, the nodes that stand for atoms of the program, with their terms. The others are
   * gates and choices.
   */
  readonly atoms?: ReadonlyMap<number, Term>;
  /** In ProbLog, whether it has decisions, and weights to learn. */
  readonly offers?: { readonly decide: boolean; readonly learn: boolean };
  /** Why it is not a network, in words. Null if it is one. */
  readonly misfit: string | null;
  /** The files that were consulted, and all that they declare. */
  readonly files: readonly string[];
  readonly declared: readonly Declaration[];
  /** What was added with `[user]`. */
  readonly typed: readonly Declaration[];
}

export const isDiagram = ({ declared }: Program): boolean =>
  declared.some((it) => it.kind === 'read' && it.diagram);

export function needProgram(program: Program | null, at?: Span): Program {
  return (
    program ??
    refuse("no program is loaded: try consult(sprinkler). or consult('your/file.plo').", at)
  );
}

/** `what` names the thing that needs a network. */
export function needNetwork(program: Program | null, what: string, at: Span): Network {
  const { network, misfit } = needProgram(program, at);
  return network ?? refuse(`${what} needs a network, and this program is not one: ${misfit}`, at);
}

export function needGraph(program: Program | null, at: Span): Graph {
  const { network, tables } = needProgram(program, at);
  const graph = network ? graphOfNetwork(network) : graphOfTables(tables);
  if (graph && graph.names.length > 0) return graph;
  return refuse(
    'this program is neither a network nor a graph, which has a table of its own for each atom',
    at,
  );
}

/** Names tables for a message: where several share a name, each with its file and line. */
export function tableNamer(tables: readonly Table[]): (table: Table, placed?: boolean) => string {
  return (table, placed = false) => {
    const [name, at] = [showName(table.name), placeOf(table)];
    const rivals = tables.filter((other) => other !== table && other.name === table.name);
    if (!at || (rivals.length === 0 && !placed)) return name;
    const { file = '', line, column } = diagnostic('error', '', at);
    const sharesLine = rivals
      .slice(0, 50)
      .some((other) => placeOf(other) && cite(placeOf(other)!) === cite(at));
    return `${name} (${basename(file)}:${line}${sharesLine ? `:${column}` : ''})`;
  };
}
