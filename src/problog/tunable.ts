// The weights that are to be learned: `t(_)`, `t(0.3)` with a start, and `t(_, X)` with one for each X.
import { variantKey } from '../terms/summary.js';
import { Compound, Float, listOf, Var, variablesOf, type Term } from '../terms/term.js';

/** The weights that all instances of a clause share, if they agree on its `Tunable.variables`. */
export interface Parameter {
  readonly key: string;
  readonly values: readonly Term[];
  /** One for each head, as they were written. */
  readonly start: readonly number[];
}

export interface Learned extends Parameter {
  readonly weights: readonly number[];
}

export const isTunable = (weight: Term): weight is Compound =>
  weight instanceof Compound && weight.name === 't' && weight.args.length > 0;

export class Tunable {
  /** Per head: a plain weight, a `t` with a start, or a `t` without. */
  readonly kinds: readonly ('fixed' | 'given' | 'unknown')[];
  /** Per head, its weight or its start; 0 where there is none. */
  readonly starts: readonly Term[];
  /** Each of their values has weights of its own. */
  readonly variables: readonly Var[];
  /** By key. It is replaced and never changed. */
  learned: ReadonlyMap<string, Learned> = new Map();

  /** `rest` is the clause without its weights. */
  constructor(
    readonly weights: readonly Term[],
    rest: Term,
  ) {
    const firsts = weights.map((it) => (isTunable(it) ? it.args[0] : it));
    this.kinds = weights.map((it, head) =>
      !isTunable(it) ? 'fixed' : firsts[head] instanceof Var ? 'unknown' : 'given',
    );
    this.starts = firsts.map((it, head) => (this.kinds[head] === 'unknown' ? 0 : it));
    const used = new Set(variablesOf(rest));
    this.variables = variablesOf(listOf(weights)).filter((it) => used.has(it));
  }

  /** Whether several heads are learned. Those without a start then share all that is left. */
  get isShared(): boolean {
    return this.kinds.filter((it) => it !== 'fixed').length > 1;
  }

  /** Into how many equal starts what is left is cut. A lone `t(_)` takes half. */
  get shares(): number {
    return this.isShared ? this.kinds.filter((it) => it === 'unknown').length : 2;
  }

  /** For the instance whose variables have these values, by id, and whose `starts` are these numbers. */
  parameterOf(instance: readonly Term[], numbers: readonly number[]): Parameter {
    const values = this.variables.map(({ id }) => instance[id]);
    const left = Math.max(0, 1 - numbers.reduce((a, b) => a + b));
    const start = numbers.map((p, head) =>
      this.kinds[head] === 'unknown' ? left / this.shares : p,
    );
    return { key: variantKey(listOf(values)), values, start };
  }

  /** A head's weight for a trace to show: the number, if one has been learned for all instances. */
  shown(head: number): Term {
    const [only] = this.variables.length === 0 ? this.learned.values() : [];
    return only ? new Float(Number(only.weights[head].toPrecision(10))) : this.weights[head];
  }

  weightsOf({ key, start }: Parameter): readonly number[] {
    return this.learned.get(key)?.weights ?? start;
  }
}
