// Numbers a program's atoms and methods, so that a search can count with arrays.
import type { Atom } from '../terms/atom.js';
import type { Bag } from '../logic/bag.js';
import { goalKey } from '../logic/goal.js';
import { methodsOf, type Method, type Table } from '../logic/method.js';
import type { Task } from '../util/task.js';
import { spellWeight } from '../logic/weight.js';

/** A multiset of atom numbers, flat for speed: atom, copies, atom, copies, … */
export type Counts = readonly number[];

/** The tables that hold the same methods. Which of them is spent makes no difference. */
export interface TableGroup {
  readonly id: number;
  readonly tables: Table[];
  /** Its distinct methods are the clauses `first` to `end - 1`. */
  readonly first: number;
  readonly end: number;
  /** The most of each atom that any one of its methods consumes, and produces. */
  readonly consumes: Counts;
  readonly produces: Counts;
}

/** A method with its atoms numbered. */
interface Clause {
  readonly group: TableGroup;
  /** Its position in the group's first table. */
  readonly index: number;
  readonly head: Counts;
  readonly body: Counts;
}

const NONE: Counts = [];

export function copiesIn(counts: Counts, atom: number): number {
  for (let at = 0; at < counts.length; at += 2) if (counts[at] === atom) return counts[at + 1];
  return 0;
}

function methodKey({ weight, head, body }: Method): string {
  return `${spellWeight(weight)}::${goalKey(head)}:-${goalKey(body)}`;
}

function most(all: readonly Counts[]): Counts {
  if (all.length === 1) return all[0];
  const copies = new Map<number, number>();
  for (const counts of all) {
    for (let at = 0; at < counts.length; at += 2) {
      copies.set(counts[at], Math.max(copies.get(counts[at]) ?? 0, counts[at + 1]));
    }
  }
  return [...copies].flat();
}

/** A program with its atoms, methods and tables numbered in written order. */
export class Numbering {
  private static readonly made = new WeakMap<readonly Table[], Numbering>();

  readonly atoms = new Map<Atom, number>();
  readonly groups: TableGroup[] = [];
  readonly clauses: Clause[] = [];
  /** Per atom, the clauses whose heads hold it: clause, copies, clause, copies, … */
  readonly consumers: number[][] = [];
  /** For a table equal to an earlier one: the index in it of each of the group's clauses. */
  private readonly repeats = new Map<Table, number[]>();
  private readonly byKey = new Map<string, { group: TableGroup; keys: string[] }>();

  static *of(tables: readonly Table[]): Task<Numbering> {
    let numbering = Numbering.made.get(tables);
    if (numbering) return numbering;
    numbering = new Numbering();
    for (const [index, table] of tables.entries()) {
      numbering.add(table);
      if (index % 1024 === 1023 || table.size > 64) yield;
    }
    Numbering.made.set(tables, numbering);
    return numbering;
  }

  /** Where a table of the clause's group has that clause. */
  indexIn(table: Table, clause: number): number {
    const { group, index } = this.clauses[clause];
    return this.repeats.get(table)?.[clause - group.first] ?? index;
  }

  private number(atoms: Bag<Atom>): Counts {
    if (atoms.length === 0) return NONE;
    const counts = new Array<number>(2 * atoms.length);
    atoms.forEach(({ item, copies }, at) => {
      let atom = this.atoms.get(item);
      if (atom === undefined) this.atoms.set(item, (atom = this.consumers.push([]) - 1));
      counts[2 * at] = atom;
      counts[2 * at + 1] = copies;
    });
    return counts;
  }

  private add(table: Table): void {
    const methods = methodsOf(table);
    const heads = methods.map((method) => this.number(method.head));
    // Keys find equal tables, but are costly. A table of one method whose first atom is in no
    // earlier head has no earlier equal, so it gets none.
    const mayRepeat = this.consumers[heads[0][0]].length > 0;
    const keys = mayRepeat || methods.length > 1 ? methods.map(methodKey) : null;
    const twin = keys && this.byKey.get(tableKey(keys));
    if (twin) {
      twin.group.tables.push(table);
      const positions = new Map(keys.map((key, index) => [key, index]));
      this.repeats.set(
        table,
        twin.keys.map((key) => positions.get(key)!),
      );
      return;
    }
    const seen = new Set<string>();
    const distinct = keys
      ? [...keys.keys()].filter((at) => seen.size < seen.add(keys[at]).size)
      : [0];
    const bodies = methods.map((method) => this.number(method.body));
    const first = this.clauses.length;
    const group: TableGroup = {
      id: this.groups.length,
      tables: [table],
      first,
      end: first + distinct.length,
      consumes: most(heads),
      produces: most(bodies),
    };
    this.groups.push(group);
    for (const index of distinct) {
      const head = heads[index];
      for (let at = 0; at < head.length; at += 2) {
        this.consumers[head[at]].push(this.clauses.length, head[at + 1]);
      }
      this.clauses.push({ group, index, head, body: bodies[index] });
    }
    if (keys) this.byKey.set(tableKey(keys), { group, keys: [...seen] });
  }
}

function tableKey(methodKeys: readonly string[]): string {
  return [...new Set(methodKeys)].sort().join('\n');
}
