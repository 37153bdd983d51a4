// Solves an influence diagram in which nothing is forgotten, and tabulates its policies.
import { isZero, toNumber } from '../logic/weight.js';
import {
  cellsAmong,
  digitsOf,
  Network,
  uniformCells,
  weightIn,
  type Evidence,
} from '../network/network.js';
import type { Task } from '../util/task.js';
import { distribution, type Engine } from './infer.js';
import { marginals } from './marginals.js';
import { maximise, type Options, type Policy, type Solution } from './maximise.js';
import { sizeOf } from './plan.js';
import { combine, type Potential } from './potential.js';
import { relevant, STRIDE } from './reduce.js';

/** What a network lacks to be an influence diagram. The tables of its decisions are not used. */
export interface Diagram {
  /** In the order in which they are made, each with the nodes that are seen just before. */
  readonly decisions: readonly { readonly node: number; readonly known: readonly number[] }[];
  readonly utilities: readonly Potential[];
}

/** A policy's rows that can occur, over no more nodes than tell its choices apart. */
export interface PolicyTable {
  readonly decision: number;
  readonly scope: readonly number[];
  readonly rows: readonly { values: number[]; choice: number; probability: number }[];
}

export const MOST_ROWS = 1_000_000;

/** The last decision that is still open and has evidence below it, as a place among them; or -1. */
export function lastAboveEvidence(
  network: Network,
  evidence: Evidence,
  { decisions }: Diagram,
): number {
  const below = new Map(evidence);
  for (const { node } of decisions) below.delete(node);
  const { included } = relevant(network, below, []);
  return decisions.findLastIndex(
    ({ node }) => included[node] && (evidence.get(node) ?? network.domains[node]).length > 1,
  );
}

/** Rules out the choices that cannot have led to the evidence, as a test's result shows that it was made. */
export function* withPossibleChoices(
  engine: Engine,
  evidence: Evidence,
  diagram: Diagram,
): Task<Evidence> {
  if (lastAboveEvidence(engine.network, evidence, diagram) < 0) return evidence;
  const { domains } = engine.network;
  const [nodes, targets] = [
    engine.network.nodes.slice(),
    diagram.decisions.map(({ node }) => node),
  ];
  for (const id of targets)
    nodes[id] = { ...nodes[id], parents: [], cells: uniformCells(domains[id].length) };
  const weights = yield* marginals({ ...engine, network: new Network(nodes) }, evidence, targets);
  if (!weights) return evidence;
  const narrowed = new Map(evidence);
  for (const id of targets)
    narrowed.set(
      id,
      domains[id].filter((value) => !isZero(weights[id][value])),
    );
  return narrowed;
}

/** Evidence on a decision limits its choices. Null if the evidence is impossible. */
export function* solveDiagram(
  { network, memory }: Engine,
  evidence: Evidence,
  diagram: Diagram,
): Task<Solution | null> {
  const sizes = network.domains.map(({ length }) => length);
  const domainOf = (id: number): readonly number[] => evidence.get(id) ?? network.domains[id];
  /** A table without the nodes that have only one value left. */
  const sliced = (scope: readonly number[], cellAt: (cell: number) => number): Potential => {
    const isOpen = (id: number): boolean => domainOf(id).length > 1;
    const cells = cellsAmong(
      scope.map((id) => sizes[id]),
      scope.map((id) => (isOpen(id) ? network.domains[id] : domainOf(id))),
    );
    return { scope: scope.filter(isOpen), cells: Float64Array.from(cells, cellAt) };
  };
  const moving = lastAboveEvidence(network, evidence, diagram);
  const decisions = new Map<number, Options>();
  const stages = sizes.map(() => 0);
  diagram.decisions.forEach(({ node, known }, at) => {
    const values = domainOf(node);
    decisions.set(node, { values, movesEvidence: at <= moving && values.length > 1 });
    stages[node] = 2 * (diagram.decisions.length - at) - 1;
    for (const id of known) stages[id] ||= stages[node] + 1;
  });
  const targets = [
    ...diagram.decisions.flatMap(({ known }) => known),
    ...diagram.utilities.flatMap(({ scope }) => scope),
  ];
  const probabilities: Potential[] = [];
  for (const id of relevant(network, evidence, targets).nodes) {
    if (decisions.has(id)) continue;
    const { parents, cells } = network.nodes[id];
    const [domain, size] = [domainOf(id), sizes[id]];
    probabilities.push(
      sliced([...parents, id], (cell) =>
        domain.length === size || domain.includes(cell % size)
          ? toNumber(weightIn(cells, cell))
          : 0,
      ),
    );
    yield;
  }
  const utilities = diagram.utilities.map(({ scope, cells }) => sliced(scope, (it) => cells[it]));
  return yield* maximise({ sizes, stages, decisions, probabilities, utilities }, memory, MOST_ROWS);
}

/** Makes each decision follow its policy, to find which rows can occur and how often. */
export function* tabulate(
  engine: Engine,
  evidence: Evidence,
  diagram: Diagram,
  policies: readonly Policy[],
): Task<PolicyTable[]> {
  const nodes = engine.network.nodes.slice();
  const sizes = nodes.map(({ values }) => values.length);
  for (const { decision, scope, cells } of policies) {
    const weights = new Float64Array(cells.length * sizes[decision]);
    cells.forEach((choice, row) => (weights[row * sizes[decision] + choice] = 1));
    nodes[decision] = { ...nodes[decision], parents: scope, cells: { weights } };
  }
  const followed = { ...engine, network: new Network(nodes) };
  // A row in which the choice itself rules the evidence out is still part of the policy.
  const fixed = [...evidence].filter(([id]) => diagram.decisions.some(({ node }) => node === id));
  const prior = new Map(
    [...evidence].filter(
      (it) => lastAboveEvidence(engine.network, new Map([...fixed, it]), diagram) < 0,
    ),
  );
  const tables: PolicyTable[] = [];
  for (const [at, policy] of policies.entries()) {
    // Earlier decisions are dropped first, since they only repeat what they were based on.
    const earlier = policies.slice(0, at).map(({ decision }) => decision);
    const scope = policy.scope.toSorted((a, b) => a - b);
    const choices = yield* combine([policy], 'sum', scope, sizes);
    const weights = scope.length > 0 ? yield* distribution(followed, scope, evidence) : null;
    const reach =
      weights && prior.size < evidence.size ? yield* distribution(followed, scope, prior) : weights;
    let rows: Rows = {
      scope,
      choices: choices.map((choice, row) => (reach && isZero(reach[row]) ? NEVER : choice)),
      probabilities: Float64Array.from(weights?.map(toNumber) ?? [1]),
    };
    for (const id of new Set([...scope.filter((it) => earlier.includes(it)), ...scope]))
      rows = (yield* without(id, rows, sizes)) ?? rows;
    const radices = rows.scope.map((id) => sizes[id]);
    const listed: PolicyTable['rows'][number][] = [];
    for (const [row, choice] of rows.choices.entries()) {
      if (choice !== NEVER)
        listed.push({
          values: digitsOf(row, radices),
          choice,
          probability: rows.probabilities[row],
        });
      if (row % STRIDE === 0) yield;
    }
    tables.push({ decision: policy.decision, scope: rows.scope, rows: listed });
  }
  return tables;
}

const NEVER = -1;

interface Rows {
  readonly scope: readonly number[];
  readonly choices: Float64Array;
  readonly probabilities: Float64Array;
}

/** Merges the rows that differ only in one node. Null if their choices differ. */
function* without(id: number, rows: Rows, sizes: readonly number[]): Task<Rows | null> {
  const stride = sizeOf(rows.scope.slice(rows.scope.indexOf(id) + 1), sizes);
  const choices = new Float64Array(rows.choices.length / sizes[id]).fill(NEVER);
  const probabilities = new Float64Array(choices.length);
  for (let row = 0; row < rows.choices.length; row++) {
    const choice = rows.choices[row];
    if (choice === NEVER) continue;
    const to = Math.floor(row / stride / sizes[id]) * stride + (row % stride);
    if (choices[to] !== NEVER && choices[to] !== choice) return null;
    choices[to] = choice;
    probabilities[to] += rows.probabilities[row];
  }
  yield;
  return { scope: rows.scope.filter((it) => it !== id), choices, probabilities };
}
