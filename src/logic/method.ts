// Methods, and the tables that hold them.
import type { Atom } from './atom.js';
import type { Bag } from './bag.js';
import { showGoal } from './goal.js';
import { showWeight, type Weight } from './weight.js';

/** `p :: head :- body`. The head is never empty. */
export interface Method {
  readonly weight: Weight;
  readonly head: Bag<Atom>;
  readonly body: Bag<Atom>;
}

/** A multiset of methods. They are reached by number, so that a large table can stay an array. */
export interface Table {
  readonly name: string;
  readonly size: number;
  method(index: number): Method;
  /** Every head among the methods, perhaps with repeats. */
  heads(): readonly Bag<Atom>[];
}

export class WrittenTable implements Table {
  constructor(
    readonly name: string,
    private readonly methods: readonly Method[],
    /** Written as a method on its own, not as a block. */
    readonly lone = false,
  ) {}

  get size(): number {
    return this.methods.length;
  }

  method(index: number): Method {
    return this.methods[index];
  }

  heads(): readonly Bag<Atom>[] {
    return this.methods.map((method) => method.head);
  }
}

export function methodsOf(table: Table, most = table.size): Method[] {
  const methods = new Array<Method>(Math.min(most, table.size));
  for (let index = 0; index < methods.length; index++) methods[index] = table.method(index);
  return methods;
}

/** The method as the language writes it, without the final dot. */
export function showMethod(method: Method, show: (p: Weight) => string = showWeight): string {
  const body = method.body.length > 0 ? ` :- ${showGoal(method.body)}` : '';
  return `${show(method.weight)} :: ${showGoal(method.head)}${body}`;
}
