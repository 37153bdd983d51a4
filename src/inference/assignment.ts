// A problem with some of its variables given values, and all that follows from those.
import { scramble } from '../util/scramble.js';
import { ONE, times, weight, type Weight } from '../logic/weight.js';
import type { Cells } from '../network/network.js';
import type { Problem } from './reduce.js';
import { Residuals, type Residual } from './residuals.js';

/** Tables that share variables with one another, and with no other. */
export interface Piece {
  readonly tables: Int32Array;
  readonly variables: Int32Array;
  /** A hash of what is left of its tables, in 52 and 32 bits. */
  readonly key: number;
  readonly check: number;
}

/** Variables are the network's nodes, and table i is node i's. */
export class Assignment {
  /** Per variable, its value's place among those allowed, or -1. */
  readonly values: Int32Array;
  readonly sizes: Int32Array;
  /** The product of the tables that have come down to one number since this was last reset. */
  weight: Weight = ONE;
  /** Roughly how many steps all this has taken. */
  effort = 0;
  private readonly scopes: number[][] = [];
  private readonly tables: Residuals[] = [];
  private readonly states: Float64Array;
  private readonly residuals: Residual[] = [];
  private readonly dropped: Uint8Array;
  /** Per variable, the tables that have it: table, stride, table, stride, … */
  private readonly uses: number[][];
  /** What to undo: a variable that got a value, or the complement of a table that was dropped. */
  private readonly trail: number[] = [];
  private readonly queue: number[] = [];
  private readonly counts: Int32Array;
  private readonly leaders: Int32Array;

  constructor(
    { network, nodes, domains }: Problem,
    /** The variables whose distributions are wanted. */
    readonly wanted: Uint8Array,
  ) {
    const count = domains.length;
    this.values = Int32Array.from(domains, (it) => (it.length === 1 ? 0 : -1));
    this.sizes = Int32Array.from(domains, (it) => it.length);
    this.states = new Float64Array(count);
    this.dropped = new Uint8Array(count).fill(1);
    this.uses = domains.map(() => []);
    [this.counts, this.leaders] = [new Int32Array(count), new Int32Array(count)];
    const shared = new Map<Cells, Map<string, Residuals>>();
    for (const id of nodes) {
      const { parents, cells } = network.nodes[id];
      const family = [...parents, id];
      const scope = (this.scopes[id] = family.filter((it) => domains[it].length > 1));
      const alike = shared.get(cells) ?? shared.set(cells, new Map()).get(cells)!;
      const key = family
        .map((it) => `${network.domains[it].length}:${domains[it].join()}`)
        .join(' ');
      if (!alike.has(key)) {
        const places = family.reduce(
          (all, it) =>
            all.flatMap((row) =>
              domains[it].map((value) => row * network.domains[it].length + value),
            ),
          [0],
        );
        alike.set(
          key,
          new Residuals(
            Float64Array.from(places, (cell) => cells.weights[cell]),
            scope.map((it) => domains[it].length),
          ),
        );
      }
      const table = (this.tables[id] = alike.get(key)!);
      scope.forEach((variable, place) => this.uses[variable].push(id, table.strides[place]));
      this.dropped[id] = 0;
    }
  }

  /** Has `propagate` look at these tables. */
  queueAll(tables: Int32Array): void {
    for (const id of tables) this.queue.push(id);
  }

  get mark(): number {
    return this.trail.length;
  }

  undo(mark: number): void {
    const { trail, values, states, uses } = this;
    while (trail.length > mark) {
      const entry = trail.pop()!;
      if (entry < 0) this.dropped[~entry] = 0;
      else {
        const own = uses[entry];
        for (let at = 0; at < own.length; at += 2)
          states[own[at]] -= (values[entry] + 1) * own[at + 1];
        values[entry] = -1;
      }
    }
  }

  assign(variable: number, value: number): void {
    const own = this.uses[variable];
    this.values[variable] = value;
    this.trail.push(variable);
    for (let at = 0; at < own.length; at += 2) {
      this.states[own[at]] += (value + 1) * own[at + 1];
      if (!this.dropped[own[at]]) this.queue.push(own[at]);
    }
    this.effort += own.length;
  }

  /** Gives each variable that has one value left that value. False on a conflict. */
  propagate(): boolean {
    const { queue } = this;
    while (queue.length > 0) {
      const id = queue.pop()!;
      if (this.dropped[id]) continue;
      const { live, constant, forced } = this.tables[id].at(this.states[id]);
      if (forced) this.assign(this.scopes[id][forced[0]], forced[1]);
      else if (live.length === 0) {
        if (constant === 0) {
          queue.length = 0;
          return false;
        }
        if (constant !== 1) this.weight = times(this.weight, weight(constant));
        this.drop(id);
      }
    }
    return true;
  }

  /** Splits what is left of some tables into parts. An open variable that is in none goes to `free`. */
  split({ tables, variables }: Pick<Piece, 'tables' | 'variables'>, free: number[]): Piece[] {
    const { counts, leaders, residuals, scopes, dropped, values } = this;
    for (const variable of variables) {
      counts[variable] = 0;
      leaders[variable] = variable;
    }
    const active: number[] = [];
    for (const id of tables) {
      if (dropped[id]) continue;
      active.push(id);
      for (const place of (residuals[id] = this.tables[id].at(this.states[id])).live)
        counts[scopes[id][place]]++;
    }
    this.effort += tables.length + 6 * active.length + 30;
    this.dropBarren(active);
    for (const id of active) {
      if (dropped[id]) continue;
      const { live } = residuals[id];
      const first = this.leaderOf(scopes[id][live[0]]);
      for (let at = 1; at < live.length; at++) leaders[this.leaderOf(scopes[id][live[at]])] = first;
    }
    const groups = new Map<
      number,
      { tables: number[]; variables: number[]; low: number; high: number; check: number }
    >();
    for (const variable of variables) {
      if (values[variable] >= 0 || counts[variable] < 0) continue;
      if (counts[variable] === 0) free.push(variable);
      else {
        const leader = this.leaderOf(variable);
        if (!groups.get(leader)?.variables.push(variable))
          groups.set(leader, { tables: [], variables: [variable], low: 0, high: 0, check: 0 });
      }
    }
    for (const id of active) {
      if (dropped[id]) continue;
      const group = groups.get(this.leaderOf(scopes[id][residuals[id].live[0]]))!;
      const a = scramble(id + 1);
      const b = scramble(~residuals[id].id);
      group.tables.push(id);
      group.low = (group.low + scramble(a ^ b)) | 0;
      group.high = (group.high + scramble(scramble(a) + b)) | 0;
      group.check = (group.check + scramble(a + scramble(b))) | 0;
    }
    return Array.from(groups.values(), (it) => ({
      tables: Int32Array.from(it.tables),
      variables: Int32Array.from(it.variables),
      key: (it.low >>> 0) * 2 ** 20 + (it.high >>> 12),
      check: it.check,
    }));
  }

  /** A node that nothing else depends on sums to 1, so its table goes; and then perhaps its parents'. */
  private dropBarren(candidates: readonly number[]): void {
    const { counts, scopes, residuals } = this;
    const pending = candidates.filter((id) => counts[id] === 1);
    for (let id = pending.pop(); id !== undefined; id = pending.pop()) {
      if (
        this.dropped[id] ||
        this.wanted[id] ||
        this.values[id] >= 0 ||
        !this.tables[id].normalised
      )
        continue;
      const { live } = residuals[id];
      if (counts[id] !== 1 || scopes[id][live[live.length - 1]] !== id) continue;
      this.drop(id);
      for (const place of live)
        if (--counts[scopes[id][place]] === 1) pending.push(scopes[id][place]);
      counts[id] = -1;
    }
  }

  private drop(id: number): void {
    this.dropped[id] = 1;
    this.trail.push(~id);
  }

  private leaderOf(variable: number): number {
    const { leaders } = this;
    for (; leaders[variable] !== variable; variable = leaders[variable])
      leaders[variable] = leaders[leaders[variable]];
    return variable;
  }
}
