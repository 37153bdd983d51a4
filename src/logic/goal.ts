// Goals: multisets of atoms and `A & B`.
import type { Atom } from '../terms/atom.js';
import { bag, type Bag, type Entry } from './bag.js';

/** `A & B`. Either side may be several formulas, as in `(a, b) & c`. */
export interface With {
  readonly left: Goal;
  readonly right: Goal;
}

export type Formula = Atom | With;

/** The paper's Γ. */
export type Goal = Bag<Formula>;

export function isAtom(formula: Formula): formula is Atom {
  return typeof formula === 'string';
}

export function single(formula: Formula): Goal {
  return [{ item: formula, copies: 1 }];
}

/** The goal's one formula, if it has just one. */
export function soleFormula(goal: Goal): Formula | null {
  return goal.length === 1 && goal[0].copies === 1 ? goal[0].item : null;
}

/** `A & B & …`, nested to the right. One option is just itself. */
export function withOf(options: readonly Goal[]): Goal {
  return options.reduceRight((right, left) => single({ left, right }));
}

/** The inverse of `withOf`. It loops, since a chain can be as long as a node has values. */
export function optionsOf(formula: With): Goal[] {
  const options: Goal[] = [];
  for (let link = formula; ;) {
    options.push(link.left);
    const next = soleFormula(link.right);
    if (next === null || isAtom(next)) return [...options, link.right];
    link = next;
  }
}

export function showFormula(formula: Formula): string {
  if (isAtom(formula)) return formula;
  const side = (goal: Goal): string =>
    goal.length === 1 && isAtom(goal[0].item) ? showGoal(goal) : `(${showGoal(goal)})`;
  return optionsOf(formula).map(side).join(' & ');
}

export function showEntry({ item, copies }: Entry<Formula>): string {
  if (copies === 1) return showFormula(item);
  return isAtom(item) ? `${item}^${copies}` : `(${showFormula(item)})^${copies}`;
}

export function showGoal(goal: Goal): string {
  return goal.map(showEntry).join(', ');
}

/** A text that two formulas share exactly when they are equal. */
export function formulaKey(formula: Formula): string {
  return isAtom(formula) ? formula : `(${optionsOf(formula).map(goalKey).join('&')})`;
}

/** A text that two goals share exactly when they are equal as multisets. */
export function goalKey(goal: Goal): string {
  return bag(goal.map(({ item, copies }) => ({ item: formulaKey(item), copies })))
    .map(showEntry)
    .sort()
    .join(',');
}
