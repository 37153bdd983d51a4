// Reads questions as goals, and as events of a network.
import { spellName, type Atom } from '../logic/atom.js';
import { bag, type Entry } from '../logic/bag.js';
import { isAtom, optionsOf, showGoal, withOf, type Formula, type Goal } from '../logic/goal.js';
import { anyOf } from '../network/encode.js';
import type { Evidence, Network } from '../network/network.js';
import type { Name, Question } from '../syntax/ast.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { compoundTerm } from '../syntax/explain.js';
import { LIMITS } from '../syntax/limits.js';
import { counted } from '../text/words.js';
import { partsOf } from '../commands/arguments.js';
import { networkNames, refuseCommand } from './names.js';

export const USE_A_COMMA =
  '& is not "and": it proves each side on its own, and adds. For "and", use a comma';

/** How many worlds of `&` a conditional's goal may spell out. */
const MOST_CASES = 4096;

export function readGoal(
  question: Question,
  atomOf: (name: Name, value: Name | null) => Atom,
): Goal {
  let total = 0;
  /** `times` counts the copies made of the part, and `copies` those made since the last `&`. */
  const read = (
    part: Question,
    times: number,
    copies: number,
    into: Entry<Formula>[] = [],
  ): Entry<Formula>[] => {
    if (part.kind === 'atom') {
      if ((total += times) > 10 * LIMITS.copies || times > LIMITS.copies) {
        refuse(`this goal is past the limit of ${counted(LIMITS.copies, 'copy', 'copies')}`, part);
      }
      into.push({ item: atomOf(part.name, part.value), copies });
    } else if (part.kind === 'copies') read(part.of, times * part.count, copies * part.count, into);
    else if (part.kind === 'given')
      refuse('| can come only once, at the top of a query', part.evidence);
    else if (part.kind === 'call') {
      refuseCommand(part.name);
      refuse(compoundTerm(part.name.text), part);
    } else if (part.kind === 'with') {
      const [{ item }] = withOf(part.parts.map((inner) => bag(read(inner, times, 1))));
      into.push({ item, copies });
    } else for (const inner of part.parts) read(inner, times, copies, into);
    return into;
  };
  return bag(read(question, 1, 1));
}

function valueOf(network: Network, name: Name, value: Name | null): [node: number, value: number] {
  const meaning = networkNames(network).meaning(name, value);
  if (meaning.value !== null) return [meaning.node, meaning.value];
  const { name: node, atoms } = network.nodes[meaning.node];
  const example = `${spellName(node)} needs a value here, such as ${atoms[0]}`;
  return refuse(`${example}; for its distribution, ask ${spellName(node)} | evidence`, name);
}

export function readNetworkGoal(network: Network, question: Question): Goal {
  return readGoal(question, (name, value) => {
    const [node, index] = valueOf(network, name, value);
    return network.nodes[node].atoms[index];
  });
}

/** One node's values, from an atom or from `&` over atoms. Null if the part is anything else. */
function rangeOf(network: Network, part: Question): [node: number, values: number[]] | null {
  if (part.kind === 'atom') {
    const [node, value] = valueOf(network, part.name, part.value);
    return [node, [value]];
  }
  if (part.kind !== 'with') return null;
  const ranges = part.parts.map((option) => rangeOf(network, option));
  if (ranges.some((range) => !range || range[0] !== ranges[0]?.[0])) return null;
  return [ranges[0]![0], ranges.flatMap((range) => range![1]).sort((a, b) => a - b)];
}

/** The event of a goal that names each of its nodes once, and no value twice; otherwise null. */
export function readEvent(network: Network, question: Question): Evidence | null {
  const event = new Map<number, number[]>();
  for (const part of partsOf(question)) {
    const range = rangeOf(network, part);
    if (
      !range ||
      event.has(range[0]) ||
      range[1].some((value, at, all) => at > 0 && value === all[at - 1])
    )
      return null;
    event.set(...range);
  }
  return event;
}

/** Evidence is plain logic: saying a thing twice adds nothing. Null if `&` joins different nodes. */
export function readEvidence(network: Network, question: Question): Evidence | null {
  const evidence = new Map<number, readonly number[]>();
  for (const part of partsOf(question)) {
    const range = rangeOf(network, part);
    if (!range) {
      readNetworkGoal(network, part);
      return part.kind === 'with' ? null : refuse('evidence has no copies: leave out the ^', part);
    }
    restrict(
      network,
      evidence,
      range[0],
      range[1].length > 1 ? [...new Set(range[1])] : range[1],
      part,
    );
  }
  return evidence;
}

function restrict(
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

/** All the evidence together. It refuses if two parts leave a node no value. */
export function combine(network: Network, parts: readonly Evidence[], at: Span): Evidence {
  const [first = new Map(), ...rest] = parts.filter((part) => part.size > 0);
  if (rest.length === 0) return first;
  const all = new Map<number, readonly number[]>(first);
  for (const part of rest)
    for (const [node, values] of part) restrict(network, all, node, values, at);
  return all;
}

/** An event within the evidence, or null if the two contradict each other. */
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

/** Each observation as a query writes it, less the helpers'. */
export function showEvidence(network: Network, evidence: Evidence): string[] {
  return [...evidence]
    .filter(([id]) => !network.fixed.has(id))
    .map(([id, values]) => showGoal(anyOf(network.nodes[id], values)));
}
