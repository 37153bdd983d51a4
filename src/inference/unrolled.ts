// A small plan of derivatives as one list of multiplications, for running many times with other cells.
import type { Differentiation } from './derivatives.js';
import { jointSize, sizeOf, type Factor } from './plan.js';

/** Numbers within a run are 16 bits. */
export const MOST_UNROLLED = 0xffff;
/** Above this weight, whatever underflowed on the way cannot show. */
const SAFE = 1e-200;

const memory = new Float64Array(MOST_UNROLLED + 1);

/** The multiplications of a plan and the cells of its factors, whichever are more. */
export function unrolledSize({ plan: { factors, sizes } }: Differentiation): number {
  let [steps, cells] = [0, 0];
  for (const { left, right, scope } of factors) {
    if (left && right) steps += jointSize(left, right, sizes);
    cells += sizeOf(scope, sizes);
  }
  return Math.max(steps, cells);
}

/** Writes `start + Σ digit × stride` for all digits, the first fastest, at every `gap`th place from `from` on. */
function spread(
  into: Uint16Array | Int32Array,
  from: number,
  gap: number,
  start: number,
  variables: readonly number[],
  sizes: readonly number[],
  strideOf: (variable: number) => number,
): void {
  into[from] = start;
  let length = gap;
  for (const variable of variables) {
    const [stride, end] = [strideOf(variable), from + length * sizes[variable]];
    for (let at = from + length; at < end; at += gap) into[at] = into[at - length] + stride;
    length *= sizes[variable];
  }
}

/** The plan's domains must be whole or down to one value, and it must have no constants. */
export class Unrolled {
  /** In threes: a sum, and the two numbers whose product is added to it. */
  private readonly steps: Uint16Array;
  /** In fours, per cell of a table: its place in memory, its derivative's, its table, and its place in that. */
  private readonly loads: Int32Array;
  private readonly cells: number;
  private readonly root: number;

  constructor({ plan, messages }: Differentiation) {
    const { factors, sizes, variables, problem } = plan;
    const starts = [0];
    for (const { id, scope } of factors) starts.push(starts[id] + sizeOf(scope, sizes));
    const strideIn = ({ scope }: Factor, variable: number): number => {
      let stride = 1;
      for (let at = 0; at < scope.length; stride *= sizes[scope[at++]])
        if (scope[at] === variable) return stride;
      return 0;
    };
    const place = (
      into: Uint16Array | Int32Array,
      from: number,
      gap: number,
      factor: Factor,
      over: readonly number[],
    ): void =>
      spread(into, from, gap, starts[factor.id], over, sizes, (it) => strideIn(factor, it));

    const products = factors.filter(({ left }) => left);
    const lengths = products.map(({ left, right }) => 3 * jointSize(left!, right!, sizes));
    this.steps = new Uint16Array(lengths.reduce((a, b) => a + b, 0));
    let end = 0;
    products.forEach((product, at) => {
      const [left, right] = [product.left!, product.right!];
      const joint = left.scope.concat(right.scope.filter((it) => !left.scope.includes(it)));
      place(this.steps, end, 3, product, joint);
      place(this.steps, end + 1, 3, left, joint);
      place(this.steps, end + 2, 3, right, joint);
      end += lengths[at];
    });

    this.loads = new Int32Array(
      messages.reduce((sum, [it]) => sum + 4 * sizeOf(it.scope, sizes), 0),
    );
    end = 0;
    for (const [table, message] of messages) {
      const { scope, node } = table;
      place(this.loads, end, 4, table, scope);
      place(this.loads, end + 1, 4, message, scope);
      spread(this.loads, end + 2, 4, problem.nodes.indexOf(node), scope, sizes, () => 0);
      spread(this.loads, end + 3, 4, 0, scope, sizes, (it) =>
        problem.network.strideOf(node, variables[it]),
      );
      end += 4 * sizeOf(scope, sizes);
    }
    this.cells = starts[factors.length];
    this.root = starts[plan.outputs.at(-1)!.id];
  }

  get work(): number {
    return this.steps.length + this.loads.length;
  }

  get bytes(): number {
    return this.steps.byteLength + this.loads.byteLength;
  }

  /**
   * Adds each cell's expected count, `repeats` times, and returns the weight. The table of the problem's
   * nth node is read from `weights[firsts[from + n]]` on. If the weight may have underflowed, it does nothing and returns 0.
   */
  count(
    weights: Float64Array,
    firsts: Int32Array,
    from: number,
    repeats: number,
    counts: Float64Array,
  ): number {
    const { steps, loads, cells } = this;
    // The plan's first factor is the number 1.
    memory[0] = 1;
    for (let at = 1; at < cells; at++) memory[at] = 0;
    for (let at = 0; at < loads.length; at += 4)
      memory[loads[at]] = weights[firsts[from + loads[at + 2]] + loads[at + 3]];
    for (let at = 0; at < steps.length; at += 3)
      memory[steps[at]] += memory[steps[at + 1]] * memory[steps[at + 2]];
    const weight = memory[this.root];
    if (!(weight > SAFE)) return 0;
    const unit = repeats / weight;
    for (let at = 0; at < loads.length; at += 4)
      counts[firsts[from + loads[at + 2]] + loads[at + 3]] +=
        unit * memory[loads[at]] * memory[loads[at + 1]];
    return weight;
  }
}
