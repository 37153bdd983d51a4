// The four rules. Nothing else says what a valid step is.
import { showName } from '../terms/atom.js';
import { sameBag, Tally } from './bag.js';
import { formulaKey, isAtom, showFormula, type Formula, type Goal, type With } from './goal.js';
import { flawOf, instanceOf } from './instance.js';
import type { Method, Table } from './method.js';
import type { Term } from '../terms/term.js';
import { plus, times, type Weight } from './weight.js';

/** `P ; Γ`: the unspent tables and the goal. A derivation gives it its weight. */
export interface Sequent {
  readonly tables: readonly Table[];
  readonly goal: Goal;
}

/** Spends a table by using its method number `index`. */
export interface Expansion {
  readonly rule: 'term' | 'exp' | 'exp^mix';
  readonly table: Table;
  readonly index: number;
  /** The value of each of the method's variables, which picks the instance. */
  readonly bindings?: readonly Term[];
}

export interface Branching {
  readonly rule: 'bra';
  readonly formula: With;
}

/** One way to apply a rule to a sequent. */
export type Move = Expansion | Branching;

/** The method as it was written. */
export function writtenOf(move: Expansion): Method {
  return move.table.method(move.index);
}

/** The instance that a move uses. */
export function methodOf(move: Expansion): Method {
  return move.bindings ? instanceOf(writtenOf(move), move.bindings) : writtenOf(move);
}

/** The premises of a move, or the condition that forbids it. */
export function premisesOf(sequent: Sequent, move: Move): Sequent[] | string {
  return move.rule === 'bra' ? branch(sequent, move.formula) : expand(sequent, move);
}

/** The weight of a move's conclusion, from those of its premises. */
export function conclude(move: Move, premises: readonly Weight[]): Weight {
  if (move.rule === 'bra') return plus(premises[0], premises[1]);
  const p = writtenOf(move).weight;
  return move.rule === 'term' ? p : times(p, premises[0]);
}

/**
 *   q₁ :: P ; Γ, A     q₂ :: P ; Γ, B
 *   ───────────────────────────────── bra
 *        q₁ + q₂ :: P ; Γ, A & B
 */
function branch({ tables, goal }: Sequent, formula: With): Sequent[] | string {
  const key = formulaKey(formula);
  const held =
    goal.find(({ item }) => item === formula) ??
    goal.find(({ item }) => !isAtom(item) && formulaKey(item) === key);
  if (!held) return `the goal does not hold ${showFormula(formula)}`;
  return [formula.left, formula.right].map((side) => {
    const rest = new Tally(goal);
    rest.change(held.item, -1);
    rest.add(side);
    return { tables, goal: rest.toBag() };
  });
}

/**
 * For an instance `p :: H :- B` of a method of table T, where B is empty for `term` and `exp^mix`:
 *
 *                            q :: P ; Γ                     q :: P ; Γ, B
 *   ────────── term     ──────────────────── exp^mix     ──────────────────── exp
 *   p :: T ; H          p·q :: P, T ; Γ, H               p·q :: P, T ; Γ, H
 *
 * A reusable T stays in the premise, and `term` allows any reusable tables beside T.
 */
function expand({ tables, goal }: Sequent, move: Expansion): Sequent[] | string {
  const name = showName(move.table.name);
  const position = tables.indexOf(move.table);
  if (position < 0) return `table ${name} is not among the unspent tables`;
  if (!(move.index >= 0 && move.index < move.table.size)) return `table ${name} has no such method`;
  const flaw = flawOf(writtenOf(move), move.bindings ?? []);
  if (flaw !== null) return flaw;
  const { head, body } = methodOf(move);
  if (move.rule === 'exp' && body.length === 0) return 'exp needs a method with a body';
  if (move.rule !== 'exp' && body.length > 0) return `${move.rule} needs a method with no body`;
  if (move.rule === 'term') {
    const others = tables.filter((table, at) => at !== position && !table.reusable).length;
    if (others > 0) return `term needs one table left, and there are ${others + 1}`;
    return sameBag<Formula>(goal, head) ? [] : 'term needs the goal to be exactly the head';
  }
  const rest = new Tally(goal);
  const short = head.find(({ item, copies }) => rest.count(item) < copies);
  if (short) {
    return `the head needs ${short.copies} of ${short.item}; the goal has ${rest.count(short.item)}`;
  }
  rest.add(head, -1);
  rest.add(body);
  return [
    { tables: move.table.reusable ? tables : tables.toSpliced(position, 1), goal: rest.toBag() },
  ];
}
