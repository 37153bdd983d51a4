// Reads GeNIe's XDSL.
import { spellName } from '../terms/atom.js';
import type { Task } from '../util/task.js';
import { refuse } from '../syntax/diagnostic.js';
import { composed } from '../syntax/read-name.js';
import { certainRows } from './certain.js';
import type { ReadDecision } from './diagram.js';
import { Draft, refuseKind, type Reading } from './draft.js';
import { noisyMaxRows } from './noisy-max.js';
import { fromFirstParentFastest } from './orders.js';
import { STRING, unquote, type Word } from './scanner.js';
import { utilitiesOf } from './xdsl-utilities.js';
import { childOf, childrenOf, numbersOf, wordOf, type Element } from './xml.js';

/** The property that holds a node's own name and values, where its ids could not. */
export const ORIGINALS = 'problo_names';

/** Per kind of node, the element with its numbers. */
const TABLES = new Map([
  ['cpt', 'probabilities'],
  ['deterministic', 'resultingstates'],
  ['noisymax', 'parameters'],
]);

const KINDS = new Map([
  ['noisyadder', 'noisy-adder'],
  ['equation', 'continuous (equation)'],
]);

/** Reads GeNIe's XDSL. Its tables have the node's own value fastest, then the last parent. */
export function* readXdsl(root: Element): Task<Reading> {
  const draft = new Draft();
  const elements = childOf(root, 'nodes').children;
  const labels = new Map(childrenOf(root, 'extensions').flatMap(displayNames));
  /** Per id, the name and the values that a property says it stands for. */
  const originals = new Map(elements.map((element) => [idOf(element).text, originalsOf(element)]));
  const nameOf = (id: Word): Word => ({ ...id, text: originals.get(id.text)?.[0] ?? id.text });
  for (const element of elements) {
    const { tag, attributes } = element;
    const id = idOf(element);
    const states = childrenOf(element, 'state').map((state, at) => ({
      ...idOf(state),
      text: originals.get(id.text)?.[at + 1] ?? idOf(state).text,
    }));
    if (attributes.has('dynamic')) refuseKind(id, 'temporal');
    if (tag === 'utility' || tag === 'mau') draft.leaveOut(id, 'utility');
    else if (tag === 'decision')
      draft.declareDecision(nameOf(id), states).alias = labels.get(id.text);
    else if (TABLES.has(tag)) draft.declare(nameOf(id), states).alias = labels.get(id.text);
    else refuseKind(id, KINDS.get(tag) ?? tag);
  }
  const familyOf = (element: Element): ReadDecision => ({
    name: nameOf(idOf(element)),
    parents: childrenOf(element, 'parents')
      .flatMap((it) => idsIn(it, (id) => originals.has(id)))
      .map(nameOf),
  });
  const agrum = isByAgrum(root);
  for (const element of elements.filter(({ tag }) => TABLES.has(tag))) {
    const { name, parents } = familyOf(element);
    const family = draft.family(name, parents);
    const table = childOf(element, TABLES.get(element.tag)!);
    let numbers: ArrayLike<number>;
    if (element.tag === 'deterministic')
      numbers = certainRows(
        family,
        idsIn(table, (id) => family.node.values.includes(id)),
        table,
      );
    else if (element.tag === 'cpt') numbers = numbersOf(table);
    else
      numbers = noisyMaxRows(
        family,
        childrenOf(element, 'strengths').flatMap(numbersOf),
        numbersOf(table),
        table,
      );
    if (agrum && element.tag === 'cpt' && parents.length > 1 && numbers.length === family.size) {
      draft.guesses.add(
        'table',
        table,
        () =>
          `aGrUM wrote this file, so the table of ${spellName(family.node.name)} is read in its order, with the first parent fastest`,
      );
      numbers = fromFirstParentFastest(numbers, family.sizes);
    }
    draft.define(family, numbers, () => table);
    yield;
  }
  return draft.finish(root, () => ({
    decisions: elements.filter(({ tag }) => tag === 'decision').map(familyOf),
    utilities: utilitiesOf(elements, familyOf),
  }));
}

/** Whether the file says that aGrUM wrote it: as its `app`, or with none, in its opening comment. */
function isByAgrum(root: Element): boolean {
  const app = childrenOf(root, 'extensions')
    .flatMap((it) => childrenOf(it, 'genie'))[0]
    ?.attributes.get('app');
  return /agrum/i.test(app ?? root.source.text.slice(0, root.offset));
}

/** The name and values that `save` had to respell as ids. */
function originalsOf(element: Element): string[] | undefined {
  const property = childrenOf(element, 'property').find(
    (it) => it.attributes.get('id') === ORIGINALS,
  );
  return property?.text.match(new RegExp(STRING, 'g'))?.map(unquote);
}

function idOf(element: Element): Word {
  return wordOf(
    element,
    element.attributes.get('id') ?? refuse(`<${element.tag}> has no id`, element),
  );
}

/** Ids are listed with spaces between, and some writers let an id hold spaces too. The longest wins. */
function idsIn(element: Element, isKnown: (id: string) => boolean): Word[] {
  const words = composed(element.text).match(/\S+/g) ?? [];
  const ids: Word[] = [];
  for (let at = 0; at < words.length;) {
    let count = Math.min(8, words.length - at);
    while (count > 1 && !isKnown(words.slice(at, at + count).join(' '))) count--;
    ids.push(wordOf(element, words.slice(at, (at += count)).join(' ')));
  }
  return ids;
}

/** The names that GeNIe shows, which may lie inside submodels. */
function displayNames(element: Element): [id: string, name: string][] {
  if (element.tag !== 'node') return element.children.flatMap(displayNames);
  return childrenOf(element, 'name').map((name) => [idOf(element).text, wordOf(name).text]);
}
