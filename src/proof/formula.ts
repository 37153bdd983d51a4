// Derivations as sums of products.
import type { Derivation } from '../logic/derivation.js';
import { showGoal } from '../logic/goal.js';
import type { Method } from '../logic/method.js';
import { methodOf } from '../logic/rules.js';
import { showWeight } from '../logic/weight.js';
import { mapTree } from './text-tree.js';

const DIGITS = 12;

function write(
  root: Derivation,
  factor: (method: Method) => string,
  cut: (open: Derivation) => string,
): string {
  return mapTree(root, (node, [first, second]: string[]) => {
    const { move, premises } = node;
    if (!move) return cut(node);
    if (move.rule === 'bra') return `${first} + ${second}`;
    const p = factor(methodOf(move));
    if (move.rule === 'term') return p;
    return premises[0].move?.rule === 'bra' ? `${p} × (${first})` : `${p} × ${first}`;
  });
}

/** The derivation as arithmetic, factored as it was derived. A cut branch is its weight in brackets. */
export function arithmeticOf(root: Derivation): string {
  return write(
    root,
    ({ weight }) => showWeight(weight, DIGITS),
    ({ weight }) => `[${showWeight(weight, DIGITS)}]`,
  );
}

/** The same with what each number stands for: on a network, a conditional probability. */
export function symbolsOf(root: Derivation, network: boolean): string {
  const probability = ({ head, body }: Method): string =>
    `P(${head[0].item}${body.length > 0 ? ` | ${showGoal(body)}` : ''})`;
  const weight = ({ head, body }: Method): string =>
    `w(${showGoal(head)}${body.length > 0 ? ` :- ${showGoal(body)}` : ''})`;
  return write(root, network ? probability : weight, () => '[…]');
}
