// A Prolog answer as a derivation. Each call is a step; built-ins, negation and findall are guards, and so no steps.
import { namer } from '../../first-order/answers.js';
import { bagOf, type Bag } from '../../logic/bag.js';
import { WrittenTable, type Method } from '../../logic/method.js';
import type { Expansion } from '../../logic/rules.js';
import { ONE } from '../../logic/weight.js';
import { nameOf } from '../../prolog/clause.js';
import { ownParent, type Box } from '../../prolog/watcher.js';
import type { Attempt } from '../../search/attempt.js';
import { GROUND } from '../../search/moment.js';
import { foundBy, placeAbove, rootPlace } from '../../search/place.js';
import type { Atom } from '../../terms/atom.js';
import type { Operators } from '../../terms/operators.js';
import { showProlog } from '../../terms/write-prolog.js';
import type { Task } from '../../util/task.js';

const LONGEST_ATOM = 2000;

/** The instance of a clause that a call used. It is spelled only if someone looks. */
class Instance implements Method {
  readonly weight = ONE;
  readonly calls: Box[] = [];

  constructor(
    private readonly box: Box | null,
    private readonly spell: (box: Box) => Atom,
  ) {}

  get head(): Bag<Atom> {
    return bagOf([this.spell(this.box!)]);
  }

  get body(): Bag<Atom> {
    return bagOf(this.calls.map(this.spell));
  }
}

/** The boxes are those that stand at the answer, in the order of their calls. There is at least one. */
export function* derivationOf(boxes: readonly Box[], operators: Operators): Task<Attempt> {
  const options = { quoted: true, spacing: true, longest: LONGEST_ATOM, priority: 999, ...namer() };
  const atoms = new Map<Box, Atom>();
  const spell = (box: Box): Atom =>
    atoms.get(box) ?? atoms.set(box, showProlog(box.goal, operators, options)).get(box)!;
  const instances = new Map<Box | null, Instance>([[null, new Instance(null, spell)]]);
  const tables = new Map<string, { table: WrittenTable; methods: Method[] }>();
  const moves: Omit<Expansion, 'rule'>[] = [];
  for (const box of boxes) {
    const [name, instance] = [nameOf(box.goal), new Instance(box, spell)];
    instances.set(box, instance).get(ownParent(box))!.calls.push(box);
    if (!tables.has(name)) {
      const methods: Method[] = [];
      tables.set(name, { table: new WrittenTable(name, methods, false, true), methods });
    }
    const { table, methods } = tables.get(name)!;
    if (moves.push({ table, index: methods.push(instance) - 1 }) % 4096 === 0) yield;
  }
  const moveAt = (at: number): Expansion => ({
    ...moves[at],
    rule:
      at === moves.length - 1 ? 'term' : ownParent(boxes[at + 1]) === boxes[at] ? 'exp' : 'exp^mix',
  });
  const goal = instances.get(null)!.body;
  const root = rootPlace({ tables: [...tables.values()].map(({ table }) => table), goal });
  let furthest = root;
  for (let at = 0; at < moves.length - 1; at++)
    furthest = placeAbove(furthest, moveAt(at), 0, null, 0);
  let found = foundBy(furthest, moveAt(moves.length - 1), []);
  for (let { place } = found; place.parent; place = place.parent)
    found = foundBy(place.parent, place.via!, [found]);
  return { title: null, root, found, furthest, moment: GROUND };
}
