// Makes a `Program` from the declarations that were read.
import { CellBudget } from '../formats/budget.js';
import { refuseRepeat } from '../formats/draft.js';
import { showName, spellName, splitAtom, type Atom } from '../terms/atom.js';
import { goalKey, showGoal } from '../logic/goal.js';
import {
  isFirstOrder,
  methodsOf,
  type Method,
  type Table,
  type WrittenTable,
} from '../logic/method.js';
import type { Task } from '../util/task.js';
import { agree, ONE, plus, showWeight, ZERO, type Weight } from '../logic/weight.js';
import { NodeTable } from '../network/encode.js';
import { findCycle } from '../network/graph.js';
import type { Cells, Network, Variable } from '../network/network.js';
import { recognise, variableOf } from '../network/recognise.js';
import type { Row } from '../syntax/ast.js';
import { cite, diagnostic, Refusal, refuse, type Diagnostic } from '../syntax/diagnostic.js';
import { LIMITS } from '../syntax/limits.js';
import { didYouMean } from '../syntax/suggest.js';
import { few } from '../text/words.js';
import { withFamilies } from './families.js';
import { withOwnPredicates } from './included.js';
import { DeclaredTable, type Declaration, type Program } from './program.js';
import { cellsOfRows } from './rows.js';

type NodeDeclaration = Exclude<Declaration, { kind: 'table' }>;

const BOOLEAN = ['true', 'false'];

/** Turns declarations into tables, counting the copies in each node's head, and looks for a network. */
export function* assemble(
  parts: Pick<Program, 'files' | 'declared' | 'typed'>,
  warnings: Diagnostic[],
): Task<Program> {
  const declared = withOwnPredicates(parts.declared, parts.typed);
  const all = declared.concat(parts.typed);
  const reusable = all.flatMap((it) =>
    it.kind === 'table' && it.reusable ? [new DeclaredTable(it)] : [],
  );
  const expand = (part: readonly Declaration[]): Task<Declaration[]> =>
    withFamilies(part, reusable, warnings);
  const expanded = withReplacements(yield* expand(declared), yield* expand(parts.typed));
  const rules = servesNodes(reusable, expanded) ? reusable : [];
  const declarations =
    rules.length > 0 ? expanded.filter((it) => it.kind !== 'table' || !it.reusable) : expanded;
  const written = declarations.map((it) => (it.kind === 'table' ? new DeclaredTable(it) : null));
  yield;
  const tables = written.includes(null)
    ? yield* withNodes(declarations, written, warnings)
    : (written as Table[]);
  const lone = written.find((table) => table?.lone);
  const firstOrder = isFirstOrder(tables);
  let shape: Network | string = 'it has no tables';
  if (lone) shape = `${showName(lone.name)} is a method on its own, not a node or table block`;
  else if (firstOrder) shape = 'it has a reusable table, a variable or a guard';
  else if (tables.length > 0) shape = yield* recognise(tables);
  const [network, misfit] = typeof shape === 'string' ? [null, shape] : [shape, null];
  for (const declaration of declarations) {
    if (declaration.kind !== 'table' || declaration.lone || warnings.length > LIMITS.diagnostics)
      continue;
    const general = declaration.methods.some(({ schema }) => schema?.variables.length);
    const fault = !general && driftOf(declaration.methods, network !== null);
    if (fault) {
      warnings.push(
        diagnostic(
          'warning',
          `in table ${showName(declaration.name)}, ${fault}, not 1; it is used as it stands`,
          declaration,
        ),
      );
    }
    yield;
  }
  return { ...parts, language: 'plo', tables, rules, firstOrder, network, misfit };
}

/** A node from `[user]`, `set` or `learn` replaces an earlier one of its name, and so does a learned table. */
function withReplacements(declared: Declaration[], typed: readonly Declaration[]): Declaration[] {
  if (typed.length === 0) return declared;
  // Two tables may share a name.
  const keyOf = (it: Declaration): string =>
    it.kind === 'table' ? `${it.name}\0${it.methods[0]?.head[0].item}` : it.name;
  const hasTables = typed.some((it) => it.kind === 'table' && it.learned);
  const hasPlace = (it: Declaration): boolean => hasTables || it.kind !== 'table';
  const places = new Map(
    declared.flatMap((it, at) => (hasPlace(it) ? [[keyOf(it), at] as const] : [])),
  );
  for (const it of typed) {
    const replaces = it.kind === 'node' || it.learned;
    const at = (replaces ? places.get(keyOf(it)) : undefined) ?? declared.length;
    declared[at] = it;
    if (hasPlace(it)) places.set(keyOf(it), at);
  }
  return declared;
}

/** Whether the reusable tables are there only to make families: they touch no other table's atoms. */
function servesNodes(reusable: readonly Table[], declarations: readonly Declaration[]): boolean {
  if (reusable.length === 0 || declarations.every(({ kind }) => kind === 'table')) return false;
  if (declarations.some((it) => it.kind === 'table' && it.lone && !it.reusable)) return false;
  const functorOf = (name: string): string => name.replace(/\(.*/, '');
  const nodes = new Set(
    declarations.flatMap((it) => (it.kind === 'table' ? [] : [functorOf(it.name)])),
  );
  return reusable
    .flatMap((table) => methodsOf(table))
    .flatMap(({ head, body }) => [...head, ...body])
    .every(({ item }) => {
      const { name, value } = splitAtom(item);
      return value === undefined || !nodes.has(functorOf(name));
    });
}

/**
 * Describes the first body whose methods' weights do not sum to 1. Outside a network, it is enough
 * if each head's do.
 */
function driftOf(methods: readonly Method[], network: boolean): string | null {
  const firstOff = (side: 'head' | 'body'): [Method, Weight] | undefined => {
    const sums = new Map<string, [Method, Weight]>();
    for (const method of methods) {
      const key = goalKey(method[side]);
      sums.set(key, [method, plus(sums.get(key)?.[1] ?? ZERO, method.weight)]);
    }
    return [...sums.values()].find(([, sum]) => !agree(sum, ONE, 1e-6));
  };
  const off = firstOff('body');
  if (!off || (!network && !firstOff('head'))) return null;
  const [{ body }, sum] = off;
  return `the weights${body.length > 0 ? ` given ${showGoal(body)}` : ''} sum to ${showWeight(sum)}`;
}

function variableFor(node: NodeDeclaration): Variable {
  const { name, term } = node;
  if (node.kind === 'node') refuseRepeat(node.values ?? [], 'value', name);
  const values =
    node.kind === 'read' ? node.values : (node.values?.map(({ text }) => text) ?? BOOLEAN);
  const spelled = term ? name : spellName(name);
  const atoms = values.map((value) => `${spelled}=${spellName(value)}`);
  const alias = node.kind === 'read' ? node.alias : undefined;
  return { name, term, values, atoms, alias, helper: node.helper };
}

/** Runs a check on each node, and refuses with all that failed. */
function* eachNode(
  declarations: readonly Declaration[],
  check: (node: NodeDeclaration, id: number) => Task<void> | void,
): Task<void> {
  const errors: Diagnostic[] = [];
  for (let id = 0; id < declarations.length && errors.length < LIMITS.diagnostics; id++) {
    const declaration = declarations[id];
    try {
      const rest = declaration.kind !== 'table' && check(declaration, id);
      if (rest) yield* rest;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      errors.push(...error.diagnostics);
    }
    if (id % 256 === 0) yield;
  }
  if (errors.length > 0) throw new Refusal(errors);
}

function* withNodes(
  declarations: readonly Declaration[],
  written: readonly (WrittenTable | null)[],
  warnings: Diagnostic[],
): Task<Table[]> {
  const variables = written.map((table) => (table && !table.lone ? variableOf(table) : null));
  const ids = new Map<string, number>();
  variables.forEach((variable, id) => variable && ids.set(variable.name, id));
  yield* eachNode(declarations, (node, id) => {
    const rival = ids.get(node.name);
    if (rival !== undefined)
      refuse(`${showName(node.name)} is also declared at ${cite(declarations[rival])}`, node);
    ids.set(node.name, id);
    variables[id] = variableFor(node);
  });

  const budget = new CellBudget();
  const parents = declarations.map((): number[] => []);
  yield* eachNode(declarations, (node, id) => {
    if (node.kind === 'node') refuseRepeat(node.parents, 'parent', node.name);
    const { source, offset } = node;
    const names =
      node.kind === 'node' ? node.parents : node.parents.map((text) => ({ source, offset, text }));
    parents[id] = names.map(
      (name) =>
        ids.get(name.text) ??
        refuse(
          `no node ${showName(name.text)} is declared.${didYouMean(name.text, ids.keys())}`,
          name,
        ),
    );
    budget.claim(
      node.name,
      [id, ...parents[id]].map((member) => variables[member]!.values.length),
      node,
    );
  });
  const cycle = findCycle(parents);
  if (cycle) {
    const names = cycle.map((id) => showName(declarations[id].name));
    refuse(`these nodes form a cycle: ${few(names, 12, ' → ')}`, declarations[cycle[0]]);
  }

  const copies = copiesFor(variables, parents, written);
  const tables = written.slice() as Table[];
  let last: { rows: readonly Row[]; shape: string; cells: Cells } | undefined;
  yield* eachNode(declarations, function* (node, id) {
    const given = parents[id].map((parent) => variables[parent]!);
    let cells = node.kind === 'read' ? node.cells : null;
    if (node.kind === 'node') {
      // The members of a family share their rows, and so their cells, if their parents are alike.
      const shape = given.map(({ values }) => values.join('\0')).join('\n');
      if (last?.rows !== node.rows || last.shape !== shape) {
        last = {
          rows: node.rows,
          shape,
          cells: yield* cellsOfRows(
            node,
            variables[id]!,
            given,
            last?.rows === node.rows ? [] : warnings,
          ),
        };
      }
      cells = last.cells;
    }
    tables[id] = new NodeTable(variables[id]!, given, cells!, copies[id]);
  });
  return tables;
}

/** One copy for the goal and one per child. A written-out table is a child if a body mentions the node. */
function copiesFor(
  variables: readonly (Variable | null)[],
  parents: readonly number[][],
  written: readonly (Table | null)[],
): Int32Array {
  const copies = new Int32Array(variables.length).fill(1);
  for (const sources of parents) for (const parent of sources) copies[parent]++;
  const tables = written.filter((table) => table !== null);
  const owners = new Map<Atom, number>();
  if (tables.length > 0)
    variables.forEach((it, id) => it?.atoms.forEach((spelled) => owners.set(spelled, id)));
  for (const table of tables) {
    const mentioned = methodsOf(table).flatMap(({ body }) =>
      body.map(({ item }) => owners.get(item)),
    );
    for (const id of new Set(mentioned)) if (id !== undefined) copies[id]++;
  }
  return copies;
}
