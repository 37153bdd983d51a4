// Chooses the moves of a search over sequents when the tables are a network's. The tracer and
// `proof` use it.
import { isAtom, optionsOf, soleFormula, type Goal, type With } from '../logic/goal.js';
import { IndexSet } from '../util/index-set.js';
import { methodOf, type Expansion, type Move } from '../logic/rules.js';
import type { Task } from '../util/task.js';
import { ONE, plus, times, weight, ZERO, type Weight } from '../logic/weight.js';
import type { Evidence, Network } from '../network/network.js';
import type { Choice, Guide } from '../search/guide.js';
import type { Side } from '../search/node.js';
import { weigh, type Engine } from './infer.js';

/** An `&` over different values of one node: "one of these". */
interface Range {
  readonly node: number;
  readonly values: readonly number[];
}

function rangeOf(network: Network, formula: With): Range | null {
  const owners = optionsOf(formula).map((option) => {
    const sole = soleFormula(option);
    return sole !== null && isAtom(sole) ? network.ownerOf(sole) : undefined;
  });
  const node = owners[0]?.[0];
  if (node === undefined || owners.some((owner) => owner?.[0] !== node)) return null;
  const values = owners.map((owner) => owner![1]).sort((a, b) => a - b);
  return new Set(values).size === values.length ? { node, values } : null;
}

/** Shared by all the guides of a network, since unfolding a proof makes one for each step. */
const knownRanges = new WeakMap<Network, WeakMap<With, Range | null>>();

interface NodeMove extends Expansion {
  readonly node: number;
}

/**
 * The guided strategy on a network. It spends a table once its children are spent, reads its
 * parents' values off the goal, and branches only when no table can go without it. Such a sequent
 * has at most one derivation, so there is never a second move to try.
 */
export class NetworkGuide implements Guide {
  private readonly network: Network;
  /** Per node, the copies of each value in the goal. */
  private readonly held: number[][];
  /** Per node, the `&` in the goal that range over its values. */
  private readonly open: With[][];
  /** Any other `&`. */
  private readonly mixed: With[] = [];
  private readonly ranges: WeakMap<With, Range | null>;
  private readonly spent: Uint8Array;
  /** Per node, its unspent children. */
  private readonly waiting: number[];
  private readonly ready: IndexSet;
  private tablesLeft: number;
  private formulasLeft = 0;
  /** The node that last kept the sequent from having a derivation; it is looked at first. */
  private suspect = 0;

  constructor(
    private readonly engine: Engine,
    goal: Goal,
  ) {
    if (!knownRanges.has(engine.network)) knownRanges.set(engine.network, new WeakMap());
    this.ranges = knownRanges.get(engine.network)!;
    const { nodes, children } = (this.network = engine.network);
    this.held = nodes.map(({ values }) => values.map(() => 0));
    this.open = nodes.map(() => []);
    this.spent = new Uint8Array(nodes.length);
    this.waiting = children.map((below) => below.length);
    this.ready = new IndexSet(nodes.length);
    this.waiting.forEach((count, id) => count === 0 && this.ready.add(id));
    this.tablesLeft = nodes.length;
    this.change(goal.toReversed(), 1);
  }

  enter(move: Move, side: Side): void {
    this.apply(move, side, 1);
  }

  leave(move: Move, side: Side): void {
    this.apply(move, side, -1);
  }

  choose(): Choice {
    const moves = [this.bestMove()];
    return { next: () => moves.pop() ?? null, deadEnd: 'stuck', refute: () => {} };
  }

  moves(most: number): Move[] {
    const moves: Move[] = [];
    this.network.nodes.forEach(({ cells, values }, id) => {
      const value = this.spent[id] ? -1 : this.headValue(id);
      const end = value < 0 ? 0 : cells.weights.length;
      for (
        let cell = value;
        cell >= 0 && cell < end && moves.length < most;
        cell += values.length
      ) {
        moves.push(this.spend(id, cell));
      }
    });
    const formulas = new Set([...this.mixed, ...this.open.flat()]);
    return [...moves, ...Array.from(formulas, (formula): Move => ({ rule: 'bra', formula }))];
  }

  stopPruning(): void {}

  weigh(): Task<Weight> | null {
    return this.isDerivable() ? this.eliminate() : null;
  }

  /** What the goal says about the unspent nodes; null unless the sequent is one plain event. */
  event(): Evidence | null {
    if (!this.isDerivable()) return null;
    const event = new Map<number, readonly number[]>();
    this.open.forEach(([formula], id) => {
      if (!this.spent[id])
        event.set(id, formula ? this.ranges.get(formula)!.values : [this.valueOf(id)]);
    });
    return event;
  }

  /**
   * The number of steps in the derivation of a sequent that `weigh` accepts. The guide cannot be
   * used afterwards.
   */
  size(): Weight {
    let [steps, width] = [ZERO, ONE];
    for (let move = this.bestMove(); move; move = this.bestMove()) {
      const options = move.rule === 'bra' ? optionsOf(move.formula).length : 1;
      steps = plus(steps, times(width, weight(Math.max(1, options - 1))));
      width = times(width, weight(options));
      this.enter(move, 0);
    }
    return steps;
  }

  private *eliminate(): Task<Weight> {
    return yield* weigh(this.engine, this.event()!, this.spent);
  }

  private isDerivable(): boolean {
    if (this.mixed.length > 0 || !this.isSound(this.suspect)) return false;
    const unsound = this.held.findIndex((_, id) => !this.isSound(id));
    if (unsound >= 0) this.suspect = unsound;
    return unsound < 0;
  }

  /** Whether the goal has just what a derivation needs of this node. */
  private isSound(id: number): boolean {
    const held = this.held[id];
    const fromChildren = this.network.children[id].length - this.waiting[id];
    const kinds = held.reduce((count, copies) => count + (copies > 0 ? 1 : 0), 0);
    if (this.spent[id]) return kinds + this.open[id].length + this.waiting[id] === 0;
    if (this.open[id].length > 0) return this.open[id].length === 1 && kinds + fromChildren === 0;
    return kinds === 1 && held[this.valueOf(id)] === fromChildren + 1;
  }

  private bestMove(): Move | null {
    let formula = this.mixed.at(-1);
    if (formula) return { rule: 'bra', formula };
    // A table whose own value is known is served first, so that the evidence comes early.
    let ownValue: With | undefined;
    for (let id = this.ready.next(0); id >= 0; id = this.ready.next(id + 1)) {
      const value = this.headValue(id);
      if (this.open[id].length > 0 || value < 0) {
        ownValue ??= this.open[id].at(-1);
        continue;
      }
      const undecided = this.network.nodes[id].parents.find((it) => this.open[it].length > 0);
      if (undecided === undefined) {
        const valueOf = (node: number): number => (node === id ? value : this.valueOf(node));
        return this.spend(id, this.network.cellOf(id, valueOf));
      }
      formula ??= this.open[undecided].at(-1);
    }
    formula ??= ownValue;
    return formula ? { rule: 'bra', formula } : null;
  }

  /** The value of a node that the goal holds, or its first if the goal holds none. */
  private valueOf(id: number): number {
    return Math.max(
      0,
      this.held[id].findIndex((copies) => copies > 0),
    );
  }

  /** The value of which the goal holds a whole head, or -1. */
  private headValue(id: number): number {
    return this.held[id].findIndex((copies) => copies > this.network.children[id].length);
  }

  private spend(node: number, cell: number): NodeMove {
    const { table, methods, parents } = this.network.nodes[node];
    const last =
      this.tablesLeft === 1 && this.formulasLeft === this.network.children[node].length + 1;
    const rule = parents.length > 0 ? 'exp' : last ? 'term' : 'exp^mix';
    return { rule, table, index: methods ? methods[cell] : cell, node };
  }

  private apply(move: Move, side: Side, sign: number): void {
    if (move.rule === 'bra') {
      this.change([{ item: move.formula, copies: 1 }], -sign);
      this.change(side === 0 ? move.formula.left : move.formula.right, sign);
      return;
    }
    const { node } = move as NodeMove;
    const { head, body } = methodOf(move);
    const { parents } = this.network.nodes[node];
    this.change(head, -sign);
    this.change(body, sign);
    this.spent[node] = sign > 0 ? 1 : 0;
    this.tablesLeft -= sign;
    for (const parent of parents) this.waiting[parent] -= sign;
    for (const id of [node, ...parents]) {
      if (this.waiting[id] === 0 && !this.spent[id]) this.ready.add(id);
      else this.ready.delete(id);
    }
  }

  private change(goal: Goal, sign: number): void {
    for (const { item, copies } of goal) {
      this.formulasLeft += sign * copies;
      if (isAtom(item)) {
        const [node, value] = this.network.ownerOf(item)!;
        this.held[node][value] += sign * copies;
        continue;
      }
      if (!this.ranges.has(item)) this.ranges.set(item, rangeOf(this.network, item));
      const range = this.ranges.get(item);
      const list = range ? this.open[range.node] : this.mixed;
      for (let copy = 0; copy < copies; copy++) {
        if (sign > 0) list.push(item);
        else list.splice(list.lastIndexOf(item), 1);
      }
    }
  }
}
