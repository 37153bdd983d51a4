// Tables as source text.
import { spellName } from '../terms/atom.js';
import { showClause, showMethod, type Table } from '../logic/method.js';
import { spellWeight, type Weight } from '../logic/weight.js';
import type { NodeTable } from '../network/encode.js';

type Show = (p: Weight) => string;

/** A method on its own, which is a table of one. */
export function printLone(table: Table, show: Show = spellWeight): string {
  const method = table.method(0);
  return `${table.reusable ? '!' : ''}${show(method.weight) === '1' ? showClause(method) : showMethod(method, show)}.`;
}

/** Only a node that was declared as a term is written as one. */
const nameOfNode = ({ name, term }: NodeTable['variable']): string =>
  term ? name : spellName(name);

/** The lines of a `table` block. They parse back to the same table. */
export function* printTable(table: Table, show: Show = spellWeight): Generator<string> {
  yield `${table.reusable ? '!' : ''}table ${spellName(table.name)} {`;
  for (let index = 0; index < table.size; index++)
    yield `  ${showMethod(table.method(index), show)}.`;
  yield '}';
}

/** The lines of a `node` block. They parse back to the same table. */
export function* printNode(table: NodeTable, show: Show = spellWeight): Generator<string> {
  const { values } = table.variable;
  const usual = values.length === 2 && values[0] === 'true' && values[1] === 'false';
  const list = usual ? '' : ` [${values.map(spellName).join(', ')}]`;
  const parents = table.parents.map(nameOfNode).join(', ');
  yield `node ${nameOfNode(table.variable)}${list}${parents && ` | ${parents}`} {`;
  for (const { labels, weights } of table.rows()) {
    const label = labels.map(spellName).join(', ');
    yield `  ${label && `${label} : `}${weights.map((p) => show(p)).join(', ')}.`;
  }
  yield '}';
}
