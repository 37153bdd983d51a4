// Tables of operators, which the reader and the writer of terms share.

/** A lower priority binds tighter. `left` and `right` are the highest that each side may have. */
export interface Operator {
  readonly priority: number;
  readonly left: number;
  readonly right: number;
}

export type OperatorType = 'xfx' | 'xfy' | 'yfx' | 'fy' | 'fx' | 'xf' | 'yf';

export const CLAUSE = 1200;
export const ARGUMENT = 999;
export const RELATION = 700;

export class Operators {
  private constructor(
    readonly prefix = new Map<string, Operator>(),
    readonly infix = new Map<string, Operator>(),
    readonly postfix = new Map<string, Operator>(),
  ) {}

  /** Each row is an `op/3`, with spaces between its names. */
  static of(...rows: [priority: number, type: OperatorType, names: string][]): Operators {
    const table = new Operators();
    for (const [priority, type, names] of rows)
      for (const name of names.split(' ')) table.define(priority, type, name);
    return table;
  }

  /** As in `op/3`, priority 0 removes the operator. */
  define(priority: number, type: OperatorType, name: string): void {
    const entries = type.length === 3 ? this.infix : type[0] === 'f' ? this.prefix : this.postfix;
    const left = type.startsWith('y') ? priority : priority - 1;
    const right = type.endsWith('y') ? priority : priority - 1;
    if (priority === 0) entries.delete(name);
    else entries.set(name, { priority, left, right });
  }

  has(name: string): boolean {
    return this.infix.has(name) || this.prefix.has(name) || this.postfix.has(name);
  }

  copy(): Operators {
    return new Operators(new Map(this.prefix), new Map(this.infix), new Map(this.postfix));
  }
}

export const PLO_OPERATORS = Operators.of(
  [RELATION, 'xfx', 'is < > =< >= =:= =\\= == \\== \\= ='],
  [500, 'yfx', '+ - /\\ \\/ xor'],
  [400, 'yfx', '* / // mod rem div << >>'],
  [200, 'xfy', '** ^ :'],
  [200, 'fy', '- + \\'],
);
