// GeNIe's utility nodes, each scaled by the weights that the `mau` nodes below it give it.
import { refuse } from '../syntax/diagnostic.js';
import { spellName } from '../terms/atom.js';
import { counted } from '../text/words.js';
import { utilitiesIn, type ReadDecision, type ReadUtility } from './diagram.js';
import { childOf, childrenOf, textStart, type Element } from './xml.js';

const numbersIn = (element: Element): number[] => utilitiesIn(element.text, textStart(element));

export function utilitiesOf(
  elements: readonly Element[],
  familyOf: (element: Element) => ReadDecision,
): ReadUtility[] {
  const nodes = elements
    .filter(({ tag }) => tag === 'utility' || tag === 'mau')
    .map((element) => ({ element, ...familyOf(element) }));
  const places = new Map(nodes.map(({ name }, at) => [name.text, at]));
  /** Per node, its weight in the whole; one that no `mau` takes counts once. */
  const shares = new Map<number, number>();
  // GeNIe lists a node after its parents.
  for (const [at, { element, name, parents }] of [...nodes.entries()].reverse()) {
    if (element.tag !== 'mau') continue;
    const own = spellName(name.text);
    const [table] = childrenOf(element, 'weights');
    if (!table || childrenOf(element, 'expressions', 'expression').length > 0)
      refuse(`${own} combines utilities by an expression; only a weighted sum can be read`, name);
    const weights = numbersIn(table);
    parents.forEach(({ text }, place) => {
      const parent = places.get(text) ?? at;
      if (parent >= at)
        refuse(
          `${own} can add up only utility nodes that come before it, and ${spellName(text)} is not one`,
          name,
        );
      shares.set(parent, (shares.get(parent) ?? 0) + weights[place] * (shares.get(at) ?? 1));
    });
    if (weights.length !== parents.length)
      refuse(`${own} needs ${counted(parents.length, 'weight')}, and has ${weights.length}`, table);
  }
  return nodes.flatMap(({ element, name, parents }, place) => {
    if (element.tag === 'mau') return [];
    const at = childOf(element, 'utilities');
    return { name, parents, at, numbers: numbersIn(at).map((it) => it * (shares.get(place) ?? 1)) };
  });
}
