// Derivations as trees of text, which each layout starts from.
import { showName } from '../terms/atom.js';
import { walk, type Derivation } from '../logic/derivation.js';
import { showEntry, showFormula, single, type Goal } from '../logic/goal.js';
import { REUSABLE, showMethod } from '../logic/method.js';
import { methodOf, writtenOf, type Expansion } from '../logic/rules.js';
import { showTerm } from '../terms/write.js';
import { showWeight, type Weight } from '../logic/weight.js';
import { clip } from '../text/width.js';

/** A proof of either calculus as text that is ready to lay out. */
export interface TextTree {
  /** The conclusion: groups of pieces. A line may break between pieces, but best between groups. */
  readonly groups: readonly (readonly string[])[];
  /** Null where the proof was cut. */
  readonly rule: string | null;
  /** What the rule is applied to, in a word and in full. */
  readonly subject: string;
  readonly detail: string;
  readonly premises: readonly TextTree[];
}

/** A derivation with its name, where a query has several. */
export interface Titled<T> {
  readonly title: string | null;
  readonly root: T;
}

/** Items with their commas. Past `most`, the rest are only counted. */
export function piecesOf<T>(
  items: readonly T[],
  show: (item: T) => string,
  most: number,
): string[] {
  const whole = items.length <= most + 1;
  const kept = whole
    ? items.map(show)
    : [...items.slice(0, most).map(show), `… ${items.length - most} more`];
  return kept.length === 0
    ? ['·']
    : kept.map((item, at) => (at < kept.length - 1 ? `${item},` : item));
}

/** A copy of a tree, made without recursion. */
export function mapTree<T extends { readonly premises: readonly T[] }, U>(
  root: T,
  make: (node: T, premises: U[]) => U,
): U {
  const made = new Map<T, U>();
  for (const [node] of [...walk(root)].reverse()) {
    made.set(
      node,
      make(
        node,
        node.premises.map((premise) => made.get(premise)!),
      ),
    );
  }
  return made.get(root)!;
}

/** If the list is too long to show whole, moves the items that pass the tests to its front. */
function leading<T>(
  items: readonly T[],
  most: number,
  ...tests: ((item: T) => boolean)[]
): readonly T[] {
  if (items.length <= most + 1) return items;
  return [...new Set([...tests.flatMap((test) => items.filter(test)), ...items])];
}

const holds =
  (goal: Goal = []) =>
  ({ item }: Goal[number]): boolean =>
    goal.some((entry) => entry.item === item);

/** A derivation, or an attempt at one, whose weights may be unknown. */
export interface Unfinished extends Pick<Derivation, 'sequent' | 'move'> {
  readonly weight: Weight | null;
  readonly stuck?: boolean;
  readonly premises: readonly Unfinished[];
}

const LONGEST_ATOM = 300;

/** The method as it was written, and the values of its variables. */
function showUse(move: Expansion): string {
  const method = writtenOf(move);
  const pairs = (method.schema?.variables ?? [])
    .filter(({ name }) => name[0] !== '_')
    .map(({ name, id }) => `${name} = ${showTerm(move.bindings![id], { longest: LONGEST_ATOM })}`);
  return showMethod(method) + (pairs.length > 0 ? `  with ${pairs.join(', ')}` : '');
}

/** Sequents show at most `most` tables and formulas: first what is taken, then what is new. */
export function textTreeOf(derivation: Unfinished, most: number): TextTree {
  const produced = new Map<Unfinished, Goal>();
  for (const [{ move, premises }] of walk(derivation)) {
    const parts =
      move?.rule === 'bra'
        ? [move.formula.left, move.formula.right]
        : move && [methodOf(move).body];
    premises.forEach((premise, side) => produced.set(premise, parts![side]));
  }
  return mapTree(derivation, (node, premises: TextTree[]): TextTree => {
    const { sequent, weight, move } = node;
    const spent = move && move.rule !== 'bra' ? move : null;
    const taken = move?.rule === 'bra' ? single(move.formula) : spent ? methodOf(spent).head : [];
    const linear = sequent.tables.filter(({ reusable }) => !reusable);
    const tables = leading(linear, most, (table) => table === spent?.table).map(({ name }) =>
      showName(name),
    );
    if (linear.length < sequent.tables.length) tables.push(REUSABLE);
    const goal = leading(sequent.goal, most, holds(taken), holds(produced.get(node)));
    const groups = [
      [`${weight ? showWeight(weight) : '?'} ::`, ...piecesOf(tables, String, most)],
      [';', ...piecesOf(goal, (it) => clip(showEntry(it), LONGEST_ATOM), most)],
    ];
    if (!move)
      return { groups, rule: node.stuck ? '✗ stuck' : null, subject: '', detail: '', premises };
    const subject = move.rule === 'bra' ? '' : showName(move.table.name);
    const detail = move.rule === 'bra' ? showFormula(move.formula) : showUse(move);
    return { groups, rule: move.rule, subject, detail, premises };
  });
}

/** The conclusion on one line if it fits, and else each group on as few as it can be. */
export function wrapConclusion(
  { groups }: TextTree,
  columns: number,
  width = (text: string) => text.length,
): string[] {
  const whole = groups.flat().join(' ');
  if (width(whole) <= columns) return [whole];
  return groups.flatMap((pieces) => {
    const lines = [pieces[0]];
    pieces.slice(1).forEach((piece, at) => {
      const longer = `${lines[lines.length - 1]} ${piece}`;
      if (at === 0 || width(longer) <= columns) lines[lines.length - 1] = longer;
      else lines.push(piece);
    });
    return lines;
  });
}
