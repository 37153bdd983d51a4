// Tells counts from probabilities.
import { rowSum, type Cells } from '../network/network.js';

/** Whether a row's numbers are plainly no probabilities, as opposed to a slip in typing one. */
export function areCounts(row: Float64Array): boolean {
  return (
    row.every(Number.isInteger) ||
    row.every((it) => it === 0 || it >= 1) ||
    (row[0] >= 0.5 && row.every((it) => it === row[0]))
  );
}

/** Whether a table has several rows, and every one sums to well over 1. */
export function isCounted(cells: Cells, width: number): boolean {
  const { length } = cells.weights;
  for (let start = 0; start < length; start += width) {
    const sum = rowSum(cells, start, width);
    if (sum > 0 && sum < 1.5) return false;
  }
  return length > width;
}
