// The network that a reader fills in, with the checks that all formats share.
import type { Term } from '../terms/term.js';
import { spellName } from '../terms/atom.js';
import { showWeight, weight } from '../logic/weight.js';
import { labelsOf, rescaleRow, rowSum, uniformCells, type Cells } from '../network/network.js';
import { cite, refuse, type Diagnostic, type Span } from '../syntax/diagnostic.js';
import { DECIMAL_COMMA } from '../syntax/explain.js';
import { didYouMean } from '../syntax/suggest.js';
import { counted } from '../text/words.js';
import { CellBudget } from './budget.js';
import { areCounts, isCounted } from './counts.js';
import type { ReadDiagram } from './diagram.js';
import { Guesses } from './guesses.js';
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
  /** Reads its file's decisions and utilities, if it has any. */
  diagram?: () => ReadDiagram;
  /** Set by `learn`, whose node takes the place of the one of its name, and keeps its term. */
  readonly learned?: boolean;
  readonly term?: Term;
}

export interface Reading {
  readonly nodes: readonly ReadNode[];
  readonly warnings: readonly Diagnostic[];
}

/** A node with its parents, and the size of its table. */
export interface Family {
  readonly node: ReadNode;
  readonly parents: readonly ReadNode[];
  /** The number of values of each parent, and then of the node. */
  readonly sizes: readonly number[];
  readonly size: number;
  readonly at: Span;
}

const SILENT_DRIFT = 0.001 + 1e-12;
export const GREATEST_DRIFT = 0.02 + 1e-12;
const NO_CELLS: Cells = { weights: new Float64Array(0) };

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
  readonly guesses = new Guesses();
  private readonly nodes = new Map<string, ReadNode>();
  private readonly budget = new CellBudget();
  /** The nodes that are not chance nodes, by kind. Tables given for them are passed over. */
  private readonly others = new Map<string, { name: Word; kind: string }>();

  /** `counts` says that the format lets a row hold counts. */
  constructor(private readonly counts = false) {}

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

  /** A decision becomes a uniform node, which can be observed. Its links only say what is known by then. */
  declareDecision(name: Word, values: readonly Word[]): ReadNode {
    const node = this.declare(name, values);
    node.cells = uniformCells(values.length);
    this.others.set(name.text, { name, kind: 'decision' });
    this.guesses.add(
      'decision',
      name,
      () =>
        `${spellName(name.text)} is a decision; except for decide, it is a uniform node that can be observed`,
    );
    return node;
  }

  /** Leaves out a node on which no probability depends, such as a utility. */
  leaveOut(name: Word, kind: string): void {
    this.others.set(name.text, { name, kind });
    this.guesses.add(
      `node:${kind}`,
      name,
      () =>
        `${spellName(name.text)} is a ${kind} node, and is left out${kind === 'utility' ? ' except for decide' : ''}`,
    );
  }

  namesOf(kind: 'decision' | 'utility'): Word[] {
    return [...this.others.values()].flatMap((it) => (it.kind === kind ? it.name : []));
  }

  needsTable({ text }: Word): boolean {
    return !this.others.has(text);
  }

  has(name: string): boolean {
    return this.nodes.has(name);
  }

  find(name: Word): ReadNode {
    const kind = this.others.get(name.text)?.kind;
    if (kind && kind !== 'decision')
      refuse(`${spellName(name.text)} is a ${kind} node, so no probability can depend on it`, name);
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
    const sizes = [...parents, node].map(({ values }) => values.length);
    return { node, parents, sizes, size: this.budget.claim(node.name, sizes, name), at: name };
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

  /** Sets a table whose own value varies fastest, then its last parent. Small drift is rescaled, in place. */
  define(
    family: Family,
    numbers: ArrayLike<number>,
    rowAt: (row: number) => Span = () => family.at,
  ): void {
    const { node, parents, size } = family;
    this.expectCount(family, numbers.length, size, rowAt(0));
    const cells = {
      weights: numbers instanceof Float64Array ? numbers : new Float64Array(numbers),
    };
    const width = node.values.length;
    const rowOf = (row: number): Float64Array =>
      cells.weights.subarray(row * width, (row + 1) * width);
    const allCounts = this.counts && isCounted(cells, width);
    for (let row = 0; row * width < size; row++) {
      const sum = rowSum(cells, row * width, width);
      const drift = Math.abs(sum - 1);
      if (drift > SILENT_DRIFT) {
        const fault = (): string =>
          `the row of ${spellName(node.name)}${rowName(parents, row)} sums to ${showWeight(weight(sum))}`;
        const guess = (kind: string, cure: string): void =>
          this.guesses.add(`row:${kind}`, rowAt(row), () => `${fault()}; ${cure}`);
        if (sum === 0) guess('zero', 'its zeros are taken as uniform');
        else if (drift <= GREATEST_DRIFT) guess('drift', 'it was rescaled to 1');
        else if (sum < Infinity && (allCounts || (this.counts && areCounts(rowOf(row)))))
          guess('counts', 'its numbers are taken as counts, and rescaled');
        else refuse(`${fault()}, not 1`, rowAt(row));
      }
      if (sum === 0) rowOf(row).fill(1 / width);
      else rescaleRow(cells, row * width, width, sum);
    }
    node.parents = parents.map((parent) => parent.name);
    node.cells = cells;
  }

  /** Gives a node equal weights, for a table that its file leaves empty. */
  defineUniform(family: Family): void {
    const { node, size, at } = family;
    this.guesses.add(
      'node:uniform',
      at,
      () => `${spellName(node.name)} has no data for its table; it is taken as uniform`,
    );
    this.define(family, new Float64Array(size).fill(1 / node.values.length));
  }

  /** Does so for each node with neither a table nor a child. */
  assumeUniform(): void {
    const parents = new Set([...this.nodes.values()].flatMap((node) => node.parents));
    for (const node of this.nodes.values()) {
      if (node.cells === NO_CELLS && !parents.has(node.name))
        this.defineUniform(this.family({ ...node, text: node.name }, []));
    }
  }

  finish(start: Span, diagram?: () => ReadDiagram): Reading {
    const nodes = [...this.nodes.values()];
    if (nodes.length === 0) refuse('the file declares no nodes', start);
    const bare = nodes.find((node) => node.cells === NO_CELLS);
    if (bare) refuse(`${spellName(bare.name)} has no table`, bare);
    if (this.namesOf('decision').length + this.namesOf('utility').length > 0)
      for (const node of nodes) node.diagram = diagram;
    return { nodes, warnings: this.guesses.warnings() };
  }
}
