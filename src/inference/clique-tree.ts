// Adds the downward pass to an elimination plan, so that one run gives many marginals.
import type { Task } from '../util/task.js';
import { jointSize, sizeOf, type Factor, type Plan } from './plan.js';
import { STRIDE } from './reduce.js';

/**
 * Extends an elimination into belief propagation. The plan's outputs become the marginal of each
 * target that has several values left, and then the total weight. It returns those targets. The
 * plan's products form a binary clique tree, and its factors are the messages towards the root. The
 * message back to a factor is its sibling times the message to their product. So nothing is
 * divided, and a node with many children costs no more than they do.
 */
export function* planPropagation(plan: Plan, targets: readonly number[]): Task<number[]> {
  const { sizes, variables } = plan;
  const isTarget = new Uint8Array(plan.problem.domains.length);
  for (const id of targets) isTarget[id] = 1;
  const asked = [...variables.keys()].filter((variable) => isTarget[variables[variable]]);
  const inward = plan.factors.slice();
  const root = plan.outputs[0];

  // Each marginal is read off the factor where it comes cheapest.
  const sources = new Array<Factor>(sizes.length).fill(root);
  const costs = new Array<number>(sizes.length).fill(Infinity);
  for (const { left, right, id } of inward) {
    if (!left || !right) continue;
    for (const factor of [left, right]) {
      const cost = sizeOf(factor.scope, sizes) + (factor.left ? 0 : jointSize(left, right, sizes));
      for (const variable of factor.scope) {
        if (cost >= costs[variable]) continue;
        costs[variable] = cost;
        sources[variable] = factor;
      }
    }
    if (id % STRIDE === 0) yield;
  }
  const wanted = new Uint8Array(inward.length);
  for (const variable of asked) wanted[sources[variable].id] = 1;
  const outputs = sources.slice();
  yield* passBack(plan, wanted, (to, message) => {
    for (const variable of to.scope) {
      if (sources[variable] === to && isTarget[variables[variable]])
        outputs[variable] = plan.add([variable], -1, to, message);
    }
  });
  plan.outputs = [...asked.map((variable) => outputs[variable]), root];
  return asked.map((variable) => variables[variable]);
}

/**
 * Adds the messages back to the `wanted` factors, and gives each to `use`. Such a message is the
 * derivative of the plan's result by the factor's cells.
 */
export function* passBack(
  plan: Plan,
  wanted: Uint8Array,
  use: (to: Factor, message: Factor) => void,
): Task<void> {
  const { one } = plan;
  const inward = plan.factors.slice();
  for (const { left, right, id } of inward) {
    if (left && right) wanted[id] |= wanted[left.id] | wanted[right.id];
  }
  const outward = new Array<Factor>(inward.length).fill(one);
  const send = (to: Factor, sibling: Factor, above: Factor): void => {
    if (!wanted[to.id]) return;
    // A variable that neither has leaves the message constant, so it is left out.
    const scope = to.scope.filter((it) => above.scope.includes(it) || sibling.scope.includes(it));
    use(to, (outward[to.id] = sibling === one ? above : plan.add(scope, -1, above, sibling)));
  };
  for (let id = inward.length - 1; id > 0; id--) {
    const { left, right } = inward[id];
    if (left && right) {
      send(left, right, outward[id]);
      send(right, left, outward[id]);
    }
    if (id % STRIDE === 0) yield;
  }
}
