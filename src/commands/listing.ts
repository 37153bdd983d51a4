// Commands that show the program.
import { printable, showName } from '../terms/atom.js';
import type { Table } from '../logic/method.js';
import { listBipoles, listTable } from '../program/listing.js';
import { DeclaredTable, needGraph, needProgram } from '../program/program.js';
import type { Context } from '../query/context.js';
import { ignoringCase, networkNames } from '../query/names.js';
import { predicatesOf } from '../query/resolve-open.js';
import type { State } from '../query/state.js';
import type { Result } from '../results/results.js';
import type { Question } from '../syntax/ast.js';
import { refuse, type Source } from '../syntax/diagnostic.js';
import { isKeyword, nameOf, partsOf } from '../syntax/question.js';
import { didYouMean } from '../syntax/suggest.js';
import { counted } from '../text/words.js';
import { tableCandidates } from './candidates.js';
import { info, type Call, type Command } from './command.js';

export const LISTING: readonly Command[] = [
  {
    name: 'listing',
    group: 'Programs',
    forms: [
      ['listing', 'Show the program.'],
      ['listing(table)', 'Show one table, as its methods.'],
      ['listing(bipoles)', 'Show each table as its formula of linear logic.'],
    ],
    note: 'Huge tables are shortened; save(file) writes everything.',
    example: 'listing(rain).',
    complete: (word) => [...tableCandidates(word), ...word.keywords(['bipoles'])],
    run: listing,
  },
  {
    name: 'graph',
    group: 'Programs',
    forms: [
      ['graph', 'Draw a small network or graph, or list a large one.'],
      ['graph(node)', 'Only this node, with its parents and children.'],
    ],
    example: 'graph.',
    run: graph,
  },
];

const MOST_TABLES = 200;

const libraryOf = (table: Table): string | undefined =>
  table instanceof DeclaredTable ? table.at.library : undefined;

/** The tables with a name, or else those of the node, or with the predicate, of that name. */
export function tablesNamed(state: State, question: Question): Table[] {
  const program = needProgram(state.program, question);
  const { network, rules } = program;
  const tables = rules.length > 0 ? [...program.tables, ...rules] : program.tables;
  const { text, form } = nameOf(question, 'the name of a table');
  const consuming = (test: (predicate: string) => boolean): Table[] =>
    tables.filter((table) => [...predicatesOf([table])].some((it) => test(it.replace(/=$/, ''))));
  const byPredicate = form === 'path' ? consuming((it) => it === text) : [];
  if (byPredicate.length > 0) return byPredicate;
  const namesOf = (id: number): string[] => {
    const node = network?.nodes[id];
    return [tables[id].name, ...(node ? [node.name, node.alias ?? node.name] : [])];
  };
  const all = tables.flatMap((_, id) => namesOf(id));
  const name = all.includes(text) ? text : ignoringCase(text, all);
  const byFunctor = name === undefined ? consuming((it) => it.replace(/\/\d+$/, '') === text) : [];
  if (byFunctor.length > 0) return byFunctor;
  if (name === undefined)
    refuse(`there is no table ${showName(text)}.${didYouMean(text, all, true)}`, question);
  const exact = tables.filter((table) => table.name === name);
  return exact.length > 0 ? exact : tables.filter((_, id) => namesOf(id).includes(name));
}

/** A program as its author wrote it. */
export function listSources(sources: readonly Source[]): Result[] {
  const lines = sources.flatMap(({ text }) => text.trim().replaceAll('\t', '  ').split('\n'));
  return [{ kind: 'listing', text: lines.map(printable).join('\n') }];
}

export function listing({ state }: Context, { argument, at }: Call): Result[] {
  const program = needProgram(state.program, at);
  const isBipoles = (part: Question): boolean => isKeyword(part, 'bipoles');
  const parts = partsOf(argument);
  const named = parts
    .filter((part) => !isBipoles(part))
    .flatMap((part) => tablesNamed(state, part));
  const all = [...program.tables, ...program.rules];
  // A plain `listing` shows an included library as its directive. With an argument, it is spelled
  // out.
  const isIncluded = (table: Table): boolean => !argument && libraryOf(table) !== undefined;
  const tables = named.length > 0 ? named : all.filter((it) => !isIncluded(it));
  const lines = tables
    .slice(0, MOST_TABLES)
    .flatMap((table) =>
      parts.some(isBipoles) ? listBipoles(table) : listTable(table, named.length === 0),
    );
  for (const library of new Set(all.filter(isIncluded).map(libraryOf)))
    lines.unshift(`:- include(${library}).`);
  if (tables.length > MOST_TABLES)
    lines.push(
      `% … ${counted(tables.length - MOST_TABLES, 'more table')}; listing(table) shows one`,
    );
  return [
    lines.length > 0 ? { kind: 'listing', text: lines.join('\n') } : info('the program is empty'),
  ];
}

function graph(context: Context, { argument, at }: Call): Result[] {
  const { names, parents } = needGraph(context.state.program, at);
  const centres = new Set(partsOf(argument).map((part) => vertexNamed(context, names, part)));
  const isNear = (id: number): boolean =>
    !argument ||
    centres.has(id) ||
    parents[id].some((it) => centres.has(it)) ||
    [...centres].some((it) => parents[it].includes(id));
  const near = names.map((_, id) => isNear(id));
  const nodes = names.flatMap((name, id) =>
    near[id]
      ? [{ name, parents: parents[id].filter((it) => near[it]).map((parent) => names[parent]) }]
      : [],
  );
  return [{ kind: 'graph', nodes }];
}

function vertexNamed(
  { state, run }: Context,
  names: readonly string[],
  question: Question,
): number {
  const name = nameOf(question, 'a node');
  const network = state.program?.network;
  if (network) return networkNames(network).meaning(name, null, run.reserved).node;
  return names.includes(name.text)
    ? names.indexOf(name.text)
    : refuse(
        `there is no vertex ${showName(name.text)}.${didYouMean(name.text, names, true)}`,
        name,
      );
}
