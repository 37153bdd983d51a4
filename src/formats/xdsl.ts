import { spellName } from '../logic/atom.js';
import type { Task } from '../logic/task.js';
import { refuse } from '../syntax/diagnostic.js';
import { didYouMean } from '../syntax/suggest.js';
import { Draft, refuseKind, type Family, type Reading } from './draft.js';
import type { Word } from './scanner.js';
import { childOf, childrenOf, numbersOf, wordOf, type Element } from './xml.js';

const KINDS = new Map([
  ['noisymax', 'noisy-max'],
  ['noisyadder', 'noisy-adder'],
  ['equation', 'continuous (equation)'],
  ['mau', 'utility'],
]);

/** Reads GeNIe's XDSL. Its tables have the node's own value fastest, then the last parent. */
export function* readXdsl(root: Element): Task<Reading> {
  const draft = new Draft();
  const elements = childOf(root, 'nodes').children;
  const labels = new Map(childrenOf(root, 'extensions').flatMap(displayNames));
  for (const element of elements) {
    const { tag, attributes } = element;
    const id = idOf(element);
    if (tag !== 'cpt' && tag !== 'deterministic') refuseKind(id, KINDS.get(tag) ?? tag);
    if (attributes.has('dynamic')) refuseKind(id, 'temporal');
    draft.declare(id, childrenOf(element, 'state').map(idOf)).alias = labels.get(id.text);
  }
  for (const element of elements) {
    const family = draft.family(idOf(element), childrenOf(element, 'parents').flatMap(wordsOf));
    const table = childOf(element, element.tag === 'cpt' ? 'probabilities' : 'resultingstates');
    const numbers = element.tag === 'cpt' ? numbersOf(table) : certainRows(family, table);
    draft.define(family, numbers, () => table);
    yield;
  }
  return draft.finish(root);
}

function idOf(element: Element): Word {
  return wordOf(
    element,
    element.attributes.get('id') ?? refuse(`<${element.tag}> has no id`, element),
  );
}

function wordsOf(element: Element): Word[] {
  return (element.text.match(/\S+/g) ?? []).map((text) => wordOf(element, text));
}

/** The names that GeNIe shows, which may lie inside submodels. */
function displayNames(element: Element): [id: string, name: string][] {
  if (element.tag !== 'node') return element.children.flatMap(displayNames);
  return childrenOf(element, 'name').map((name) => [idOf(element).text, wordOf(name).text]);
}

function certainRows({ node, size }: Family, table: Element): Float64Array {
  const states = wordsOf(table);
  const { name, values } = node;
  if (states.length * values.length !== size) {
    refuse(
      `${spellName(name)} needs ${size / values.length} resulting states, and has ${states.length}`,
      table,
    );
  }
  const weights = new Float64Array(size);
  states.forEach(({ text }, row) => {
    const value = values.indexOf(text);
    if (value < 0)
      refuse(
        `${spellName(name)} has no state ${spellName(text)}.${didYouMean(text, values, true)}`,
        table,
      );
    weights[row * values.length + value] = 1;
  });
  return weights;
}
