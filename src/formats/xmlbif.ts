import type { Task } from '../logic/task.js';
import { Draft, refuseKind, type Reading } from './draft.js';
import { childOf, childrenOf, numbersOf, wordOf, type Element } from './xml.js';

/** Reads XMLBIF. Its tables have the node's own value fastest, then the last `GIVEN`. */
export function* readXmlBif(root: Element): Task<Reading> {
  const network = root.tag === 'network' ? root : childOf(root, 'network');
  const draft = new Draft();
  for (const variable of childrenOf(network, 'variable')) {
    const name = wordOf(childOf(variable, 'name'));
    const types = [variable.attributes.get('type'), childrenOf(variable, 'type')[0]?.text];
    for (const type of types.map((it) => it?.trim().toLowerCase())) {
      if (type && !['nature', 'chance', 'discrete'].includes(type)) refuseKind(name, type);
    }
    const values = childrenOf(variable, 'outcome', 'value').map((value) => wordOf(value));
    draft.declare(name, values);
  }
  for (const definition of childrenOf(network, 'definition', 'probability')) {
    const parents = childrenOf(definition, 'given').map((given) => wordOf(given));
    const family = draft.family(wordOf(childOf(definition, 'for')), parents);
    const table = childOf(definition, 'table');
    draft.define(family, numbersOf(table), () => table);
    yield;
  }
  return draft.finish(network);
}
