// Reads the factors of a BAYES file as a network's tables, in whichever order its writer used.
import { findCycle } from '../network/graph.js';
import { rescaleRow, rowsSumToOne, rowSum } from '../network/network.js';
import type { Span } from '../syntax/diagnostic.js';
import type { ReadNode } from './draft.js';
import type { Guesses } from './guesses.js';
import { fromFirstParentFastest, fromOwnSlowest, reorder } from './orders.js';

export interface UaiFactor {
  /** The last variable varies fastest. */
  readonly scope: number[];
  readonly at: Span;
  readonly weights: Float64Array;
}

/** A BAYES row further than this from 1 is meant, not rounded. */
const ROUNDED = 1e-5;

interface Layout {
  /** Who writes it, and how. */
  readonly story: string;
  /** Whether a factor names its node before the parents. */
  readonly childFirst: boolean;
  /** The table in our order, given the sizes of the parents and then of the node. */
  readonly read: (weights: Float64Array, sizes: readonly number[]) => Float64Array;
}

const STANDARD: Layout = { story: '', childFirst: false, read: (weights) => weights };
const AGRUM: Layout = {
  story: "aGrUM's order, with the first parent fastest",
  childFirst: false,
  read: fromFirstParentFastest,
};

const OTHERS: readonly Layout[] = [
  {
    story: "pgmpy's order, with the first parent fastest and the node's own value slowest",
    childFirst: false,
    read: (weights, sizes) => reorder(weights, sizes, [...sizes.keys()]),
  },
  {
    story: "older aGrUM's order, with the node named first and varying fastest",
    childFirst: true,
    read: fromFirstParentFastest,
  },
  {
    story: 'the order with the node named first and varying slowest',
    childFirst: true,
    read: fromOwnSlowest,
  },
];

type Tables = { parents: number[]; weights: Float64Array }[];

/** Each node's table, if in this layout the factors are a network whose rows sum to 1. */
function tablesIn(
  { childFirst, read }: Layout,
  nodes: readonly ReadNode[],
  factors: readonly UaiFactor[],
): Tables | null {
  const owned = new Map(factors.map((factor) => [factor.scope.at(childFirst ? 0 : -1), factor]));
  if (factors.length !== nodes.length || nodes.some((_, id) => !owned.has(id))) return null;
  const tables: Tables = [];
  for (const [id, { values }] of nodes.entries()) {
    const factor = owned.get(id)!;
    const parents = factor.scope.filter((it) => it !== id);
    const weights = read(
      factor.weights,
      [...parents, id].map((it) => nodes[it].values.length),
    );
    if (!rowsSumToOne({ weights }, values.length, ROUNDED)) return null;
    tables.push({ parents, weights });
  }
  return findCycle(tables.map(({ parents }) => parents)) ? null : tables;
}

function chooseTables(
  nodes: readonly ReadNode[],
  factors: readonly UaiFactor[],
  guesses: Guesses,
): Tables | null {
  const { source } = nodes[0];
  const wide = factors.find(({ scope }) => scope.length > 2)?.at;
  const warn = (message: string, at = factors[0]?.at ?? nodes[0]): void =>
    guesses.add('order', at, () => message);
  const named = wide && /#.*agrum/i.test(source.text);
  const standard = tablesIn(named ? AGRUM : STANDARD, nodes, factors);
  if (standard) {
    const hasName = ({ at }: UaiFactor): boolean =>
      /^[\d \t]+#[ \t]*\S/.test(source.text.slice(at.offset, at.offset + 400));
    if (named) warn(`the file names aGrUM, so its tables are read in ${AGRUM.story}`, wide);
    else if (wide && factors.every(hasName)) {
      warn(
        `these comments suggest that aGrUM wrote this file, and it may mean ${AGRUM.story}. It is read in the standard order; if aGrUM did, add the comment # aGrUM`,
        wide,
      );
    }
    return standard;
  }
  const fitting = OTHERS.flatMap((layout) =>
    [tablesIn(layout, nodes, factors)].flatMap((tables) => (tables ? [{ layout, tables }] : [])),
  );
  const key = ({ tables }: (typeof fitting)[number]): string =>
    tables.map(({ parents, weights }) => `${parents.join()} ${weights.join()}`).join();
  if (fitting.length === 1 || (fitting.length > 1 && new Set(fitting.map(key)).size === 1)) {
    warn(
      `this BAYES file's rows sum to 1 only in ${fitting[0].layout.story}, so it is read that way`,
    );
    return fitting[0].tables;
  }
  warn(
    `this file says BAYES, but its rows sum to 1 in ${fitting.length > 0 ? 'more than one' : 'no'} known order, so it is read as a Markov network`,
  );
  return null;
}

/** Makes the factors the nodes' tables, if they are a Bayesian network. */
export function asConditionals(
  nodes: ReadNode[],
  factors: readonly UaiFactor[],
  guesses: Guesses,
): boolean {
  const tables = chooseTables(nodes, factors, guesses);
  tables?.forEach(({ parents, weights }, id) => {
    const [node, width] = [nodes[id], nodes[id].values.length];
    node.parents = parents.map((parent) => `x${parent}`);
    node.cells = { weights };
    for (let start = 0; start < weights.length; start += width)
      rescaleRow(node.cells, start, width, rowSum(node.cells, start, width));
  });
  return tables !== null;
}
