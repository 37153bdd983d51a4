import { heapCeiling } from '../util/heap-use.js';
import type { Task } from '../util/task.js';
import { refuse } from '../syntax/diagnostic.js';
import { LIMITS } from '../syntax/limits.js';
import type { Named } from './files.js';

/** Makes a wrapper for the tasks of one consult, which refuses it before V8 would abort. */
export function heapGuard(): <T>(task: Task<T>, file: Named) => Task<T> {
  const start = performance.now();
  const ceiling = heapCeiling(LIMITS.loadBytes);
  let turns = 0;
  return function* (task, { name }) {
    for (let step = task.next(); ; step = task.next()) {
      if (step.done) return step.value;
      // A small file is done before the first look, and so never loads the module that looks.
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
