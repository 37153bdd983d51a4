// Tables of plain numbers, which unlike an elimination's factors may be negative, as utilities are.
import type { Task } from '../util/task.js';
import { sizeOf } from './plan.js';

/** Its last variable varies fastest. */
export interface Potential {
  readonly scope: readonly number[];
  readonly cells: Float64Array;
}

/** Cells between two chances to stop. */
export const BATCH = 1 << 17;

/** The sum or product of some potentials, over a scope that has all their variables. */
export function* combine(
  parts: readonly Potential[],
  operation: 'sum' | 'product',
  scope: readonly number[],
  sizes: readonly number[],
): Task<Float64Array> {
  const isSum = operation === 'sum';
  const result = new Float64Array(sizeOf(scope, sizes)).fill(isSum ? 0 : 1);
  const radices = scope.map((variable) => sizes[variable]);
  for (const { scope: own, cells } of parts) {
    const strides = scope.map((variable) =>
      own.includes(variable) ? sizeOf(own.slice(own.indexOf(variable) + 1), sizes) : 0,
    );
    const digits = scope.map(() => 0);
    for (let to = 0, from = 0; to < result.length; to++) {
      if (isSum) result[to] += cells[from];
      else result[to] *= cells[from];
      for (let place = scope.length - 1; place >= 0; place--) {
        from += strides[place];
        if (++digits[place] < radices[place]) break;
        from -= strides[place] * radices[place];
        digits[place] = 0;
      }
      if (to % BATCH === BATCH - 1) yield;
    }
  }
  return result;
}

/** A table with a cell for each row of `width` cells. `each` is given the row's start. */
export function* perRow(
  length: number,
  width: number,
  each: (start: number) => number,
): Task<Float64Array> {
  const result = new Float64Array(length / width);
  for (let row = 0; row < result.length; row++) {
    result[row] = each(row * width);
    if (row % BATCH === BATCH - 1) yield;
  }
  return result;
}
