// How a node's posterior changes with a parameter, when the rest of the parameter's row is scaled to fit.
import { Network, type Evidence, type Node } from '../network/network.js';
import type { Task } from '../util/task.js';
import { derivativesOf, planDerivatives, type Derivatives } from './derivatives.js';
import type { Engine } from './infer.js';
import { relevant } from './reduce.js';

/** The same cell in the tables of some nodes, which always has the same number in all of them. */
export interface Parameter {
  readonly nodes: readonly number[];
  readonly cell: number;
}

export interface Sensitivity {
  /** The target's posterior. */
  readonly chances: readonly number[];
  /** The nodes whose tables can matter. */
  readonly nodes: readonly number[];
  /** The derivative of the logarithm of the evidence's weight. */
  evidenceSlope(parameter: Parameter): number;
  /** The derivative of one value's posterior. Each call costs a pass, which is cheaper for `only` some nodes. */
  derivativeOf(value: number, only?: ReadonlySet<number>): Task<(parameter: Parameter) => number>;
}

/** A difference below this share of its terms is rounding. */
const ROUNDING = 1e-12;

/** A node that is true or false, for inference alone: it borrows another's name and methods. */
function flagLike(node: Node, parents: number[], truths: readonly boolean[]): Node {
  const weights = Float64Array.from(truths.flatMap((it) => (it ? [1, 0] : [0, 1])));
  return { ...node, values: ['true', 'false'], helper: false, parents, cells: { weights } };
}

/** The network with a last node that is true when the event holds. */
export function withNodeFor(network: Network, event: Evidence): Network {
  const nodes = network.nodes.slice();
  for (const [id, values] of event) {
    const holds = network.domains[id].map((value) => values.includes(value));
    nodes.push(
      nodes.length === network.nodes.length
        ? flagLike(nodes[id], [id], holds)
        : flagLike(nodes[id], [nodes.length - 1, id], [...holds, ...holds.map(() => false)]),
    );
  }
  return new Network(nodes);
}

/** The derivative of a weight's logarithm, and the size of the terms that were added to get it. */
function slopeIn(
  { nodes }: Network,
  { slopes }: Derivatives,
  { nodes: ids, cell }: Parameter,
): [slope: number, size: number] {
  let [slope, size] = [0, 0];
  for (const id of ids) {
    const own = slopes.get(id);
    if (!own) continue;
    const [{ weights }, width] = [nodes[id].cells, nodes[id].values.length];
    // The others give way as in `sharesBeside`, which is too slow to call for every cell.
    let [rest, weighted, plain] = [0, 0, 0];
    for (let at = cell - (cell % width), end = at + width; at < end; at++) {
      if (at === cell) continue;
      rest += weights[at];
      weighted += weights[at] * own[at];
      plain += own[at];
    }
    const others = rest > 0 ? weighted / rest : plain / (width - 1);
    slope += own[cell] - others;
    size += own[cell] + others;
  }
  return [slope, size];
}

/**
 * Null if the evidence is impossible. A posterior is a ratio of two weights, and one plan gives both:
 * an observed child of the target lets through all its values, or only some.
 */
export function* sensitivityOf(
  engine: Engine,
  target: number,
  evidence: Evidence,
): Task<Sensitivity | null> {
  const [base, all] = [engine.network.nodes, engine.network.domains[target]];
  const filter = flagLike(
    base[target],
    [target],
    all.map(() => true),
  );
  const network = new Network([...base, filter]);
  const seen = new Map([...evidence, [base.length, [0]]]);
  const { nodes } = relevant(network, seen, []);
  // Not narrowed by `reduce`: a cell that is 0 may be moved too.
  const domains = network.domains.map((values, id) => seen.get(id) ?? values);
  if (domains.some((values) => values.length === 0)) return null;
  const plan = yield* planDerivatives({ network, nodes, domains }, engine);
  const whole = yield* derivativesOf(plan);
  if (!whole) return null;
  const chances = all.map((value) => whole.slopes.get(base.length)![2 * value]);
  return {
    chances,
    nodes: nodes.filter((id) => id < base.length),
    evidenceSlope: (parameter) => slopeIn(network, whole, parameter)[0],
    *derivativeOf(value, only) {
      const own = chances[value];
      const rest = chances.reduce((sum, p, at) => (at === value ? sum : sum + p), 0);
      // The smaller side loses fewer digits, but one with no weight has no logarithm.
      const isOwn = rest === 0 || (own > 0 && own <= rest);
      for (const at of all) filter.cells.weights[2 * at] = +((at === value) === isOwn);
      const messages = plan.messages.filter(([table]) => !only || only.has(table.node));
      const part = (yield* derivativesOf({ ...plan, messages }))!;
      return (parameter) => {
        const [above, aboveSize] = slopeIn(network, part, parameter);
        const [below, belowSize] = slopeIn(network, whole, parameter);
        if (Math.abs(above - below) <= ROUNDING * (aboveSize + belowSize)) return 0;
        return (isOwn ? own : -rest) * (above - below);
      };
    },
  };
}
