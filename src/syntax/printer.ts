// Tables as source text.
import { spellName } from '../logic/atom.js';
import { showGoal } from '../logic/goal.js';
import { showMethod, type Table } from '../logic/method.js';
import { spellWeight, type Weight } from '../logic/weight.js';
import type { NodeTable } from '../network/encode.js';

type Show = (p: Weight) => string;

/** A method on its own, which is a table of one. */
export function printLone(table: Table, show: Show = spellWeight): string {
  const method = table.method(0);
  if (show(method.weight) !== '1') return `${showMethod(method, show)}.`;
  return `${showGoal(method.head)}${method.body.length > 0 ? ` :- ${showGoal(method.body)}` : ''}.`;
}

/** The lines of a `table` block. They parse back to the same table. */
export function* printTable(table: Table, show: Show = spellWeight): Generator<string> {
  yield `table ${spellName(table.name)} {`;
  for (let index = 0; index < table.size; index++)
    yield `  ${showMethod(table.method(index), show)}.`;
  yield '}';
}

/** The lines of a `node` block. They parse back to the same table. */
export function* printNode(table: NodeTable, show: Show = spellWeight): Generator<string> {
  const { name, values } = table.variable;
  const usual = values.length === 2 && values[0] === 'true' && values[1] === 'false';
  const list = usual ? '' : ` [${values.map(spellName).join(', ')}]`;
  const parents = table.parents.map((parent) => spellName(parent.name)).join(', ');
  yield `node ${spellName(name)}${list}${parents && ` | ${parents}`} {`;
  for (const { labels, weights } of table.rows()) {
    const label = labels.map(spellName).join(', ');
    yield `  ${label && `${label} : `}${weights.map((p) => show(p)).join(', ')}.`;
  }
  yield '}';
}
