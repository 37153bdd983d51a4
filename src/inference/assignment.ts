// The state of branch.ts: a partial assignment, with unit propagation, a trail, and splitting into
// components.
import { scramble } from '../util/scramble.js';
import { ONE, times, weight, type Weight } from '../logic/weight.js';
import { cellsAmong, type Cells } from '../network/network.js';
import type { Problem } from './reduce.js';
import { DROPPED, Residuals, type Residual } from './residuals.js';

/** A connected component: tables that share variables with one another, and with no other. */
export interface Component {
  readonly tables: number[];
  readonly variables: number[];
  /** A hash of what is left of its tables, in three words. */
  low: number;
  high: number;
  check: number;
}

/** The place of the highest bit that is set. */
const highest = (bits: number): number => 31 - Math.clz32(bits);

/** A partial assignment. Variables are the network's nodes, and table i is node i's. */
export class Assignment {
  /** Per variable, its value's place among those allowed, or -1. */
  readonly values: Int32Array;
  readonly sizes: Int32Array;
  /** The product of the tables that have come down to one number since this was last reset. */
  weight: Weight = ONE;
  /** Roughly how many steps all this has taken. */
  effort = 0;
  /** The open variables of all the tables in a row. Table i's begin at `starts[i]`. */
  private readonly scopes: number[] = [];
  private readonly starts: Int32Array;
  private readonly tables: Residuals[];
  /** Per table, what is left of it. */
  private readonly residuals: Residual[];
  /** Per variable and table that has it: the table, its place there, and its first slot in `next`. */
  private readonly uses: number[][];
  /** What to undo: `v` for a variable that got a value, and `~i` for a table that changed. */
  private readonly trail: number[] = [];
  /** What those tables were before. */
  private readonly replaced: Residual[] = [];
  /** Tables that may force a value or be down to one number. */
  private readonly queue: number[] = [];
  // For `split`, per variable: how many tables depend on it, its union-find link, and its
  // component.
  private readonly counts: Int32Array;
  private readonly leaders: Int32Array;
  private readonly places: Int32Array;

  constructor(
    { network, nodes, domains }: Problem,
    /** The variables whose distributions are wanted. */
    readonly wanted: Uint8Array,
  ) {
    const count = domains.length;
    this.values = Int32Array.from(domains, (it) => (it.length === 1 ? 0 : -1));
    this.sizes = Int32Array.from(domains, (it) => it.length);
    this.tables = new Array<Residuals>(count);
    this.residuals = domains.map(() => DROPPED);
    this.uses = domains.map(() => []);
    this.starts = new Int32Array(count);
    this.counts = new Int32Array(count);
    this.leaders = new Int32Array(count);
    this.places = new Int32Array(count);
    const shared = new Map<Cells, Map<string, Residuals>>();
    for (const id of nodes) {
      const { parents, cells } = network.nodes[id];
      const family = [...parents, id];
      const scope = family.filter((it) => domains[it].length > 1);
      const alike = shared.get(cells) ?? shared.set(cells, new Map()).get(cells)!;
      const sizes = family.map((it) => network.domains[it].length);
      const allowed = family.map((it) => domains[it]);
      const key = `${sizes.join()} ${allowed.join(' ')}`;
      if (!alike.has(key)) {
        const weights = Float64Array.from(cellsAmong(sizes, allowed), (at) => cells.weights[at]);
        const open = scope.map((it) => domains[it].length);
        alike.set(key, new Residuals(weights, open));
      }
      this.tables[id] = alike.get(key)!;
      this.residuals[id] = this.tables[id].whole;
      this.starts[id] = this.scopes.length;
      this.scopes.push(...scope);
      let slot = 0;
      for (const [place, variable] of scope.entries()) {
        this.uses[variable].push(id, place, slot);
        slot += this.sizes[variable];
      }
    }
  }

  /** Has `propagate` look at these tables. */
  queueAll(tables: readonly number[]): void {
    for (const id of tables) this.queue.push(id);
  }

  get mark(): number {
    return this.trail.length;
  }

  undo(mark: number): void {
    const { trail, replaced, residuals, values } = this;
    while (trail.length > mark) {
      const entry = trail.pop()!;
      if (entry < 0) residuals[~entry] = replaced.pop()!;
      else values[entry] = -1;
    }
  }

  assign(variable: number, value: number): void {
    const own = this.uses[variable];
    this.values[variable] = value;
    this.trail.push(variable);
    for (let at = 0; at < own.length; at += 3) {
      const id = own[at];
      const place = own[at + 1];
      const before = this.residuals[id];
      if ((before.live & (1 << place)) === 0) continue;
      const slot = own[at + 2] + value;
      const after = (before.next[slot] ??= this.tables[id].after(before, place, value));
      this.replace(id, after);
      if (after.forced !== null || (after.live === 0 && after.constant !== 1)) this.queue.push(id);
    }
    this.effort += own.length >> 1;
  }

  /** Gives each variable that has one value left that value. False on a conflict. */
  propagate(): boolean {
    const { queue } = this;
    while (queue.length > 0) {
      const id = queue.pop()!;
      const { live, constant, forced } = this.residuals[id];
      if (forced !== null) this.assign(this.scopes[this.starts[id] + forced[0]], forced[1]);
      else if (live === 0 && constant === 0) {
        queue.length = 0;
        return false;
      } else if (live === 0 && constant !== 1) {
        this.weight = times(this.weight, weight(constant));
        this.replace(id, DROPPED);
      }
    }
    return true;
  }

  /**
   * Splits what is left of a component into smaller ones. An open variable that is in none goes to
   * `free`.
   */
  split({ tables, variables }: Component, free: number[]): Component[] {
    const { counts, leaders, places, residuals, scopes, starts, values } = this;
    const open: number[] = [];
    for (const variable of variables) {
      if (values[variable] >= 0) continue;
      open.push(variable);
      counts[variable] = 0;
      leaders[variable] = variable;
      places[variable] = -1;
    }
    const active: number[] = [];
    for (const id of tables) {
      const { live } = residuals[id];
      if (live !== 0) active.push(id);
      // `bits & -bits` is the lowest bit, and `bits &= bits - 1` clears it.
      for (let bits = live; bits !== 0; bits &= bits - 1)
        counts[scopes[starts[id] + highest(bits & -bits)]]++;
    }
    this.effort += tables.length + 6 * active.length + 30;
    this.dropBarren(open);
    this.connect(active);
    const components: Component[] = [];
    for (const variable of open) {
      if (counts[variable] === 0) free.push(variable);
      if (counts[variable] <= 0) continue;
      const leader = this.leaderOf(variable);
      if (places[leader] < 0)
        places[leader] =
          components.push({ tables: [], variables: [], low: 0, high: 0, check: 0 }) - 1;
      places[variable] = places[leader];
      components[places[variable]].variables.push(variable);
    }
    this.shareOut(active, components);
    return components;
  }

  /** A node that nothing else depends on sums to 1, so its table goes; and then perhaps its parents'. */
  private dropBarren(open: readonly number[]): void {
    const { counts, scopes, starts, residuals } = this;
    const pending = open.filter((id) => counts[id] === 1);
    while (pending.length > 0) {
      const id = pending.pop()!;
      const { live } = residuals[id];
      if (live === 0 || counts[id] !== 1 || scopes[starts[id] + highest(live)] !== id) continue;
      if (this.wanted[id] || !this.tables[id].normalised) continue;
      this.replace(id, DROPPED);
      for (let bits = live; bits !== 0; bits &= bits - 1) {
        const variable = scopes[starts[id] + highest(bits & -bits)];
        if (--counts[variable] === 1) pending.push(variable);
      }
      counts[id] = -1;
    }
  }

  /** Union-find: merges the sets of the variables that each table depends on. */
  private connect(tables: readonly number[]): void {
    const { leaders, residuals, scopes, starts } = this;
    for (const id of tables) {
      let first = -1;
      for (let bits = residuals[id].live; bits !== 0; bits &= bits - 1) {
        const leader = this.leaderOf(scopes[starts[id] + highest(bits & -bits)]);
        if (first < 0) first = leader;
        else leaders[leader] = first;
      }
    }
  }

  /** Adds each table to the component that has its variables, and to that component's hash. */
  private shareOut(tables: readonly number[], components: readonly Component[]): void {
    const { places, residuals, scopes, starts } = this;
    for (const id of tables) {
      const { live, hash } = residuals[id];
      if (live === 0) continue;
      const component = components[places[scopes[starts[id] + highest(live)]]];
      const own = scramble(id + 1);
      const low = scramble(own ^ hash);
      const high = scramble((low + own) | 0);
      component.tables.push(id);
      component.low = (component.low + low) | 0;
      component.high = (component.high + high) | 0;
      component.check = (component.check + scramble((high + hash) | 0)) | 0;
    }
  }

  private replace(id: number, residual: Residual): void {
    this.trail.push(~id);
    this.replaced.push(this.residuals[id]);
    this.residuals[id] = residual;
  }

  private leaderOf(variable: number): number {
    const { leaders } = this;
    for (; leaders[variable] !== variable; variable = leaders[variable])
      leaders[variable] = leaders[leaders[variable]];
    return variable;
  }
}
