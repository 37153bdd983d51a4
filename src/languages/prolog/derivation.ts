// A Prolog answer as a derivation. Each call is a step; built-ins, negation and findall are guards, and so no steps.
import { namer } from '../../first-order/answers.js';
import { bagOf, type Bag } from '../../logic/bag.js';
import { WrittenTable, type Method } from '../../logic/method.js';
import type { Expansion } from '../../logic/rules.js';
import { ONE, weight, type Weight } from '../../logic/weight.js';
import { nameOf, type Callable } from '../../prolog/clause.js';
import { ownParent, type Box, type Choice } from '../../prolog/watcher.js';
import type { Attempt } from '../../search/attempt.js';
import { GROUND } from '../../search/substitution.js';
import { foundBy, nodeAbove, rootNode } from '../../search/node.js';
import type { Atom } from '../../terms/atom.js';
import type { Operators } from '../../terms/operators.js';
import { showProlog } from '../../terms/write-prolog.js';
import type { Task } from '../../util/task.js';

const LONGEST_ATOM = 2000;

/** A call that an answer rests on. With a choice, it is an outcome of the table that the choice is `of`. */
export interface Use {
  readonly goal: Callable;
  readonly parent: Use | null;
  readonly choice: Pick<Choice, 'of' | 'weight'> | null;
}

export function usesOf(boxes: readonly Box[], choices: ReadonlyMap<Box, Choice>): Use[] {
  const uses = new Map<Box | null, Use>();
  for (const box of boxes) {
    const parent = uses.get(ownParent(box)) ?? null;
    uses.set(box, { goal: box.goal, parent, choice: choices.get(box) ?? null });
  }
  return [...uses.values()];
}

/** The instance of a clause that a call used. It is spelled only if someone looks. */
class Instance implements Method {
  readonly calls: Use[] = [];

  constructor(
    private readonly use: Use | null,
    private readonly spell: (use: Use) => Atom,
  ) {}

  get weight(): Weight {
    return this.use?.choice ? weight(this.use.choice.weight) : ONE;
  }

  get head(): Bag<Atom> {
    return bagOf([this.spell(this.use!)]);
  }

  get body(): Bag<Atom> {
    return bagOf(this.calls.map(this.spell));
  }
}

/** The uses are in the order of their calls. There is at least one. */
export function* derivationOf(uses: readonly Use[], operators: Operators): Task<Attempt> {
  const options = { quoted: true, spacing: true, longest: LONGEST_ATOM, priority: 999, ...namer() };
  const atoms = new Map<Use, Atom>();
  const spell = (use: Use): Atom =>
    atoms.get(use) ?? atoms.set(use, showProlog(use.goal, operators, options)).get(use)!;
  const instances = new Map<Use | null, Instance>([[null, new Instance(null, spell)]]);
  const tables = new Map<string, { table: WrittenTable; methods: Method[] }>();
  const moves: Omit<Expansion, 'rule'>[] = [];
  for (const use of uses) {
    const [name, instance] = [
      use.choice ? String(use.choice.of) : nameOf(use.goal),
      new Instance(use, spell),
    ];
    instances.set(use, instance).get(use.parent)!.calls.push(use);
    if (!tables.has(name)) {
      const methods: Method[] = [];
      tables.set(name, { table: new WrittenTable(name, methods, false, true), methods });
    }
    const { table, methods } = tables.get(name)!;
    if (moves.push({ table, index: methods.push(instance) - 1 }) % 4096 === 0) yield;
  }
  const moveAt = (at: number): Expansion => ({
    ...moves[at],
    rule: at === moves.length - 1 ? 'term' : uses[at + 1].parent === uses[at] ? 'exp' : 'exp^mix',
  });
  const goal = instances.get(null)!.body;
  const root = rootNode({ tables: [...tables.values()].map(({ table }) => table), goal });
  let furthest = root;
  for (let at = 0; at < moves.length - 1; at++)
    furthest = nodeAbove(furthest, moveAt(at), 0, null, 0);
  let found = foundBy(furthest, moveAt(moves.length - 1), []);
  for (let { node } = found; node.parent; node = node.parent)
    found = foundBy(node.parent, node.via!, [found]);
  return { title: null, root, found, furthest, substitution: GROUND };
}
