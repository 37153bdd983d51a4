// Gates as a network: a node for each choice and each atom, and for the gates that fit in neither.
import { spellName } from '../terms/atom.js';
import type { Task } from '../util/task.js';
import { showAtom } from '../terms/write.js';
import { isGround } from '../terms/summary.js';
import { Compound, type Term } from '../terms/term.js';
import { showWeight, weight } from '../logic/weight.js';
import { NodeTable } from '../network/encode.js';
import { Network, type Cells, type Variable } from '../network/network.js';
import { packed } from '../network/packed.js';
import { nodeOf } from '../network/recognise.js';
import { few } from '../text/words.js';
import { inputsOf, type Gate } from './circuit.js';
import type { GroundAtom, Toss } from './ground-program.js';
import { showGoalTerm } from './operators.js';
import { lineOfRule, rulesOf, showRules } from './origins.js';

/**
 * A gate with one user is inlined into that gate's table, as long as the table has at most this
 * many rows.
 */
const MOST_ROWS = 16;
const BOOLEAN = ['true', 'false'];

/** Learning may come to leave room for none of the heads. */
const sizeOfToss = ({ heads, weights, parameter }: Toss): number =>
  heads.length +
  (heads.length === 1 || parameter || weights.reduce((a, b) => a + b) < 1 - 1e-12 ? 1 : 0);

export interface Encoding {
  readonly network: Network;
  /** The node of each choice that is a decision. */
  readonly decisions: ReadonlyMap<Toss, number>;
  /** Per root, its node, whose first value says that it holds. */
  readonly nodes: readonly number[];
}

type Input = Gate | Toss;

/** The choice that a table stands for, if it is one. */
export const tosses = new WeakMap<Cells, Toss>();

function rowsOver(inputs: readonly Input[]): number {
  let rows = 1;
  for (const input of inputs) rows *= 'kind' in input ? 2 : sizeOfToss(input);
  return rows;
}

/** Whether a compound is short enough to name a node. A small flat one need not be printed to tell. */
function isShort(term: Compound): boolean {
  const flat = term.args.every((it) => typeof it !== 'object');
  if (flat && term.name.length + term.args.join().length < 20) return true;
  return showGoalTerm(term, 200).length <= 200;
}

class Encoder {
  readonly nodes: { variable: Variable; parents: number[]; cells: Cells }[] = [];
  private readonly ids = new Map<Input, number>();
  readonly decisions = new Map<Toss, number>();
  private readonly names = new Map<string, number>();
  /** Per gate that is written into another's table, the inputs that it brings along. */
  private readonly inlined = new Map<Gate, readonly Input[]>();
  private readonly tables = new Map<string, Cells>();

  constructor(private readonly uses: ReadonlyMap<Input, number>) {}

  nodeOf(input: Input): number {
    if (!this.ids.has(input)) {
      if ('kind' in input) this.addGate(input, this.inlined.get(input)!);
      else this.addToss(input, null);
    }
    return this.ids.get(input)!;
  }

  /** Gates must come in the order of their numbers. */
  add(gate: Gate, isRoot: boolean): void {
    if (gate.kind === 'toss') return void this.inlined.set(gate, [gate.toss]);
    const [only] = gate.inputs;
    // A probabilistic fact needs one node, and not one for its choice and another for its atom.
    if (
      gate.kind === 'atom' &&
      only.kind === 'toss' &&
      only.toss.heads.length === 1 &&
      !this.ids.has(only.toss)
    ) {
      return void this.ids.set(gate, this.addToss(only.toss, gate.atom));
    }
    let inputs = this.inputsFor(gate);
    for (const input of gate.inputs.length > 1 ? gate.inputs : []) {
      if (this.ids.has(input) || rowsOver(inputs) <= MOST_ROWS) continue;
      if (rowsOver(this.inlined.get(input)!) <= 4) continue;
      this.nodeOf(input);
      inputs = this.inputsFor(gate);
    }
    this.inlined.set(gate, inputs);
    if (isRoot || gate.kind === 'atom' || (inputs.length > 1 && this.uses.get(gate)! > 1))
      this.nodeOf(gate);
  }

  /** What a gate's table is over, if each input that has no node is written into it. */
  private inputsFor(gate: Gate): Input[] {
    const inputs: Input[] = [];
    for (const input of inputsOf(gate)) {
      for (const it of this.ids.has(input) ? [input] : this.inlined.get(input)!)
        if (!inputs.includes(it)) inputs.push(it);
    }
    return inputs;
  }

  private addNode(
    name: string,
    term: Term | undefined,
    values: readonly string[],
    parents: number[],
    cells: Cells,
    origin?: () => string,
  ): number {
    const count = (this.names.get(name) ?? 0) + 1;
    this.names.set(name, count);
    if (count > 1) [name, term] = [`${name} #${count}`, undefined];
    const spelled = term ? name : spellName(name);
    const atoms = values.map((value) => `${spelled}=${spellName(value)}`);
    return this.nodes.push({ variable: { name, term, values, atoms, origin }, parents, cells }) - 1;
  }

  private addAtom(ground: GroundAtom, parents: number[], cells: Cells): number {
    const { term } = ground;
    const plain =
      term instanceof Compound && isGround(term) && /^\w+$/.test(term.name) && isShort(term);
    return this.addNode(
      plain ? showAtom(term) : typeof term === 'string' ? term : showGoalTerm(term, 60),
      plain ? term : undefined,
      BOOLEAN,
      parents,
      cells,
      () => showRules(rulesOf(ground)),
    );
  }

  private addToss(toss: Toss, fact: GroundAtom | null): number {
    const { heads, weights } = toss;
    const rest = Math.max(0, 1 - weights.reduce((a, b) => a + b));
    const cells = { weights: Float64Array.from([...weights, rest].slice(0, sizeOfToss(toss))) };
    tosses.set(cells, toss);
    const shown = heads.map((head) => showGoalTerm(head, 40));
    const values =
      heads.length === 1
        ? BOOLEAN
        : [...shown, 'none']
            .slice(0, sizeOfToss(toss))
            .map((it, at, all) => (all.indexOf(it) < at ? `${it} #${at + 1}` : it));
    const id = fact
      ? this.addAtom(fact, [], cells)
      : this.addNode(
          `${lineOfRule(toss.rule)}: ${showToss(toss, heads.length === 1 ? 0 : null)}`,
          undefined,
          values,
          [],
          cells,
          () => showRules([toss.rule]),
        );
    if (toss.rule.isDecision) this.decisions.set(toss, id);
    this.ids.set(toss, id);
    return id;
  }

  private addGate(gate: Gate, inputs: readonly Input[]): void {
    const parents = [...new Set(inputs.map((it) => this.nodeOf(it)))];
    const sizes = packed(parents, (id) => this.nodes[id].variable.values.length);
    const rows = sizes.reduce((a, b) => a * b, 1);
    /** Per row of the table, 1 if the input's node has this value there. */
    const column = (input: Input, value: number): number[] => {
      const place = parents.indexOf(this.ids.get(input)!);
      let run = rows;
      for (let at = 0; at <= place; at++) run /= sizes[at];
      const truths: number[] = [];
      for (let row = 0; row < rows; row++)
        truths.push(Math.floor(row / run) % sizes[place] === value ? 1 : 0);
      return truths;
    };
    const truthsOf = (it: Gate): number[] => {
      if (it !== gate && inputs.includes(it)) return column(it, 0);
      if (it.kind === 'toss') return column(it.toss, it.head);
      const truths = new Array<number>(rows).fill(it.kind === 'or' ? 0 : 1);
      for (const input of it.inputs) {
        const own = truthsOf(input);
        for (let row = 0; row < rows; row++) {
          if (it.kind === 'or') truths[row] |= own[row];
          else truths[row] &= it.kind === 'not' ? 1 - own[row] : own[row];
        }
      }
      return truths;
    };
    const truths = truthsOf(gate);
    const key = truths.join('');
    if (!this.tables.has(key))
      this.tables.set(key, { weights: Float64Array.from(truths.flatMap((it) => [it, 1 - it])) });
    const cells = this.tables.get(key)!;
    const name = (): string =>
      'label' in gate
        ? gate.label()
        : gate.kind === 'toss'
          ? `${lineOfRule(gate.toss.rule)}: ${showToss(gate.toss, gate.head)}`
          : 'a negation';
    this.ids.set(
      gate,
      gate.kind === 'atom'
        ? this.addAtom(gate.atom, parents, cells)
        : this.addNode(name(), undefined, BOOLEAN, parents, cells),
    );
  }
}

/** `0.3::stress(1)`, with the values of the variables that it does not show. With null, the whole disjunction. */
export function showToss({ heads, weights, others }: Toss, head: number | null): string {
  const own =
    head === null
      ? `${showGoalTerm(heads[0], 40)}; …`
      : `${showWeight(weight(weights[head]), 4)}::${showGoalTerm(heads[head], 40)}`;
  return others.length > 0 ? `${own} for ${few(others, 3)}` : own;
}

export function* toNetwork(roots: readonly Gate[]): Task<Encoding> {
  const uses = new Map<Gate, number>(roots.map((gate) => [gate, 0]));
  for (const gate of uses.keys())
    for (const input of inputsOf(gate)) uses.set(input, (uses.get(input) ?? 0) + 1);
  const encoder = new Encoder(uses);
  const isRoot = new Set(roots);
  for (const [count, gate] of [...uses.keys()].sort((a, b) => a.id - b.id).entries()) {
    encoder.add(gate, isRoot.has(gate));
    if (count % 256 === 0) yield count / uses.size;
  }
  const nodes = roots.map((gate) => encoder.nodeOf(gate));
  const copies = encoder.nodes.map(() => 1);
  for (const { parents } of encoder.nodes) for (const parent of parents) copies[parent]++;
  const made = encoder.nodes.map(({ variable, parents, cells }, id) => {
    const above = parents.map((it) => encoder.nodes[it].variable);
    const table = new NodeTable(variable, above, cells, copies[id]);
    return nodeOf(variable, { parents, cells, table, methods: null });
  });
  yield;
  return { network: new Network(made), nodes, decisions: encoder.decisions };
}
