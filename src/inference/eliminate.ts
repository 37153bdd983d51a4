// Turns an elimination order into a tree of binary products.
import type { Task } from '../util/task.js';
import { packed } from '../network/packed.js';
import { anneal } from './anneal.js';
import { findOrder } from './order.js';
import { jointSize, Plan, sizeOf, TooLarge, type Factor, type Resources } from './plan.js';
import { STRIDE, type Problem } from './reduce.js';

/**
 * Plans variable elimination. Its one output is over those `kept` nodes that have several values
 * left. With `maximise` they are maximised over instead, once the others have been summed out.
 */
export function* planElimination(
  problem: Problem,
  kept: readonly number[],
  { threads, moves = Infinity, earlier = {} }: Resources,
  { passes = 1, maximise = false } = {},
): Task<Plan> {
  const { network, nodes, domains } = problem;
  if (nodes.length > STRIDE) yield;
  const open = kept.filter((id) => domains[id].length > 1);
  const [keptCount, late] = maximise ? [0, open.length] : [open.length, 0];
  const numbers = new Array<number>(domains.length).fill(-1);
  open.forEach((id, at) => (numbers[id] = at));
  const scopes = packed(nodes, (id) => {
    const scope: number[] = [];
    const { parents } = network.nodes[id];
    for (let at = 0; at <= parents.length; at++) {
      const member = at < parents.length ? parents[at] : id;
      if (domains[member].length === 1) continue;
      if (numbers[member] < 0) numbers[member] = open.push(member) - 1;
      scope.push(numbers[member]);
    }
    return scope;
  });
  if (nodes.length > STRIDE) yield;
  const sizes = packed(open, (id) => domains[id].length);
  const structure = { sizes, scopes, kept: keptCount, late: late < open.length ? late : 0 };
  const { order, work } = (earlier.ordering ??= yield* findOrder(structure, passes));
  if (!order) throw new TooLarge(work, null);

  const ranked = order.slice();
  for (let variable = keptCount - 1; variable >= 0; variable--) ranked.push(variable);
  const rank = new Array<number>(ranked.length).fill(0);
  ranked.forEach((variable, at) => (rank[variable] = at));
  const plan = new Plan(
    problem,
    packed(ranked, (variable) => open[variable]),
    packed(ranked, (variable) => sizes[variable]),
    threads,
  );
  if (nodes.length > STRIDE) yield;
  const buckets = new Buckets(plan, order.length - late);
  for (let at = 0; at < nodes.length; at++) {
    const scope = scopes[at];
    if (scope.length === 0) plan.constants.push(nodes[at]);
    else buckets.put(plan.add(renumber(scope, rank), nodes[at], null, null), true);
    if (at % STRIDE === STRIDE - 1) yield;
  }
  for (let variable = 0; variable < ranked.length; variable++) {
    if (variable === order.length - late && late > 0) {
      plan.maximised = { variable, factor: variable === 0 ? 0 : plan.factors.length };
      buckets.summed = order.length;
    }
    buckets.eliminate(variable);
    if (variable % STRIDE === STRIDE - 1) yield;
  }
  plan.outputs = [buckets.finish()];
  // Marginal MAP is not annealed: a rotation could swap a sum with a maximum, and those do not
  // commute.
  return late > 0 && late < order.length ? plan : yield* anneal(plan, work, passes, moves);
}

/** Renumbers a scope in place and sorts it; by insertion, since scopes are short. */
function renumber(scope: number[], rank: readonly number[]): number[] {
  for (let at = 0; at < scope.length; at++) {
    const variable = rank[scope[at]];
    let place = at;
    for (; place > 0 && scope[place - 1] > variable; place--) scope[place] = scope[place - 1];
    scope[place] = variable;
  }
  return scope;
}

/** Choosing the best pair is quadratic, so a fuller bucket is first thinned in order of size. */
const PAIRED = 12;

/** Each factor waits in the bucket of its first variable, and is multiplied two at a time. */
class Buckets {
  private readonly waiting: Factor[][];
  private readonly finished: Factor[] = [];
  /** Per variable, how many waiting factors have it. */
  private readonly uses: number[];

  constructor(
    private readonly plan: Plan,
    /** The variables from here on are kept. */
    public summed: number,
  ) {
    this.waiting = packed(plan.sizes, () => []);
    this.uses = packed(plan.sizes, () => 0);
  }

  put(factor: Factor, fresh: boolean): void {
    if (fresh) for (const variable of factor.scope) this.uses[variable]++;
    (factor.scope.length > 0 ? this.waiting[factor.scope[0]] : this.finished).push(factor);
  }

  eliminate(variable: number): void {
    const { sizes, one } = this.plan;
    const bucket = this.waiting[variable];
    if (bucket.length === 0) return;
    if (bucket.length === 1 && variable < this.summed) bucket.push(one);
    if (bucket.length > PAIRED) {
      bucket.sort((a, b) => sizeOf(b.scope, sizes) - sizeOf(a.scope, sizes));
      while (bucket.length > PAIRED) bucket.push(this.multiply(bucket.pop()!, bucket.pop()!));
    }
    while (bucket.length > 1) {
      let first = 0;
      let second = 1;
      let least = Infinity;
      for (let at = 1; at < bucket.length && bucket.length > 2; at++) {
        for (let before = 0; before < at; before++) {
          const size = jointSize(bucket[before], bucket[at], sizes);
          if (size >= least) continue;
          least = size;
          first = before;
          second = at;
        }
      }
      bucket[first] = this.multiply(bucket[first], bucket[second]);
      bucket[second] = bucket[bucket.length - 1];
      bucket.pop();
    }
    if (variable < this.summed) this.put(bucket[0], false);
    else this.finished.push(bucket[0]);
  }

  finish(): Factor {
    const { finished, plan } = this;
    if (finished.length === 0) return plan.one;
    return finished.reduce((left, right) => this.multiply(left, right));
  }

  /** The product, less every variable that no other factor has. */
  private multiply(left: Factor, right: Factor): Factor {
    const scope: number[] = [];
    const a = left.scope;
    const b = right.scope;
    for (let i = 0, j = 0; i < a.length || j < b.length;) {
      const variable = j === b.length || (i < a.length && a[i] <= b[j]) ? a[i] : b[j];
      const inLeft = i < a.length && a[i] === variable;
      const inRight = j < b.length && b[j] === variable;
      if (inLeft) i++;
      if (inRight) j++;
      if (inLeft && inRight) this.uses[variable]--;
      if (this.uses[variable] > 1 || variable >= this.summed) scope.push(variable);
    }
    return this.plan.add(scope, -1, left, right);
  }
}
