// Prepares derivations for layout, within the limits of each calculus.
import type { Derivation } from '../logic/derivation.js';
import type { Table } from '../logic/method.js';
import { Language } from '../proof/bipoles.js';
import { firstBadInference } from '../proof/mall-check.js';
import { expandToMall, instancesIn, textTreeOfMall } from '../proof/mall.js';
import { textTreeOf, type TextTree, type Titled } from '../proof/text-tree.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { counted } from '../text/words.js';

export const MOST_MALL_STEPS = 300;
/** A MALL proof writes out every method, and takes a ⊕ step past each one that it does not use. */
const MOST_MALL_ATOMS = 20_000;

/** Derivations ready to lay out, as they are or expanded to MALL. `most` shortens each sequent. */
export function textTreesOf(
  proofs: readonly Titled<Derivation>[],
  mall: boolean | undefined,
  most: number,
  at: Span,
): Titled<TextTree>[] {
  if (mall) return mallTrees(proofs, most, at);
  return proofs.map(({ title, root }) => ({ title, root: textTreeOf(root, most) }));
}

function mallTrees(
  proofs: readonly Titled<Derivation>[],
  most: number,
  at: Span,
): Titled<TextTree>[] {
  const { tables } = proofs[0].root.sequent;
  const size = (table: Table): number => {
    const { head, body } = table.method(0);
    return table.size * [...head, ...body].reduce((sum, { copies }) => sum + copies, 0);
  };
  const atoms = tables
    .filter(({ reusable }) => !reusable)
    .reduce((sum, table) => sum + size(table), 0);
  if (atoms > MOST_MALL_ATOMS) {
    refuse(
      `MALL spells out every method, and this program has ${counted(atoms, 'atom')} in them; the limit is ${counted(MOST_MALL_ATOMS, 'atom')}`,
      at,
    );
  }
  const language = new Language(instancesIn(proofs.map(({ root }) => root)));
  return proofs.map(({ title, root }) => {
    const proof = expandToMall(root, language);
    if (firstBadInference(proof)) throw new Error('a MALL proof did not verify');
    return { title, root: textTreeOfMall(proof, language, most) };
  });
}
