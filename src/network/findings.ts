// A finding is an observation, a `do` or a `likely` on one node. All three are encoded as a network
// and its evidence, so inference never tells them apart.
import { atom, showName } from '../terms/atom.js';
import { showGoal } from '../logic/goal.js';
import { anyOf, NodeTable } from './encode.js';
import { Network, type Evidence, type Node, type Variable } from './network.js';

export type Finding =
  /** It has one of these values, in ascending order. */
  | { readonly kind: 'seen'; readonly values: readonly number[] }
  /** An intervention: it was made to have this value. */
  | { readonly kind: 'do'; readonly value: number }
  /** Something was seen that has this likelihood under each value. */
  | { readonly kind: 'likely'; readonly weights: readonly number[] };

/** At most one for each node. */
export type Findings = ReadonlyMap<number, Finding>;

export const NO_FINDINGS: Findings = new Map();

export function seen(evidence: Evidence): Findings {
  return new Map([...evidence].map(([node, values]) => [node, { kind: 'seen', values }]));
}

/** A finding as a query writes it. */
export function showFinding(node: Variable, finding: Finding): string {
  if (finding.kind === 'seen') return showGoal(anyOf(node, finding.values));
  if (finding.kind === 'do') return `do(${node.atoms[finding.value]})`;
  return `likely(${showName(node.name)}, [${finding.weights.join(', ')}])`;
}

export function showFindings({ nodes }: Network, findings: Findings): string[] {
  return [...findings].map(([id, finding]) => showFinding(nodes[id], finding));
}

/** The network and the evidence that stand for some findings. Every node keeps its number. */
export function encodeFindings(
  base: Network,
  findings: Findings,
): { network: Network; evidence: Evidence } {
  const evidence = new Map<number, readonly number[]>();
  for (const [id, finding] of findings)
    if (finding.kind === 'seen') evidence.set(id, finding.values);
  const network = evidence.size === findings.size ? base : withTables(base, findings);
  for (const [id, values] of network.fixed) if (!evidence.has(id)) evidence.set(id, values);
  return { network, evidence };
}

/** `do` gives a node a certain table with no parents, and `likely` gives it a helper as a child. */
function withTables(base: Network, findings: Findings): Network {
  const nodes = base.nodes.slice();
  /** The nodes whose tables change, if only in their copies. */
  const changed = new Set<number>();
  for (const [id, finding] of findings) {
    const node = base.nodes[id];
    if (finding.kind === 'seen') continue;
    changed.add(id);
    if (finding.kind === 'do') {
      for (const parent of node.parents) changed.add(parent);
      const weights = Float64Array.from(node.values, (_, value) => +(value === finding.value));
      nodes[id] = { ...node, parents: [], cells: { weights } };
    } else changed.add(nodes.push(helperFor(base, id, finding.weights)) - 1);
  }
  const copies = nodes.map(() => 1);
  for (const { parents } of nodes) for (const parent of parents) copies[parent]++;
  for (const id of changed) {
    const node = nodes[id];
    const parents = node.parents.map((parent) => nodes[parent]);
    nodes[id] = {
      ...node,
      table: new NodeTable(node, parents, node.cells, copies[id]),
      methods: null,
    };
  }
  return new Network(nodes);
}

function helperFor({ nodes }: Network, id: number, likelihoods: readonly number[]): Node {
  let name = `likely ${nodes[id].name}`;
  while (nodes.some((it) => it.name === name)) name += '+';
  // Only the ratios matter, and a weight cannot be over 1.
  const scale = likelihoods.reduce((most, it) => Math.max(most, it), 1);
  const weights = Float64Array.from(likelihoods.flatMap((it) => [it / scale, 1 - it / scale]));
  const values = ['true', 'false'];
  const atoms = values.map((value) => atom(name, value));
  return {
    ...nodes[id],
    name,
    term: undefined,
    alias: undefined,
    values,
    atoms,
    helper: true,
    parents: [id],
    cells: { weights },
  };
}
