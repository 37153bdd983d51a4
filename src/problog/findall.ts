// The lists that `findall` may give over an uncertain goal, each with what must hold for it.
import type { Term } from '../terms/term.js';
import { addRule, conditionKey, type Condition, type GroundAtom } from './ground-program.js';
import { variantKey } from '../terms/summary.js';

/** Each possible list is a separate answer, and each uncertain item doubles their number. */
export const MOST_LISTS = 200_000;

/** An atom's conditions, looking through every atom that has just one rule. */
function basicConditions(root: GroundAtom): Condition[] {
  const found = new Map<string, Condition>();
  const pending = new Set([root]);
  for (const atom of pending) {
    if (atom.certain) continue;
    for (const it of atom.rules.length === 1 ? atom.rules[0].conditions : [{ atom, holds: true }]) {
      if ('atom' in it && it.holds && it.atom.rules.length === 1) pending.add(it.atom);
      else if (!('atom' in it && it.holds && it.atom.certain)) found.set(conditionKey(it), it);
    }
  }
  return [...found.values()];
}

function clash(a: Condition, b: Condition): boolean {
  if ('toss' in a) return 'toss' in b && a.toss === b.toss && a.head !== b.head;
  return 'atom' in b && a.atom === b.atom && a.holds !== b.holds;
}

/**
 * Each subset of the answers that can hold, with its conditions. Answers with the same conditions
 * are all in or all out.
 */
export function* possibleLists(
  answers: readonly GroundAtom[],
): Generator<{ present: GroundAtom[]; conditions: Condition[] }> {
  const needs = answers.map(basicConditions);
  const keys = needs.map((it) => it.map(conditionKey).sort().join());
  const doubts = [...new Map(keys.map((key, at) => [key, at] as const).reverse())]
    .reverse()
    .filter(([key]) => key !== '');
  type Choice = { readonly held: readonly boolean[]; readonly assumed: readonly Condition[] };
  const needed = needs.map((it) => it.map(conditionKey));
  for (const pending: Choice[] = [{ held: [], assumed: [] }]; pending.length > 0;) {
    const { held, assumed } = pending.pop()!;
    // An answer cannot be absent if all that it needs holds. Seeing so at once leaves the search no dead ends.
    const holding = new Set(assumed.map(conditionKey));
    const follows = (place: number): boolean =>
      needed[doubts[place][1]].every((it) => holding.has(it));
    if (held.some((isHeld, place) => !isHeld && follows(place))) continue;
    if (held.length < doubts.length) {
      const [, at] = doubts[held.length];
      pending.push({ held: [...held, false], assumed });
      if (!needs[at].some((it) => assumed.some((other) => clash(it, other))))
        pending.push({ held: [...held, true], assumed: [...assumed, ...needs[at]] });
    } else {
      const absent = new Set(doubts.filter((_, place) => !held[place]).map(([key]) => key));
      yield {
        present: answers.filter((_, at) => !absent.has(keys[at])),
        conditions: doubts.map(([, at], place) => ({ atom: answers[at], holds: held[place] })),
      };
    }
  }
}

/** For `all`, which has each item once: an atom stands for all the answers that give it. */
export function eachItemOnce(
  found: readonly (readonly [answer: GroundAtom, item: Term])[],
  newAtom: (term: Term) => GroundAtom,
): Map<GroundAtom, Term> {
  const items = new Map<GroundAtom, Term>();
  const alike = new Map<string, GroundAtom>();
  for (const [answer, item] of found) {
    const key = variantKey(item);
    const atom = alike.get(key) ?? newAtom(answer.term);
    addRule(atom, null, answer.certain ? [] : [{ atom: answer, holds: true }]);
    alike.set(key, atom);
    items.set(atom, item);
  }
  return items;
}
