// Events, such as `rain=true, wet=false`: how they combine, and how goals spell them out.
import type { Atom } from '../terms/atom.js';
import { isAtom, optionsOf, showGoal, type Goal } from '../logic/goal.js';
import { anyOf } from '../network/encode.js';
import type { Evidence, Network } from '../network/network.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { counted } from '../text/words.js';

export const USE_A_COMMA =
  '& is not "and": it proves each side on its own, and adds. For "and", use a comma';

/** How many cases a conditional's goal may expand to: `(a=x & a=y), (b=x & b=y)` has four. */
const MOST_CASES = 4096;

/** Narrows a node to some values. It refuses if that leaves it none. */
export function restrict(
  network: Network,
  evidence: Map<number, readonly number[]>,
  node: number,
  values: readonly number[],
  at: Span,
): void {
  const before = evidence.get(node);
  const after = before ? before.filter((value) => values.includes(value)) : values;
  if (before && after.length === 0) {
    const clash = [before, values].map((side) => showGoal(anyOf(network.nodes[node], side)));
    refuse(`the evidence is impossible (probability 0): ${clash.join(' conflicts with ')}`, at);
  }
  evidence.set(node, after);
}

/** The conjunction of an event and the evidence, or null if they contradict each other. */
export function within(event: Evidence, evidence: Evidence): Evidence | null {
  const both = new Map(event);
  for (const [node, values] of evidence) {
    const shared = event.get(node)?.filter((value) => values.includes(value)) ?? values;
    if (shared.length === 0) return null;
    both.set(node, shared);
  }
  return both;
}

export function nodesIn(network: Network, goal: Goal, found = new Set<number>()): Set<number> {
  for (const { item } of goal) {
    if (isAtom(item)) found.add(network.ownerOf(item)![0]);
    else for (const option of optionsOf(item)) nodesIn(network, option, found);
  }
  return found;
}

/** A goal's branches as events; null if one of them does not name each of the goal's nodes once. */
export function casesOf(network: Network, goal: Goal, at: Span): Evidence[] | null {
  let repeated = false;
  const expand = (part: Goal): Atom[][] => {
    let cases: Atom[][] = [[]];
    for (const { item, copies } of part) {
      const options = isAtom(item) ? [[item]] : optionsOf(item).flatMap(expand);
      if (cases.length * options.length > MOST_CASES) {
        refuse(
          `with evidence, a goal's & may spell out at most ${counted(MOST_CASES, 'case')}`,
          at,
        );
      }
      repeated ||= copies > 1;
      cases = cases.flatMap((atoms) => options.map((option) => [...atoms, ...option]));
    }
    return cases;
  };
  const count = nodesIn(network, goal).size;
  const cases = expand(goal);
  const events = cases.map(
    (atoms) =>
      new Map(atoms.map((it) => network.ownerOf(it)!).map(([node, value]) => [node, [value]])),
  );
  return !repeated &&
    cases.every((atoms, at) => atoms.length === count && events[at].size === count)
    ? events
    : null;
}

/** Each observation as a query writes it, leaving out the helper nodes (see `Variable.helper`). */
export function showEvidence(network: Network, evidence: Evidence): string[] {
  return [...evidence]
    .filter(([id]) => !network.fixed.has(id))
    .map(([id, values]) => showGoal(anyOf(network.nodes[id], values)));
}
