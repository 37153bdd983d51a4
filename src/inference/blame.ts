// Finds the observations and the zeros that make a weight 0.
import type { Method } from '../logic/method.js';
import type { Task } from '../util/task.js';
import { isZero } from '../logic/weight.js';
import { weigh, type Engine } from './infer.js';
import { digitsOf, Network, type Evidence } from '../network/network.js';
import { relevant } from './reduce.js';

/** A minimal subset of the suspects for which `zero` holds. It stops once it has `most`. */
function* minimalSubset<T>(
  suspects: readonly T[],
  zero: (part: T[]) => Task<boolean>,
  most = Infinity,
): Task<T[]> {
  const needed: T[] = [];
  // The shortest prefix that suffices ends in a needed suspect, and bisection finds it.
  for (
    let high = suspects.length;
    high > 0 && needed.length < most && !(yield* zero(needed));
    high--
  ) {
    for (let low = 0; high - low > 1; yield) {
      const middle = (low + high) >> 1;
      if (yield* zero([...needed, ...suspects.slice(0, middle)])) high = middle;
      else low = middle;
    }
    needed.unshift(suspects[high - 1]);
  }
  return needed;
}

/** A minimal part of impossible evidence that is still impossible. Helpers are taken as given. */
export function* conflictIn(engine: Engine, evidence: Evidence): Task<Evidence> {
  const { fixed } = engine.network;
  const suspects = [...evidence].filter(([id]) => !fixed.has(id));
  return new Map(
    yield* minimalSubset(suspects, function* (part) {
      return isZero(yield* weigh(engine, new Map([...fixed, ...part])));
    }),
  );
}

/** Up to `most` of a minimal set of zero methods that make the evidence impossible. */
export function* zerosBehind(engine: Engine, evidence: Evidence, most: number): Task<Method[]> {
  const { network } = engine;
  const involved = relevant(network, evidence, []).nodes.filter((id) => network.traits[id].hasZero);
  const suspects: [id: number, cell: number][] = [];
  for (const id of involved) {
    const family = [...network.nodes[id].parents, id];
    const sizes = family.map((member) => network.domains[member].length);
    const agrees = (value: number, at: number): boolean =>
      evidence.get(family[at])?.includes(value) ?? true;
    network.nodes[id].cells.weights.forEach((p, cell) => {
      if (p === 0 && digitsOf(cell, sizes).every(agrees)) suspects.push([id, cell]);
    });
    yield;
  }
  const zero = function* (kept: typeof suspects): Task<boolean> {
    const nodes = network.nodes.slice();
    for (const id of involved) {
      nodes[id] = {
        ...nodes[id],
        cells: { weights: new Float64Array(nodes[id].table.size).fill(1) },
      };
    }
    for (const [id, cell] of kept) nodes[id].cells.weights[cell] = 0;
    return isZero(yield* weigh({ ...engine, network: new Network(nodes) }, evidence));
  };
  return (yield* minimalSubset(suspects, zero, most)).map(([id, cell]) => {
    const { table, methods } = network.nodes[id];
    return table.method(methods ? methods[cell] : cell);
  });
}
