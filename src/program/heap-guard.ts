// Refuses a program that is too large to load, before V8 runs out of heap and aborts.
import { heapCeiling } from '../util/heap-use.js';
import type { Task } from '../util/task.js';
import { refuse } from '../syntax/diagnostic.js';
import { LIMITS } from '../syntax/limits.js';
import type { Named } from './files.js';

/**
 * Makes a wrapper that watches the heap while a task runs. All the tasks of one consult share it.
 */
export function heapGuard(): <T>(task: Task<T>, file: Named) => Task<T> {
  const start = performance.now();
  const ceiling = heapCeiling(LIMITS.loadBytes);
  let turns = 0;
  return function* (task, { name }) {
    for (let step = task.next(); ; step = task.next()) {
      if (step.done) return step.value;
      // The heap is first checked after 50 ms, so that small files never load `node:v8`.
      if (++turns % 8 === 0 && performance.now() - start > 50 && ceiling.isPassed()) {
        refuse(
          `this program is too large to load: it needs over ${ceiling.megabytes} MB of memory`,
          { source: { file: name, text: '' }, offset: 0 },
        );
      }
      yield step.value;
    }
  };
}
