// Checks each inference of a MALL proof, independently of the code that built it.
import { bagOf, sameBag } from '../logic/bag.js';
import { walk } from '../logic/derivation.js';
import type { Mall } from './bipoles.js';
import type { MallProof } from './mall.js';

const same = (first: readonly Mall[], second: readonly Mall[]): boolean =>
  sameBag(bagOf(first), bagOf(second));

function obeys({ formulas, rule, principal, premises }: MallProof): boolean {
  const above = premises.map((premise) => premise.formulas);
  const arity = rule === null || rule === 'ax' ? 0 : ['⊗', '&', 'mix'].includes(rule) ? 2 : 1;
  if (above.length !== arity) return false;
  if (rule === null) return true;
  if (rule === 'mix') return same(formulas, above.flat());
  // The two rules of `?` beyond MALL: take a copy, and let the reusable formulas go.
  if (rule === 'copy')
    return (
      principal?.op === '?' &&
      formulas.includes(principal) &&
      same([...formulas, principal.of], above[0])
    );
  if (rule === 'drop')
    return same(
      formulas.filter(({ op }) => op !== '?'),
      above[0],
    );
  if (rule === 'ax') {
    const [a, b] = formulas;
    return (
      formulas.length === 2 && 'atom' in a && 'atom' in b && a.atom === b.atom && a.op !== b.op
    );
  }
  if (
    !principal ||
    !('left' in principal) ||
    principal.op !== rule[0] ||
    !formulas.includes(principal)
  )
    return false;
  const { left, right } = principal;
  const context = formulas.toSpliced(formulas.indexOf(principal), 1);
  switch (rule) {
    case '⊗':
      return (
        above[0].includes(left) &&
        above[1].includes(right) &&
        same([...context, left, right], above.flat())
      );
    case '⅋':
      return same([...context, left, right], above[0]);
    case '&':
      return same([...context, left], above[0]) && same([...context, right], above[1]);
    case '⊕₁':
      return same([...context, left], above[0]);
    case '⊕₂':
      return same([...context, right], above[0]);
  }
}

/** The first inference that is not an instance of its rule in MALL with mix, or null. */
export function firstBadInference(proof: MallProof): MallProof | null {
  for (const [inference] of walk(proof)) if (!obeys(inference)) return inference;
  return null;
}
