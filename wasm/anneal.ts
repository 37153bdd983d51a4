// Simulated annealing of a tree of products, by rotations (after Kalachev, Panteleev and Yung).
import {
  CELL_COST,
  CHAIN_BYTES,
  COOLED,
  COOLING,
  COST,
  FIRST_CHAIN,
  FIRST_NODE,
  HEAP,
  INNER,
  LEFT_CHILD,
  LENGTH,
  MOST_IN_SCOPE,
  NODE_BYTES,
  NODES,
  RIGHT_CHILD,
  SCOPE,
  SEED,
  SIZE,
  STAMP,
  SWEEPS,
  VARIABLES,
} from '../src/parallel/layout';

/** How strongly a costlier tree is refused, at the start and at the end. Every other chain starts cooler. */
const HOT = 2.0;
const WARM = 4.0;
const COLD = 20.0;

/** Right at powers of 2, and straight between them. */
function roughLog2(x: f64): f64 {
  return f64(reinterpret<i64>(x)) / 4503599627370496 - 1023;
}

function endOfScope(node: usize): usize {
  return node + SCOPE + 2 * load<u32>(node, LENGTH);
}

/** Some sweeps over one chain's inner nodes. A child is named by its offset among the nodes. */
export function annealChain(index: i32): void {
  const chain: usize = load<u32>(FIRST_CHAIN) + index * load<u32>(CHAIN_BYTES);
  const nodes = chain + FIRST_NODE;
  const lastInner = nodes + load<u32>(INNER) * NODE_BYTES;
  // Per variable, two stamps: whether it is needed further up, and whether it has been counted.
  const marks = nodes + load<u32>(NODES) * NODE_BYTES;
  const scope = marks + 8 * load<u32>(VARIABLES);
  let seed = load<u32>(chain, SEED);
  let stamp = load<u32>(chain, STAMP);
  const start = (index & 1) == 0 ? HOT : WARM;
  for (let sweep = 0; sweep < load<i32>(SWEEPS); sweep++) {
    const cooled = load<f64>(COOLED) + f64(sweep) * load<f64>(COOLING);
    const beta = start + (COLD - start) * cooled * cooled;
    for (let top = nodes; top < lastInner; top += NODE_BYTES) {
      seed ^= seed << 13;
      seed ^= seed >> 17;
      seed ^= seed << 5;
      // (x × y) × z becomes (x × z) × y. Only the product in the middle changes its scope.
      const left = nodes + load<u32>(top, LEFT_CHILD);
      const right = nodes + load<u32>(top, RIGHT_CHILD);
      const middle = left >= lastInner || (right < lastInner && (seed & 1) == 1) ? right : left;
      if (middle >= lastInner) continue;
      const z = left + right - middle;
      const x = nodes + load<u32>(middle + 2 * (seed & 2), LEFT_CHILD);
      const y = nodes + load<u32>(middle + 4 - 2 * (seed & 2), LEFT_CHILD);
      stamp += 2;
      for (let at = top + SCOPE, end = endOfScope(top); at < end; at += 2)
        store<u32>(marks + 8 * u32(load<u16>(at)), stamp);
      for (let at = y + SCOPE, end = endOfScope(y); at < end; at += 2)
        store<u32>(marks + 8 * u32(load<u16>(at)), stamp + 1);
      let joint = 1.0;
      let size = 1.0;
      let above = load<f64>(y, SIZE);
      let next = scope;
      for (let side = 0; side < 2; side++) {
        const child = side == 0 ? x : z;
        for (let at = child + SCOPE, end = endOfScope(child); at < end; at += 2) {
          const variable = u32(load<u16>(at));
          const mark = marks + 8 * variable;
          if (load<u32>(mark, 4) == stamp) continue;
          store<u32>(mark, stamp, 4);
          const values = load<f64>(HEAP + 8 * variable);
          joint *= values;
          if (load<u32>(mark) < stamp) continue;
          store<u16>(next, variable);
          next += 2;
          size *= values;
          if (load<u32>(mark) == stamp) above *= values;
        }
      }
      const middleCost = joint + CELL_COST * size;
      const topCost = above + CELL_COST * load<f64>(top, SIZE);
      const ratio = (middleCost + topCost) / (load<f64>(middle, COST) + load<f64>(top, COST));
      const luck = 24 - roughLog2(f64((seed >> 8) + 1));
      if (next - scope > 2 * MOST_IN_SCOPE || beta * roughLog2(ratio) > 0.7 * luck) continue;
      store<f64>(middle, size, SIZE);
      store<f64>(middle, middleCost, COST);
      store<f64>(top, topCost, COST);
      store<u32>(middle, (next - scope) >> 1, LENGTH);
      for (let at: usize = 0; at < next - scope; at += 16)
        v128.store(middle + at, v128.load(scope + at), SCOPE);
      store<u32>(middle, x - nodes, LEFT_CHILD);
      store<u32>(middle, z - nodes, RIGHT_CHILD);
      store<u32>(top, middle - nodes, LEFT_CHILD);
      store<u32>(top, y - nodes, RIGHT_CHILD);
    }
  }
  store<u32>(chain, seed, SEED);
  store<u32>(chain, stamp, STAMP);
}
