// Turns the rows of a `node` block into its table.
import { rowName } from '../formats/draft.js';
import { spellName } from '../terms/atom.js';
import type { Task } from '../util/task.js';
import { showWeight, weight } from '../logic/weight.js';
import { cellsOf, rescaleRow, rowSum, type Cells, type Variable } from '../network/network.js';
import type { NodeStatement, Row } from '../syntax/ast.js';
import { diagnostic, refuse, type Diagnostic } from '../syntax/diagnostic.js';
import { DECIMAL_COMMA } from '../syntax/explain.js';
import { didYouMean } from '../syntax/suggest.js';
import { counted } from '../text/words.js';

/** How far from 1 a row's sum may be. */
const DRIFT = 1e-6 + 1e-12;

/** The table that a `node` block's rows spell out. The first row that matches a case wins. */
export function* cellsOfRows(
  node: NodeStatement,
  variable: Variable,
  parents: readonly Variable[],
  warnings: Diagnostic[],
): Task<Cells> {
  const width = variable.values.length;
  const count = parents.reduce((product, { values }) => product * values.length, 1);
  const weights = new Float64Array(count * width);
  let exponents: Float64Array | undefined;
  const covered = new Uint8Array(count);
  let work = 0;
  for (const row of node.rows) {
    const given = distributionOf(row, variable);
    let used = false;
    for (const index of casesOf(row, variable, parents)) {
      if (++work % 16384 === 0) yield;
      if (covered[index]) continue;
      covered[index] = 1;
      used = true;
      weights.set(given.weights, index * width);
      if (given.exponents)
        (exponents ??= new Float64Array(weights.length)).set(given.exponents, index * width);
    }
    if (!used && warnings.length < 100) {
      warnings.push(
        diagnostic('warning', 'this row is never used: earlier rows cover all its cases', row),
      );
    }
  }
  const missing = covered.indexOf(0);
  if (missing >= 0)
    refuse(`node ${spellName(node.name)} has no row${rowName(parents, missing)}`, node);
  return exponents ? { weights, exponents } : { weights };
}

function distributionOf(row: Row, { name, values }: Variable): Cells {
  const hint = row.decimalComma ? `; ${DECIMAL_COMMA}` : '';
  if (row.weights.length !== values.length) {
    const has = `${counted(values.length, 'value')}, and this row has ${counted(row.weights.length, 'weight')}`;
    refuse(`node ${spellName(name)} has ${has}${hint}`, row);
  }
  const cells = cellsOf(row.weights);
  const sum = rowSum(cells, 0, values.length);
  if (Math.abs(sum - 1) > DRIFT) {
    refuse(`this row of node ${spellName(name)} sums to ${showWeight(weight(sum))}, not 1`, row);
  }
  rescaleRow(cells, 0, values.length, sum);
  return cells;
}

/** The numbers of the cases that a row's labels match. */
function casesOf(row: Row, { name }: Variable, parents: readonly Variable[]): number[] {
  if (row.labels.length !== parents.length) {
    const has = `${counted(parents.length, 'parent')}, and this row names ${counted(row.labels.length, 'value')}`;
    refuse(`node ${spellName(name)} has ${has} before its colon`, row);
  }
  let cases = [0];
  row.labels.forEach((label, at) => {
    const { name, values } = parents[at];
    if (label.text === '_' && label.form === 'bare') {
      cases = cases.flatMap((index) => values.map((_, value) => index * values.length + value));
      return;
    }
    const value = values.indexOf(label.text);
    if (value < 0) {
      refuse(
        `${spellName(name)} has no value ${spellName(label.text)}.${didYouMean(label.text, values, true)}`,
        label,
      );
    }
    cases = cases.map((index) => index * values.length + value);
  });
  return cases;
}
