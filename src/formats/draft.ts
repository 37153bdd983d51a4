// The network that a reader fills in, with the checks that all formats share.
import { spellName } from '../logic/atom.js';
import { showWeight, weight } from '../logic/weight.js';
import { labelsOf, rescaleRow, rowSum, uniformCells, type Cells } from '../network/network.js';
import { cite, diagnostic, refuse, type Diagnostic, type Span } from '../syntax/diagnostic.js';
import { DECIMAL_COMMA } from '../syntax/explain.js';
import { LIMITS } from '../syntax/limits.js';
import { didYouMean } from '../syntax/suggest.js';
import { counted } from '../text/words.js';
import type { Word } from './scanner.js';

/** A node as a reader gives it. Its parents are nodes of the same file. */
export interface ReadNode extends Span {
  readonly kind: 'read';
  readonly name: string;
  alias?: string;
  readonly values: readonly string[];
  parents: readonly string[];
  cells: Cells;
  readonly helper?: boolean;
}

export interface Reading {
  readonly nodes: readonly ReadNode[];
  readonly warnings: readonly Diagnostic[];
}

/** A node with its parents, and the size of its table. */
export interface Family {
  readonly node: ReadNode;
  readonly parents: readonly ReadNode[];
  readonly size: number;
  readonly at: Span;
}

const SILENT_DRIFT = 0.001 + 1e-12;
const GREATEST_DRIFT = 0.02 + 1e-12;
const NO_CELLS: Cells = { weights: new Float64Array(0) };

/** Counts the cells of tables before they are allocated, and refuses too many. */
export class CellBudget {
  private total = 0;

  claim(name: string, sizes: readonly number[], at: Span): number {
    const size = sizes.reduce((product, it) => product * it, 1);
    if (size > LIMITS.tableCells) {
      const cells = size < 1e15 ? counted(size, 'cell') : 'over 1e15 cells';
      refuse(
        `the table of ${spellName(name)} has ${cells}, past the limit of ${counted(LIMITS.tableCells, 'cell')}`,
        at,
      );
    }
    if ((this.total += size) > LIMITS.programCells) {
      refuse(
        `the tables together are past the limit of ${counted(LIMITS.programCells, 'cell')}`,
        at,
      );
    }
    return size;
  }
}

export function refuseRepeat(words: readonly Word[], what: string, owner: string): void {
  const seen = new Set<string>();
  const again = words.find(({ text }) => seen.size === seen.add(text).size);
  if (again) refuse(`${spellName(owner)} has the ${what} ${spellName(again.text)} twice`, again);
}

export function refuseKind(name: Word, kind: string): never {
  const article = /^[aeio]/.test(kind) ? 'an' : 'a';
  return refuse(
    `${spellName(name.text)} is ${article} ${kind} node; only discrete chance nodes with full tables can be read`,
    name,
  );
}

/** ` for a=x, b=y`, or nothing for a node with no parents. */
export function rowName(
  parents: readonly Pick<ReadNode, 'name' | 'values'>[],
  row: number,
): string {
  const labels = labelsOf(parents, row).map(
    (it, at) => `${spellName(parents[at].name)}=${spellName(it)}`,
  );
  return labels.length > 0 ? ` for ${labels.join(', ')}` : '';
}

/** Collects the nodes of one file, with the checks that every format needs. */
export class Draft {
  readonly warnings: Diagnostic[] = [];
  private readonly nodes = new Map<string, ReadNode>();
  private readonly budget = new CellBudget();
  private drift: { rows: number; first: string; at: Span } | null = null;

  declare(name: Word, values: readonly Word[]): ReadNode {
    const earlier = this.nodes.get(name.text);
    if (earlier) refuse(`${spellName(name.text)} is already declared at ${cite(earlier)}`, name);
    if (values.length === 0) refuse(`${spellName(name.text)} has no values`, name);
    refuseRepeat(values, 'value', name.text);
    const { source, offset, text } = name;
    const node: ReadNode = {
      kind: 'read',
      source,
      offset,
      name: text,
      values: values.map((it) => it.text),
      parents: [],
      cells: NO_CELLS,
    };
    this.nodes.set(text, node);
    return node;
  }

  find(name: Word): ReadNode {
    return (
      this.nodes.get(name.text) ??
      refuse(
        `no node ${spellName(name.text)} is declared.${didYouMean(name.text, this.nodes.keys())}`,
        name,
      )
    );
  }

  family(name: Word, parentNames: readonly Word[]): Family {
    const node = this.find(name);
    if (node.cells !== NO_CELLS) refuse(`${spellName(node.name)} has two tables`, name);
    refuseRepeat(parentNames, 'parent', node.name);
    const parents = parentNames.map((parent) => this.find(parent));
    const sizes = [node, ...parents].map(({ values }) => values.length);
    return { node, parents, size: this.budget.claim(node.name, sizes, name), at: name };
  }

  /** Refuses a list of numbers that is not as long as it must be. */
  expectCount({ node }: Family, found: number, due: number, at: Span): void {
    if (found === due) return;
    const comma = /\b[01],\d+(?![\d.,])/.test(at.source.text.slice(at.offset, at.offset + 400));
    const hint = comma && found > due ? `; ${DECIMAL_COMMA}` : '';
    refuse(
      `${spellName(node.name)} needs ${counted(due, 'number')} here, and has ${found}${hint}`,
      at,
    );
  }

  /** Sets a table whose own value varies fastest, then its last parent. Small drift is rescaled. */
  define(
    family: Family,
    numbers: ArrayLike<number>,
    rowAt: (row: number) => Span = () => family.at,
  ): void {
    const { node, parents, size } = family;
    this.expectCount(family, numbers.length, size, rowAt(0));
    const cells = { weights: new Float64Array(numbers) };
    const width = node.values.length;
    for (let row = 0; row * width < size; row++) {
      const sum = rowSum(cells, row * width, width);
      if (Math.abs(sum - 1) > SILENT_DRIFT) {
        const fault = `the row of ${spellName(node.name)}${rowName(parents, row)} sums to ${showWeight(weight(sum))}`;
        if (Math.abs(sum - 1) > GREATEST_DRIFT) refuse(`${fault}, not 1`, rowAt(row));
        (this.drift ??= { rows: 0, first: fault, at: rowAt(row) }).rows++;
      }
      rescaleRow(cells, row * width, width, sum);
    }
    node.parents = parents.map((parent) => parent.name);
    node.cells = cells;
  }

  /** Gives each node with neither a table nor a child equal weights, with a warning. */
  assumeUniform(): void {
    const parents = new Set([...this.nodes.values()].flatMap((node) => node.parents));
    for (const node of this.nodes.values()) {
      if (node.cells !== NO_CELLS || parents.has(node.name)) continue;
      node.cells = uniformCells(node.values.length);
      const message = `${spellName(node.name)} has no table and no edges; it is taken as uniform`;
      this.warnings.push(diagnostic('warning', message, node));
    }
  }

  finish(start: Span): Reading {
    const nodes = [...this.nodes.values()];
    if (nodes.length === 0) refuse('the file declares no nodes', start);
    const bare = nodes.find((node) => node.cells === NO_CELLS);
    if (bare) refuse(`${spellName(bare.name)} has no table`, bare);
    if (this.drift) {
      const { rows, first, at } = this.drift;
      const others = rows > 1 ? `, like ${counted(rows - 1, 'other row')}` : '';
      this.warnings.push(diagnostic('warning', `${first}; it was rescaled to 1${others}`, at));
    }
    return { nodes, warnings: this.warnings };
  }
}
