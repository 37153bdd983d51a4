// The second exact method, for networks that are wide but mostly deterministic: DPLL with component
// caching, as in weighted model counting. It branches on a variable, propagates what follows,
// splits the rest into independent parts, and caches each part's weight. In the calculus that is
// `bra`, mix, and a table of sequents.
import type { Task } from '../util/task.js';
import {
  divide,
  isZero,
  ONE,
  plus,
  times,
  toNumber,
  weight,
  ZERO,
  type Weight,
} from '../logic/weight.js';
import { Assignment, type Component } from './assignment.js';
import type { Problem } from './reduce.js';

/** A part's weight, and for each wanted variable in it, in order, its distribution. */
interface Solved {
  readonly check: number;
  readonly weight: Weight;
  readonly shares: number[] | null;
}

/** A part that is being worked out. */
interface Frame {
  readonly part: Component;
  readonly wanted: readonly number[];
  /** -1 for the whole problem, which needs no branching to start. */
  readonly variable: number;
  readonly mark: number;
  value: number;
  sum: Weight;
  shares: number[] | null;
  /** For the current value: the product so far, and the parts that are done and still to do. */
  product: Weight;
  done: [Component, Solved][];
  pending: Component[];
}

export interface Counted {
  readonly weight: Weight;
  /** Per target, the probability of each of its node's values. */
  readonly distributions: ReadonlyMap<number, number[]>;
}

/** The bytes that one cached part takes, beside its shares. */
const ENTRY_BYTES = 200;

export class Brancher {
  readonly state: Assignment;
  private readonly known = new Map<number, Solved>();
  private bytes = 0;
  /** Where each wanted variable's shares start, in the part that is being added up. */
  private readonly starts: Int32Array;

  constructor(
    private readonly problem: Problem,
    targets: readonly number[],
    private readonly memory: number,
  ) {
    const wanted = new Uint8Array(problem.domains.length);
    for (const id of targets) wanted[id] = 1;
    this.state = new Assignment(problem, wanted);
    this.starts = new Int32Array(wanted.length);
  }

  /** Branches on the variable of highest rank. Null if that takes more effort than allowed; what it has learnt is kept. */
  *run(ranks: Float64Array, allowed: number): Task<Counted | null> {
    const { state, problem } = this;
    const nodes = [...problem.nodes];
    const limit = state.effort + allowed;
    const stack = [
      this.frameFor({ tables: nodes, variables: nodes, low: 0, high: 0, check: 0 }, -1),
    ];
    for (let pause = state.effort; ;) {
      if (state.effort > pause) {
        if (state.effort > limit) return (state.undo(0), null);
        pause = (yield, state.effort + 20_000);
      }
      const frame = stack[stack.length - 1];
      const next = isZero(frame.product) ? undefined : frame.pending.pop();
      if (next) {
        const solved = this.known.get(keyOf(next));
        if (solved?.check === next.check) include(frame, next, solved);
        else stack.push(this.frameFor(next, highestOf(next.variables, ranks)));
        continue;
      }
      if (!isZero(frame.product)) this.addBranch(frame);
      state.undo(frame.mark);
      if (++frame.value < (frame.variable < 0 ? 1 : state.sizes[frame.variable]))
        this.openBranch(frame);
      else if (stack.pop() && stack.length === 0) return this.resultOf(frame);
      else include(stack[stack.length - 1], frame.part, this.remember(frame));
    }
  }

  private frameFor(part: Component, variable: number): Frame {
    const wanted: number[] = [];
    for (const it of part.variables) if (this.state.wanted[it]) wanted.push(it);
    return {
      part,
      wanted,
      variable,
      mark: this.state.mark,
      value: -1,
      sum: ZERO,
      shares: null,
      product: ZERO,
      done: [],
      pending: [],
    };
  }

  private openBranch(frame: Frame): void {
    const { state } = this;
    state.weight = ONE;
    if (frame.variable >= 0) state.assign(frame.variable, frame.value);
    else state.queueAll(frame.part.tables);
    frame.done = [];
    frame.product = ZERO;
    if (!state.propagate()) return;
    const free: number[] = [];
    // The smallest part comes first, since any part of weight 0 spares the rest.
    frame.pending = state.split(frame.part, free).sort((a, b) => b.tables.length - a.tables.length);
    frame.product = free.reduce(
      (product, variable) => times(product, weight(state.sizes[variable])),
      state.weight,
    );
  }

  /** Adds a finished branch to the sum. The shares stay a weighted mean, so they cannot underflow. */
  private addBranch(frame: Frame): void {
    const { state, starts } = this;
    const { wanted, product, sum: earlier } = frame;
    frame.sum = plus(frame.sum, product);
    if (wanted.length === 0) return;
    let length = 0;
    for (const variable of wanted) {
      starts[variable] = length;
      length += state.sizes[variable];
    }
    const own = new Array<number>(length).fill(0);
    for (const variable of wanted) {
      if (state.values[variable] >= 0) own[starts[variable] + state.values[variable]] = 1;
      else
        own.fill(
          1 / state.sizes[variable],
          starts[variable],
          starts[variable] + state.sizes[variable],
        );
    }
    for (const [{ variables }, { shares }] of frame.done) {
      let from = 0;
      for (const variable of shares ? variables : []) {
        for (let at = 0; state.wanted[variable] && at < state.sizes[variable]; at++)
          own[starts[variable] + at] = shares![from++];
      }
    }
    const { shares } = frame;
    const [now, before] = [product, earlier].map((it) => toNumber(divide(it, frame.sum)));
    for (let at = 0; shares && at < length; at++) own[at] = now * own[at] + before * shares[at];
    frame.shares = own;
    state.effort += length;
  }

  private remember({ part, sum, shares }: Frame): Solved {
    const solved = { check: part.check, weight: sum, shares };
    this.bytes += ENTRY_BYTES + (shares ? 100 + 8 * shares.length : 0);
    // A full cache is emptied. That costs time, but changes no answer.
    if (this.bytes > Math.min(this.memory / 2, 2 ** 30)) this.bytes = (this.known.clear(), 0);
    this.known.set(keyOf(part), solved);
    return solved;
  }

  private resultOf({ sum, shares, wanted }: Frame): Counted {
    const { network, domains } = this.problem;
    const distributions = new Map<number, number[]>();
    let from = 0;
    for (const id of shares ? wanted : []) {
      const all = network.domains[id].map(() => 0);
      for (const value of domains[id]) all[value] = shares![from++];
      distributions.set(id, all);
    }
    return { weight: sum, distributions };
  }
}

/** 52 bits of a component's hash, as one number. */
const keyOf = ({ low, high }: Component): number => (low >>> 0) * 2 ** 20 + (high >>> 12);

function highestOf(variables: readonly number[], ranks: Float64Array): number {
  let best = variables[0];
  for (const variable of variables) if (ranks[variable] > ranks[best]) best = variable;
  return best;
}

function include(frame: Frame, part: Component, solved: Solved): void {
  frame.product = times(frame.product, solved.weight);
  frame.done.push([part, solved]);
}
