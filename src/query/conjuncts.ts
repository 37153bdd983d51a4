// Looks up the names in a question's parts, once.
import { showName, type Atom } from '../terms/atom.js';
import { bag, type Entry } from '../logic/bag.js';
import {
  isAtom,
  optionsOf,
  single,
  soleFormula,
  withOf,
  type Formula,
  type Goal,
} from '../logic/goal.js';
import type { Network } from '../network/network.js';
import type { Name, Question } from '../syntax/ast.js';
import { refuse, type Span } from '../syntax/diagnostic.js';
import { LIMITS } from '../syntax/limits.js';
import { partsOf } from '../syntax/question.js';
import { counted } from '../text/words.js';
import { networkNames, type Reserved } from './names.js';

/** What lies between two commas of a question on a network. */
export type Conjunct = { readonly at: Question; readonly goal: Goal } & (
  | { readonly kind: 'node'; readonly node: number }
  /** One of a node's values, or `&` over several. They are sorted, and may repeat. */
  | { readonly kind: 'values'; readonly node: number; readonly values: readonly number[] }
  | { readonly kind: 'formula' }
);

/** Makes a function that turns questions into goals. All its calls share one limit on copies. */
export function goalReader(
  atomOf: (name: Name, value: Name | null) => Atom,
): (question: Question) => Goal {
  let total = 0;
  /**
   * `times` is the product of all the `^n` around the part, and `copies` of those inside the
   * nearest `&`.
   */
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
    else if (part.kind === 'call')
      refuse(
        /^(do|likely)$/.test(part.name.text)
          ? `${part.name.text} is evidence, so it comes after |, or in observe`
          : `${part.name.text} is a command: give it on its own, with a full stop`,
        part,
      );
    else if (part.kind === 'guard')
      refuse('a guard has no place here: name nodes and their values', part);
    else if (part.kind === 'with') {
      const [{ item }] = withOf(part.parts.map((inner) => bag(read(inner, times, 1))));
      into.push({ item, copies });
    } else for (const inner of part.parts) read(inner, times, copies, into);
    return into;
  };
  return (question) => bag(read(question, 1, 1));
}

export function conjunctsOf(
  network: Network,
  question: Question | null,
  reserved: Reserved,
): Conjunct[] {
  const names = networkNames(network);
  const readGoal = goalReader((name, valueName) => {
    const { node, value } = names.meaning(name, valueName, reserved);
    return value === null ? refuseBare(network, node, name) : network.nodes[node].atoms[value];
  });
  return partsOf(question).map((at): Conjunct => {
    if (at.kind === 'atom') {
      const { node, value } = names.meaning(at.name, at.value, reserved);
      if (value === null) return { kind: 'node', at, goal: [], node };
      const goal = single(network.nodes[node].atoms[value]);
      return { kind: 'values', at, goal, node, values: [value] };
    }
    const goal = readGoal(at);
    const owners = at.kind === 'with' ? ownersIn(network, goal) : [];
    const node = owners[0]?.[0];
    if (node === undefined || owners.some((owner) => owner?.[0] !== node))
      return { kind: 'formula', at, goal };
    const values = owners.map((owner) => owner![1]).sort((a, b) => a - b);
    return { kind: 'values', at, goal, node, values };
  });
}

/** The node and value of each side of some `&`; undefined for a side that is not one atom. */
function ownersIn(network: Network, goal: Goal): ReturnType<Network['ownerOf']>[] {
  const sole = soleFormula(goal);
  if (sole === null) return [undefined];
  if (isAtom(sole)) return [network.ownerOf(sole)];
  return optionsOf(sole).flatMap((option) => ownersIn(network, option));
}

export function refuseBare(network: Network, node: number, at: Span): never {
  const { name, atoms } = network.nodes[node];
  const example = `${showName(name)} needs a value here, such as ${atoms[0]}`;
  return refuse(`${example}; for its distribution, ask ${showName(name)} | evidence`, at);
}
