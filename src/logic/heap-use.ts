import { createRequire } from 'node:module';
import type * as v8 from 'node:v8';

/** The part of the limit that only new objects may use. */
const YOUNG = 48 * 2 ** 20;

let engine: typeof v8 | undefined;

/** The bytes of V8's heap that are in use, and the most that it can have. */
export function heapUse(): { used: number; limit: number } {
  // Imported at the top, the module would add milliseconds to every start.
  const heap = (engine ??= createRequire(import.meta.url)(
    'node:v8',
  ) as typeof v8).getHeapStatistics();
  return { used: heap.used_heap_size, limit: heap.heap_size_limit - YOUNG };
}
