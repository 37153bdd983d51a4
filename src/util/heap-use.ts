// Keeps long work from filling V8's heap, which would abort the process.
import type * as v8 from 'node:v8';
import { onDemand } from './on-demand.js';

/** The part of V8's limit that only new objects may use. */
const YOUNG = 48 * 2 ** 20;

let engine: typeof v8 | undefined;

export interface Ceiling {
  isPassed(): boolean;
  /** The ceiling's height. It is 0 until `isPassed` has been called. */
  readonly megabytes: number;
}

/**
 * A limit of `bytes` more than is in use at the first `isPassed`, or 70% of V8's own if that is
 * less.
 */
export function heapCeiling(bytes = 2 ** 30): Ceiling {
  let most = 0;
  return {
    isPassed() {
      const heap = (engine ??= onDemand<typeof v8>('node:v8')).getHeapStatistics();
      most ||= Math.min(heap.used_heap_size + bytes, 0.7 * (heap.heap_size_limit - YOUNG));
      return heap.used_heap_size > most;
    },
    get megabytes() {
      return Math.round(most / 2 ** 20);
    },
  };
}
