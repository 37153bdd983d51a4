// Drops the nodes and values that cannot matter to a query.
import type { Task } from '../util/task.js';
import type { Evidence, Network } from '../network/network.js';

/** The sum, over the values still allowed, of the product of some nodes' tables. */
export interface Problem {
  readonly network: Network;
  /** The nodes whose tables are multiplied. They include their own parents. */
  readonly nodes: readonly number[];
  /** Per node of the network, the values still allowed. */
  readonly domains: readonly (readonly number[])[];
}

/** How many nodes a loop handles between two chances to stop. */
export const STRIDE = 4096;

/**
 * The unspent nodes that can matter, as a list and as flags. A node that is neither a target,
 * observed, nor an ancestor of one sums to 1, unless its rows do not.
 */
export function relevant(
  network: Network,
  evidence: Evidence,
  targets: Iterable<number>,
  spent?: Uint8Array,
): { nodes: number[]; included: Uint8Array } {
  const included = new Uint8Array(network.nodes.length);
  const nodes: number[] = [];
  const include = (id: number): void => {
    if (included[id] || spent?.[id]) return;
    included[id] = 1;
    nodes.push(id);
  };
  for (const id of targets) include(id);
  evidence.forEach((values, id) => values.length < network.domains[id].length && include(id));
  network.unnormalised.forEach(include);
  for (let at = 0; at < nodes.length; at++) network.nodes[nodes[at]].parents.forEach(include);
  return { nodes, included };
}

/** Drops the nodes that cannot matter and the values that zeros rule out. Null: the sum is 0. */
export function* reduce(
  network: Network,
  evidence: Evidence,
  targets: Iterable<number>,
  spent?: Uint8Array,
): Task<Problem | null> {
  const domains = network.domains.slice();
  evidence.forEach((values, id) => (domains[id] = values));
  if (domains.some((values) => values.length === 0)) return null;
  const { nodes, included } = relevant(network, evidence, targets, spent);
  const queue = nodes.filter((id) => network.traits[id].hasZero);
  const queued = new Uint8Array(domains.length);
  for (const id of queue) queued[id] = 1;
  const revisit = (id: number): void => {
    if (queued[id] || !included[id] || !network.traits[id].hasZero) return;
    queued[id] = 1;
    queue.push(id);
  };
  for (let at = 0, work = 0; at < queue.length; at++) {
    const id = queue[at];
    for (const changed of narrow(network, id, domains)) {
      if (domains[changed].length === 0) return null;
      revisit(changed);
      network.children[changed].forEach(revisit);
    }
    queued[id] = 0;
    work += 100 + network.nodes[id].cells.weights.length;
    if (work > 400_000) work = (yield, 0);
  }
  return { network, nodes, domains };
}

const UNCHANGED: readonly number[] = [];

/**
 * Arc consistency: removes each value that no non-zero cell of a node's table supports. Returns the
 * nodes that lost one.
 */
function narrow(network: Network, id: number, domains: (readonly number[])[]): readonly number[] {
  const { parents, cells, values } = network.nodes[id];
  const { weights } = cells;
  const own = domains[id];
  const last = parents.length;
  // Per member of the family, in table order: its digit, its stride, and its first flag.
  const digits: number[] = [];
  const strides: number[] = [];
  const flags: number[] = [];
  let unsupported = own.length;
  let cell = 0;
  for (let at = last - 1, stride = values.length; at >= 0; at--) {
    const domain = domains[parents[at]];
    digits.push(0);
    strides.push(stride);
    flags.push(unsupported);
    unsupported += domain.length;
    cell += domain[0] * stride;
    stride *= network.nodes[parents[at]].values.length;
  }
  const supported = new Array<boolean>(unsupported).fill(false);
  for (let place = 0; unsupported > 0;) {
    let possible = false;
    for (let at = 0; at < own.length; at++) {
      if (weights[cell + own[at]] === 0) continue;
      possible = true;
      if (!supported[at]) unsupported--;
      supported[at] = true;
    }
    for (let at = 0; possible && at < last; at++) {
      if (!supported[flags[at] + digits[at]]) unsupported--;
      supported[flags[at] + digits[at]] = true;
    }
    for (place = 0; place < last; place++) {
      const domain = domains[parents[last - 1 - place]];
      const before = domain[digits[place]];
      digits[place] = digits[place] + 1 < domain.length ? digits[place] + 1 : 0;
      cell += (domain[digits[place]] - before) * strides[place];
      if (digits[place] > 0) break;
    }
    if (place === last) break;
  }
  if (unsupported === 0) return UNCHANGED;
  return [id, ...parents].filter((member, at) => {
    const first = at === 0 ? 0 : flags[last - at];
    const before = domains[member];
    const after = before.filter((_, digit) => supported[first + digit]);
    return after.length < before.length && (domains[member] = after);
  });
}

/**
 * The part of a problem that bears on the targets. What evidence cuts off from them only scales
 * the sum, and stays only if it has zeros, which could make the evidence impossible.
 */
export function connectedPart(problem: Problem, targets: readonly number[]): Problem {
  const { network, nodes, domains } = problem;
  const [OUTSIDE, WAITING, KEPT] = [0, 1, 2];
  const state = new Uint8Array(domains.length).fill(OUTSIDE);
  const reached = new Uint8Array(domains.length);
  for (const id of nodes) state[id] = WAITING;
  const kept: number[] = [];
  const keep = (id: number): void => {
    if (state[id] !== WAITING) return;
    state[id] = KEPT;
    kept.push(id);
  };
  const reach = (id: number): void => {
    if (reached[id] || domains[id].length === 1) return;
    reached[id] = 1;
    keep(id);
    network.children[id].forEach(keep);
  };
  targets.forEach(reach);
  // After narrowing, a table with one open variable has no zeros left.
  for (const id of nodes) {
    if (!network.traits[id].hasZero) continue;
    let open = domains[id].length > 1 ? 1 : 0;
    for (const parent of network.nodes[id].parents) if (domains[parent].length > 1) open++;
    if (open > 1) keep(id);
  }
  for (let at = 0; at < kept.length; at++) {
    reach(kept[at]);
    network.nodes[kept[at]].parents.forEach(reach);
  }
  return { network, nodes: kept, domains };
}
