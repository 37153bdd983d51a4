// The current sequent of a search without variables.
import { isAtom, type Formula, type Goal, type With } from '../logic/goal.js';
import { IndexSet } from '../util/index-set.js';
import type { Expansion } from '../logic/rules.js';
import { Fingerprint } from './fingerprint.js';
import { copiesIn, type Counts, type Numbering, type TableGroup } from './numbering.js';
import { AtomsUnderWith } from './atoms-under-with.js';

/**
 * The sequent as counters that are updated in place, so a move costs only as much as the atoms that
 * it touches.
 */
export class Position {
  /** The clauses whose table is unspent and whose head the goal holds. */
  readonly enabled: IndexSet;
  /** The `A & B` in the goal. */
  readonly withs: With[] = [];
  /** A hash of the sequent. */
  readonly sequentHash = new Fingerprint();
  /** A hash of the methods used so far, in whatever order. */
  readonly methodsHash = new Fingerprint();
  /** Per atom, its copies in the goal. */
  readonly held: Float64Array;
  /** Per atom, the most that the unspent tables could consume. */
  private readonly consumable: Float64Array;
  /** Per atom, the most that unspent tables could add. */
  private readonly producible: Float64Array;
  private readonly underWith: AtomsUnderWith;
  /** Per clause, how many atoms of its head the goal is short of. */
  private readonly missing: Int32Array;
  private readonly unspent: Int32Array;
  /**
   * Numbers for the goal's formulas that the program lacks: each `&`, and atoms that no method has.
   */
  private readonly otherFormulas = new Map<Formula, number>();
  private tablesLeft = 0;
  private atomsLeft = 0;

  constructor(
    private readonly program: Numbering,
    goal: Goal,
  ) {
    const { atoms, clauses, groups } = program;
    this.enabled = new IndexSet(clauses.length);
    this.held = new Float64Array(atoms.size);
    this.consumable = new Float64Array(atoms.size);
    this.producible = new Float64Array(atoms.size);
    this.underWith = new AtomsUnderWith(atoms);
    this.missing = new Int32Array(clauses.length);
    this.unspent = new Int32Array(groups.length);
    clauses.forEach((clause, id) => (this.missing[id] = clause.head.length / 2));
    for (const group of groups) this.changeTables(group, group.tables.length);
    this.changeGoal(goal.toReversed(), 1);
    this.underWith.change(goal, 1);
  }

  /** The move that uses an enabled clause here. */
  moveOf(id: number): Expansion {
    const { group, head, body } = this.program.clauses[id];
    const table = group.tables[group.tables.length - this.unspent[group.id]];
    const index = this.program.indexIn(table, id);
    if (body.length > 0) return { rule: 'exp', table, index };
    let size = 0;
    for (let at = 1; at < head.length; at += 2) size += head[at];
    const last = this.tablesLeft === 1 && this.withs.length === 0 && this.atomsLeft === size;
    return { rule: last ? 'term' : 'exp^mix', table, index };
  }

  /** Uses a clause when `sign` is 1, and takes that back when it is -1. */
  use(id: number, sign: number): void {
    const { group, head, body } = this.program.clauses[id];
    this.changeAtoms(head, -sign);
    this.changeAtoms(body, sign);
    this.changeTables(group, -sign);
    this.methodsHash.change(id, sign);
  }

  /** Replaces `A & B` by one side when `sign` is 1, and takes that back when it is -1. */
  branch(formula: With, side: Goal, sign: number): void {
    const whole = [{ item: formula, copies: 1 }];
    const [gone, come] = sign > 0 ? [whole, side] : [side, whole];
    this.changeGoal(gone, -1);
    this.underWith.change(gone, -1);
    this.changeGoal(come, 1);
    this.underWith.change(come, 1);
  }

  /**
   * How many of a group's methods could ever be used, provided that each of them can be used now
   * and takes nothing that another table may need; otherwise 0. Any derivation can then be
   * reordered to start with this group, so nothing else need be tried here.
   */
  uncontested(group: TableGroup): number {
    let usable = 0;
    for (let id = group.first; id < group.end; id++) {
      const { head } = this.program.clauses[id];
      let possible = true;
      let safe = true;
      for (let at = 0; at < head.length && possible; at += 2) {
        const atom = head[at];
        const spare = this.held[atom] - head[at + 1];
        possible = spare + this.producible[atom] + this.underWith.of(atom) >= 0;
        safe &&=
          spare >=
          this.consumable[atom] -
            (group.consumes === head ? head[at + 1] : copiesIn(group.consumes, atom));
      }
      if (possible && !safe) return 0;
      if (possible) usable++;
    }
    return usable;
  }

  private changeAtoms(counts: Counts, sign: number): void {
    for (let at = 0; at < counts.length; at += 2)
      this.changeAtom(counts[at], sign * counts[at + 1]);
  }

  private changeAtom(atom: number, by: number): void {
    const before = this.held[atom];
    const after = (this.held[atom] += by);
    this.atomsLeft += by;
    this.sequentHash.change(3 * atom, by);
    const consumers = this.program.consumers[atom];
    for (let at = 0; at < consumers.length; at += 2) {
      const id = consumers[at];
      const needed = consumers[at + 1];
      if (before >= needed && after < needed) {
        if (this.missing[id]++ === 0) this.enabled.delete(id);
      } else if (before < needed && after >= needed && --this.missing[id] === 0) {
        if (this.unspent[this.program.clauses[id].group.id] > 0) this.enabled.add(id);
      }
    }
  }

  private changeTables(group: TableGroup, by: number): void {
    const left = (this.unspent[group.id] += by);
    this.tablesLeft += by;
    this.sequentHash.change(3 * group.id + 1, by);
    const { consumes, produces } = group;
    for (let at = 0; at < consumes.length; at += 2)
      this.consumable[consumes[at]] += by * consumes[at + 1];
    for (let at = 0; at < produces.length; at += 2)
      this.producible[produces[at]] += by * produces[at + 1];
    for (let id = group.first; id < group.end; id++) {
      if (this.missing[id] > 0) continue;
      if (left > 0) this.enabled.add(id);
      else this.enabled.delete(id);
    }
  }

  private changeGoal(goal: Goal, sign: number): void {
    for (const { item, copies } of goal) {
      const atom = isAtom(item) ? this.program.atoms.get(item) : undefined;
      if (atom !== undefined) {
        this.changeAtom(atom, sign * copies);
        continue;
      }
      if (!this.otherFormulas.has(item)) this.otherFormulas.set(item, this.otherFormulas.size);
      this.sequentHash.change(3 * this.otherFormulas.get(item)! + 2, sign * copies);
      if (isAtom(item)) this.atomsLeft += sign * copies;
      else this.changeWiths(item, sign * copies);
    }
  }

  private changeWiths(formula: With, by: number): void {
    for (; by > 0; by--) this.withs.push(formula);
    for (; by < 0; by++) this.withs.splice(this.withs.lastIndexOf(formula), 1);
  }
}
